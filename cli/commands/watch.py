from collections.abc import Callable
from typing import Annotated

from rich.live import Live
from typer import Argument, Option

from pokerdojo.cli.display.live_table import draw_board
from pokerdojo.cli.display.terminal import console, print_json, say
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.feed.board import Board


def command(
    url: Annotated[
        str | None, Argument(metavar="URL", help="The broker, as given to --mqtt: mqtt://HOST.", show_default=False)
    ] = None,
    mqtt: Annotated[str | None, Option("--mqtt", metavar="URL", help="The same, as an option.")] = None,
    once: Annotated[bool, Option("--once", help="Show how things stand, and end.")] = False,
    until_done: Annotated[bool, Option("--until-done", help="End once there are runs, and all are over.")] = False,
    clear: Annotated[bool, Option("--clear", help="Have the broker forget the runs that are over.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print how things stand as one JSON object, and end.")] = False,
) -> None:
    """Follow the live feed of the runs that were started with --mqtt."""
    if (url is None) == (mqtt is None):
        raise InputError("name one broker, as in: pokerdojo watch mqtt://localhost")
    board = Board(url or mqtt or "")

    def goes_on() -> bool:
        if until_done:
            return not board.runs or any(run.state == "running" for run in board.runs.values())
        return not (once or as_json)

    if clear:
        say(f"Cleared: {', '.join(board.clear_ended()) or 'nothing'}.")
    elif as_json:
        board.follow(goes_on)
        print_json(board.to_json())
    elif console().is_terminal:
        _show_live(board, goes_on)
    else:
        _print_changes(board, goes_on)


def _show_live(board: Board, goes_on: Callable[[], bool]) -> None:
    with Live(console=console(), auto_refresh=False) as live:

        def look() -> bool:
            live.update(draw_board(board), refresh=True)
            return goes_on()

        board.follow(look)


def _print_changes(board: Board, goes_on: Callable[[], bool]) -> None:
    output, shown = console(), ""

    def look() -> bool:
        nonlocal shown
        with output.capture() as drawn:
            output.print(draw_board(board))
        if drawn.get() != shown:
            shown = drawn.get()
            print("".join(f"{line.rstrip()}\n" for line in shown.splitlines()), flush=True)
        return goes_on()

    board.follow(look)
