"""Seats networks and fixed bots at cash tables, and divides the tables among the workers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.strategies.pareto import (
    ChallengedNetworks,
    DecisionRecorder,
    Entrant,
    Genes,
    Networks,
    TableResults,
    play_cash_tables,
)
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.pool import Workers

BIG_BLIND_DOLLARS = 2
"""The paper's game is $2/$4, whatever a game's chips are."""
_BUY_IN_DOLLARS = 100


class TableSeatings(NamedTuple):
    """For each table, who sits in each seat, and the seed of its cards."""

    seatings: NDArray[np.intp]
    seeds: NDArray[np.uint64]


def random_seeds(count: int, rng: np.random.Generator) -> NDArray[np.uint64]:
    return rng.integers(2**64, size=count, dtype=np.uint64)


@dataclass(frozen=True)
class CashTables:
    """The players from which tables are filled.

    Entrants are numbered with the population's `members` first, and then the `fixed_bots`. If `challengers` are given,
    there is one for each member.
    """

    game: Game
    hands: int
    members: Genes
    fixed_bots: Sequence[BotSpec] = ()
    challengers: Genes | None = None

    @property
    def entrants(self) -> int:
        return len(self.members) + len(self.fixed_bots)

    def random_tables(self, count: int, rng: np.random.Generator, fixed_bots: int = 0) -> TableSeatings:
        """`count` tables, each with `fixed_bots` fixed bots and members in the other seats, all drawn at random."""

        def drawn(first: int, among: int, seats: int) -> NDArray[np.intp]:
            return first + rng.random((count, among)).argsort(axis=1)[:, :seats]

        members = len(self.members)
        seated = np.hstack(
            [drawn(0, members, self.game.players - fixed_bots), drawn(members, len(self.fixed_bots), fixed_bots)]
        )
        return TableSeatings(rng.permuted(seated, axis=1), random_seeds(count, rng))

    def play(self, tables: TableSeatings, workers: Workers) -> TableResults:
        """The results in dollars. Tables are independent, so the number of workers does not affect them."""
        batches = np.array_split(np.arange(len(tables.seeds)), min(workers.count, len(tables.seeds)))
        parts = workers.map(
            self._play_here, [TableSeatings(tables.seatings[batch], tables.seeds[batch]) for batch in batches]
        )
        won, challenger_gain = np.concatenate(list(parts), axis=1) * (BIG_BLIND_DOLLARS / self.game.big_blind)
        return TableResults(won, challenger_gain)

    def by_entrant(self, tables: TableSeatings, by_seat: NDArray[np.float64]) -> NDArray[np.float64]:
        """Reindex an array of shape (tables, seats, seats) to (tables, entrants, entrants)."""
        seats = tables.seatings
        matrices = np.zeros((len(seats), self.entrants, self.entrants))
        matrices[np.arange(len(seats))[:, None, None], seats[:, :, None], seats[:, None, :]] = by_seat
        return matrices

    def record(self, member: int, tables: TableSeatings, recorder: DecisionRecorder) -> None:
        """Play here, with the recorder's networks in the place of one member."""
        self._play_here(tables, (member, recorder))

    def _play_here(
        self, tables: TableSeatings, recorded: tuple[int, DecisionRecorder] | None = None
    ) -> NDArray[np.float64]:
        buy_in = min(self.game.big_blind * _BUY_IN_DOLLARS // BIG_BLIND_DOLLARS, UNBOUNDED)
        staked = replace(self.game, stacks=(buy_in,) * self.game.players)
        networks = [Networks(genes) for genes in self.members]
        members: Sequence[Entrant] = networks
        recorder = None
        if recorded:
            member, recorder = recorded
            networks[member] = recorder.networks
        elif self.challengers is not None:
            members = list(map(ChallengedNetworks, networks, map(Networks, self.challengers)))
        players = [bot.player(self.game, 0) for bot in self.fixed_bots]
        policies = [player.policy() for player in players]
        # A bot that learns, or draws its own random numbers, must begin each table afresh.
        fresh = [number for number, player in enumerate(players) if player.bot.adapts or not player.native]
        if not fresh:
            return np.array(play_cash_tables(staked, [*members, *policies], *tables, self.hands, recorder))
        played = []
        for seating, seed in zip(*tables, strict=True):
            for number in fresh:
                if len(members) + number in seating:
                    policies[number] = (
                        self.fixed_bots[number].player(self.game, derive_seed(int(seed), number)).policy()
                    )
            played.append(play_cash_tables(staked, [*members, *policies], [seating], [seed], self.hands, recorder))
        return np.concatenate(played, axis=1)
