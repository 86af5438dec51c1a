"""The `--out` folder of a match, a league or a series of tournaments.

    run.json                what was asked for; `--resume` and a growing league check it
    result.json             the result, once the run has finished
    report.html
    seating-1.log           an ACPC log for each seating
    thinking.json           the bots' thinking times, if they were timed
    output/                 what the bots printed

With repeats, each has its logs and output in a folder of its own, such as `repeat-03`. In a league, each table has
those in a folder such as `01-02-cfr-vs-random`.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from hashlib import file_digest
from pathlib import Path
from typing import Any

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.thinking_file import THINKING_FILE
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import locked_folder, write_atomically
from pokerdojo.runtime.progress import Listener, Notice

RESULT_FORMAT = 1
RUN_FORMAT = 3
_FORMAT_THAT_ADDED = {"repeats": 2, "secure_deal": 3, "against": 3}
"""A run is written in the earliest format that holds it, so that as many versions as possible can resume it."""
REPORT = "report.html"
_TABLE_FOLDER, _REPEAT_FOLDER = "[0-9]*-vs-*/", "repeat-[0-9]*/"
_MATCH_FOLDERS = (_TABLE_FOLDER + _REPEAT_FOLDER, _TABLE_FOLDER, _REPEAT_FOLDER, "")
"""Patterns for the folders that can hold a match's files, the deepest first."""
_MATCH_FILES = ("seating-*.log", "output/seating-*.txt", THINKING_FILE)
_OUR_FILES = (*(folder + name for folder in _MATCH_FOLDERS for name in _MATCH_FILES), REPORT, "result.json", "run.json")
_MUST_AGREE = {
    "kind": "kind of run",
    "game": "--game, --stack, --blinds or --ante",
    "hands": "--hands",
    "seed": "--seed",
    "duplicate": "--no-duplicate",
    "stopping": "rule for stopping",
}
"""The keys that every `run.json` has and that must be the same on resuming, with their names in messages."""
_MUST_AGREE_IF_PRESENT = {
    "repeats": "--repeats",
    "secure_deal": "--secure-deal",
    "structure": "structure",
    "tournaments": "--tournaments",
    "stops_by_aivat": "rule for stopping, with or without --aivat",
}
_QUOTED_IN_MESSAGES = ("kind", "hands", "seed", "repeats", "tournaments")


def log_name(seating: int, seatings: int) -> str:
    """The file name of a seating's log. `seating` counts from 0, and the name from 1."""
    return f"seating-{seating + 1:0{len(str(seatings))}}.log"


def repeat_folder(table_folder: Path, repeat: int, repeats: int) -> Path:
    """Where the files of one repeat go. `repeat` counts from 0, and the name from 1."""
    return table_folder / f"repeat-{repeat + 1:0{len(str(repeats))}}" if repeats > 1 else table_folder


class RunFolder:
    """A folder that this run has locked.

    Attributes:
        path: The folder, or None if the run writes nothing.
        config: The run's configuration, with the stored seed if the caller gave none.
        joined: The bots' labels, in the order in which they joined the run. A league may have grown.
    """

    def __init__(self, path: Path | None, config: MatchConfig, joined: list[str]) -> None:
        self.path, self.config, self.joined = path, config, joined

    def save_result(self, result: dict[str, Any]) -> None:
        if self.path:
            write_atomically(
                self.path / "result.json", json.dumps({"format": RESULT_FORMAT, **result}, indent=2) + "\n"
            )


@contextmanager
def open_run_folder(bots: Sequence[BotSpec], config: RunConfig) -> Iterator[RunFolder]:
    """Lock the folder `config.out`, check it against any run that it holds, and write its `run.json`.

    Raises:
        InputError: The folder holds results that this run may neither go on with nor overwrite.
    """
    if config.out is None:
        yield RunFolder(None, config.match, [bot.label for bot in bots])
        return
    path = Path(config.out)
    with locked_folder(path):
        if config.overwrite:
            _clear(path)
        run = _describe_run(bots, config)
        if earlier := _read_run(path):
            growing = config.kind == "league" == earlier["kind"] and set(earlier["bots"]) < set(run["bots"])
            if not (config.resume or growing):
                raise InputError(f"{path} holds an earlier run; pass --resume or --overwrite, or choose another folder")
            run["seed"] = run["seed"] if config.seed_given else earlier["seed"]
            _check_same(path, earlier, run, config.listener)
            run["bots"] = {label: run["bots"][label] for label in (*earlier["bots"], *run["bots"])}
        elif found := next(_our_files(path), None):
            raise InputError(f"{found} already exists; pass --overwrite, or choose another folder")
        write_atomically(path / "run.json", json.dumps(run, indent=2) + "\n")
        yield RunFolder(path, replace(config.match, seed=int(run["seed"])), list(run["bots"]))


def _describe_run(bots: Sequence[BotSpec], config: RunConfig) -> dict[str, Any]:
    match = config.match
    run = {
        "format": 1,
        "kind": config.kind,
        "players": [bot.label for bot in bots],
        "bots": {bot.label: _describe_bot(bot) for bot in bots},
        "game": format_game_with_antes(match.game),
        "hands": match.hands,
        "seed": str(match.seed),
        "duplicate": match.duplicate,
        "stopping": asdict(config.rule) if config.rule else None,
        **({"stops_by_aivat": True} if config.rule and config.aivat else {}),
        **config.stored_settings,
    }
    if match.repeats > 1:
        run["repeats"] = match.repeats
    if match.secure_deal:
        run["secure_deal"] = True
    if match.wrapper:
        run["wrap"] = list(match.wrapper.words)  # so that `replay` starts a bot in the same sandbox
    return run | {"format": max(_FORMAT_THAT_ADDED.get(key, 1) for key in run)}


def _describe_bot(bot: BotSpec) -> dict[str, Any]:
    helpers = bot.helper_digests()
    entry = {"entry": {"source": str(bot.entry.source), "spec": bot.entry.spec}} if bot.entry else {}
    return {"spec": bot.text, "sha256": _digest(bot.file), **entry} | ({"helpers": helpers} if helpers else {})


def _digest(path: Path | None) -> str | None:
    with suppress(OSError):
        if path:
            with path.open("rb") as file:
                return file_digest(file, "sha256").hexdigest()
    return None


def _our_files(path: Path) -> Iterator[Path]:
    return (file for pattern in _OUR_FILES for file in sorted(path.glob(pattern)))


def _clear(path: Path) -> None:
    """Remove what an earlier run wrote, and nothing else."""
    for file in list(_our_files(path)):
        file.unlink()
    for pattern in (folder + inner for folder in _MATCH_FOLDERS for inner in ("output", "") if folder + inner):
        for folder in list(path.glob(pattern)):
            with suppress(OSError):
                folder.rmdir()


def _read_run(path: Path) -> dict[str, Any] | None:
    file = path / "run.json"
    if not file.exists():
        return None
    try:
        run: dict[str, Any] = json.loads(file.read_bytes())
        newer = run["format"] > RUN_FORMAT
        if not newer:
            _ = [run[key] for key in (*_MUST_AGREE, "players")], int(run["seed"]), set(run.get("against", ()))
            _ = [(bot["spec"], bot["sha256"], bot.get("helpers", {}).items()) for bot in run["bots"].values()]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{file} is damaged, or is not pokerdojo's ({error}); choose another folder") from None
    if newer:
        raise InputError(f"{file} has format {run['format']}, from a newer pokerdojo; please upgrade")
    return run


def _check_same(path: Path, earlier: dict[str, Any], run: dict[str, Any], listener: Listener) -> None:
    earlier, run = {"repeats": 1} | earlier, {"repeats": 1} | run
    for key, name in (_MUST_AGREE | _MUST_AGREE_IF_PRESENT).items():
        if earlier.get(key) != run.get(key):
            detail = f" ({earlier.get(key)}, not {run.get(key)})" if key in _QUOTED_IN_MESSAGES else ""
            raise InputError(f"the run in {path} has another {name}{detail}")
    opponents = set(earlier.get("against", ()))
    if opponents != set(run.get("against", ())) & set(earlier["bots"]) or bool(opponents) != ("against" in run):
        raise InputError(f"the run in {path} has another --against ({', '.join(sorted(opponents)) or 'none'})")
    same_order = run["kind"] == "league" or earlier["players"] == run["players"]
    for label, before in earlier["bots"].items():
        if not same_order or run["bots"].get(label, {}).get("spec") != before["spec"]:
            names = ", ".join(f"{label}={bot['spec']}" for label, bot in earlier["bots"].items())
            raise InputError(f"the run in {path} has other bots: {names}")
        if run["bots"][label]["sha256"] != before["sha256"]:
            listener(Notice(f"warning: the file of {label} has changed; hands that it has already played still count"))
        helpers = run["bots"][label].get("helpers", {})
        if changed := [name for name, digest in before.get("helpers", {}).items() if helpers.get(name) != digest]:
            which = ", ".join(changed[:3]) + (f" and {len(changed) - 3} more" if len(changed) > 3 else "")
            consequence = "hands that it has already played still count"
            listener(Notice(f"warning: a helper file of {label} has changed ({which}); {consequence}"))
