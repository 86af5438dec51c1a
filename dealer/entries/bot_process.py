"""The process of one bot, with its working copy, its sandbox and its limit on memory, where the run has them."""

import pickle
import sys
from collections.abc import Sequence

import cloudpickle

from pokerdojo.bots.loading.specs import ENTRY_SCRIPT, BotSpec, RosterEntry
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.entries.working_copy import WorkingCopy
from pokerdojo.runtime.workers.memory_watch import MemoryWatch
from pokerdojo.runtime.workers.processes import WatchedProcess, python_command


class BotProcess:
    """Prepares a bot's files. Then start it with `run_program` or `run_python`, and always `end` it.

    Attributes:
        spec: The bot as its process will find it.

    Raises:
        BotError: The bot's entry cannot be loaded.
    """

    def __init__(self, spec: BotSpec, config: MatchConfig) -> None:
        self._wrapper, self._memory = config.wrapper, config.budgets.memory
        needs_folder = bool(self._wrapper and self._wrapper.needs_folder)
        entry = spec.entry or (_as_entry(spec) if needs_folder else None)
        self._copy = WorkingCopy() if entry or needs_folder else None
        self._process: WatchedProcess | None = None
        self._watch: MemoryWatch | None = None
        try:
            self.spec = self._copy.take(entry, spec.label) if self._copy and entry else spec
        except BaseException:
            self.end()
            raise

    @property
    def has_copy(self) -> bool:
        return self._copy is not None

    def run_program(self, *arguments: str) -> None:
        self._run([*self.spec.command, *arguments])

    def run_python(self, module: str, *task: object) -> None:
        """Call `module.main()`, which reads `sys.path` and then `(spec, *task)` from its standard input."""
        self._run(python_command(module), pickle.dumps(sys.path) + cloudpickle.dumps((self.spec, *task)))

    def _run(self, command: Sequence[str], stdin: bytes = b"") -> None:
        folder = self._copy.folder if self._copy else self.spec.folder
        environment = self._copy.environment if self._copy else {}
        if self._wrapper:
            command, environment = self._wrapper.around(command, folder), environment | self._wrapper.environment
        trusted = self.spec.built_in and not (self._wrapper or self._memory)
        try:
            self._process = WatchedProcess(
                command, folder=folder, environment=environment, stdin=stdin, trusted=trusted
            )
        except OSError as error:
            raise BotError(f"could not be started: {error.strerror}") from error
        if self._memory:
            self._watch = MemoryWatch(self._process.pid, self._memory, self._process.kill)

    def used_too_much_memory(self) -> bool:
        """If so, it has been killed."""
        return self._watch is not None and self._watch.is_exceeded()

    def status(self, wait: float = 0) -> int | None:
        """Its exit status, if it has exited or does so within `wait` seconds."""
        return self._process.status(wait) if self._process else None

    def has_ended(self) -> bool:
        return self._process is None or self._process.has_ended()

    def take_output(self) -> bytes:
        output = self._process.take_output() if self._process else b""
        return self._tidy(output.decode("utf-8", "surrogateescape")).encode("utf-8", "surrogateescape")

    def tail(self) -> str:
        """The last few lines that it printed."""
        return self._tidy(self._process.output.tail()) if self._process else ""

    def _tidy(self, text: str) -> str:
        return self._copy.without_path(text) if self._copy else text

    def end(self) -> None:
        """Kill it and whatever it started, and remove its working copy."""
        try:
            if self._watch:
                self._watch.stop()
            if self._process:
                self._process.end()
        finally:
            if self._copy:
                self._copy.remove()


def _as_entry(spec: BotSpec) -> RosterEntry | None:
    """What to copy for a bot that was named on the command line: its `startme.sh` folder, or its one file."""
    if spec.folder:
        return RosterEntry(spec.folder, f"exec:./{ENTRY_SCRIPT}")
    if spec.factory and spec.file and spec.file.name in spec.text:
        return RosterEntry(spec.file, spec.file.name + spec.text.rpartition(spec.file.name)[2])
    return None
