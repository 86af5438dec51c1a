"""A bot seen as a fixed strategy, which can be asked about many cards at once."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from hashlib import sha256
from itertools import groupby
from random import Random
from typing import Any

import numpy as np

from pokerdojo.bots.bot import Bot, NativeBot, known_to_adapt
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.player import BotError
from pokerdojo.bots.probing import legal_probabilities
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.play.holdings import Codes, Holdings, Numbers, ask_range, decide_rows, view_with
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.python_holdings import Keys, PythonBuckets, PythonHoldings
from pokerdojo.runtime.errors import InputError, PokerdojoError

_PROBED_HANDS = 40
_HOLDINGS_A_PROBE = 8
_CLOSE = 1e-5


class FixedStrategy:
    """Refuses, with the reason, a bot whose play is not a known function of the betting and the cards."""

    def __init__(self, spec: BotSpec, game: Game) -> None:
        self.spec, self.game = spec, game
        if spec.factory is None:
            raise self.refusal("it plays over a socket, which shows its actions and not their probabilities")
        player = spec.player(game, 0)
        self.bot = bot = player.bot
        self._native = None if self._defines("probabilities", "range_probabilities") else player.native
        if known_to_adapt(bot):
            raise self.refusal(
                "it adapts to its opponent, or observes the play and so may adapt, and has no one strategy;"
                " if earlier hands never change its play, give its class `adapts = False`"
            )
        if not (self._native or self._defines("probabilities", "range_probabilities")):
            raise self.refusal("it does not say how likely its actions are; give its class `probabilities(self, view)`")
        if self._native and self._native.observes:
            raise self.refusal("its play depends on what it has watched, and not only on the betting and the cards")

    def refusal(self, reason: str) -> InputError:
        return InputError(f"the exploitability of {self.spec.label} cannot be worked out: {reason}")

    def _defines(self, *methods: str) -> bool:
        inherited = [getattr(base, method) for base in (Bot, NativeBot) for method in methods]
        return any(getattr(type(self.bot), method) not in inherited for method in methods)

    @property
    def asked_one_by_one(self) -> bool:
        """Whether every holding costs a call into Python."""
        return not self._native and not self._defines("range_probabilities")

    @cached_property
    def for_all_holdings(self) -> Policy | PythonHoldings:
        if not self._native and hasattr(self.bot, "range_buckets"):
            return PythonBuckets(self.game, self._ask, self._buckets)
        return self._native or PythonHoldings(self.game, self._ask)

    def probabilities(self, state: Hand, cards: Codes) -> Numbers:
        """Fold, call and raise for each row of `cards`, which has the actor's hole cards and then the board."""
        if self._native:
            return decide_rows(self._native, state, cards)
        if self.asked_one_by_one:
            return self._one_by_one(state, cards)
        size, found = self.game.hole_cards, []
        for board, rows in groupby(cards.tolist(), lambda row: row[size:]):
            hands, shares = ask_range(self._ask, self.game, state._betting, board)
            found.append(shares[hands.rows_of(np.array([sorted(row[:size], reverse=True) for row in rows]))])
        return np.concatenate(found)

    def _one_by_one(self, state: Hand, cards: Codes) -> Numbers:
        return np.array([legal_probabilities(self.bot, view_with(state, row)) for row in cards.tolist()])

    def _call(self, method: str, *arguments: object) -> Any:
        try:
            return getattr(self.bot, method)(*arguments)
        except PokerdojoError:
            raise
        except (Exception, SystemExit) as error:
            raise BotError.of(error, type(self.bot).__name__) from error

    def _buckets(self, hands: Holdings) -> Keys:
        given = self._call("range_buckets", hands)
        if not isinstance(given, np.ndarray) or given.shape != (len(hands),) or given.dtype.kind not in "biu":
            raise BotError(f"{type(self.bot).__name__}.range_buckets did not give an array of {len(hands):,} integers")
        return given.astype(np.int64)

    def _ask(self, state: Hand, hands: Holdings) -> Numbers:
        if self.asked_one_by_one:
            return self._one_by_one(state, np.array([[*hole, *state.board] for hole in hands.cards], np.uint8))
        name, given = type(self.bot).__name__, self._call("range_probabilities", state, hands)
        try:
            shares = np.array(given, np.float64)
            totals = shares @ np.ones(3)
            if shares.shape != (len(hands), 3) or shares.min() < 0 or not 0 < totals.min() <= totals.max() < np.inf:
                raise ValueError
        except (TypeError, ValueError):
            wanted = f"{len(hands):,} rows of three numbers, none negative and not all zero"
            raise BotError(f"{name}.range_probabilities did not give {wanted} for {state}") from None
        for kind, legal in ((0, state.can_fold), (2, state.can_raise)):
            if not legal:
                shares[:, 1] += shares[:, kind]
                shares[:, kind] = 0
        shares /= totals[:, None]
        return shares

    def check_agreement(self) -> None:
        """Spot-check that a bot with both Python methods has one strategy."""
        if self._defines("range_probabilities") and (self._defines("probabilities") or isinstance(self.bot, NativeBot)):
            for state, cards in self._probes():
                if view := _first_unlike(
                    state, cards, self.probabilities(state, cards), self._one_by_one(state, cards)
                ):
                    raise self.refusal(f"its probabilities and its range_probabilities differ at {view}")

    def check_suits_alike(self) -> None:
        """Spot-check what lets one flop stand for all its renamings."""
        lowest = 4 - self.game.suits
        for number, (state, cards) in enumerate(self._probes()):
            suits = np.array([*range(lowest), *Random(number).sample(range(lowest, 4), self.game.suits)], np.uint8)
            renamed = cards - cards % 4 + suits[cards % 4]
            if view := _first_unlike(
                state, cards, self.probabilities(state, cards), self.probabilities(state, renamed)
            ):
                raise self.refusal(f"it must treat the suits alike, but renaming them changes its play at {view}")

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the bot's file or its play, so that one bot's work is never resumed for another."""
        digest = sha256(self.spec.file.read_bytes() if self.spec.file else b"")
        if isinstance(self.bot, TrainedBot):
            digest.update(self.bot.file_for(self.game).data.fingerprint.encode())
        for state, cards in self._probes():
            digest.update(self.probabilities(state, cards).round(5).tobytes())
        return digest.hexdigest()[:16]

    def _probes(self) -> Iterator[tuple[Hand, Codes]]:
        """Always the same decisions, from every round, each with a few holdings."""
        game, random, deck = self.game, Random(0), deck_of(self.game)
        for _ in range(_PROBED_HANDS):
            state, board = Hand(game), random.sample(deck, game.board_size)
            rest = [card for card in deck if card not in board]
            while not state.finished:
                shown: Sequence[int] = board[: sum(game.board_cards[: state.round + 1])]
                rows = [[*random.sample(rest, game.hole_cards), *shown] for _ in range(_HOLDINGS_A_PROBE)]
                yield state, np.array(rows, np.uint8)
                state = state.after(random.choice(state.legal_actions[state.can_fold :]))


def _first_unlike(state: Hand, cards: Codes, these: Numbers, those: Numbers) -> str | None:
    unlike = np.flatnonzero(np.abs(these - those).max(axis=1) > _CLOSE)
    return str(view_with(state, cards[unlike[0]].tolist())) if unlike.size else None
