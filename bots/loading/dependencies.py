"""Finds the files that a user's bot needs, so that they can go with it to another machine."""

import ast
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

_WORD = re.compile(r"[\w./+~-]+")
_LONGEST_SCRIPT = 1 << 20


def belongings(files: Iterable[Path]) -> list[Path]:
    """These files, and the files and folders beside each script among them that the script imports or names."""
    found = list(dict.fromkeys(files))
    for file in found:
        with suppress(OSError, ValueError, SyntaxError):  # a script that cannot be read names nothing
            named = set(_names_in(file)) - {"pokerdojo"}
            neighbours = file.parent.iterdir() if named else ()
            found += [path for path in neighbours if path.name in named and path not in found]
    return found


def files_among(words: Iterable[str]) -> list[Path]:
    """The files that these arguments name, whole or after an `=`."""
    paths = (word if os.access(word, os.F_OK) else word.rpartition("=")[2] for word in words)
    return [Path(path).absolute() for path in paths if os.access(path, os.F_OK) and Path(path).is_file()]


def _names_in(file: Path) -> Iterator[str]:
    if not file.is_file() or file.stat().st_size > _LONGEST_SCRIPT:
        return
    source = file.read_bytes()
    if file.suffix == ".py":
        yield from _names_in_python(source)
    elif source.startswith(b"#!") or file.suffix == ".sh":
        for word in _WORD.findall(source.decode(errors="replace").partition("\n")[2]):
            yield from word.split("/")


def modules_imported(paths: Iterable[Path]) -> set[str]:
    """The top-level modules that these Python files, and those in these folders, import anywhere."""
    modules: set[str] = set()
    for file in (file for path in paths for file in (path, *path.rglob("*.py")) if file.suffix == ".py"):
        with suppress(OSError, ValueError, SyntaxError):
            modules.update(module for node in ast.walk(ast.parse(file.read_bytes())) for module in _imported_by(node))
    return modules - {""}


def _imported_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [(node.module or "").partition(".")[0]]
    return [alias.name.partition(".")[0] for alias in node.names] if isinstance(node, ast.Import) else []


def _names_in_python(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        yield from (module + suffix for module in _imported_by(node) for suffix in ("", ".py"))
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value.removeprefix("./").partition("/")[0]
