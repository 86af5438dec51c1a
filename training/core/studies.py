"""The base class and run loop of studies. A study repeats a paper's experiments and writes one HTML report."""

import os
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.bots.blocks import Block
from pokerdojo.runtime.files.archive import Archive, read_archive, write_archive
from pokerdojo.runtime.files.writing import write_atomically
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers
from pokerdojo.training.core.checkpoint import FORMAT, TrainingState
from pokerdojo.training.core.job import Job, OptionsT, find_job
from pokerdojo.training.core.loop import Trained, train
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.outputs import NOTHING_SAVED, OutputFiles, claim_output, resume_advice


class StudyFindings(NamedTuple):
    """What `study` returns.

    Attributes:
        html: The whole report.
        summary: The paragraphs and tables that the command prints.
    """

    html: str
    summary: Sequence[Block] = ()


class Study(Job[OptionsT], ABC):
    """One paper's experiments. Work done through `train` and `cached` is kept in `folder`, and a resume skips it."""

    folder: Path
    command: str
    """The command that repeats it, for the report to show."""

    @abstractmethod
    def run(self) -> StudyFindings:
        """Do the experiments, and return the report."""

    def train(self, label: str, method: type[Trainer[Any]], **options: Any) -> Trained:
        """Train one of the study's bots, or resume its training. `label` names its files and decides its seed."""
        out = self.folder / f"{label}{method.suffix}"
        begun = OutputFiles.beside(out).checkpoint.exists()
        shared: dict[str, Any] = {"workers": self.workers, "listener": self.listener}
        try:
            return train(method, out, seed=self.seed_for(label), resume=begun, overwrite=not begun, **shared, **options)
        except KeyboardInterrupt:
            raise KeyboardInterrupt from None  # drop the run's advice on resuming, since the study gives its own

    def cached(self, label: str, work: Callable[[], dict[str, Any]]) -> Archive:
        """The arrays and JSON values that `work` returns. They are stored under `label`, and computed only once."""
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
    """Repeat a paper's experiments and write the report, as `pokerdojo study` does.

    Args:
        name: A name that `pokerdojo study --help` lists, such as `"sartre"`, or a subclass of `Study`.
        out: The report, which must end in `.html`. Trained bots and checkpoints are kept in the folder `OUT.runs`.
        seed: Decides the results, whatever the number of workers. By default it is random, or the checkpoint's.
        workers: A number of worker processes, 0 to work in this process, or the result of `open_cluster`. By default
            there is one for each core.
        resume: Keep the work that an earlier run with the same options finished, and do the rest.
        overwrite: Replace the report, and discard the earlier run's work.
        listener: Called with each `Progress` and `Notice`.
        **options: The study's flags, with underscores for dashes.

    Returns:
        The report's HTML, and a short summary of it.

    Raises:
        InputError: If an option is wrong, if `out` exists and neither `resume` nor `overwrite` is set, or if another
            run is writing to `out`.
    """
    kind: type[Study[Any]] = find_job("study", name) if isinstance(name, str) else name
    run = TrainingState(f"study {kind.name}", 1, kind.options_class().of(options), choose_seed(seed))
    report = Path(out).expanduser()
    folder = Path(f"{report}.runs")
    checkpoint = folder / ".checkpoint"
    with claim_output(report, ".html", checkpoint, resume=resume, overwrite=overwrite):
        if resume:
            run.resume(checkpoint, any_seed=seed is None)
        else:
            for earlier in folder.glob("*.checkpoint"):
                earlier.unlink()
            run.save(checkpoint, {})
        try:
            with borrow_workers(workers) as opened:
                job = kind(run.options, run.seed, opened, listener)
                job.folder = folder
                job.command = f"pokerdojo {run.job} {shlex.join([*run.options.arguments(), '--seed', str(run.seed)])}"
                findings = job.run()
        except BaseException as error:
            saved = list(folder.glob("*.checkpoint")) != [checkpoint]
            if not saved:  # leave nothing behind, so that the next attempt needs no --overwrite
                checkpoint.unlink()
                with suppress(OSError):
                    folder.rmdir()
            if isinstance(error, KeyboardInterrupt):
                kept = f"Interrupted. The work so far is in {folder}. {resume_advice(overwrite=overwrite)}"
                error.add_note(kept if saved else NOTHING_SAVED)
            raise
        write_atomically(report, findings.html)
    return findings
