import sys
from collections.abc import Iterator
from contextlib import nullcontext
from enum import StrEnum
from itertools import chain, islice
from typing import Annotated

from typer import Option

from pokerdojo.cli.display.terminal import progress_display, say
from pokerdojo.cli.options import JsonOption
from pokerdojo.cli.options.log_options import LogGameOption, LogsArgument, StackOption
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import ignore

_ROWS_ON_A_TERMINAL = 40
_HELP = {
    "player": "Only this player's rows. It may be repeated.",
    "opponent": "Only hands with this other player at the table.",
    "position": "A number from 0, or a name such as SB, BB, UTG or BTN.",
    "last_round": "preflop, flop, turn or river: where the player folded, or else the hand ended.",
    "result": "won, lost or tied.",
    "showdown": "Only hands that the player took to a showdown, or only the others.",
    "made_hand": "What the player held in its last round, such as pair or two-pair.",
    "min_pot": "The smallest pot, in chips, or in big blinds such as 20bb.",
    "max_pot": "The largest pot, in the same form as --min-pot.",
    "hole": "The player's hole cards, as a range such as 'TT+,AKs' or '15%'.",
    "by": "A row for each player in each hand, or for each of their decisions.",
    "sort": "chips puts the worst first, pot the largest, and hand keeps the order of the logs.",
    "limit": f"The most rows, or 0 for all. By default all, but a table on a terminal has {_ROWS_ON_A_TERMINAL}.",
}


class RowKind(StrEnum):
    HAND = "hand"
    DECISION = "decision"


class SortChoice(StrEnum):
    HAND = "hand"
    CHIPS = "chips"
    POT = "pot"


def command(
    logs: LogsArgument,
    player: Annotated[list[str] | None, Option("--player", metavar="LABEL", help=_HELP["player"])] = None,
    opponent: Annotated[str | None, Option("--opponent", metavar="LABEL", help=_HELP["opponent"])] = None,
    position: Annotated[str | None, Option("--position", metavar="POSITION", help=_HELP["position"])] = None,
    last_round: Annotated[str | None, Option("--last-round", metavar="ROUND", help=_HELP["last_round"])] = None,
    result: Annotated[str | None, Option("--result", metavar="RESULT", help=_HELP["result"])] = None,
    showdown: Annotated[bool | None, Option("--showdown/--no-showdown", help=_HELP["showdown"])] = None,
    made_hand: Annotated[str | None, Option("--made-hand", metavar="HAND", help=_HELP["made_hand"])] = None,
    min_pot: Annotated[str | None, Option("--min-pot", metavar="SIZE", help=_HELP["min_pot"])] = None,
    max_pot: Annotated[str | None, Option("--max-pot", metavar="SIZE", help=_HELP["max_pot"])] = None,
    hole: Annotated[str | None, Option("--hole", metavar="RANGE", help=_HELP["hole"])] = None,
    by: Annotated[RowKind, Option("--by", help=_HELP["by"])] = RowKind.HAND,
    sort: Annotated[SortChoice, Option("--sort", help=_HELP["sort"])] = SortChoice.HAND,
    reverse: Annotated[bool, Option("--reverse", help="Sort the other way.")] = False,
    limit: Annotated[int | None, Option("--limit", min=0, max=sys.maxsize, metavar="N", help=_HELP["limit"])] = None,
    game: LogGameOption = None,
    stack: StackOption = None,
    as_json: JsonOption = False,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV, with every column, on standard output.")] = False,
) -> None:
    """List the hands, or the decisions, that meet some conditions. `replay` opens one of them."""
    from pokerdojo.analysis.hands.filters import HandFilter
    from pokerdojo.analysis.hands.rows import DecisionRow, HandRow
    from pokerdojo.analysis.hands.search import SORT_SIGNS, HandSearch, RowOrder
    from pokerdojo.cli.display import hand_tables
    from pokerdojo.runtime.files.spreadsheet import write_csv

    if as_json and as_csv:
        raise InputError("choose --json or --csv, not both")
    if reverse and sort is SortChoice.HAND:
        raise InputError("--reverse needs --sort chips or --sort pot")
    where = HandFilter(
        player=player or (),
        opponent=opponent,
        position=position,
        last_round=last_round,
        result=result,
        showdown=showdown,
        made_hand=made_hand,
        min_pot=min_pot,
        max_pot=max_pot,
        hole=hole,
    )
    order = None if sort is SortChoice.HAND else RowOrder(sort.value, SORT_SIGNS[sort] * (-1 if reverse else 1))
    output = sys.stdout  # the progress display redirects `sys.stdout`
    if limit is None and output.isatty() and not (as_json or as_csv):
        limit = _ROWS_ON_A_TERMINAL
    # Rows and progress bars cannot share a terminal, and in a pipe the rows may reach one.
    with progress_display() if output.seekable() and not output.isatty() else nullcontext(ignore) as listener:
        search = HandSearch(logs, where, game=game, stack=stack, listener=listener)
        rows: Iterator[HandRow | DecisionRow]
        rows = search.hands(order, limit or None) if by is RowKind.HAND else search.decisions(order, limit or None)
        rows = chain(list(islice(rows, 1)), rows)  # so that an error before the first row leaves the output empty
        if as_csv:
            write_csv((HandRow if by is RowKind.HAND else DecisionRow)._fields, rows, output)
        elif as_json:
            hand_tables.write_json(f"{by.value}s", rows, search, output)
        else:
            hand_tables.write_table(rows, search, output, limit=limit)
    for problem in search.findings.problems:
        say(f"warning: {problem}", "yellow", errors=True)
