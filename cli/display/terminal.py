"""Output for people and for programs. Text is never read as markup, so users' names are safe to print."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from time import monotonic
from typing import Any

from rich import box, progress as bars
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from pokerdojo.runtime.errors import printable
from pokerdojo.runtime.progress import Event, Listener, Notice, Progress

_SECONDS_BETWEEN_PLAIN_LINES = 10
_displays: list[Listener] = []
_subscribers: list[Listener] = []


def console(*, errors: bool = False) -> Console:
    """In a pipe or a file, it is so wide that no table is folded."""
    on_terminal = (sys.stderr if errors else sys.stdout).isatty()
    return Console(stderr=errors, markup=False, emoji=False, highlight=False, width=None if on_terminal else 400)


def say(message: str = "", style: str = "", *, errors: bool = False) -> None:
    output = console(errors=errors)
    output.print(Text(printable(message), style), soft_wrap=not output.is_terminal)


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, allow_nan=False))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]], *, text_columns: int = 1) -> None:
    console().print(table_of(headings, rows, text_columns=text_columns))


def table_of(headings: Sequence[str], rows: Iterable[Sequence[str | Text]], *, text_columns: int = 1) -> Table:
    """The first `text_columns` columns align left, and the rest are figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for number, heading in enumerate(headings):
        table.add_column(
            Text(printable(heading)), justify="left" if number < text_columns else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
    return table


@contextmanager
def progress_display() -> Iterator[Listener]:
    """A listener that draws bars on standard error, or prints an occasional line where that is no terminal.

    Meanwhile standard output goes there too, so that a bot's `print` cannot spoil a command's results.
    """
    with redirect_stdout(sys.stderr), ExitStack() as cleanup:
        display = _Bars() if sys.stderr.isatty() else _PlainLines()
        if isinstance(display, _Bars):
            cleanup.enter_context(display.display)
        _displays.append(display)
        cleanup.callback(_displays.pop)
        yield tell


@contextmanager
def forwarding_events_to(listener: Listener) -> Iterator[None]:
    """Within the block, `listener` also receives every event that a progress display does."""
    _subscribers.append(listener)
    try:
        yield
    finally:
        _subscribers.pop()


def events_are_forwarded() -> bool:
    return bool(_subscribers)


def tell(event: Event) -> None:
    """Show an event on the progress display, or plainly where none is open."""
    for listener in _subscribers:
        listener(event)
    if isinstance(event, Progress) or event.message:
        (_displays[-1:] or [_PlainLines()])[0](event)


class _Bars:
    def __init__(self) -> None:
        self.display = bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(bar_width=None, table_column=Column(ratio=1)),
            bars.TextColumn("{task.fields[count]}", markup=False),
            bars.TimeRemainingColumn(compact=True, elapsed_when_finished=True),
            bars.TextColumn("{task.fields[status]}", markup=False),
            console=console(errors=True),
            expand=True,
            refresh_per_second=5,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._tasks: dict[str, bars.TaskID] = {}

    def __call__(self, event: Event) -> None:
        if isinstance(event, Notice):
            self.display.console.print(Text(printable(event.message), "yellow"))
            return
        count, status = _count(event), printable(event.status)
        if event.task not in self._tasks:
            finished = {task.id for task in self.display.tasks if task.finished}
            for name in [name for name, task in self._tasks.items() if task in finished]:
                self.display.remove_task(self._tasks.pop(name))
            self._tasks[event.task] = self.display.add_task(
                printable(event.task), total=event.total, completed=int(event.done), count=count, status=status
            )
        self.display.update(
            self._tasks[event.task], completed=event.done, total=event.total, count=count, status=status
        )


class _PlainLines:
    def __init__(self) -> None:
        self._printed = monotonic()

    def __call__(self, event: Event) -> None:
        if isinstance(event, Notice):
            print(printable(event.message), file=sys.stderr)
        elif monotonic() - self._printed > _SECONDS_BETWEEN_PLAIN_LINES:
            self._printed = monotonic()
            print(printable(f"{event.task}: {_count(event)}  {event.status}".rstrip()), file=sys.stderr)


def _count(event: Progress) -> str:
    total = "" if event.total is None else f"/{event.total:,.0f}"
    return f"{event.done:,.0f}{total} {event.unit}".rstrip()
