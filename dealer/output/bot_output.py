"""What bots print: the first lines are shown to the user, and all of it is kept in files beside the logs."""

import re
from collections import Counter
from contextlib import closing
from pathlib import Path

from pokerdojo.runtime.files.writing import LineFile
from pokerdojo.runtime.progress import Listener, Notice

_LINES_SHOWN = 20
_BYTES_KEPT = 10_000_000


def file_name_for(label: str, longest: int = 24) -> str:
    return re.sub(r"[^A-Za-z0-9_.+-]+", "_", label)[:longest]


class BotOutput:
    def __init__(self, folder: Path | None, labels: list[str], listener: Listener) -> None:
        self._folder, self._labels, self._listener = folder, labels, listener
        self._shown = Counter[str]()

    def add(self, seating: int, label: str, output: bytes) -> None:
        self._show(label, output)
        if self._folder is None:
            return
        name = f"seating-{seating + 1}-player-{self._labels.index(label) + 1}-{file_name_for(label)}.txt"
        path = self._folder / "output" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(LineFile(path)) as file:
            room = _BYTES_KEPT - path.stat().st_size
            if room > 0:
                file.append(output if len(output) < room else output[:room] + b"\n[the rest is not kept]\n")

    def _show(self, label: str, output: bytes) -> None:
        if self._shown[label] > _LINES_SHOWN:
            return
        where = f"it is kept in {self._folder / 'output'}" if self._folder else "--out keeps it all"
        for line in output.decode("utf-8", "replace").splitlines()[: _LINES_SHOWN + 1 - self._shown[label]]:
            self._shown[label] += 1
            shown = self._shown[label] <= _LINES_SHOWN
            self._listener(Notice(f"{label}: {line[:500]}" if shown else f"{label} prints more; {where}"))
