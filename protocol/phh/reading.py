"""Reads hold'em hands in the Poker Hand History format (PHH), version 0.0.2, which is TOML.

Where the specification leaves a rule open, the reader follows PokerKit, which wrote most of the PHH there is.
"""

import re
from functools import lru_cache
from math import inf
from operator import sub
from typing import Any

from pokerdojo.engine_c.game.game import check_setting
from pokerdojo.engine_c.histories.replay import MOVE
from pokerdojo.protocol.histories.model import (
    LARGEST_AMOUNT,
    UNIT,
    UNKNOWN_STACK,
    HandHistory,
    HistoryError,
    OtherGameError,
    Stakes,
)
from pokerdojo.protocol.histories.text import CURRENCIES
from pokerdojo.protocol.phh.actions import Play, read_actions
from pokerdojo.runtime.files.toml import TomlError, parse_toml

GAME_FIELD = "_acpc_game"
"""Names a built-in game, whose cap on raises and unbounded stacks PHH has no field for."""
RESULTS_FIELD = "_results"
"""PokerKit's field for net results."""
OPENING = re.compile(rb"^[ \t]*[\"']?(?:variant|actions)[\"']?[ \t]*=", re.IGNORECASE | re.MULTILINE)
_OTHER_VARIANTS = {"NS", "PO", "FO/8", "F7S", "F7S/8", "FR", "N2L1D", "F2L3D", "FB", "NR", "PT"}
_NUMBERS = {int, float}
_EXACT_IN_MILLIONTHS = 10**8
"""A float above this may be off by more than a millionth, so it is rounded to cents."""
_BOOLEAN = re.compile(r"=[ \t]*(true|false)[ \t]*$", re.IGNORECASE | re.MULTILINE)


def parse_phh(text: str) -> HandHistory:
    """Read one hand.

    Raises:
        InputError: The hand is damaged, or is not limit or no-limit Texas hold'em.
    """
    fields = _load(text)
    limit = _is_limit(fields)
    stacks = _amounts(fields, "starting_stacks")
    players = len(stacks)
    check_setting("players", players)
    if min(stacks) < 0 or 0 in fields["starting_stacks"]:
        raise HistoryError("a starting stack is not above zero")
    play = read_actions(_list(fields, "actions"), players)
    results = _results(fields, stacks)
    winnings = _amounts(fields, "winnings", players) if results is None and "winnings" in fields else None
    winnings = winnings if winnings and any(winnings) else None  # PokerKit writes zeros where it found none
    label = fields.get("hand")
    return HandHistory(
        label=str(label) if type(label) is str or (type(label) is int and abs(label) < 10**40) else None,
        names=_names(fields, players),
        currency=_currency(fields),
        stakes=_stakes(fields, stacks, play.moves, limit=limit),
        stacks=stacks,
        moves=play.moves,
        holes=play.holes,
        boards=play.boards,
        mucked=play.mucked,
        ended=_has_ended(play, stacks, results or winnings),
        results=results,
        winnings=winnings,
    )


def _load(text: str) -> dict[str, Any]:
    if not text:
        raise HistoryError("the file is cut short at its heading")
    try:
        fields = parse_toml(text)
    except TomlError:
        try:  # with True and FALSE put in TOML's lower case
            fields = parse_toml(_BOOLEAN.sub(lambda found: found[0].lower(), text))
        except TomlError as error:
            raise HistoryError(error.cause, error.line - 1) from None
    return fields if "".join(fields).islower() else {key.lower(): value for key, value in fields.items()}


def _is_limit(fields: dict[str, Any]) -> bool:
    variant = fields.get("variant")
    if not isinstance(variant, str):
        raise HistoryError("there is no variant")
    variant = variant.strip().upper()
    if variant not in ("NT", "FT"):
        error = OtherGameError if variant in _OTHER_VARIANTS else HistoryError
        raise error(f"the variant is {variant[:20]!r}, and only hold'em is read ('NT' and 'FT')")
    return variant == "FT"


def _stakes(fields: dict[str, Any], stacks: list[int], moves: bytes, *, limit: bool) -> Stakes:
    players = len(stacks)
    trims_antes, built_in = fields.get("ante_trimming_status", False), fields.get(GAME_FIELD)
    if not isinstance(trims_antes, bool):
        raise HistoryError("ante_trimming_status is neither true nor false")
    antes, blinds = tuple(_list(fields, "antes", players)), tuple(_list(fields, "blinds_or_straddles", players))
    bets = (fields.get("small_bet"), fields.get("big_bet")) if limit else (fields.get("min_bet"),)
    try:
        stakes = _stated_stakes(antes, blinds, bets, trims_antes, built_in if isinstance(built_in, str) else "")
    except TypeError:  # a list or a table cannot be a key of the cache
        raise HistoryError("the antes, the blinds or the bets hold something that is not an amount") from None
    if trims_antes and min(stakes.antes) < max(stakes.antes):  # the part of an ante that nobody matches is returned
        matched = sorted(min(ante, stack or ante) for ante, stack in zip(stakes.antes, stacks, strict=True))[-2]
        stakes = stakes._replace(antes=tuple(min(ante, matched) for ante in stakes.antes))
    if moves and any(stakes.blinds[2:]):  # card rooms differ on who acts first after a straddle
        round_, position, _, _ = MOVE.unpack_from(moves)
        stakes = stakes._replace(first_player=position) if round_ == 0 else stakes
    return stakes


@lru_cache(maxsize=256)
def _stated_stakes(
    antes: tuple[Any, ...], blinds: tuple[Any, ...], bets: tuple[Any, ...], trims_antes: bool, built_in: str
) -> Stakes:
    order = -1 if len(blinds) == 2 else 1  # heads-up, the button is listed second but posts what is listed first
    signed = [_amount(blind, "blinds_or_straddles") for blind in blinds[::order]]
    keys = ("small_bet", "big_bet") if len(bets) == 2 else ("min_bet",)
    return Stakes(
        blinds=tuple(map(abs, signed)),
        antes=tuple(_amount(ante, "antes") for ante in antes[::order]),
        # A blind below zero is posted out of turn, and does not move the first action.
        posted=tuple(position for position, blind in enumerate(signed) if blind < 0),
        first_player=first_to_act(signed),
        bets=(max(0, *signed[:2]),) if bets == (None,) else tuple(map(_amount, bets, keys)),
        built_in=built_in,
        trims_antes=trims_antes or not any(antes),
    )


def first_to_act(blinds: list[int]) -> int:
    """The position after the last of the largest blinds."""
    return (len(blinds) - blinds[::-1].index(max(blinds))) % len(blinds)


def _has_ended(play: Play, stacks: list[int], recorded: list[int] | None) -> bool:
    """PHH may stop in the middle of a hand. With unknown stacks, a board dealt without betting means an all-in."""
    paid_out = bool(recorded and max(recorded) > 0)
    return play.has_showdown or paid_out or (play.board_is_complete and UNKNOWN_STACK in stacks)


def _results(fields: dict[str, Any], stacks: list[int]) -> list[int] | None:
    if "finishing_stacks" in fields:
        finishing = _amounts(fields, "finishing_stacks", len(stacks))
        if UNKNOWN_STACK not in stacks and inf not in fields["finishing_stacks"]:
            return list(map(sub, finishing, stacks))
    return _amounts(fields, RESULTS_FIELD, len(stacks)) if RESULTS_FIELD in fields else None


def _list(fields: dict[str, Any], key: str, length: int | None = None) -> list[Any]:
    values = fields.get(key)
    if not isinstance(values, list):
        raise HistoryError(f"there is no list called {key}")
    if length is not None and len(values) != length:
        raise HistoryError(f"{key} has {len(values)} items, for {length} players")
    return values


def _amounts(fields: dict[str, Any], key: str, length: int | None = None) -> list[int]:
    values = _list(fields, key, length)
    if values and _NUMBERS.issuperset(map(type, values)):
        try:
            if sum(map(abs, values)) < _EXACT_IN_MILLIONTHS:
                return [round(value * UNIT) for value in values]
        except OverflowError:
            pass  # a huge integer beside a float, which is refused below
    return [_amount(value, key) for value in values]


def _amount(value: Any, key: str) -> int:
    """Rounding to six decimals removes the noise of floating point, as in 1.2000000000000002."""
    if type(value) in _NUMBERS and abs(value) < LARGEST_AMOUNT:
        return int(round(value * UNIT) if abs(value) < _EXACT_IN_MILLIONTHS else round(value * 100) * (UNIT // 100))
    if value == inf and key.endswith("stacks"):
        return UNKNOWN_STACK
    raise HistoryError(f"{key} is missing, or holds something that is not an amount")


def _names(fields: dict[str, Any], players: int) -> tuple[str, ...] | None:
    if "players" not in fields:
        return None
    names = _list(fields, "players", players)
    try:
        return tuple([name.strip() or f"p{position}" for position, name in enumerate(names, 1)])
    except AttributeError:
        raise HistoryError("the players' names must be strings") from None


def _currency(fields: dict[str, Any]) -> str:
    written = fields.get("currency") or fields.get("currency_symbol")
    return _currency_code(written) if isinstance(written, str) else ""


@lru_cache(maxsize=64)
def _currency_code(written: str) -> str:
    return CURRENCIES.get(written, written.strip().upper()[:10])
