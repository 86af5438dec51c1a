"""Draws the runs that `watch` follows."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from pokerdojo.cli.display.terminal import table_of
from pokerdojo.runtime.errors import printable
from pokerdojo.runtime.feed.messages import PROGRESS, STANDINGS, STATUS, Content
from pokerdojo.runtime.feed.subscriber import FeedSubscriber, WatchedRun

_COLOURS = {"running": "green", "finished": "blue", "interrupted": "yellow"}
_BAR = 12
_MOST_PLAYERS = 20
_RUNS_IN_DETAIL = 4


def draw_runs(subscriber: FeedSubscriber) -> RenderableType:
    """Running runs come first, and then the newest."""
    runs = sorted(
        subscriber.runs.items(),
        key=lambda item: (item[1].state != "running", -item[1].latest.get(STATUS, {}).get("started", 0)),
    )
    parts: list[RenderableType] = [
        _text(f"No run is publishing at {subscriber.broker}/{subscriber.broker.prefix}.", "dim"),
        _text("Some brokers also show nothing to a user who is not allowed to read these topics.", "dim"),
    ]
    if runs:
        parts = [table_of(["run", "state", "progress", "now", "faults"], [_row(*run) for run in runs], text_columns=4)]
    for name, run in runs[:_RUNS_IN_DETAIL]:
        if details := list(_details(run)):
            parts += ["", _text(name, "bold"), *details]
    if subscriber.unreadable:
        parts.append(
            _text(f"Messages that are damaged, or from a newer pokerdojo: {subscriber.unreadable:,}.", "yellow")
        )
    if not subscriber.features.retains:
        parts.append(_text("This broker does not retain messages, so runs that ended earlier are not shown.", "dim"))
    if subscriber.connection_error:
        parts.append(_text(f"warning: {subscriber.connection_error}; trying again", "yellow"))
    return Group(*parts)


def _row(name: str, run: WatchedRun) -> list[str | Text]:
    state = _text(run.state, _COLOURS.get(run.state, "red"))
    if not (progress := run.latest.get(PROGRESS)):
        return [name, state, "", "", ""]
    amount = f"{progress['done']:,.0f} {progress['unit']}"
    if progress["total"]:
        share = min(max(progress["done"] / progress["total"], 0), 1)
        amount = f"{('█' * round(share * _BAR)).ljust(_BAR, '░')} {share:.0%}"
    return [name, state, amount, progress["status"] or progress["task"], f"{progress['faults'] or ''}"]


def _details(run: WatchedRun) -> Iterator[RenderableType]:
    if standings := run.latest.get(STANDINGS):
        players = standings["players"]
        rows = [[str(place), p["name"], f"{p['played']:,}", _score(p)] for place, p in enumerate(players, 1)]
        headings = ["", "bot", standings["played_unit"], standings["score_unit"]]
        yield table_of(headings, rows[:_MOST_PLAYERS], text_columns=2)
        if len(rows) > _MOST_PLAYERS:
            yield _text(f"and {len(rows) - _MOST_PLAYERS:,} more", "dim")
    for fault in run.faults:
        yield _text(f"fault: {fault['player']}, hand {fault['hand']}: {fault['kind']}, then {fault['then']}", "yellow")


def _score(player: Content) -> str:
    if player["score"] is None:
        return ""
    return f"{player['score']:+z,.1f}" + ("" if player["ci95"] is None else f" ± {player['ci95']:,.1f}")


def _text(words: str, style: str) -> Text:
    return Text(printable(words), style)
