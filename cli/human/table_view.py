"""Draws a hand as one seat sees it."""

from collections.abc import Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from pokerdojo.engine_c.cards.cards import Card
from pokerdojo.engine_c.cards.evaluator import category, evaluate
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.view import View
from pokerdojo.runtime.errors import printable

_SUITS = {"c": ("♣", "green4"), "d": ("♦", "blue"), "h": ("♥", "red"), "s": ("♠", "black")}
_ROUNDS = ("Pre-flop", "Flop", "Turn", "River")
_MAX_SEATS_WITH_LARGE_CARDS = 3


def _face(card: Card) -> tuple[str, str, str]:
    rank, suit = tuple(str(card))
    symbol, colour = _SUITS[suit]
    return "10" if rank == "T" else rank, symbol, f"bold {colour} on bright_white"


def large_cards(cards: Sequence[Card], face_down: int = 0) -> Text:
    rows = [Text(), Text(), Text()]
    for card in cards:
        rank, symbol, style = _face(card)
        for row, part in zip(rows, (f"{rank:<5}", f"  {symbol}  ", f"{rank:>5}"), strict=True):
            row.append(part, style).append(" ")
    for row in rows:
        row.append("▒▒▒▒▒ " * face_down, "blue")
    return Text("\n").join(rows)


def small_cards(cards: Sequence[Card], face_down: int = 0) -> Text:
    row = Text()
    for rank, symbol, style in map(_face, cards):
        row.append(f"{rank:>2}{symbol}", style).append(" ")
    return row.append("▒▒▒ " * face_down, "blue")


def draw_table(view: View, names: Sequence[str]) -> RenderableType:
    """The seats, the board, the pot and the betting so far. `names` is by position."""
    game = view.game
    all_large = game.players <= _MAX_SEATS_WITH_LARGE_CARDS
    table = Table.grid(padding=(0, 2))
    for step in range(1, game.players + 1):
        position = (view.position + step) % game.players
        hole, mine = view.holes[position], position == view.position
        if mine:
            if not all_large:
                table.add_row()
            table.add_row(Text(f"\nPot {view.pot:,}", "bold yellow"), large_cards(view.board))
            table.add_row()
        hidden = 0 if hole or view.folded[position] else game.hole_cards
        cards = (large_cards if all_large or mine else small_cards)(hole, hidden)
        padding = "\n" * (all_large or mine)
        table.add_row(Text(padding + printable(names[position]), "bold"), cards, padding + _status(view, position))
        if all_large or mine:
            table.add_row()
    return Group(table, *_action_history(view, names))


def _status(view: View, position: int) -> str:
    game, hole = view.game, view.holes[position]
    words = ["button"] * (position == game.players - 1)
    words.append("folded" if view.folded[position] else f"in for {view.spent[position]:,}")
    if game.no_limit and not view.folded[position]:
        words.append(f"{view.stacks[position]:,} behind" if view.stacks[position] else "all-in")
    if hole and view.board:
        words.append(category(evaluate([*hole, *view.board])).name.lower().replace("_", " "))
    return ", ".join(words)


def _action_history(view: View, names: Sequence[str]) -> list[Text]:
    game = view.game
    spent, rounds = list(game.blinds), dict[int, list[str]]()
    for move in view.history:
        descriptions = rounds.setdefault(move.round, [])
        if move.action.kind is Kind.RAISE:
            opens = move.round > 0 and spent[move.position] == max(spent)
            description = f"bet {move.spent - max(spent):,}" if opens else f"raised by {move.spent - max(spent):,}"
        elif move.action.kind is Kind.FOLD:
            description = "folded"
        else:
            description = "called" if move.spent > spent[move.position] else "checked"
        spent[move.position] = move.spent
        descriptions.append(f"{printable(names[move.position])} {description}")
    titles = _ROUNDS if game.rounds == len(_ROUNDS) else [f"Round {number + 1}" for number in range(game.rounds)]
    return [Text(f"{titles[number]}: {', '.join(descriptions)}", "dim") for number, descriptions in rounds.items()]
