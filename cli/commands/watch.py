from collections.abc import Callable
from typing import Annotated

from rich.live import Live
from typer import Argument, Option

from pokerdojo.cli.display.live_table import draw_runs
from pokerdojo.cli.display.terminal import console, print_json, say
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.feed.subscriber import FeedSubscriber


def command(
    url: Annotated[
        str | None, Argument(metavar="URL", help="The broker, as given to --mqtt: mqtt://HOST.", show_default=False)
    ] = None,
    mqtt: Annotated[str | None, Option("--mqtt", metavar="URL", help="The same, as an option.")] = None,
    once: Annotated[bool, Option("--once", help="Show the state of each run once, and exit.")] = False,
    until_done: Annotated[bool, Option("--until-done", help="End once there are runs, and all are over.")] = False,
    clear: Annotated[bool, Option("--clear", help="Have the broker forget the runs that are over.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print that state as one JSON object, and exit.")] = False,
) -> None:
    """Follow the live feed of the runs that were started with --mqtt."""
    if (url is None) == (mqtt is None):
        raise InputError("name one broker, as in: pokerdojo watch mqtt://localhost")
    subscriber = FeedSubscriber(url or mqtt or "")

    def keep_watching() -> bool:
        if until_done:
            return not subscriber.runs or any(run.state == "running" for run in subscriber.runs.values())
        return not (once or as_json)

    if clear:
        say(f"Cleared: {', '.join(subscriber.clear_ended()) or 'nothing'}.")
    elif as_json:
        subscriber.follow(keep_watching)
        print_json(subscriber.to_json())
    elif console().is_terminal:
        _show_live(subscriber, keep_watching)
    else:
        _print_changes(subscriber, keep_watching)


def _show_live(subscriber: FeedSubscriber, keep_watching: Callable[[], bool]) -> None:
    with Live(console=console(), auto_refresh=False) as live:

        def refresh() -> bool:
            live.update(draw_runs(subscriber), refresh=True)
            return keep_watching()

        subscriber.follow(refresh)


def _print_changes(subscriber: FeedSubscriber, keep_watching: Callable[[], bool]) -> None:
    output, shown = console(), ""

    def refresh() -> bool:
        nonlocal shown
        with output.capture() as drawn:
            output.print(draw_runs(subscriber))
        if drawn.get() != shown:
            shown = drawn.get()
            print("".join(f"{line.rstrip()}\n" for line in shown.splitlines()), flush=True)
        return keep_watching()

    subscriber.follow(refresh)
