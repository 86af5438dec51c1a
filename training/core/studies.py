"""A paper's experiments, run to one HTML report."""

import os
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.bots.blocks import Block
from pokerdojo.runtime.files.archive import Archive, read_archive, write_archive
from pokerdojo.runtime.files.writing import locked_folder, prove_writable, write_atomically
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers
from pokerdojo.training.core.checkpoint import FORMAT, TrainingState
from pokerdojo.training.core.job import Job, OptionsT, find_job
from pokerdojo.training.core.loop import Trained, TrainingInterrupted, train
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.outputs import Outputs, check_output


class StudyFindings(NamedTuple):
    """The report, and the few lines of it that the terminal shows."""

    html: str
    summary: Sequence[Block] = ()


class Study(Job[OptionsT], ABC):
    """Work done through `train` and `remembered` is kept in `folder`, and is not done again on a resume."""

    folder: Path
    command: str
    """The command that repeats it, for the report to show."""

    @abstractmethod
    def run(self) -> StudyFindings: ...

    def train(self, label: str, method: type[Trainer[Any]], **options: Any) -> Trained:
        """One of the study's runs. `label` names its files and picks its seed."""
        out = self.folder / f"{label}{method.suffix}"
        begun = Outputs.beside(out).checkpoint.exists()
        shared: dict[str, Any] = {"workers": self.workers, "listener": self.listener}
        try:
            return train(method, out, seed=self.seed_for(label), resume=begun, overwrite=not begun, **shared, **options)
        except TrainingInterrupted:
            raise KeyboardInterrupt from None

    def remembered(self, label: str, work: Callable[[], dict[str, Any]]) -> Archive:
        """The arrays and JSON values that `work` returns."""
        path = self.folder / f"{label}.checkpoint"
        if not path.exists():
            write_archive(path, FORMAT, {}, Archive(work()))
        return read_archive(path, FORMAT)[1]


def study(
    name: str | type[Study[Any]],
    out: str | os.PathLike[str],
    *,
    seed: int | None = None,
    workers: Workers | int | None = None,
    resume: bool = False,
    overwrite: bool = False,
    listener: Listener = ignore,
    **options: Any,
) -> StudyFindings:
    """Run a study, and write its report to `out`. Its runs are kept in the folder `OUT.runs`."""
    kind: type[Study[Any]] = find_job("study", name) if isinstance(name, str) else name
    run = TrainingState(f"study {kind.name}", 1, kind.options_class().of(options), choose_seed(seed))
    report = Path(out).expanduser()
    folder = Path(f"{report}.runs")
    checkpoint = folder / ".checkpoint"
    check_output(report, ".html", checkpoint, resume=resume, overwrite=overwrite)
    prove_writable(report)
    if resume:
        run.resume(checkpoint, any_seed=seed is None)
    with locked_folder(folder), borrow_workers(workers) as opened:
        if not resume:
            for earlier in folder.glob("*.checkpoint"):
                earlier.unlink()
            run.save(checkpoint, {})
        job = kind(run.options, run.seed, opened, listener)
        job.folder = folder
        job.command = f"pokerdojo {run.job} {shlex.join([*run.options.arguments(), '--seed', str(run.seed)])}"
        try:
            findings = job.run()
        except Exception:
            if list(folder.iterdir()) == [checkpoint]:  # nothing was done, so the mended command needs no --overwrite
                checkpoint.unlink()
                folder.rmdir()
            raise
        write_atomically(report, findings.html)
    return findings
