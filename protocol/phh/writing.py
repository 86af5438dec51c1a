"""Writes hold'em hands in the Poker Hand History format."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, GameError
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.log_reading import built_in_name
from pokerdojo.protocol.phh.reading import BOARD_CARDS, GAME_FIELD, holdem_game

_BIG_BETS_FOR_UNBOUNDED = 1000  # more than the moves of a limit hand can spend
_BOARD_ENDS = list(accumulate(BOARD_CARDS))


def format_phh(hand: Hand, names: Sequence[str], values: Sequence[float], chip: float = 1.0) -> str:
    """A finished hand, with its players and their winnings by position. Each chip is written as the amount `chip`."""
    stakes, stacks = _stakes(hand.game, chip)
    return (
        f"{stakes}"
        f"actions = {_array(map(_string, _actions(hand, chip)))}\n"
        f"hand = {hand.number}\n"
        f"players = {_array(map(_string, names))}\n"
        f"finishing_stacks = {_amounts((stack + won for stack, won in zip(stacks, values, strict=True)), chip)}\n"
    )


@lru_cache(maxsize=256)
def _stakes(game: Game, chip: float) -> tuple[str, tuple[int, ...]]:
    """The fields that describe the game, and the stacks that they state."""
    order = -1 if game.players == 2 else 1
    blinds, antes = game.blinds[::order], game.antes[::order]
    bets = () if game.no_limit else (game.raise_sizes[0], game.raise_sizes[-1])
    _refuse_unless_holdem(game, holdem_game(blinds, antes, game.stacks, bets))
    deep = UNBOUNDED if game.no_limit else min(UNBOUNDED, _BIG_BETS_FOR_UNBOUNDED * game.big_bet)
    stacks = tuple(deep if stack == UNBOUNDED else stack for stack in game.stacks)
    sizes = {"min_bet": game.big_blind} if game.no_limit else dict(zip(("small_bet", "big_bet"), bets, strict=True))
    fields = {
        "variant": _string("NT" if game.no_limit else "FT"),
        "ante_trimming_status": "true" if len(set(antes)) == 1 else "false",
        "antes": _amounts(antes, chip),
        "blinds_or_straddles": _amounts(blinds, chip),
        **{key: format_chips(size * chip) for key, size in sizes.items()},
        "starting_stacks": _amounts(stacks, chip),
    }
    if not game.no_limit and (name := built_in_name(game)):
        fields[GAME_FIELD] = _string(name)
    return "".join(f"{key} = {value}\n" for key, value in fields.items()), stacks


def _refuse_unless_holdem(game: Game, holdem: Game) -> None:
    if (game.board_cards, game.hole_cards, game.ranks, game.suits) != (BOARD_CARDS, 2, 13, 4):
        raise GameError(f"PHH has no variant for {game.name}, which is not dealt as Texas hold'em is")
    if replace(game, max_raises=()) != replace(holdem, max_raises=()):
        raise GameError(f"PHH has no variant for {game.name}, whose order of play or bet sizes are not hold'em's")


def _actions(hand: Hand, chip: float) -> Iterator[str]:
    game, board = hand.game, hand.board
    holes = ["".join(map(str, hole)) for hole in hand.holes]

    def deal(round_: int) -> str:
        return f"d db {''.join(map(str, board[_BOARD_ENDS[round_ - 1] : _BOARD_ENDS[round_]]))}"

    yield from (f"d dh p{position} {hole or '????'}" for position, hole in enumerate(holes, 1))
    dealt, earlier_rounds, bet = 0, 0, max(game.blinds)
    for move in hand.history:
        if move.round > dealt:
            dealt, earlier_rounds = move.round, bet
            yield deal(dealt)
        bet = max(bet, move.spent)
        if move.action.kind is Kind.RAISE:
            yield f"p{move.position + 1} cbr {format_chips((move.spent - earlier_rounds) * chip)}"
        else:
            yield f"p{move.position + 1} {'f' if move.action.kind is Kind.FOLD else 'cc'}"
    if hand.showdown:
        live = (position for position, folded in enumerate(hand.folded) if not folded)
        yield from (f"p{position + 1} sm {holes[position] or '????'}" for position in live)
        yield from map(deal, range(dealt + 1, game.rounds))


def _array(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _amounts(amounts: Iterable[float], chip: float) -> str:
    return _array(format_chips(amount * chip) for amount in amounts)


def _string(text: str) -> str:
    if text.isprintable() and "'" not in text:
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")  # JSON's escapes are TOML's too
