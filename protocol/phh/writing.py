"""Writes hold'em hands in the Poker Hand History format."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from pokerdojo.engine_c.game.casino import CasinoGame, with_acpc_rules
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, GameError
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.histories.replay import MOVE, HistoryReplayer, ReplayedBetting, stated_moves
from pokerdojo.protocol.acpc.log_reading import built_in_name
from pokerdojo.protocol.histories.model import BOARD_CARDS, FOLD, RAISE
from pokerdojo.protocol.phh.reading import GAME_FIELD, RESULTS_FIELD, first_to_act

_BIG_BETS_FOR_UNBOUNDED = 1000  # more than the moves of a limit hand can spend
_MOST_LIMIT_RAISES = 4  # in a round, as PokerKit allows
_BOARD_ENDS = list(accumulate(BOARD_CARDS))
_LARGEST_INTEGER = 2**63 - 1  # in TOML


class PhhText(NamedTuple):
    text: str
    doubt: str
    """Why another program may refuse the hand or replay it differently; empty if none should."""


class _PhhStakes(NamedTuple):
    fields: str
    rules: CasinoGame
    """The game that a strict reader takes the fields for."""
    unbounded_stack: int | None
    """What is written for an unbounded stack. None means `inf`."""


class PhhWriter:
    def __init__(self) -> None:
        self._replayer = HistoryReplayer()

    def format(
        self, records: Records, row: int, names: Sequence[str], label: str, chip: float = 1.0, currency: str = ""
    ) -> PhhText:
        """Write one hand.

        Args:
            records: Recorded hands.
            row: Which of them to write. It must be replayable.
            names: The players, by position.
            label: The hand's number or name.
            chip: The amount that one chip is written as.
            currency: The currency, which is written if it is an ISO 4217 code.

        Raises:
            GameError: PHH has no variant for the game.
        """
        hand, stakes = records.hand(row), _stakes(records.game, chip)
        assert hand is not None
        game, moves, values = hand.game, stated_moves(hand), records.values[row].tolist()
        mucked = int(records.mucked[row])
        stacks = [stakes.unbounded_stack if stack == UNBOUNDED else stack for stack in game.stacks]
        holes = ["".join(map(str, hole)) or "????" for hole in hand.holes]
        shown = [position for position, folded in enumerate(hand.folded) if hand.showdown and not folded]
        actions = _actions(moves, holes, "".join(map(str, hand.board)), hand.round, shown, mucked, chip)
        fields = {
            "starting_stacks": _amounts(stacks, chip),
            "actions": _array(map(_string, actions)),
            "hand": label if _is_integer(label) else _string(label),
            "players": _array(map(_string, names)),
        }
        if currency.isascii() and currency.isupper() and len(currency) == 3:
            fields["currency"] = _string(currency)
        played = self._replayer.replay(game, game.stacks, moves)
        if None in stacks:
            fields["winnings"] = _amounts((won + paid for won, paid in zip(values, played.paid, strict=True)), chip)
            fields[RESULTS_FIELD] = _amounts(values, chip)
        else:
            finishing = ((stack or 0) + won for stack, won in zip(stacks, values, strict=True))
            fields["finishing_stacks"] = _amounts(finishing, chip)
        doubt = _unusual_payout(records, row) or self._doubt(stakes.rules, game, played, moves, chip)
        return PhhText(stakes.fields + "".join(f"{key} = {value}\n" for key, value in fields.items()), doubt)

    def _doubt(self, rules: Game, game: Game, played: ReplayedBetting, moves: bytes, chip: float) -> str:
        strict = self._replayer.replay(rules, game.stacks, moves, strict=True, chip=chip)
        if strict.objection:
            return strict.objection
        if strict.paid != played.paid:
            return "PHH cannot say that a big blind who is short of chips must still be called in full"
        short_of_ante = any(stack < ante for stack, ante in zip(game.stacks, game.antes, strict=True))
        if short_of_ante and isinstance(rules, CasinoGame) and rules.trims_antes != _trims_antes(game):
            return "PHH cannot trim the antes of a short player when the antes are unequal"
        return ""


def _unusual_payout(records: Records, row: int) -> str:
    if records.runs[row] > 1:
        return "the board was run more than once, and only the first run is written"
    return "a player cashed out, which PHH cannot say" if records.cashed_out[row] else ""


def _trims_antes(game: Game) -> bool:
    return game.trims_antes if isinstance(game, CasinoGame) else True


@lru_cache(maxsize=256)
def _stakes(game: Game, chip: float) -> _PhhStakes:
    casino = game if isinstance(game, CasinoGame) else None
    signed = [-blind if casino and position in casino.posted else blind for position, blind in enumerate(game.blinds)]
    first_players = (first_to_act(signed), 0, 0, 0)
    _refuse_unless_holdem(game, game.first_players if casino else first_players)
    min_bet, trims_antes = (
        casino.min_bet if casino else game.big_blind,
        _trims_antes(game) and len(set(game.antes)) == 1,
    )
    sizes = {"min_bet": min_bet} if game.no_limit else {"small_bet": game.raise_sizes[0], "big_bet": game.big_bet}
    order = -1 if game.players == 2 else 1
    fields = {
        "variant": _string("NT" if game.no_limit else "FT"),
        "ante_trimming_status": "true" if trims_antes else "false",
        "antes": _amounts(game.antes[::order], chip),
        "blinds_or_straddles": _amounts(signed[::order], chip),
        **{key: format_chips(size * chip) for key, size in sizes.items()},
    }
    name = None if game.no_limit or chip != 1 else built_in_name(with_acpc_rules(game))
    if name:
        fields[GAME_FIELD] = _string(name)
    rules = CasinoGame(
        no_limit=game.no_limit,
        players=game.players,
        rounds=game.rounds,
        board_cards=BOARD_CARDS,
        blinds=game.blinds,
        antes=game.antes,
        raise_sizes=game.raise_sizes,
        first_players=first_players,
        max_raises=() if game.no_limit else (_MOST_LIMIT_RAISES,) * game.rounds,
        min_bet=min_bet,
        trims_antes=trims_antes,
    )
    deep = UNBOUNDED if game.no_limit else min(UNBOUNDED, _BIG_BETS_FOR_UNBOUNDED * game.big_bet)
    text = "".join(f"{key} = {value}\n" for key, value in fields.items())
    return _PhhStakes(text, rules, None if casino and not name else deep)


def _refuse_unless_holdem(game: Game, first_players: tuple[int, ...]) -> None:
    if (game.board_cards, game.hole_cards, game.ranks, game.suits) != (BOARD_CARDS, 2, 13, 4):
        raise GameError(f"PHH has no variant for {game.name}, which is not dealt as Texas hold'em is")
    raise_sizes = game.raise_sizes[:1] * 2 + game.raise_sizes[-1:] * 2
    if replace(game, first_players=first_players, raise_sizes=raise_sizes) != game:
        raise GameError(f"PHH has no variant for {game.name}, whose order of play or bet sizes are not hold'em's")


def _actions(
    moves: bytes, holes: list[str], board: str, last_round: int, live: list[int], mucked: int, chip: float
) -> Iterator[str]:
    """`live` are the positions that reach a showdown. In an all-in they show before the rest of the board is dealt."""
    board = board.ljust(2 * _BOARD_ENDS[-1], "?")

    def deal(round_: int) -> str:
        return f"d db {board[2 * _BOARD_ENDS[round_ - 1] : 2 * _BOARD_ENDS[round_]]}"

    yield from (f"d dh p{position} {hole}" for position, hole in enumerate(holes, 1))
    dealt = 0
    for round_, position, kind, to in MOVE.iter_unpack(moves):
        if round_ > dealt:
            dealt = round_
            yield deal(dealt)
        verb = f"cbr {format_chips(to * chip)}" if kind == RAISE else "f" if kind == FOLD else "cc"
        yield f"p{position + 1} {verb}"
    muckers = [position for position in live if mucked >> position & 1]
    yield from (f"p{position + 1} sm {holes[position]}" for position in live if position not in muckers)
    yield from map(deal, range(dealt + 1, last_round + 1))
    yield from (f"p{position + 1} sm" for position in muckers)


def _is_integer(label: str) -> bool:
    return label.isascii() and label.isdigit() and len(label) < 20 and label == str(min(int(label), _LARGEST_INTEGER))


def _array(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _amounts(amounts: Iterable[float | None], chip: float) -> str:
    return _array("inf" if amount is None else format_chips(amount * chip) for amount in amounts)


def _string(text: str) -> str:
    if text.isprintable() and "'" not in text:
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")  # JSON's escapes are TOML's too
