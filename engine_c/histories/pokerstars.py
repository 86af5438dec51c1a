"""Gathers what the lines of a PokerStars hand state. The work is done in C, since a file has millions of lines."""

from functools import lru_cache
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.native import ffi, lib

_FAULTS = {
    lib.PD_STARS_CANCELLED: "it was cancelled",
    lib.PD_STARS_NO_SUMMARY: "it is cut short before its summary",
    lib.PD_STARS_BAD_AMOUNT: "an amount is unreadable, or is ten billion or more",
    lib.PD_STARS_BAD_BOARD: "the board has the wrong number of cards",
    lib.PD_STARS_BAD_SEAT: "a seat or a name is repeated or invalid, or there are more than ten",
    lib.PD_STARS_TOO_LONG: "it has more actions than a hand can",
    lib.PD_STARS_TOO_FEW_PLAYERS: "fewer than two of its seated players post or act",
    lib.PD_STARS_NO_BUTTON: "it has neither a button nor blinds",
}
_new_hand = ffi.new_allocator(should_clear_after_alloc=False)
_HAND = ffi.typeof("pd_stars_hand *")
_POSTS_SIZE, _MOVE_SIZE = ffi.sizeof("pd_stars_posts"), ffi.sizeof("pd_stated_move")


class PokerStarsLineError(NotationError):
    """`line` counts the hand's header as 0."""

    def __init__(self, fault: int, line: int) -> None:
        super().__init__(_FAULTS[fault])
        self.line, self.cancelled = line, fault == lib.PD_STARS_CANCELLED


class PostedBets(NamedTuple):
    """Antes and blinds as they were posted, which is less than their size for a player who is short of chips."""

    antes: tuple[int, ...]
    dead_blinds: tuple[int, ...]
    blinds: tuple[int, ...]
    all_in_for_ante: tuple[int, ...]
    """Positions, as are all the fields after it."""
    all_in: tuple[int, ...]
    posted: tuple[int, ...]
    small_blind: int | None
    big_blind: int | None
    first_to_act: int | None
    """Given only with a straddle or without a big blind."""


class PokerStarsLines(NamedTuple):
    """Amounts are in millionths. Lists are by position, and hold only the players who were dealt in."""

    names: tuple[str, ...]
    holes: list[str]
    boards: list[str]
    forced_bets: PostedBets
    moves: bytes
    stacks: list[int]
    paid: list[int]
    """Antes and bets, less any uncalled bet that a line returns."""
    bets: list[int] | None
    """Without antes. Given only if no line returns an uncalled bet."""
    collected: list[int]
    rake: int | None
    mucked: int
    cashed_out: bool


def read_pokerstars_lines(text: str) -> PokerStarsLines:
    """Read a hand's lines after its header. Raises `PokerStarsLineError` if it is damaged or was cancelled."""
    data, hand = text.encode(errors="replace"), _new_hand(_HAND)
    if fault := lib.pd_read_pokerstars(data, len(data), hand):
        raise PokerStarsLineError(fault, hand.line)
    forced_bets = _forced_bets(ffi.buffer(hand, _POSTS_SIZE)[:])
    players, unpack = len(forced_bets.blinds), ffi.unpack
    words = unpack(hand.text, hand.text_size - 1).decode().split("\n")
    return PokerStarsLines(
        tuple(words[:players]),
        words[players : 2 * players],
        words[2 * players :],
        forced_bets,
        ffi.buffer(hand.moves, hand.move_count * _MOVE_SIZE)[:],
        unpack(hand.stack, players),
        unpack(hand.paid, players),
        None if hand.returned_a_bet else unpack(hand.bet, players),
        unpack(hand.collected, players),
        None if hand.rake < 0 else hand.rake,
        hand.mucked,
        hand.cashed_out,
    )


def read_amount(text: str) -> int | None:
    """Reads `1500`, `$1,500.25`, `Rs. 20` or `0,50 €`, in millionths."""
    data, amount = ffi.from_buffer(text.encode(errors="replace")), ffi.new("int64_t *")
    return int(amount[0]) if lib.pd_read_amount((data, data + len(data)), amount) else None


@lru_cache(maxsize=1024)
def _forced_bets(struct: bytes) -> PostedBets:
    posts = ffi.new("pd_stars_posts *")
    ffi.memmove(posts, struct, _POSTS_SIZE)

    def positions(mask: int) -> tuple[int, ...]:
        return tuple(position for position in range(posts.players) if mask >> position & 1)

    antes, dead, blinds = (tuple(array[0 : posts.players]) for array in (posts.ante, posts.dead_blind, posts.blind))
    small, big, first = (None if at < 0 else at for at in (posts.small_blind, posts.big_blind, posts.first_to_act))
    short_of_ante, all_in, posted = map(positions, (posts.all_in_for_ante, posts.all_in, posts.posted))
    return PostedBets(antes, dead, blinds, short_of_ante, all_in, posted, small, big, first)
