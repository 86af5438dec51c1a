"""Thousands of tables, stepped by one call into C."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.rl.action_space import BetsLike
from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.engine_c.rl.tables import Timestep
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.rl.opponents import OpponentsLike
from pokerdojo.training.rl.state import EnvironmentState

MOST_TABLES = 1 << 20


class VectorEnv:
    """Many tables of one game, with numpy arrays in and out. A table whose hand ends is dealt the next at once.

    Args:
        game: A built-in game's name, a game definition file, an OpenSpiel game string, or a `Game`.
        num_envs: The number of tables.
        bets: The no-limit raise sizes, such as `"33,75,allin"`. The default is half the pot, the pot and all-in.
        opponents: A bot for each other seat, or one for them all. The learner then has seat 0. Without opponents, it
            decides for every seat.
        seed: The seed of the first `reset`, if that is given none. By default it is chosen at random.
        version: The version of the observations.

    Raises:
        InputError: An argument is wrong, or an opponent cannot play the game.
    """

    num_envs: int
    encoder: ObservationEncoder
    """It has the `game`, the `size` of an observation and the `action_names`."""

    def __init__(
        self,
        game: GameLike = DEFAULT_GAME,
        num_envs: int = 1024,
        bets: BetsLike = None,
        *,
        opponents: OpponentsLike | None = None,
        seed: int | None = None,
        version: int = 1,
    ) -> None:
        if not isinstance(num_envs, Integral) or not 1 <= num_envs <= MOST_TABLES:
            raise InputError(f"num_envs must be 1 to {MOST_TABLES:,}, not {num_envs!r}")
        self.num_envs, self.encoder = int(num_envs), ObservationEncoder(load_game(game), bets, version)
        self._state: EnvironmentState = EnvironmentState(self.encoder, self.num_envs, opponents, seed)

    def reset(self, seed: int | None = None) -> Timestep:
        """Start a hand at every table.

        Args:
            seed: Start again from the first hand of a match with this seed, with fresh opponents. Without it, the
                hands under way are checked or folded to their ends, and the deals go on.

        Returns:
            The first decision at each table.
        """
        with self._state.reporting_faults():
            return self._state.restart(seed).step_all(None)

    def step(self, actions: ArrayLike) -> Timestep:
        """Take one action at every table.

        Args:
            actions: An integer for each table, which its mask allows.

        Returns:
            The next decision at each table, and the rewards of the hands that ended. The arrays are new.

        Raises:
            IllegalActionError: An action is illegal. The message names the legal ones, and no table has changed.
        """
        with self._state.reporting_faults():
            return self._state.tables.step_all(np.asarray(actions))

    def hand(self, table: int) -> Hand:
        """Look at a table as the dealer does.

        Args:
            table: Its number, from 0.

        Returns:
            A copy of its hand, with every player's cards.
        """
        return self._state.tables.hand(table)

    def close(self) -> None:
        """End any opponent that is a program. A later `reset` starts again."""
        self._state.close()
