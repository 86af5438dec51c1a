"""The betting paths that cases refer to, each with its features.

In limit, a path is a sequence of actions, and its features follow from the rules. In no-limit they also depend on the
sizes and on the hand's own stacks, so a path is a sequence of actions without sizes, with the features that it had.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.strategies.sartre.features import BETTING_FEATURES
from pokerdojo.runtime.errors import InputError

BETTING = np.dtype(
    [("path", "u8"), ("identity", "u8"), ("round", "u1"), ("features", "u1", (len(BETTING_FEATURES),))], align=True
)
_MOVE, _SIZE, _UNSIZED_PATH = re.compile("[fcr]/*"), re.compile(r"\d+"), re.compile("[fcr/]*")


def pointer(kind: str, array: NDArray[Any]) -> Any:
    """The array as C's `kind[]`. It must be contiguous."""
    return ffi.from_buffer(f"{kind}[]", array)


class BettingPaths:
    """The paths seen so far in a game, numbered in order of appearance.

    Args:
        game: The game.
        texts: The sequences of actions.
        features: In no-limit, a row of `BETTING_FEATURES` for each of them.
    """

    def __init__(self, game: Game, texts: Sequence[str] = (), features: NDArray[np.uint8] | None = None) -> None:
        self.game = game
        self.texts = list(texts)
        self._features = np.zeros(len(texts) if game.no_limit else 0, BETTING)
        if game.no_limit and texts:
            if bad := [text for text in texts if not _UNSIZED_PATH.fullmatch(text) or text.count("/") >= game.rounds]:
                raise self._no_decision(bad[0])
            self._features["features"], self._features["round"] = features, [text.count("/") for text in texts]
            joined = _joined(texts)
            lib.pd_sartre_hash_paths(joined, len(joined), len(texts), pointer("pd_sartre_betting", self._features))

    @staticmethod
    def at(view: View) -> "BettingPaths":
        """The one path that leads to a decision."""
        betting = np.zeros(1, BETTING)
        lib.pd_sartre_read_betting(view._betting, pointer("pd_sartre_betting", betting))
        return BettingPaths(view.game, [_SIZE.sub("", view.betting)], betting["features"])

    def select(self, numbers: Sequence[int]) -> "BettingPaths":
        """These paths alone, numbered in this order."""
        texts = [self.texts[number] for number in numbers]
        return BettingPaths(self.game, texts, self.features["features"][np.array(numbers, np.intp)])

    @property
    def features(self) -> NDArray[np.void]:
        """A row of the type `BETTING` for each path."""
        if new := self.texts[len(self._features) :]:
            features, text = np.zeros(len(new), BETTING), _joined(new)
            read = lib.pd_sartre_read_paths(
                self.game._struct, text, len(text), len(new), pointer("pd_sartre_betting", features)
            )
            if read < len(new):
                raise self._no_decision(new[read])
            self._features = np.concatenate([self._features, features])
        return self._features

    def _no_decision(self, text: str) -> InputError:
        return InputError(f"the betting {text[:60]!r} leads to no decision in {self.game.name}")

    @cached_property
    def _by_identity(self) -> dict[int, int]:
        return {path: number for number, path in enumerate(self.features["identity"].tolist())}

    def number(self, decisions: NDArray[np.void], records: Records) -> NDArray[np.uint32]:
        """The number of each decision's path. Paths that are new are added."""
        identities, firsts, inverse = np.unique(decisions["betting"]["identity"], True, True)
        known, numbers, added = self._by_identity, [], []
        for identity, first, (row, move) in zip(
            identities.tolist(), firsts.tolist(), decisions[["row", "move"]][firsts].tolist(), strict=True
        ):
            if identity not in known:
                hand = records.hand(row)
                assert hand
                known[identity] = len(self.texts)
                self.texts.append("".join(_MOVE.findall(_SIZE.sub("", hand.betting))[:move]))
                added.append(first)
            numbers.append(known[identity])
        if self.game.no_limit:
            self._features = np.concatenate([self._features, decisions["betting"][added]])
        return np.array(numbers, np.uint32)[inverse]


def _joined(texts: Sequence[str]) -> bytes:
    return "".join(f"{text}:" for text in texts).encode(errors="replace")
