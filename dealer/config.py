"""The configuration of a match: its game, length, seed and seatings, and how its bots are run."""

from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Literal, get_args

from pokerdojo.dealer.budgets import Budgets
from pokerdojo.dealer.entries.wrapper import Wrapper
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.seeds import derive_seed

OnFault = Literal["stop", "restart", "fold"]
DEFAULT_HANDS = 3_000
MAX_REPEATS = 10_000
_MAX_PLAYERS_IN_EVERY_ORDER = 3
_CARD_SEEDS = 2**32
"""The reference dealer's shuffler uses only the low 32 bits of a seed."""


@dataclass(frozen=True)
class MatchConfig:
    """What all the matches of a run have in common. It is sent to the workers, so it holds only plain values.

    Attributes:
        game: The game to play.
        hands: The number of hands in each seating.
        seed: Decides the cards and the bots' random numbers.
        duplicate: Whether each deal is played in every seating.
        in_process: Whether bots are called directly, and not over sockets.
        on_fault: What happens when a bot fails.
        budgets: The limits on each bot's time and memory.
        pin: Whether the processes of a seating are kept on one core.
        listen: The address on which open seats listen.
        repeats: How many times each match is played, with fresh bots and fresh deals.
        secure_deal: Whether the cards come from a cryptographic generator, and not from the reference dealer's.
        wrapper: The command through which each bot's process is started, if any.
    """

    game: Game
    hands: int
    seed: int
    duplicate: bool = True
    in_process: bool = False
    on_fault: OnFault = "stop"
    budgets: Budgets = field(default_factory=Budgets)
    pin: bool = True
    listen: str = LOOPBACK
    repeats: int = 1
    secure_deal: bool = False
    wrapper: Wrapper | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.hands, int) or not 1 <= self.hands <= MAX_HANDS:
            raise InputError(f"the number of hands must be 1 to {MAX_HANDS:,}, not {self.hands!r}")
        if not isinstance(self.repeats, int) or not 1 <= self.repeats <= MAX_REPEATS:
            raise InputError(f"the number of repeats must be 1 to {MAX_REPEATS:,}, not {self.repeats!r}")
        if self.on_fault not in get_args(OnFault):
            raise InputError(unknown_name("response to a fault", self.on_fault, get_args(OnFault)))
        if self.in_process and (self.wrapper or self.budgets.memory):
            option = "--wrap" if self.wrapper else "--memory"
            raise InputError(f"{option} needs each bot in a process of its own; leave out --in-process")

    @property
    def seatings(self) -> list[tuple[int, ...]]:
        """For each seating, the player in each seat: every order of two or three players, and the rotations of more."""
        players = range(self.game.players)
        if not self.duplicate:
            return [tuple(players)]
        if len(players) <= _MAX_PLAYERS_IN_EVERY_ORDER:
            return list(permutations(players))
        return [tuple((seat + turn) % len(players) for seat in players) for turn in players]

    @property
    def hands_per_table(self) -> int:
        """The hands that one group of bots plays, over all seatings and repeats."""
        return self.hands * len(self.seatings) * self.repeats

    def single_matches(self) -> list["MatchConfig"]:
        """The configuration of each repeat. The first keeps this seed, and no two are dealt the same cards."""
        seeds = {self.seed % _CARD_SEEDS: self.seed}
        attempt = 0
        while len(seeds) < self.repeats:
            attempt += 1
            high, low = (derive_seed(self.seed, "repeat", attempt, half) for half in range(2))
            seeds.setdefault(low % _CARD_SEEDS, high << 64 | low)
        return [replace(self, seed=seed, repeats=1) for seed in seeds.values()]
