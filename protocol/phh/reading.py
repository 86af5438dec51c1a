"""Reads hold'em hands in the Poker Hand History format (PHH), which is TOML."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError, to_cards
from pokerdojo.engine_c.game.actions import Action, IllegalActionError
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, check_setting
from pokerdojo.engine_c.game.hand import MAX_HANDS, Hand
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.files.toml import TomlError, parse_toml

BOARD_CARDS = (0, 3, 1, 1)
GAME_FIELD = "_acpc_game"
"""Names a built-in game, whose cap on raises and unbounded stacks PHH has no field for."""
_MOST_DECIMALS = 6
_OTHER_CASE = re.compile(r"=[ \t]*(true|false)[ \t]*$", re.IGNORECASE | re.MULTILINE)
_ACTION = re.compile(
    r"d dh p(?P<dealt>[0-9]{1,2}) (?P<hole>\S+)|d db (?P<board>\S+)|p(?P<shower>[0-9]{1,2}) sm(?: (?P<shown>\S+))?"
    r"|p(?P<actor>[0-9]{1,2}) (?:(?P<fold>f)|cc|cbr (?P<to>[0-9]{1,15}(?:\.[0-9]{0,15})?))"
)


class PhhError(NotationError):
    """A hand that cannot be used. `line` counts from 0 at the start of its text."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class PhhHand(NamedTuple):
    """A hand in the ACPC's terms. Amounts are whole chips, each worth `chip` in the file.

    `objection` says why the rules refused an action, in which case the betting stops before it.
    """

    game: Game
    number: int | None
    betting: str
    cards: str
    values: tuple[float, ...]
    names: tuple[str, ...] | None
    chip: float
    objection: str


def parse_phh(text: str, *, stack: int | None = None) -> PhhHand:
    """One hand. `stack` replaces its stacks. Raises `InputError` if it is damaged, or if its result cannot be known."""
    fields = _load(text)
    variant = str(fields.get("variant", "")).strip().upper()
    if variant not in ("NT", "FT"):
        problem = f"the variant is {variant[:20]!r}" if variant else "there is no variant"
        raise PhhError(f"{problem}, and only hold'em is read ('NT' and 'FT')")
    stacks = _amounts(fields, "starting_stacks")
    check_setting("players", len(stacks))
    actions = _actions(fields, len(stacks))
    antes, blinds = (_amounts(fields, key, len(stacks)) for key in ("antes", "blinds_or_straddles"))
    bets = [_amount(fields.get(key), key) for key in (("small_bet", "big_bet") if variant == "FT" else ())]
    scale = _scale([*stacks, *antes, *blinds, *bets, *(Decimal(action["to"]) for action in actions if action["to"])])

    def chips(amounts: list[Decimal]) -> tuple[int, ...]:
        return tuple(UNBOUNDED if amount.is_infinite() else int(amount * scale) for amount in amounts)

    game = holdem_game(chips(blinds), chips(antes), chips(stacks), chips(bets), str(fields.get(GAME_FIELD)))
    if stack is not None:
        game = replace(game, stacks=(stack * scale,) * game.players)
    hand = Hand(game)
    objection = _play(hand, actions, scale)
    cards = _cards(actions, game.players)
    values = _values(fields, stacks, scale, lambda: _finished(hand, cards, objection))
    if max(map(abs, values)) > game.players * UNBOUNDED:
        raise PhhError("a result is more chips than any table holds")
    return PhhHand(game, _number(fields), hand.betting, cards, values, _names(fields, game), 1 / scale, objection)


@lru_cache(maxsize=256)
def holdem_game(
    blinds: tuple[int, ...], antes: tuple[int, ...], stacks: tuple[int, ...], bets: tuple[int, ...], claimed: str = ""
) -> Game:
    """The game that PHH fields describe. `bets` is the small and the big bet, or empty in no-limit."""
    players = len(stacks)
    if players == 2:  # the button, who is listed second, posts what is listed first
        blinds, antes = blinds[::-1], antes[::-1]
    # A blind below zero is posted out of turn, and does not move the first action.
    last_blind = max(range(players), key=lambda position: (blinds[position], position))
    game = Game(
        name=f"{'limit' if bets else 'no-limit'} hold'em",
        no_limit=not bets,
        players=players,
        rounds=len(BOARD_CARDS),
        board_cards=BOARD_CARDS,
        blinds=tuple(map(abs, blinds)),
        antes=antes,
        stacks=stacks,
        raise_sizes=bets[:1] * 2 + bets[1:] * 2,
        first_players=((last_blind + 1) % players, 0, 0, 0),
    )
    for name, known in GAMES.items():
        if (known.blinds, known.rounds) != (game.blinds, game.rounds):
            continue
        if replace(known, stacks=stacks, max_raises=()) == game:
            return known if claimed == name and not known.no_limit else replace(game, name=name)
    return game


def _load(text: str) -> dict[str, Any]:
    try:
        fields = parse_toml(_OTHER_CASE.sub(lambda found: found[0].lower(), text), Decimal)
    except TomlError as error:
        raise PhhError(error.cause, error.line - 1) from None
    return {key.lower(): value for key, value in fields.items()}


def _list(fields: dict[str, Any], key: str, length: int | None = None) -> list[Any]:
    values = fields.get(key)
    if not isinstance(values, list):
        raise PhhError(f"there is no list called {key}")
    if length is not None and len(values) != length:
        raise PhhError(f"{key} has {len(values)} items, for {length} players")
    return values


def _amounts(fields: dict[str, Any], key: str, length: int | None = None) -> list[Decimal]:
    return [_amount(value, key) for value in _list(fields, key, length)]


def _amount(value: object, key: str) -> Decimal:
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        amount = Decimal(value)
        if not amount.is_nan() and (
            amount.copy_abs() < 10**12 or (key.endswith("stacks") and amount == Decimal("inf"))
        ):
            return amount
    raise PhhError(f"{key} is missing, or holds something that is not an amount")


def _scale(amounts: list[Decimal]) -> int:
    """The chips to one unit of the file: 1, or 100 for cents, and so on."""
    for decimals in range(0, _MOST_DECIMALS + 1, 2):
        if all(amount.is_infinite() or amount == round(amount, decimals) for amount in amounts):
            return int(10**decimals)
    raise PhhError(f"an amount has more than {_MOST_DECIMALS} decimals")


def _actions(fields: dict[str, Any], players: int) -> list[re.Match[str]]:
    actions = []
    for written in _list(fields, "actions"):
        if not isinstance(written, str):
            raise PhhError("the actions must be strings")
        if words := written.partition("#")[0].lower().split():
            action = _ACTION.fullmatch(" ".join(words))
            if not action or not 1 <= int(action["dealt"] or action["shower"] or action["actor"] or 1) <= players:
                raise PhhError(f"{written[:40]!r} is not an action of hold'em for {players} players")
            actions.append(action)
    return actions


def _play(hand: Hand, actions: list[re.Match[str]], scale: int) -> str:
    """Apply the betting, and return the rules' objection to it, if any. PHH counts a bet from the round's start."""
    boards = earlier_rounds = 0
    for action in actions:
        if action["board"]:
            _check_while(hand, boards, None)
            boards, earlier_rounds = boards + 1, hand.bet
        elif action["actor"]:
            actor = int(action["actor"]) - 1
            _check_while(hand, boards, actor)
            if hand.finished and not action["fold"] and not action["to"]:
                continue  # some sites have a player check on, with everyone else all-in
            if hand.actor != actor or hand.round != boards:
                return f"{action[0]!r} is out of turn"
            to = earlier_rounds + int(Decimal(action["to"]) * scale) if action["to"] else None
            if to is not None and (sizes := hand.raise_range) and not sizes[0] <= to <= sizes[1]:
                least, most = (Decimal(size - earlier_rounds) / scale for size in sizes)
                return f"{action[0]!r} should be {least}" + (f" to {most}" if most > least else "")
            try:
                hand.apply(Action.FOLD if action["fold"] else Action.CALL if to is None else Action.raise_to(to))
            except IllegalActionError:
                return f"the rules forbid {action[0]!r} after {hand.betting!r}"
    return ""


def _check_while(hand: Hand, round_: int, until_actor: int | None) -> None:
    """PHH leaves out the check of a player whom nobody can answer, and some files leave out every check."""
    while not hand.finished and hand.round == round_ and hand.actor != until_actor and not hand.can_fold:
        hand.apply(Action.CALL)


def _cards(actions: list[re.Match[str]], players: int) -> str:
    holes, boards = [""] * players, []
    for action in actions:
        written = action["hole"] or action["shown"] or action["board"]
        if not written or written == "-" or "?" in written:
            continue
        cards = "".join(map(str, to_cards(written)))
        if action["board"]:
            boards.append(cards)
        else:
            holes[int(action["dealt"] or action["shower"]) - 1] = cards
    return "/".join(["|".join(holes), *boards[: len(BOARD_CARDS) - 1]])  # a second run of the board is left out


def _finished(hand: Hand, cards: str, objection: str) -> Hand:
    if objection or not hand.finished:
        raise PhhError(f"it has no finishing_stacks, and {objection or 'the betting stops before the hand is over'}")
    return Hand(hand.game, hand.betting, cards)


def _values(fields: dict[str, Any], stacks: list[Decimal], scale: int, replay: Callable[[], Hand]) -> tuple[float, ...]:
    """What the file records, in whichever way it does; failing that, what the rules give."""
    if "finishing_stacks" in fields:
        finishing = _amounts(fields, "finishing_stacks", len(stacks))
        if all(amount.is_finite() for amount in stacks + finishing):
            return tuple(float((after - before) * scale) for before, after in zip(stacks, finishing, strict=True))
    if "_results" in fields:  # PokerKit's field for the values of an ACPC log
        return tuple(float(result * scale) for result in _amounts(fields, "_results", len(stacks)))
    hand = replay()
    if "winnings" in fields and any(winnings := _amounts(fields, "winnings", len(stacks))):
        matched = sorted(hand.spent)[-2]
        paid = (min(spent, matched) + ante for spent, ante in zip(hand.spent, hand.game.antes, strict=True))
        return tuple(float(won * scale - cost) for won, cost in zip(winnings, paid, strict=True))
    if hand.payoffs is None:
        raise PhhError("it has no finishing_stacks, and cards that decide the showdown are hidden")
    return hand.payoffs


def _number(fields: dict[str, Any]) -> int | None:
    number = fields.get("hand")
    if isinstance(number, str) and re.fullmatch("[0-9]{1,10}", number):
        number = int(number)
    return int(number) if isinstance(number, int) and 0 <= number <= MAX_HANDS else None


def _names(fields: dict[str, Any], game: Game) -> tuple[str, ...] | None:
    if "players" not in fields:
        return None
    names = _list(fields, "players", game.players)
    if not all(isinstance(name, str) for name in names):
        raise PhhError("the players' names must be strings")
    return tuple(name.strip() or f"p{position}" for position, name in enumerate(names, 1))
