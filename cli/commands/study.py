"""`pokerdojo study`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.terminal import progress_display
from pokerdojo.cli.options.jobs import job_command, job_group, report_interrupt, shared_flag
from pokerdojo.training.core.studies import Study, study

_OutOption = Annotated[Path, Option("--out", metavar="FILE.html", help="The report. Its runs are kept beside it.")]


def _study_command(kind: type[Study[Any]]) -> Any:
    flags = [shared_flag("out", _OutOption, Path(f"study-{kind.name}.html"))]
    return job_command(kind, kind.options_class().declared(), flags, partial(_study, kind))


def _study(kind: type[Study[Any]], /, *, out: Path, **arguments: Any) -> None:
    try:
        with progress_display() as listener:
            findings = study(kind, out, listener=listener, **arguments)
    except KeyboardInterrupt as interrupt:
        report_interrupt(interrupt)
        raise
    print_blocks([*findings.summary, f"Wrote {out}."])


command = job_group("study", "Repeat a paper's experiments, and report our figures beside its own.", _study_command)
