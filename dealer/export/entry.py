"""Puts an entry together, and plays it once before handing it over."""

import json
import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import count
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pokerdojo.bots.loading.specs import BotSpec, parse_spec
from pokerdojo.bots.loading.usual_game import game_for
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.export import start
from pokerdojo.dealer.export.dry_run import dry_run
from pokerdojo.dealer.export.libraries import copy_packages, copy_pokerdojo
from pokerdojo.dealer.export.own_files import copy_own_files
from pokerdojo.dealer.export.submission import Team, folder_for_game, format_readme, game_of_folder
from pokerdojo.dealer.match import MatchStoppedError, play_match
from pokerdojo.dealer.output.bot_output import file_name_for
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.protocol.acpc.log import FaultNote, parse_note
from pokerdojo.protocol.games import GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, ignore

FORMAT = 1
_TRIAL_HANDS = 20
_PARTS = ("startme.sh", "start.py", "entry.json", "README", "lib", "bot", "game")


class Entry(NamedTuple):
    """`fits` names the platform and the Python that it runs on. `size` is in bytes."""

    folder: Path
    fits: str
    size: int


def export_bot(
    bot: str | PathLike[str],
    folder: str | PathLike[str] | None,
    *,
    game: GameLike | None = None,
    include: Sequence[str | PathLike[str]] = (),
    deadline: float | None = None,
    team: str = "",
    members: Sequence[str] = (),
    class_project: str = "",
    overwrite: bool = False,
    listener: Listener = ignore,
) -> Entry:
    """Write a competition entry: a folder that plays the bot on a machine without pokerdojo.

    The entry plays a few hands before it is moved into place, so a failed export leaves `folder` as it was.

    Args:
        bot: A built-in name, or a `.py`, `.bot` or `.fft` file, with any options.
        folder: A new or empty folder for the entry. None chooses the name that the ACPC requires for the game:
            `submission_2pl`, `submission_2pn` or `submission_3pl`.
        game: The game that the entry plays. By default it is the one that such a name stands for, or else the game
            that a `.bot` file was trained for, or else heads-up limit hold'em.
        include: Further files and folders that the bot needs.
        deadline: The seconds that the bot may take over one state. By default there is no limit.
        team: The team's name, for the entry's `README`.
        members: A line about each member of the team, for the `README`.
        class_project: Whether the entry is a class project, and at what level, for the `README`.
        overwrite: Whether an earlier entry in `folder` may be replaced. Its logs and an edited `README` are kept.
        listener: Called with warnings, such as for a file that cannot be copied.

    Returns:
        The entry's folder, its size, and the platform that it fits.

    Raises:
        InputError: The bot cannot be exported or cannot play the game, or the folder holds other files.
        PokerdojoError: The bot failed in the trial hands.
    """
    if not isinstance(bot, str | PathLike):
        raise InputError("to export a bot of your own, name its file: mybot.py:Class")
    spec = parse_spec(bot)
    rules, folder = _game_and_folder(spec, game, folder, listener)
    if not spec.factory:
        raise InputError(f"{spec.text} is not a bot that pokerdojo runs, so there is nothing to export")
    answers = Team(team, [members] if isinstance(members, str) else members, class_project)
    fits = start.describe(start.this_platform())
    readme = format_readme(spec.label, spec.create(rules), rules, fits, answers)
    _check_folder(folder, overwrite)
    folder.absolute().parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".export-", dir=folder.absolute().parent) as scratch:
        draft = Path(scratch, "entry")
        options = [] if deadline is None else ["--deadline", str(deadline)]
        _write(spec, rules, [Path(path) for path in include], options, readme, draft, listener)
        _play_trial(spec, rules, draft)
        size = sum(file.stat().st_size for file in draft.rglob("*") if file.is_file())
        folder.mkdir(exist_ok=True)
        for log in folder.glob("bot/connect-*.log"):  # keep the results of the entry that this replaces
            shutil.copy2(log, draft / "bot")
        _keep_edited_readme(folder, listener)
        for part in _PARTS:
            if os.path.lexists(folder / part):
                shutil.move(folder / part, Path(scratch, part))
            shutil.move(draft / part, folder / part)
    return Entry(folder, fits, size)


def _game_and_folder(
    spec: BotSpec, game: GameLike | None, folder: str | PathLike[str] | None, listener: Listener
) -> tuple[Game, Path]:
    """Either may follow from the other, since the ACPC tells an entry's game by the name of its folder."""
    expected = None if folder is None else game_of_folder(Path(folder))
    rules = game_for(spec, game or expected) if spec.file or game or expected else load_game()
    if expected and rules != expected:
        listener(Notice(f"warning: the ACPC would play {folder} in {expected.name}, but this entry plays {rules.name}"))
    if folder is None and (folder := folder_for_game(rules)) is None:
        raise InputError(f"the ACPC has no event in {rules.name}, so name a folder for the entry")
    return rules, Path(folder)


def _digest(text: str) -> str:
    return sha256(text.encode("utf-8", "replace")).hexdigest()


def _keep_edited_readme(folder: Path, listener: Listener) -> None:
    """Set aside an earlier entry's README, unless it is known to hold nothing that the user wrote."""
    for readme in filter(Path.is_file, [folder / "README", folder / "README.txt"]):  # release 0.1.0 wrote the latter
        with suppress(ValueError, KeyError, TypeError):
            if json.loads((folder / "entry.json").read_bytes())["readme"] == _digest(readme.read_text("utf-8")):
                continue
        kept = next(path for number in count(1) if not (path := folder / f"README.{number}").exists())
        readme.rename(kept)
        listener(Notice(f"warning: {readme} may hold your own text, so it is kept as {kept}"))


def _check_folder(folder: Path, overwrite: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; an entry is a folder")
    if folder.is_dir() and any(folder.iterdir()):
        if not ((folder / "entry.json").exists() and (folder / "lib" / "pokerdojo").is_dir()):
            raise InputError(f"{folder} holds other files; choose a new or empty folder")
        if not overwrite:
            raise InputError(f"{folder} holds an earlier entry; choose another folder, or pass --overwrite")


def _write(
    spec: BotSpec, game: Game, include: list[Path], options: list[str], readme: str, draft: Path, listener: Listener
) -> None:
    used = dry_run(spec.text, game)
    (draft / "bot").mkdir(parents=True)
    packed = copy_own_files(spec, game, used, include, draft / "bot", listener)
    copy_pokerdojo(draft / "lib", used.files)
    copy_packages(draft / "lib", packed.modules, used.imports.folders)
    game_file = Path("game", f"{file_name_for(game.name, 80)}.game")
    fits = start.this_platform()
    entry = {
        "format": FORMAT,
        "bot": f"{spec.label}={packed.spec}",
        "game": str(game_file),
        "options": options,
        "fits": fits,
        "readme": _digest(readme),
    }
    script = (Path(__file__).parent / "data" / "startme.sh").read_text()
    texts = {
        game_file: format_game(game),
        Path("entry.json"): json.dumps(entry, indent=2) + "\n",
        Path("README"): readme,
        Path("start.py"): Path(start.__file__).read_text(),
        Path("startme.sh"): script.replace("@VERSION@", fits["python"].split()[1]),
    }
    (draft / "game").mkdir()
    for name, text in texts.items():
        (draft / name).write_text(text, "utf-8", "replace")
    (draft / "startme.sh").chmod(0o755)


def _play_trial(spec: BotSpec, game: Game, draft: Path) -> None:
    log = draft.parent / "trial.log"
    command = ("env", f"PYTHON={sys.executable}", "sh", str(draft / "startme.sh"), "--log", str(log))
    entrant = BotSpec(spec.label, spec.text, command=command, folder=draft.parent)
    advice = "If it needs files that were not copied, name them with --include."
    try:
        bots: list[BotSpec | str] = [entrant, *["always-call"] * (game.players - 1)]
        play_match(bots, game=game, hands=_TRIAL_HANDS, duplicate=False, seed=1, timeout=120, workers=0)
    except MatchStoppedError as error:
        raise BotError(f"the entry {error.fault.cause} in a trial. {advice}", error.fault.output) from None
    for line in log.read_text("utf-8", "replace").splitlines():
        if isinstance(fault := parse_note(line), FaultNote) and fault.cause.startswith("raised"):
            raise BotError(f"in a trial, the entry {fault.cause}. {advice}", fault.output)
