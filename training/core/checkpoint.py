"""A run's progress, and the checkpoint file from which it resumes."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, Format, read_archive, write_archive
from pokerdojo.training.core.options import Options

# Checkpoints are not compressed: regrets and weights hardly shrink, and training pauses while one is written.
FORMAT = Format("checkpoint", version=1, most_bytes=1 << 40, level=0)


@dataclass
class TrainingState:
    """What the run loop itself stores in a checkpoint, beside the trainer's state.

    Attributes:
        job: The command, such as `train cfr`.
        revision: The version of the trainer's state.
        done: The units of training completed.
        seconds: The time spent on them, over all resumes.
        curve: The learning curve so far.
    """

    job: str
    revision: int
    options: Options
    seed: int
    done: int = 0
    seconds: float = 0.0
    curve: list[dict[str, float]] = field(default_factory=list)

    def save(self, path: Path, state: Mapping[str, Any]) -> None:
        about = vars(self) | {"options": self.options.plain(), "rules": _rules(self.options)}
        write_archive(path, FORMAT, about, Archive(state))

    def resume(self, path: Path, *, any_seed: bool) -> Archive:
        """Load the checkpoint's progress, and return the trainer's state. Another run's checkpoint is refused."""
        if not path.exists():
            raise InputError(f"there is no checkpoint {path} to resume from")
        about, state = read_archive(path, FORMAT)
        if difference := self._difference(about, any_seed):
            raise InputError(f"{path} was made {difference}; repeat its command, or start afresh with --overwrite")
        self.seed, self.done = about.value("seed", int), about.value("done", int)
        self.seconds, self.curve = about.value("seconds", float), about.value("curve", list)
        return state

    def _difference(self, about: Archive, any_seed: bool) -> str | None:
        """How the checkpoint's run differs from this one, in words, or None if they are the same."""
        if about.value("job", str) != self.job:
            return f"by `{about.value('job', str)}`"
        if about.value("revision", int) != self.revision:
            return "by another release of pokerdojo"
        if not any_seed and about.value("seed", int) != self.seed:
            return f"with --seed {about.value('seed', int)}, not {self.seed}"
        # An option that is newer than the checkpoint had its default.
        defaults = {option.name: option.default for option in self.options.declared()}
        saved, given = defaults | about.value("options", dict), self.options.plain()
        changes = [
            f"{option.flag} {_shown(saved.get(option.name))}, not {_shown(given[option.name])}"
            for option in self.options.declared()
            if saved.get(option.name) != given[option.name]
        ]
        if changes:
            return f"with {' and '.join(changes)}"
        return None if about.value("rules", str) == _rules(self.options) else "for a game that has changed since"


def _shown(value: object) -> object:
    return "left out" if value is None else value


def _rules(options: Options) -> str:
    values = (getattr(options, entry.name) for entry in fields(options))
    return json.dumps([asdict(value) for value in values if isinstance(value, Game)])
