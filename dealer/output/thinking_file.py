"""`thinking.json`, which keeps the thinking times of a table's seatings, so that a resumed run knows the time used.

They are kept out of the logs, which are the same in every run with the same seed.
"""

import json
from collections.abc import Mapping
from math import isfinite
from pathlib import Path

from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import write_atomically

THINKING_FILE = "thinking.json"
_FORMAT = 1

SeatingTimes = dict[tuple[int, int], dict[str, ThinkingTime]]
"""By repeat and seating, both counted from 0, and then by label."""


def write_thinking(folder: Path, times: SeatingTimes) -> None:
    rows = [
        {"repeat": repeat, "seating": seating, "player": label, **time._asdict()}
        for (repeat, seating), by_label in sorted(times.items())
        for label, time in by_label.items()
    ]
    write_atomically(folder / THINKING_FILE, json.dumps({"format": _FORMAT, "times": rows}) + "\n")


def read_thinking(folder: Path) -> SeatingTimes:
    """The times that an earlier run left in a table's folder, if any."""
    path, times = folder / THINKING_FILE, SeatingTimes()
    if not path.exists():
        return times
    try:
        content = json.loads(path.read_bytes())
        is_newer = content["format"] > _FORMAT
        for row in () if is_newer else content["times"]:
            time = ThinkingTime(int(row["decisions"]), float(row["seconds"]), float(row["longest"]))
            if not all(isfinite(value) and value >= 0 for value in time):
                raise ValueError("a time is negative or not finite")
            times.setdefault((int(row["repeat"]), int(row["seating"])), {})[str(row["player"])] = time
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise InputError(f"cannot resume: {path} is damaged ({error}); delete it to go on without it") from None
    if is_newer:
        raise InputError(f"{path} has format {content['format']}, from a newer pokerdojo; please upgrade")
    return times


def add_times(totals: dict[str, ThinkingTime], more: Mapping[str, ThinkingTime]) -> None:
    """Add `more` to `totals`, label by label."""
    for label, time in more.items():
        if time.decisions:
            totals[label] = totals.get(label, ThinkingTime()).plus(time)
