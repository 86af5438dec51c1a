"""What is to be played: the configuration of a match, and its seatings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Literal, get_args

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.workers.pool import Workers

OnFault = Literal["stop", "restart", "fold"]
DEFAULT_HANDS = 3_000
DEFAULT_TIMEOUT = 30.0


@dataclass(frozen=True)
class MatchConfig:
    """What all the matches of a run have in common. `hands` is for each seating, and `timeout` is in seconds."""

    game: Game
    hands: int
    seed: int
    duplicate: bool = True
    in_process: bool = False
    on_fault: OnFault = "stop"
    timeout: float = DEFAULT_TIMEOUT
    pin: bool = True
    listen: str = LOOPBACK

    def __post_init__(self) -> None:
        if not isinstance(self.hands, int) or not 1 <= self.hands <= MAX_HANDS:
            raise InputError(f"the number of hands must be 1 to {MAX_HANDS:,}, not {self.hands!r}")
        if not 0 < self.timeout <= 10**9:
            raise InputError(f"the timeout must be a number of seconds above zero, not {self.timeout}")
        if self.on_fault not in get_args(OnFault):
            raise InputError(unknown_name("response to a fault", self.on_fault, get_args(OnFault)))
        if any(self.game.antes):
            raise InputError("an ACPC match cannot have antes; write them as equal blinds")

    @property
    def seatings(self) -> list[tuple[int, ...]]:
        """For each seating, the player in each seat: every order of two or three, and the rotations of more."""
        players = range(self.game.players)
        if not self.duplicate:
            return [tuple(players)]
        if len(players) <= 3:
            return list(permutations(players))
        return [tuple((seat + turn) % len(players) for seat in players) for turn in players]


def check_workers(bots: Sequence[BotSpec], workers: Workers) -> None:
    if workers.remote and any(not (bot.factory or bot.command) for bot in bots):
        raise InputError("an open seat cannot play on a cluster: its port would be on whichever worker got the match")


def may_recall(workers: Workers, adapts: Mapping[str, bool]) -> bool:
    """Whether logs must be kept, to show a bot its earlier hands should its worker be lost."""
    return workers.remote and any(adapts.values())


def check_bots(bots: Sequence[BotSpec], config: MatchConfig) -> dict[str, bool]:
    """Refuse any bot that cannot play under `config`. Returns, by label, which must be shown earlier hands."""
    for bot in bots:
        if config.in_process and not bot.factory:
            raise InputError(f"{bot.text} plays only over sockets; leave out --in-process")
    return {bot.label: bool(bot.factory) and bot.create(config.game).adapts for bot in bots}
