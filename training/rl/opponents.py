"""Seats bots, named by their specs, at the tables of an environment."""

import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_specs
from pokerdojo.bots.player import BotError, Player
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.seat import StopSeatingError
from pokerdojo.dealer.seating.socket_seat import SocketSeat
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, PythonPolicy
from pokerdojo.engine_c.rl.tables import Opponent
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.seeds import derive_seed

OpponentsLike = BotLike | Sequence[BotLike]


class Opponents:
    """The bots in seats 1 and up of each of `tables` tables.

    Args:
        bots: A bot for each of those seats, or one for them all.
        game: The game.
        tables: The number of tables.

    Raises:
        InputError: A spec or the number of bots is wrong, or a bot cannot play the game.
    """

    def __init__(self, bots: OpponentsLike, game: Game, tables: int) -> None:
        listed = list(bots) if isinstance(bots, Sequence) and not isinstance(bots, str) else [bots]
        seats = game.players - 1
        if len(listed) not in (1, seats):
            wanted = "one opponent" if seats == 1 else f"{seats} opponents, or one for every seat"
            raise InputError(f"{game.name} needs {wanted}, not {len(listed)}")
        self._specs, self._game, self._tables = parse_specs(listed * (seats // len(listed))), game, tables
        self._programs: list[SocketSeat] = []
        for spec in self._specs:
            if spec.factory:
                spec.create(game)
            elif not spec.command:
                raise InputError("an environment has no open seats; name a bot, or a program as exec:PROGRAM")
            elif tables > 1:
                raise InputError(f"{spec.text} is a program, which can sit at one table only; use gym_env")

    def start(self, seed: int) -> list[tuple[Opponent, ...]]:
        """Start fresh bots, whose random draws are those of a match with this seed. Returns each table's."""
        self.close()
        with self.reporting_faults():
            keys = (derive_seed(seed, "bot", 0, seat) for seat in range(1, self._game.players))
            seats = [
                [(policy, key) for policy in self._policies(spec, seed, key)]
                for spec, key in zip(self._specs, keys, strict=True)
            ]
        return list(zip(*seats, strict=True))

    def _policies(self, spec: BotSpec, seed: int, key: int) -> list[Policy]:
        """One seat's policy at each table. A bot that may remember anything gets a copy for each table."""
        if not spec.factory:
            return [self._start_program(spec, seed, key)]
        player = spec.player(self._game, key)
        if player.observes or player.bot.adapts or self._tables == 1:
            return [player.policy(), *(spec.player(self._game, key).policy() for _ in range(1, self._tables))]
        return [player.native or PythonPolicy(self._game, _SharedPlayer(player).act) for _ in range(self._tables)]

    def _start_program(self, spec: BotSpec, seed: int, key: int) -> Policy:
        seat = SocketSeat(spec, MatchConfig(self._game, MAX_HANDS, seed), key)
        if not self._programs:
            weakref.finalize(self, _close_all, self._programs)
        self._programs.append(seat)
        seat.launch(0)
        seat.admit(0)
        return seat.policy()

    @contextmanager
    def reporting_faults(self) -> Iterator[None]:
        """Turn a program's fault into an error that names it."""
        try:
            yield
        except StopSeatingError:
            fault = next(fault for seat in self._programs for fault in seat.faults)
            raise BotError(f"{fault.player} {fault.cause}", fault.output) from None

    def close(self) -> None:
        """End the programs."""
        _close_all(self._programs)


def _close_all(programs: list[SocketSeat]) -> None:
    while programs:
        programs.pop().close()


class _SharedPlayer:
    """One table's use of a Python bot that also sits at others.

    A bot's generator restarts whenever the hand's number changes. Unless each table kept the generator's state, every
    decision of a hand would therefore draw the same number.
    """

    def __init__(self, player: Player) -> None:
        self._player = player
        self._hand = -1
        self._generator_state: tuple[Any, ...] = ()

    def act(self, view: View) -> Action:
        generator = self._player.random
        generator.hand = view.hand_number
        generator.getrandbits(0)  # this restarts it, and draws nothing
        if view.hand_number == self._hand:
            generator.setstate(self._generator_state)
        action = self._player.act(view)
        self._hand, self._generator_state = view.hand_number, generator.getstate()
        return action
