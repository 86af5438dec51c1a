"""Seats networks and other bots at cash tables, and shares the tables out among workers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.strategies.pareto import Accounts, Entrant, Genes, Networks, Understudied, play_cash_tables
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.pool import Workers

BIG_BLIND_DOLLARS = 2
"""The paper's game is $2/$4, whatever a game's chips are."""
_BUY_IN_DOLLARS = 100


class Tables(NamedTuple):
    """For each table, who sits in each seat, and the seed of its cards."""

    seatings: NDArray[np.intp]
    seeds: NDArray[np.uint64]


def random_seeds(count: int, rng: np.random.Generator) -> NDArray[np.uint64]:
    return rng.integers(2**64, size=count, dtype=np.uint64)


@dataclass(frozen=True)
class CashTables:
    """Who may be seated. `members` are numbered first, each with an understudy if any are given, and then `guests`."""

    game: Game
    hands: int
    members: Genes
    guests: Sequence[BotSpec] = ()
    understudies: Genes | None = None

    @property
    def entrants(self) -> int:
        return len(self.members) + len(self.guests)

    def random_tables(self, count: int, rng: np.random.Generator, guests: int = 0) -> Tables:
        """This many guests at each, and members in the other seats, all drawn and seated at random."""

        def drawn(first: int, among: int, seats: int) -> NDArray[np.intp]:
            return first + rng.random((count, among)).argsort(axis=1)[:, :seats]

        members = len(self.members)
        seated = np.hstack([drawn(0, members, self.game.players - guests), drawn(members, len(self.guests), guests)])
        return Tables(rng.permuted(seated, axis=1), random_seeds(count, rng))

    def play(self, tables: Tables, workers: Workers) -> Accounts:
        """In dollars. Each table is played on its own, so the shares do not affect the result."""
        shares = np.array_split(np.arange(len(tables.seeds)), min(workers.count, len(tables.seeds)))
        parts = workers.map(self._play_here, [Tables(tables.seatings[share], tables.seeds[share]) for share in shares])
        won, gained = np.concatenate(list(parts), axis=1) * (BIG_BLIND_DOLLARS / self.game.big_blind)
        return Accounts(won, gained)

    def by_entrant(self, tables: Tables, by_seat: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each table, a matrix between all the entrants, from the one between its seats."""
        seats = tables.seatings
        matrices = np.zeros((len(seats), self.entrants, self.entrants))
        matrices[np.arange(len(seats))[:, None, None], seats[:, :, None], seats[:, None, :]] = by_seat
        return matrices

    def _play_here(self, tables: Tables) -> NDArray[np.float64]:
        buy_in = min(self.game.big_blind * _BUY_IN_DOLLARS // BIG_BLIND_DOLLARS, UNBOUNDED)
        staked = replace(self.game, stacks=(buy_in,) * self.game.players)
        members: Sequence[Entrant] = (wired := [Networks(genes) for genes in self.members])
        if self.understudies is not None:
            members = list(map(Understudied, wired, map(Networks, self.understudies)))
        players = [guest.player(self.game, 0) for guest in self.guests]
        policies = [player.policy() for player in players]
        # A bot that learns, or draws its own random numbers, must begin each table afresh.
        fresh = [number for number, player in enumerate(players) if player.bot.adapts or not player.native]
        if not fresh:
            return np.array(play_cash_tables(staked, [*members, *policies], *tables, self.hands))
        played = []
        for seating, seed in zip(*tables, strict=True):
            for number in fresh:
                if len(members) + number in seating:
                    policies[number] = self.guests[number].player(self.game, derive_seed(int(seed), number)).policy()
            played.append(play_cash_tables(staked, [*members, *policies], [seating], [seed], self.hands))
        return np.concatenate(played, axis=1)
