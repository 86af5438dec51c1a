"""The one run loop: steps, progress, checkpoints, Ctrl-C, and the files at the end."""

import math
import os
import shlex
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
from pokerdojo.runtime.files.writing import prove_writable, write_atomically
from pokerdojo.runtime.interrupts import deferred_interrupt
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers
from pokerdojo.training.core.checkpoint import TrainingState
from pokerdojo.training.core.curve import draw_curve, write_curve_table
from pokerdojo.training.core.job import find_job
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.options import Declared
from pokerdojo.training.core.outputs import Outputs, check_output

_SECONDS_BETWEEN_CHECKPOINTS = 30
_WORK_PER_CHECKPOINT = 30  # a slow checkpoint is made more rarely, so that saving takes at most a thirtieth of a run


@dataclass(frozen=True)
class Trained:
    """The end of a run. `product` is what `--out` holds, and `files` all that was written."""

    product: BotFile | str
    training: Provenance
    curve: list[dict[str, float]]
    summary: list[Block]
    files: list[Path]
    trainer: Trainer[Any]

    @property
    def bot(self) -> Bot:
        """The trained bot, to seat in a match."""
        if isinstance(self.product, str):
            raise InputError(f"a {self.trainer.suffix} bot is played from its file; train it with `out`")
        return bot_of(self.product)


class TrainingInterrupted(KeyboardInterrupt):
    """Ctrl-C ended the run, and the best so far is saved."""

    def __init__(self, trained: Trained) -> None:
        super().__init__()
        self.trained = trained


def budget_options(method: type[Trainer[Any]]) -> list[Declared]:
    usually = f" By default {method.default_count:,}." if method.default_count else ""
    return [
        Declared(method.unit, int, None, f"Stop after this many {method.unit} in all.{usually}", least=1),
        Declared("minutes", float, None, f"Stop after this long in all, and store the {method.unit} done.", least=0),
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
    """Train a bot. `options` are the command's flags, `minutes` and the count included. Only `out` makes files."""
    kind: type[Trainer[Any]] = find_job("trainer", method) if isinstance(method, str) else method
    count, minutes = (budget.checked(options.pop(budget.name, None)) for budget in budget_options(kind))
    run = TrainingState(f"train {kind.name}", kind.revision, kind.options_class().of(options), choose_seed(seed))
    outputs = None if out is None else Outputs.beside(Path(out).expanduser())
    if outputs:
        check_output(outputs.result, kind.suffix, outputs.checkpoint, resume=resume, overwrite=overwrite)
        prove_writable(outputs.result)
    elif resume:
        raise InputError("only a run with `out` can be resumed")
    state = run.resume(outputs.checkpoint, any_seed=seed is None) if outputs and resume else None
    with borrow_workers(workers) as opened:
        trainer = kind(run.options, run.seed, opened, listener)
        trainer.start()
        if state is not None:
            trainer.restore(state)
            del state
            listener(Notice(f"resuming after {run.done:,} {kind.unit}"))
        if count is None and minutes is None:
            count = trainer.default_count
        loop = _Loop(trainer, run, outputs, count or math.inf, math.inf if minutes is None else 60 * minutes)
        return loop.to_the_end()


@dataclass
class _Loop:
    trainer: Trainer[Any]
    run: TrainingState
    outputs: Outputs | None
    most: float
    most_seconds: float
    next_checkpoint: float = 0.0

    def to_the_end(self) -> Trained:
        if self.outputs is None:  # there is nothing to save, so Ctrl-C need not wait
            self._steps(Event())
            return self._trained()
        with deferred_interrupt() as interrupted:
            self._steps(interrupted)
            if interrupted.is_set():
                self.trainer.listener(Notice("saving the best so far; Ctrl-C again gives that up"))
            self._checkpoint(self.outputs)
            trained = self._write(self._trained(), self.outputs)
        if interrupted.is_set():
            raise TrainingInterrupted(trained)
        return trained

    def _steps(self, interrupted: Event) -> None:
        trainer, run = self.trainer, self.run
        began = monotonic() - run.seconds
        self._report()
        while not self._over() and not (run.done and interrupted.is_set()):
            if self.outputs and run.done and monotonic() >= self.next_checkpoint:
                self._checkpoint(self.outputs)
            count = int(min(trainer.stride(run.done), self.most - run.done))
            figures = trainer.advance(run.done, count)
            run.done, run.seconds = run.done + count, monotonic() - began
            if figures:
                point = {name: float(value) for name, value in figures.items()}
                run.curve.append({trainer.unit: run.done, "seconds": round(run.seconds, 3), **point})
            self._report()

    def _over(self) -> bool:
        run = self.run
        return run.done > 0 and (run.done >= self.most or run.seconds >= self.most_seconds or self.trainer.finished())

    @property
    def _figures(self) -> dict[str, float]:
        last = self.run.curve[-1] if self.run.curve else {}
        return {name: value for name, value in last.items() if name not in (self.trainer.unit, "seconds")}

    def _report(self) -> None:
        run, unit = self.run, self.trainer.unit
        status = self.trainer.status(figures) if (figures := self._figures) else ""
        if math.isfinite(self.most_seconds):
            status = f"{run.done:,} {unit}  {status}"
            event = Progress(run.job, min(run.seconds, self.most_seconds), self.most_seconds, "s", status)
        else:
            event = Progress(run.job, run.done, self.most if math.isfinite(self.most) else None, unit, status)
        self.trainer.listener(event)

    def _checkpoint(self, outputs: Outputs) -> None:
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

    def _write(self, trained: Trained, outputs: Outputs) -> Trained:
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
