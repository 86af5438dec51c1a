"""The options of `train pareto`. Every default is the paper's."""

from collections.abc import Mapping
from itertools import cycle, islice
from typing import Any, Literal

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.strategies.pareto.bot import FULL_TABLE
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.regular import why_not_limit_holdem
from pokerdojo.protocol.games import DEFAULT_GAME, GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.pareto.evaluation import FIXED_OPPONENTS, MIXED_FIELD

PAPER_MARGIN = 100.0
_GUIDED = {"paired": True, "noise_margin": 4.0, "population": 4, "tables": 50, "mutation": 0.0, "crossover": 0.0}
_MAX_MATRIX_ENTRIES = 10**8  # a generation keeps a matrix of doubles for each table


class ParetoOptions(Options):
    players: int | None = option(None, "Seats at a table of limit hold'em. By default 10.", least=2, most=10)
    game: Game | None = option(None, "Any game of limit hold'em, in place of --players.")
    guided: bool = option(
        False, "Learn winning play from a random start, by guided mutation. It changes the defaults of other options."
    )
    selection: Literal["pareto", "genetic"] = option("pareto", "Pareto crowding, or the plain genetic algorithm.")
    fixed_opponents: bool = option(False, "Fill half of each table with five rule-based players.")
    against: tuple[BotSpec, ...] = option((), "Use these bots as the fixed opponents.")
    fixed_seats: int | None = option(None, "The seats that fixed opponents take. By default, up to half.", least=1)
    head_start: bool = option(False, "Start from the designed networks, and not from random ones.")
    paired: bool = option(False, "Let each child play its parent's cards in its parent's seat.")
    margin: float = option(
        PAPER_MARGIN, "Differences below this many dollars count as ties when testing dominance.", least=0
    )
    noise_margin: float | None = option(
        None, "In place of --margin, count differences below this many standard errors as ties.", least=0
    )
    population: int = option(20, "Players, half of them children; a multiple of 4.", least=4, most=100)
    tables: int = option(200, "Tables in a generation; more, to make up for any fixed seats.", least=2, most=10_000)
    hands: int = option(100, "Hands at each table.", least=1, most=100_000)
    mutation: float = option(0.02, "The mutation rate of each source, target and weight.", least=0, most=1)
    crossover: float = option(0.5, "The probability that a pair of parents is crossed over.", least=0, most=1)

    @classmethod
    def preset(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return _GUIDED if given.get("guided") else {}

    @property
    def table(self) -> Game:
        by_size = {None: FULL_TABLE, 2: DEFAULT_GAME}
        return self.game or GAMES[by_size.get(self.players, f"holdem.limit.{self.players}p")]

    @property
    def game_before_stakes(self) -> Game:
        return self.table

    @property
    def fixed_bots(self) -> tuple[BotSpec, ...]:
        """The fixed opponents. If there are more fixed seats than opponents, some are repeated."""
        named = self.against or (FIXED_OPPONENTS if self.fixed_opponents else MIXED_FIELD if self.guided else ())
        return tuple(islice(cycle(named), max(len(named), self._fixed_seats_wanted or 0)))

    @property
    def _fixed_seats_wanted(self) -> int | None:
        return self.fixed_seats or (self.table.players - 1 if self.guided else None)

    @property
    def fixed_bot_seats(self) -> int:
        return min(len(self.fixed_bots), self._fixed_seats_wanted or self.table.players // 2)

    @property
    def member_seats(self) -> int:
        return self.table.players - self.fixed_bot_seats

    @property
    def tables_played(self) -> int:
        """The tables in a generation, increased so that the networks play as many hands as without fixed opponents."""
        return self.tables * self.table.players // self.member_seats

    def check(self) -> None:
        game = self.table
        if self.players not in (None, game.players):
            raise InputError(f"--players is {self.players}, but {game.name} has {game.players}; give only one of them")
        if reason := why_not_limit_holdem(game):
            raise InputError(f"pareto cannot be trained for {game.name}: {reason}")
        if self.fixed_seats and self.fixed_seats >= game.players:
            raise InputError(f"--fixed-seats must leave a seat for a network, so at most {game.players - 1}")
        if self.fixed_seats and not self.fixed_bots:
            raise InputError("--fixed-seats needs --fixed-opponents or --against")
        if self.population % 4:
            raise InputError(f"--population must be a multiple of 4, so that parents pair off, not {self.population}")
        least = self.member_seats * (2 if self.paired else 1)
        if self.population < least:
            why = ", since only parents are seated" if self.paired else ""
            raise InputError(f"--population must be at least {least} to fill a table{why}, not {self.population}")
        if self.tables_played * (self.population + len(self.fixed_bots)) ** 2 > _MAX_MATRIX_ENTRIES:
            raise InputError("so many tables and players need too much memory; give fewer --tables, and more --hands")
        new_margin = self.margin != PAPER_MARGIN
        if self.guided and (self.selection == "genetic" or not self.paired or new_margin or self.noise_margin is None):
            raise InputError(
                "--guided selects by paired Pareto dominance, so leave out --selection, --no-paired and --margin"
            )
        if self.selection == "genetic" and (self.paired or new_margin or self.noise_margin is not None):
            raise InputError(
                "--paired, --margin and --noise-margin compare child and parent; genetic selection does not"
            )
        if new_margin and self.noise_margin is not None:
            raise InputError("give --margin or --noise-margin, not both")
