"""Recognises, from the cards alone, stretches of hands that were dealt alike, and those that are copies."""

from math import ceil, log2, perm

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch
from pokerdojo.engine_c.game.game import Game

Keys = NDArray[np.uint64]
_PROOF_BITS = 48
"""Two logs that agree on this many bits of their deals do not do so by chance, even among millions."""
_HINT_BITS = 16
_OPENING_DEALS = 48
_LANDMARK_SPACING = 256


def _mixed(*columns: NDArray[np.unsignedinteger]) -> Keys:
    """A hash for each row, by the finaliser of SplitMix64."""
    keys = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        keys += column
        keys ^= keys >> 30
        keys *= 0xBF58476D1CE4E5B9
        keys ^= keys >> 27
        keys *= 0x94D049BB133111EB
    return keys


class Fingerprint:
    """Hashes of one stretch of hands with rising numbers.

    A landmark is a hash of enough numbered deals to be unique: three of heads-up hold'em, nineteen of Kuhn poker.
    Two stretches that share one were dealt alike. Landmarks are taken all through the opening, and then at fixed
    hand numbers, so a log that lacks its start, or has gaps, still finds its twins.
    """

    def __init__(self, game: Game) -> None:
        deck, holes = game.ranks * game.suits, game.players * game.hole_cards
        self._bits = log2(perm(deck, holes))
        self._width = ceil(_PROOF_BITS / self._bits)
        self._showdowns_prove = log2(perm(deck, holes + game.board_size)) > 0.9 * _PROOF_BITS
        self._kept: list[Keys] = []
        self._ends: list[NDArray[np.bool_]] = []
        self._showdowns: list[int] = []
        self._deals = self._hands = self._digest = 0
        self._hides_cards = False

    def add(self, batch: Batch, numbers: NDArray[np.uint32], lineups: NDArray[np.uint32]) -> None:
        records = batch.records
        holes, boards = records.keys("holes"), records.keys("board")
        first_value = np.rint(records.values[:, 0]).astype(np.int64).view(np.uint64)
        whole = _mixed(numbers, holes ^ boards ^ records.keys("play"), lineups, first_value)
        self._digest = (self._digest + int(whole.sum())) % 2**64
        self._hands += len(batch)

        known = holes != 0
        self._hides_cards |= not known.all()
        if self._hides_cards and self._showdowns_prove and len(self._showdowns) < _OPENING_DEALS:
            shown = np.flatnonzero(known & (boards != 0))[:_OPENING_DEALS]
            self._showdowns += _mixed(numbers[shown], holes[shown], boards[shown]).tolist()

        known[1:] &= numbers[1:] != numbers[:-1]
        numbers, holes = numbers[known], holes[known]
        opening = np.arange(self._deals, self._deals + len(numbers)) < _OPENING_DEALS + self._width
        phase = numbers % _LANDMARK_SPACING
        self._deals += len(numbers)
        if (keep := opening | (phase < self._width)).any():
            self._kept.append(_mixed(numbers[keep], holes[keep]))
            self._ends.append((opening | (phase == self._width - 1))[keep])

    def landmarks(self, *, trust_a_hint: bool) -> list[int]:
        """`trust_a_hint` lets a stretch that is too short for a landmark match one that is the same in full."""
        if not self._kept:
            return self._showdowns
        sums = np.cumsum(np.concatenate([np.zeros(1, np.uint64), *self._kept]))
        if self._deals < self._width:
            return self._showdowns + (sums[-1:].tolist() if trust_a_hint and self._is_distinctive else [])
        windows = sums[self._width :] - sums[: -self._width]
        return [*self._showdowns, *windows[np.concatenate(self._ends)[self._width - 1 :]].tolist()]

    @property
    def _is_distinctive(self) -> bool:
        return self._deals * self._bits >= _HINT_BITS

    @property
    def digest(self) -> int | None:
        """A hash of every hand's number, cards, play and players. None if so few hands could match by chance."""
        return self._digest if self._is_distinctive or self._hands >= _OPENING_DEALS else None
