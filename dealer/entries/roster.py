"""Reads a roster: a folder of entries, or a TOML file that lists them.

Nothing here opens an entry's own files. So an entry that is broken, or missing, fails in its seat and not here.
"""

import os
import shlex
import warnings
from dataclasses import replace
from pathlib import Path

from pokerdojo.bots.loading.registry import file_opener
from pokerdojo.bots.loading.spec_text import split_file
from pokerdojo.bots.loading.specs import ENTRY_SCRIPT, BotSpec, RosterEntry, parse_spec
from pokerdojo.protocol.acpc.log import safe_name
from pokerdojo.runtime.errors import InputError, InputWarning, unknown_name
from pokerdojo.runtime.files.reading import read_text
from pokerdojo.runtime.files.toml import parse_toml

_MAIN_MODULE = "bot.py"
_LONGEST_LABEL = 100
_WHAT_AN_ENTRY_IS = f"an entry is a .py, .bot or .fft file, or a folder with {_MAIN_MODULE} or {ENTRY_SCRIPT}"
_TABLE_KEYS = ("folder", "bot")


def read_roster(roster: str | os.PathLike[str]) -> list[BotSpec]:
    """The entries of a roster, each under its label.

    Args:
        roster: A folder, whose entries are taken in order of name, or a TOML file.

    Returns:
        At least one entry.

    Raises:
        InputError: The roster cannot be read, or has no entries.
    """
    path = Path(roster).expanduser()
    if not (path.is_dir() or (path.suffix.lower() == ".toml" and path.is_file())):
        raise InputError(f"--roster takes a folder of entries or a .toml file, and {path} is neither")
    entries = _in_folder(path) if path.is_dir() else _in_toml(path)
    if not entries:
        raise InputError(f"the roster {path} has no entries; {_WHAT_AN_ENTRY_IS}")
    return entries


def _in_folder(folder: Path) -> list[BotSpec]:
    paths = [path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "__"))]
    names = {path: path.name if path.is_dir() else path.stem for path in paths if _is_entry(path)}
    if others := [path.name for path in paths if path not in names]:
        warnings.warn(f"left out of the roster: {', '.join(others)}; {_WHAT_AN_ENTRY_IS}", InputWarning, stacklevel=1)
    stems = list(names.values())
    return [_entry(name if stems.count(name) == 1 else path.name, path) for path, name in names.items()]


def _is_entry(path: Path) -> bool:
    if path.is_dir():
        return any(os.path.lexists(path / name) for name in (_MAIN_MODULE, ENTRY_SCRIPT))
    return path.suffix.lower() == ".py" or file_opener(path.suffix) is not None


def _entry(label: str, source: Path, spec: str | None = None) -> BotSpec:
    """`spec` names the bot from inside a copy of `source`. By default it is the file, or the folder's usual one."""
    is_file = source.is_file() or (not source.exists() and _is_entry(source))
    if spec is None:
        usual = f"exec:./{ENTRY_SCRIPT}" if os.path.lexists(source / ENTRY_SCRIPT) else _MAIN_MODULE
        spec = source.name if is_file else usual
    if spec.startswith("exec:"):
        text, main = f"exec:{source}" if spec == f"exec:./{ENTRY_SCRIPT}" else f"{spec} in {source}", ENTRY_SCRIPT
    else:
        text, main = str((source.parent if is_file else source) / spec), spec.partition(":")[0]
    file = (source if is_file else source / main).absolute()
    entry = RosterEntry(source.absolute(), spec)
    return BotSpec(safe_name(label[:_LONGEST_LABEL]), text, file=file if file.is_file() else None, entry=entry)


def _in_toml(path: Path) -> list[BotSpec]:
    text = read_text(path)
    try:
        content = parse_toml(text)
        if unknown := next((key for key in content if key != "entries"), None):
            raise InputError(f'{unknown!r:.40} is outside the table [entries], whose lines are label = "path"')
        entries = content.get("entries", {})
        if not isinstance(entries, dict):
            raise InputError('write the entries under [entries], a line each, as label = "path"')
        return [_listed(label, value, path.parent) for label, value in entries.items()]
    except (ValueError, OSError) as error:
        raise InputError(f"{path}: {error}") from error


def _listed(label: str, value: object, base: Path) -> BotSpec:
    if isinstance(value, dict):
        if unknown := next((key for key in value if key not in _TABLE_KEYS), None):
            raise InputError(f"{label}: {unknown_name('key', unknown, _TABLE_KEYS)}")
        if "folder" not in value or not all(map(_is_text, value.values())):
            raise InputError(f'{label} must be like {{ folder = "{label}", bot = "main.py:MyBot" }}')
        return _entry(label, base / value["folder"], value.get("bot"))
    if not (isinstance(value, str) and _is_text(value)):
        raise InputError(f"{label} must be a path or a built-in bot, in quotes, not {value!r:.40}")
    if value.startswith("exec:"):
        program = base / value.removeprefix("exec:")
        if not program.exists():
            raise InputError(f'give the folder of {label} too, as {{ folder = "{label}", bot = "{value}" }}')
        return _entry(label, program, None if program.is_dir() else f"exec:./{shlex.quote(program.name)}")
    if (base / value).is_dir() or value.endswith("/"):
        return _entry(label, base / value)
    if "." in value.partition(":")[0] and (found := split_file(str(base.absolute() / value))):
        file, rest = found
        return _entry(label, base / value.removesuffix(f":{rest}"), f"{file.name}:{rest}" if rest else file.name)
    if "/" in value.partition(":")[0]:
        return _entry(label, base / value)
    return replace(parse_spec(value), label=safe_name(label[:_LONGEST_LABEL]))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip()) and "\0" not in value
