"""The folder of a match or league. Its `run.json` is how `--resume` knows the run for the same one."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from hashlib import file_digest
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import locked_folder, write_atomically
from pokerdojo.runtime.progress import Listener, Notice

FORMAT = 1
_MATCH_FILES = ("seating-*.log", "output/seating-*.txt")
_LEAGUE_MATCH = "[0-9]*-vs-*"
_OUR_FILES = (*_MATCH_FILES, *(f"{_LEAGUE_MATCH}/{name}" for name in _MATCH_FILES), "report.html", "result.json")
_MUST_AGREE = {
    "kind": "kind of run",
    "game": "--game",
    "hands": "--hands",
    "seed": "--seed",
    "duplicate": "--no-duplicate",
    "stopping": "rule for stopping",
}
_MUST_AGREE_IN_TOURNAMENTS = {"structure": "structure", "tournaments": "--tournaments"}


class RunFolder:
    """`config` has the earlier run's seed if none was given, and `joined` has the labels in the order they joined."""

    def __init__(self, path: Path | None, config: MatchConfig, joined: list[str]) -> None:
        self.path, self.config, self.joined = path, config, joined

    def save_result(self, result: dict[str, Any]) -> None:
        if self.path:
            write_atomically(self.path / "result.json", json.dumps({"format": FORMAT, **result}, indent=2) + "\n")


@contextmanager
def open_run_folder(
    out: str | PathLike[str] | None,
    kind: str,
    bots: Sequence[BotSpec],
    config: MatchConfig,
    rule: StoppingRule | None,
    seed_given: bool,
    resume: bool,
    overwrite: bool,
    listener: Listener,
    series: Mapping[str, Any] | None = None,
) -> Iterator[RunFolder]:
    """Hold `out` for this run. Without one, nothing is written. `series` has a tournament's own settings."""
    if out is None:
        if resume:
            raise InputError("--resume needs the --out of the run to go on with")
        yield RunFolder(None, config, [bot.label for bot in bots])
        return
    path = Path(out)
    if resume and overwrite:
        raise InputError("--resume and --overwrite contradict each other")
    with locked_folder(path):
        if overwrite:
            _clear(path)
        run: dict[str, Any] = {
            "format": FORMAT,
            "kind": kind,
            "players": [bot.label for bot in bots],
            "bots": {bot.label: {"spec": bot.text, "sha256": _digest(bot.file)} for bot in bots},
            "game": format_game(config.game),
            "hands": config.hands,
            "seed": str(config.seed),
            "duplicate": config.duplicate,
            "stopping": asdict(rule) if rule else None,
            **(series or {}),
        }
        if earlier := _read_run(path):
            growing = kind == "league" == earlier["kind"] and set(earlier["bots"]) < set(run["bots"])
            if not (resume or growing):
                raise InputError(f"{path} holds an earlier run; pass --resume or --overwrite, or choose another folder")
            run["seed"] = run["seed"] if seed_given else earlier["seed"]
            _check_same(path, earlier, run, listener)
            run["bots"] = {label: run["bots"][label] for label in (*earlier["bots"], *run["bots"])}
        elif found := next(_our_files(path), None):
            raise InputError(f"{found} already exists; pass --overwrite, or choose another folder")
        write_atomically(path / "run.json", json.dumps(run, indent=2) + "\n")
        yield RunFolder(path, replace(config, seed=int(run["seed"])), list(run["bots"]))


def _digest(path: Path | None) -> str | None:
    with suppress(OSError):
        if path:
            with path.open("rb") as file:
                return file_digest(file, "sha256").hexdigest()
    return None


def _our_files(path: Path) -> Iterator[Path]:
    return (file for pattern in (*_OUR_FILES, "run.json") for file in sorted(path.glob(pattern)))


def _clear(path: Path) -> None:
    """Remove what an earlier run wrote, and nothing else."""
    for file in list(_our_files(path)):
        file.unlink()
    for pattern in ("output", f"{_LEAGUE_MATCH}/output", _LEAGUE_MATCH):
        for folder in list(path.glob(pattern)):
            with suppress(OSError):
                folder.rmdir()


def _read_run(path: Path) -> dict[str, Any] | None:
    file = path / "run.json"
    if not file.exists():
        return None
    try:
        run: dict[str, Any] = json.loads(file.read_bytes())
        newer = run["format"] > FORMAT
        if not newer:
            _ = [run[key] for key in (*_MUST_AGREE, "players")], int(run["seed"])
            _ = [(bot["spec"], bot["sha256"]) for bot in run["bots"].values()]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{file} is damaged, or is not pokerdojo's ({error}); choose another folder") from None
    if newer:
        raise InputError(f"{file} has format {run['format']}, from a newer pokerdojo; please upgrade")
    return run


def _check_same(path: Path, earlier: dict[str, Any], run: dict[str, Any], listener: Listener) -> None:
    for key, name in (_MUST_AGREE | _MUST_AGREE_IN_TOURNAMENTS).items():
        if earlier.get(key) != run.get(key):
            detail = f" ({earlier.get(key)}, not {run[key]})" if key in ("kind", "hands", "seed", "tournaments") else ""
            raise InputError(f"the run in {path} has another {name}{detail}")
    same_order = run["kind"] == "league" or earlier["players"] == run["players"]
    for label, before in earlier["bots"].items():
        if not same_order or run["bots"].get(label, {}).get("spec") != before["spec"]:
            names = ", ".join(f"{label}={bot['spec']}" for label, bot in earlier["bots"].items())
            raise InputError(f"the run in {path} has other bots: {names}")
        if run["bots"][label]["sha256"] != before["sha256"]:
            listener(Notice(f"warning: the file of {label} has changed; hands that it has already played still count"))
