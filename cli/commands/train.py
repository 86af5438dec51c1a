"""`pokerdojo train`."""

import math
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options import JsonOption
from pokerdojo.cli.options.jobs import job_command, job_group, report_interrupt, shared_flag
from pokerdojo.runtime.wording import counted, duration
from pokerdojo.training.core.loop import Trained, TrainingInterrupted, budget_options, train
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.stakes import stakes_options


def _method_command(method: type[Trainer[Any]]) -> Any:
    out = Option(
        "--out", metavar=f"FILE{method.suffix}", help="The trained bot. Its curve and checkpoint go beside it."
    )
    flags = [shared_flag("out", Annotated[Path, out]), shared_flag("as_json", JsonOption, False)]
    declared = [*budget_options(method), *method.options_class().declared(), *stakes_options(method.options_class())]
    return job_command(method, declared, flags, partial(_train, method))


def _train(method: type[Trainer[Any]], /, *, as_json: bool, **arguments: Any) -> None:
    report = _print_json if as_json else _print_text
    try:
        with progress_display() as listener:
            trained = train(method, listener=listener, **arguments)
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, TrainingInterrupted):
            report(interrupt.trained)
        report_interrupt(interrupt)
        raise
    report(trained)


def _print_json(trained: Trained) -> None:
    figures = {name: value if math.isfinite(value) else None for name, value in trained.training.figures.items()}
    print_json(asdict(trained.training) | {"figures": figures, "files": list(map(str, trained.files))})


def _print_text(trained: Trained) -> None:
    training, (out, *others) = trained.training, trained.files
    if trained.summary:
        print_blocks([*trained.summary, ""])
    status = f": {trained.trainer.status(training.figures)}" if training.figures else ""
    amount = counted(training.count, training.unit.removesuffix("s"))
    say(f"Trained for {amount} in {duration(training.seconds)}{status}.")
    say(f"Wrote {out}, and beside it {', '.join(path.name for path in others)}.")
    say(f"Seed {training.seed}.", "dim")


command = job_group("trainer", "Train a bot by one of these methods.", _method_command)
