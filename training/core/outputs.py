"""The files that a run leaves, and making sure beforehand that it can write them and will destroy nothing."""

from pathlib import Path
from typing import NamedTuple

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite


class Outputs(NamedTuple):
    result: Path
    checkpoint: Path
    table: Path
    picture: Path

    @staticmethod
    def beside(out: Path) -> "Outputs":
        return Outputs(out, *(Path(f"{out}{ending}") for ending in (".checkpoint", ".curve.csv", ".curve.png")))


def check_output(out: Path, suffix: str, checkpoint: Path, *, resume: bool, overwrite: bool) -> None:
    if resume and overwrite:
        raise InputError("--resume goes on with a run and --overwrite replaces it; choose one")
    if out.is_dir():
        raise InputError(f"{out} is a folder; --out names a file, such as {out / f'mine{suffix}'}")
    if out.suffix.lower() != suffix:
        raise InputError(f"--out must end in {suffix}, as in {out.stem}{suffix}")
    if not resume and not overwrite:
        if checkpoint.exists():
            raise InputError(f"{out} has an earlier run; pass --resume to go on with it, or --overwrite to replace it")
        refuse_overwrite(out)
