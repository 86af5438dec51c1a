"""A game: the players, stakes and deck that the rules are applied to."""

from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from typing import Any, NamedTuple

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

UNBOUNDED = 2**31 - 1
"""The stack of a game that states none, and the largest amount the engine counts."""


class GameError(InputError):
    """A game that cannot be played. `setting` names the field of `Game` at fault."""

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting


class _Range(NamedTuple):
    least: int
    most: int
    what: str
    one_for_each: str = ""
    default: int | None = None


_RANGES = {
    "players": _Range(2, lib.PD_MAX_PLAYERS, "the number of players"),
    "rounds": _Range(1, lib.PD_MAX_ROUNDS, "the number of rounds"),
    "suits": _Range(1, lib.PD_SUITS, "the number of suits"),
    "ranks": _Range(1, lib.PD_RANKS, "the number of ranks"),
    "hole_cards": _Range(1, lib.PD_MAX_HOLE, "the number of hole cards"),
    "blinds": _Range(0, UNBOUNDED, "a blind", "players"),
    "stacks": _Range(1, UNBOUNDED, "a stack", "players", UNBOUNDED),
    "antes": _Range(0, UNBOUNDED, "an ante", "players", 0),
    "board_cards": _Range(0, lib.PD_MAX_BOARD, "the number of board cards", "rounds"),
    "raise_sizes": _Range(0, UNBOUNDED, "a raise size", "rounds"),
    "first_players": _Range(0, lib.PD_MAX_PLAYERS - 1, "the first position to act", "rounds", 0),
    "max_raises": _Range(0, 255, "the most raises in a round", "rounds", 255),
}


def check_setting(setting: str, value: int) -> None:
    allowed = _RANGES[setting]
    if not hasattr(value, "__index__") or not allowed.least <= value <= allowed.most:
        raise GameError(f"{allowed.what} must be {allowed.least} to {allowed.most}, not {value!r}", setting)


@dataclass(frozen=True, kw_only=True)
class Game:
    """A poker game, as an ACPC definition describes it. It never changes; `dataclasses.replace` makes a variant.

    Tuples have a value for each position or each round, and both count from 0. Amounts are chips. Games that differ
    only in `name` are equal.

    Args:
        players: The number of positions, 2 to 10. Position 0 is first after the button.
        rounds: The number of betting rounds, 1 to 4.
        blinds: The blind that each position posts.
        board_cards: The number of board cards dealt before each round.
        no_limit: Whether a player chooses the size of a raise.
        raise_sizes: The fixed size of a bet or raise in each round. No-limit ignores it.
        stacks: The chips with which each position starts every hand. By default they are unbounded.
        antes: The dead money that each position pays. By default there is none.
        first_players: The position that acts first in each round. By default it is 0.
        max_raises: The most bets and raises in each round. By default it is 255.
        suits: The number of suits in the deck. A short deck keeps the last of `cdhs`.
        ranks: The number of ranks in the deck. A short deck keeps the highest.
        hole_cards: The number of private cards for each player, 1 to 3.
        name: What the game is called in logs and reports.

    Raises:
        GameError: A setting is out of range, or the deck has too few cards.
    """

    players: int
    rounds: int
    blinds: tuple[int, ...]
    board_cards: tuple[int, ...]
    no_limit: bool = False
    raise_sizes: tuple[int, ...] = ()
    stacks: tuple[int, ...] = ()
    antes: tuple[int, ...] = ()
    first_players: tuple[int, ...] = ()
    max_raises: tuple[int, ...] = ()
    suits: int = 4
    ranks: int = 13
    hole_cards: int = 2
    name: str = field(default="custom", compare=False)

    def __post_init__(self) -> None:
        check_setting("rounds", self.rounds)
        if self.no_limit:
            object.__setattr__(self, "raise_sizes", (0,) * self.rounds)
        for setting, allowed in _RANGES.items():
            self._check_range(setting, allowed)
        if max(self.first_players) >= self.players:
            raise GameError(f"the first to act must be one of the {self.players} players", "first_players")
        if self.board_size > lib.PD_MAX_BOARD:
            raise GameError(f"the board holds {lib.PD_MAX_BOARD} cards at most, not {self.board_size}", "board_cards")
        needed, deck = self.players * self.hole_cards + self.board_size, self.suits * self.ranks
        if needed > deck:
            raise GameError(f"a hand needs {needed} cards, but the deck has {deck}", "ranks")

    def _check_range(self, setting: str, allowed: _Range) -> None:
        values = (getattr(self, setting),)
        if allowed.one_for_each:
            count = getattr(self, allowed.one_for_each)
            values = tuple(values[0]) or (() if allowed.default is None else (allowed.default,) * count)
            if len(values) != count:
                each = f"each of the {count} {allowed.one_for_each}"
                raise GameError(f"{allowed.what} is needed for {each}, but {len(values)} are given", setting)
            object.__setattr__(self, setting, values)
        for value in values:
            check_setting(setting, value)

    @property
    def big_blind(self) -> int:
        """The unit of results: the largest blind, or one chip in a game without blinds."""
        return max(*self.blinds, 1)

    @property
    def big_bet(self) -> int:
        """The largest raise size in limit, and two big blinds in no-limit."""
        return max(self.raise_sizes) or 2 * self.big_blind

    @property
    def board_size(self) -> int:
        """The number of board cards after the last round is dealt."""
        return sum(self.board_cards)

    @cached_property
    def _struct(self) -> Any:
        arrays = {
            "first_player": self.first_players,
            "max_raises": self.max_raises,
            "board_cards": self.board_cards,
            "raise_size": self.raise_sizes,
            "stack": self.stacks,
            "blind": self.blinds,
            "ante": self.antes,
        }
        counts = {name: getattr(self, name) for name in ("players", "rounds", "suits", "ranks", "hole_cards")}
        return ffi.new("pd_game *", {"no_limit": bool(self.no_limit), **counts, **arrays})

    def __getstate__(self) -> dict[str, Any]:
        return {setting.name: getattr(self, setting.name) for setting in fields(self)}


@dataclass(frozen=True, kw_only=True)
class TournamentGame(Game):
    """The game of one hand of a tournament. `level` counts from 1, and `seats` has the seat of each position."""

    tournament: int
    level: int
    seats: tuple[int, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (0 <= self.tournament < 2**32 and 1 <= self.level <= 255):
            raise GameError(f"there is no level {self.level} of tournament {self.tournament}", "level")
        if len(self.seats) != self.players or len(set(self.seats) & set(range(lib.PD_MAX_PLAYERS))) != self.players:
            raise GameError(f"each of the {self.players} players needs a seat of its own, from 0 to 9", "seats")

    @cached_property
    def _struct(self) -> Any:
        struct = super()._struct
        struct.tournament, struct.level, struct.seat = self.tournament, self.level, self.seats
        return struct


def sit_and_go_game(stacks: tuple[int, ...], small_blind: int, big_blind: int) -> Game:
    """No-limit hold'em as a tournament begins."""
    players = len(stacks)
    return Game(
        name=f"holdem.sitandgo.{players}p",
        no_limit=True,
        players=players,
        rounds=4,
        stacks=stacks,
        blinds=(big_blind, small_blind) if players == 2 else (small_blind, big_blind) + (0,) * (players - 2),
        first_players=(1 if players == 2 else 2, 0, 0, 0),
        board_cards=(0, 3, 1, 1),
    )


def game_of(struct: Any, like: Game) -> Game:
    """The `Game` for a C game: `like` itself, unless a tournament or a trainer has changed the table."""
    if ffi.buffer(ffi.addressof(struct))[:] == ffi.buffer(like._struct)[:]:
        return like
    players, rounds = struct.players, struct.rounds
    stage = {"tournament": struct.tournament, "level": struct.level, "seats": tuple(struct.seat[0:players])}
    kind = partial(TournamentGame, **stage) if struct.level else Game
    return kind(
        name=like.name,
        no_limit=struct.no_limit,
        players=players,
        rounds=rounds,
        suits=struct.suits,
        ranks=struct.ranks,
        hole_cards=struct.hole_cards,
        blinds=tuple(struct.blind[0:players]),
        stacks=tuple(struct.stack[0:players]),
        antes=tuple(struct.ante[0:players]),
        board_cards=tuple(struct.board_cards[0:rounds]),
        raise_sizes=tuple(struct.raise_size[0:rounds]),
        first_players=tuple(struct.first_player[0:rounds]),
        max_raises=tuple(struct.max_raises[0:rounds]),
    )
