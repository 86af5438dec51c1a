"""The feed's topics and their JSON. A notice's text is never published, because it may reveal cards."""

import json
from math import isfinite
from time import time
from typing import Any

from pokerdojo.runtime.progress import Failure, Progress

FORMAT = 1
STATUS, PROGRESS, STANDINGS, FAULTS = "status", "progress", "standings", "faults"
RETAINED = (STATUS, PROGRESS, STANDINGS)
Content = dict[str, Any]


def encode(content: Content, *, timed: bool = True) -> bytes:
    stamp = {"time": round(time(), 3)} if timed else {}
    return json.dumps({"format": FORMAT, **stamp, **content}, allow_nan=False).encode()


def of_progress(event: Progress, faults: int) -> Content:
    amounts = {"done": _finite(event.done), "total": _finite(event.total), "unit": event.unit}
    return {"task": event.task, **amounts, "status": event.status, "faults": faults}


def of_standings(event: Progress) -> Content:
    players = [
        {"name": row.name, "played": int(row.played), "score": _finite(row.value), "ci95": _finite(row.ci95)}
        for row in sorted(event.standings, key=lambda row: -row.value)
    ]
    return {"played_unit": event.unit, "score_unit": event.standings[0].unit, "players": players}


def of_fault(failure: Failure) -> Content:
    return {"player": failure.player, "hand": failure.hand, "kind": failure.kind, "then": failure.then}


def _finite(number: float | None) -> float | None:
    if number is None or not isfinite(number):
        return None
    return int(number) if number == int(number) else round(float(number), 3)
