"""The files that a run writes, and the checks that keep it from destroying another run's work."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import locked_file, prove_writable, refuse_overwrite

NOTHING_SAVED = "Interrupted before the first checkpoint, so nothing was saved."


class OutputFiles(NamedTuple):
    """The trained bot, its checkpoint, and its learning curve as CSV and as PNG."""

    result: Path
    checkpoint: Path
    table: Path
    picture: Path

    @staticmethod
    def beside(out: Path) -> "OutputFiles":
        return OutputFiles(out, *(Path(f"{out}{ending}") for ending in (".checkpoint", ".curve.csv", ".curve.png")))


@contextmanager
def claim_output(out: Path, suffix: str, checkpoint: Path, *, resume: bool, overwrite: bool) -> Iterator[None]:
    """Lock `out` for one run, after checking that the run can write it and will replace nothing unasked."""
    if resume and overwrite:
        raise InputError("--resume goes on with a run and --overwrite replaces it; choose one")
    if out.is_dir():
        raise InputError(f"{out} is a folder; --out names a file, such as {out / f'mine{suffix}'}")
    if out.suffix.lower() != suffix:
        raise InputError(f"--out must end in {suffix}, as in {out.stem}{suffix}")
    prove_writable(out)
    with locked_file(out):
        if not resume and not overwrite:
            if checkpoint.exists():
                advice = "pass --resume to go on with it, or --overwrite to replace it"
                raise InputError(f"{out} has an earlier run; {advice}")
            refuse_overwrite(out)
        yield


def resume_advice(*, overwrite: bool) -> str:
    """How to continue an interrupted run that has a checkpoint."""
    return f"The same command with --resume{' in place of --overwrite' if overwrite else ''} goes on from there."
