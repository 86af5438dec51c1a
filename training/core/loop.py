"""The run loop that every training method shares: steps, progress, checkpoints, Ctrl-C, and the output files."""

import math
import os
import shlex
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from time import monotonic
from typing import Any

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.bot_file import BotFile, Provenance
from pokerdojo.bots.strategies.bot import bot_of
from pokerdojo.runtime.errors import InputError, printable
from pokerdojo.runtime.files.writing import file_version, write_atomically
from pokerdojo.runtime.interrupts import deferred_interrupt
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers
from pokerdojo.training.core.checkpoint import TrainingState
from pokerdojo.training.core.curve import draw_curve, write_curve_table
from pokerdojo.training.core.job import find_job
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.options import OptionSpec
from pokerdojo.training.core.outputs import NOTHING_SAVED, OutputFiles, claim_output, resume_advice
from pokerdojo.training.core.stakes import options_with_stakes

_SECONDS_BETWEEN_CHECKPOINTS = 30
_WORK_PER_CHECKPOINT = 30  # Slow checkpoints are spaced out, so that saving takes at most 1/30 of a run.


@dataclass(frozen=True)
class Trained:
    """What `train` returns.

    Attributes:
        product: What `out` holds: a `.bot` file's contents, or text for a method that writes text, such as `fft`.
        training: How the bot was made: the command that repeats the run, its seed and options, the count reached, the
            seconds taken, and the last figures of the learning curve.
        curve: The learning curve. Each point maps the method's unit (such as `generations`), `seconds` and the method's
            own figures to their values.
        summary: The paragraphs and tables that the command prints at the end.
        files: The files written, with the trained bot first. It is empty for a run without `out`.
        trainer: The method's object, in its final state.
    """

    product: BotFile | str
    training: Provenance
    curve: list[dict[str, float]]
    summary: list[Block]
    files: list[Path]
    trainer: Trainer[Any]

    @property
    def bot(self) -> Bot:
        """The trained bot, to seat in a match.

        Raises:
            InputError: If the product is text. Such a bot is played from the file that `out` names.
        """
        if isinstance(self.product, str):
            raise InputError(f"a {self.trainer.suffix} bot is played from its file; train it with `out`")
        return bot_of(self.product)


class TrainingInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a run, and the best bot so far was saved.

    Attributes:
        trained: What `train` would have returned had the run ended there.
    """

    def __init__(self, trained: Trained) -> None:
        super().__init__()
        self.trained = trained


def budget_options(method: type[Trainer[Any]]) -> list[OptionSpec]:
    """The two options that set a run's length: a count in the method's unit, and `minutes`."""
    usually = f" By default {method.default_count:,}." if method.default_count else ""
    return [
        OptionSpec(method.unit, int, None, f"Stop after this many {method.unit} in all.{usually}", least=1),
        OptionSpec("minutes", float, None, f"Stop after this long in all, and store the {method.unit} done.", least=0),
    ]


def train(
    method: str | type[Trainer[Any]],
    out: str | os.PathLike[str] | None = None,
    *,
    seed: int | None = None,
    workers: Workers | int | None = None,
    resume: bool = False,
    overwrite: bool = False,
    listener: Listener = ignore,
    **options: Any,
) -> Trained:
    """Train a bot, as `pokerdojo train` does.

    Args:
        method: A name that `pokerdojo train --help` lists, such as `"cfr"`, or a subclass of `Trainer`.
        out: The file for the trained bot. Its checkpoint and learning curve are written beside it. Without it, nothing
            is written.
        seed: Decides the result, whatever the number of workers. By default it is random, or the checkpoint's.
        workers: A number of worker processes, 0 to work in this process, or the result of `open_cluster`. By default
            there is one for each core.
        resume: Continue from the checkpoint beside `out`. The options must be those of the earlier run.
        overwrite: Replace `out` and its checkpoint if they exist.
        listener: Called with each `Progress` and `Notice`.
        **options: The method's flags, with underscores for dashes. They include the run's length: `minutes`, or a count
            in the method's unit, such as `generations` or `iterations`. A method that takes `game` also takes `stack`,
            `blinds` and `ante`.

    Returns:
        The trained bot, with its learning curve and how it was made.

    Raises:
        InputError: If an option is wrong, if `out` exists and neither `resume` nor `overwrite` is set, or if another
            run is writing to `out`.
        TrainingInterrupted: After Ctrl-C in a run with `out`, once the best bot so far is saved. A plain
            `KeyboardInterrupt` means that it was not, and a note on it says whether there is a checkpoint.
    """
    kind: type[Trainer[Any]] = find_job("trainer", method) if isinstance(method, str) else method
    count, minutes = (budget.checked(options.pop(budget.name, None)) for budget in budget_options(kind))
    checked = options_with_stakes(kind.options_class(), options)
    run = TrainingState(f"train {kind.name}", kind.revision, checked, choose_seed(seed))
    outputs = None if out is None else OutputFiles.beside(Path(out).expanduser())
    if resume and outputs is None:
        raise InputError("only a run with `out` can be resumed")
    with ExitStack() as cleanup:
        if outputs:
            claim = claim_output(outputs.result, kind.suffix, outputs.checkpoint, resume=resume, overwrite=overwrite)
            cleanup.enter_context(claim)
            cleanup.enter_context(_noting_what_was_saved(outputs.checkpoint, resume=resume, overwrite=overwrite))
        state = run.resume(outputs.checkpoint, any_seed=seed is None) if outputs and resume else None
        trainer = kind(run.options, run.seed, cleanup.enter_context(borrow_workers(workers)), listener)
        trainer.start()
        if state is not None:
            trainer.restore(state)
            del state  # a checkpoint can be gigabytes
            listener(Notice(f"resuming after {run.done:,} {kind.unit}"))
        if count is None and minutes is None:
            count = trainer.default_count
        loop = _Loop(trainer, run, outputs, count or math.inf, math.inf if minutes is None else 60 * minutes)
        return loop.run_to_end()


@contextmanager
def _noting_what_was_saved(checkpoint: Path, *, resume: bool, overwrite: bool) -> Iterator[None]:
    """Add a note to a `KeyboardInterrupt` that says whether there is a checkpoint of this run to resume from."""
    replaced = None if resume else file_version(checkpoint)  # with --overwrite, an earlier run's may still be there
    try:
        yield
    except KeyboardInterrupt as interrupt:
        if file_version(checkpoint) in (None, replaced):
            interrupt.add_note(NOTHING_SAVED)
        else:
            interrupt.add_note(
                f"Interrupted. The last checkpoint is {checkpoint}. {resume_advice(overwrite=overwrite)}"
            )
        raise


@dataclass
class _Loop:
    """Advances a trainer until it reaches `max_count` units or `max_seconds`, either of which may be infinite."""

    trainer: Trainer[Any]
    run: TrainingState
    outputs: OutputFiles | None
    max_count: float
    max_seconds: float
    next_checkpoint: float = 0.0

    def run_to_end(self) -> Trained:
        if self.outputs is None:  # there is nothing to save, so Ctrl-C need not wait
            self._steps(Event())
            return self._trained()
        with deferred_interrupt() as interrupted:
            self._steps(interrupted)
            if interrupted.is_set():
                self.trainer.listener(Notice("saving the best so far; a second Ctrl-C stops without saving"))
            self._checkpoint(self.outputs)
            trained = self._write(self._trained(), self.outputs)
        if interrupted.is_set():
            raise TrainingInterrupted(trained)
        return trained

    def _steps(self, interrupted: Event) -> None:
        trainer, run = self.trainer, self.run
        began = monotonic() - run.seconds
        self._report()
        while not self._is_done() and not (run.done and interrupted.is_set()):
            if self.outputs and run.done and monotonic() >= self.next_checkpoint:
                self._checkpoint(self.outputs)
            count = int(min(trainer.stride(run.done), self.max_count - run.done))
            figures = trainer.advance(run.done, count)
            run.done, run.seconds = run.done + count, monotonic() - began
            if figures:
                point = {name: float(value) for name, value in figures.items()}
                run.curve.append({trainer.unit: run.done, "seconds": round(run.seconds, 3), **point})
            self._report()

    def _is_done(self) -> bool:
        run = self.run
        return run.done > 0 and (
            run.done >= self.max_count or run.seconds >= self.max_seconds or self.trainer.finished()
        )

    @property
    def _figures(self) -> dict[str, float]:
        last = self.run.curve[-1] if self.run.curve else {}
        return {name: value for name, value in last.items() if name not in (self.trainer.unit, "seconds")}

    def _report(self) -> None:
        run, unit = self.run, self.trainer.unit
        status = self.trainer.status(figures) if (figures := self._figures) else ""
        if math.isfinite(self.max_seconds):
            status = f"{run.done:,} {unit}  {status}"
            event = Progress(run.job, min(run.seconds, self.max_seconds), self.max_seconds, "s", status)
        else:
            event = Progress(run.job, run.done, self.max_count if math.isfinite(self.max_count) else None, unit, status)
        self.trainer.listener(event)

    def _checkpoint(self, outputs: OutputFiles) -> None:
        began = monotonic()
        self.run.save(outputs.checkpoint, self.trainer.state())
        write_curve_table(outputs.table, self.run.curve, self.trainer.unit)
        took = monotonic() - began
        self.next_checkpoint = monotonic() + max(_SECONDS_BETWEEN_CHECKPOINTS, _WORK_PER_CHECKPOINT * took)

    def _trained(self) -> Trained:
        trainer, run = self.trainer, self.run
        out = self.outputs.result.name if self.outputs else f"{trainer.name}{trainer.suffix}"
        words = [*run.options.arguments(), f"--{trainer.unit}", str(run.done), "--seed", str(run.seed), "--out", out]
        command = f"pokerdojo {run.job} {shlex.join(words)}"
        seconds = round(run.seconds, 1)
        training = Provenance(command, run.seed, run.options.plain(), run.done, trainer.unit, seconds, self._figures)
        product = trainer.result()
        if isinstance(product, str):
            product = f"# {' '.join(printable(command).splitlines())}\n{product}"
        else:
            product = replace(product, training=training)
        return Trained(product, training, run.curve, list(trainer.summary()), [], trainer)

    def _write(self, trained: Trained, outputs: OutputFiles) -> Trained:
        if isinstance(trained.product, str):
            write_atomically(outputs.result, trained.product)
        else:
            trained.product.save(outputs.result)
        files = [outputs.result, outputs.checkpoint, outputs.table]
        if trained.curve:
            title = f"{self.run.job}: {outputs.result.name}"
            draw_curve(outputs.picture, trained.curve, self.trainer.unit, title, self.trainer.panels)
            files.append(outputs.picture)
        return replace(trained, files=files)
