"""The log that a bot keeps at someone else's dealer: an ACPC log without the cards that it was not shown."""

from pathlib import Path

from pokerdojo.engine_c.game.betting import table_line_of
from pokerdojo.engine_c.game.game import TournamentGame
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.log import FaultNote, format_note
from pokerdojo.runtime.files.writing import LineFile, WriteError
from pokerdojo.runtime.progress import Listener, Notice


class SessionLog:
    """The file is created when its first line is ready. If a write fails, the match goes on without the log."""

    def __init__(self, path: Path | None, header: str, label: str, listener: Listener) -> None:
        self._path, self._header, self._label, self._listener = path, header, label, listener
        self._file: LineFile | None = None
        self.written: Path | None = None

    def add_hand(self, view: View, payoffs: tuple[float, ...]) -> None:
        if self._path:
            seats = len(payoffs)
            others = ["opponent"] if seats == 2 else [f"opponent-{step}" for step in range(1, seats)]
            clockwise = [self._label, *(f"{name}*" if name == self._label else name for name in others)]
            names = "|".join(clockwise[(position - view.position) % seats] for position in range(seats))
            if isinstance(game := view.game, TournamentGame):  # players come and go, so they are known by seat
                own = game.seats[view.position]
                names = "|".join(self._label if seat == own else f"seat-{seat}" for seat in game.seats)
                self.append(f"{table_line_of(view).decode()}\n")
            self.append(f"STATE:{str(view).split(':', 2)[2]}:{'|'.join(map(format_chips, payoffs))}:{names}\n")

    def add_fault(self, fault: FaultNote) -> None:
        self.append(format_note(fault))

    def append(self, line: str) -> None:
        """Add a whole line, with its end."""
        if self._path is None:
            return
        try:
            if self._file is None:
                self._file, self.written, line = LineFile(self._path, keep=False), self._path, self._header + line
            self._file.append(line.encode("utf-8", "surrogateescape"))
        except WriteError as error:
            self._path = None
            self._listener(Notice(f"warning: {error}; the match goes on without its log"))

    def close(self) -> None:
        if self._file:
            self._file.close()
