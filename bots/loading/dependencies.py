"""Finds the files that a user's bot needs, so that they can go with it to another machine, and changes are noticed."""

import ast
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from hashlib import file_digest, sha256
from pathlib import Path

from pokerdojo.bots.loading.libraries import SITE_FOLDERS

_WORD = re.compile(r"[\w./+~-]+")
_LONGEST_SCRIPT = 1 << 20
_LARGEST_HASHED = 1 << 28
_ANY_MODULE = "*.py"
"""Stands for the name of a module that a script computes as it runs."""
_DYNAMIC_IMPORTS = ("import_module", "__import__")
_LOADERS_OF_ANY_MODULE = {"cloudpickle", "dill", "joblib", "pickle", "runpy"}
_FOLDERS_OF_OUTPUT_OR_LIBRARIES = ("pyvenv.cfg", "conda-meta", "run.json")


def dependencies(files: Iterable[Path], search_path: Sequence[Path] = ()) -> list[Path]:
    """These files and folders, and those that the scripts among them import or name, and so on for those.

    A name is looked for beside the script that uses it, and in the folders of `search_path` that hold no libraries.
    """
    found = list(dict.fromkeys(files))
    search_path = [folder for folder in search_path if folder.name not in SITE_FOLDERS]
    for path in found:
        for script in files_in(path):
            with suppress(OSError, ValueError, SyntaxError):  # a script that cannot be read names nothing
                for named in _named_by(script, search_path):
                    if not any(named == known or known in named.parents for known in found):
                        found.append(named)
    return found


def _named_by(script: Path, search_path: Sequence[Path]) -> Iterator[Path]:
    names = _names_in(script) - {"pokerdojo"}
    for folder in dict.fromkeys([script.parent, *search_path]) if names else ():
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            is_compiled_module = path.suffix == ".so" and path.name.partition(".")[0] in names
            is_module = path.suffix == ".py" or os.access(path / "__init__.py", os.F_OK)
            if path.name in names or is_compiled_module or (is_module and _ANY_MODULE in names):
                yield path


def files_in(path: Path) -> Iterator[Path]:
    """The file, or the files in the folder. Hidden folders, caches, environments and runs' results are left out."""
    if not path.is_dir():
        yield path
        return
    for folder, folders, files in os.walk(path):
        if any(marker in files or marker in folders for marker in _FOLDERS_OF_OUTPUT_OR_LIBRARIES):
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "__pycache__")
        yield from (Path(folder, name) for name in sorted(files))


def files_among(words: Iterable[str]) -> list[Path]:
    """The files that these arguments name, whole or after an `=`."""
    found = []
    for word in words:
        endings = [word, *(word[equals.end() :] for equals in re.finditer("=", word))]
        found += [Path(ending).absolute() for ending in endings if os.path.isfile(ending)][:1]  # noqa: PTH113
    return found


def digests(files: Iterable[Path], relative_to: Path) -> dict[str, str]:
    """The SHA-256 of each file that can be read, by its path from a folder.

    Reading a huge file would delay every run, so its size and its time of change are hashed instead.
    """
    found = {}
    for path in filter(Path.is_file, files):
        with suppress(OSError), path.open("rb") as file:
            status = path.stat()
            stamp = f"{status.st_size} {status.st_mtime_ns}".encode()
            digest = sha256(stamp) if status.st_size > _LARGEST_HASHED else file_digest(file, "sha256")
            found[os.path.relpath(path, relative_to)] = digest.hexdigest()
    return dict(sorted(found.items()))


def modules_imported(paths: Iterable[Path]) -> set[str]:
    """The top-level modules that these Python files, and those in these folders, import anywhere."""
    modules: set[str] = set()
    for file in (file for path in paths for file in files_in(path) if file.suffix == ".py"):
        with suppress(OSError, ValueError, SyntaxError):
            nodes = (node for node in ast.walk(ast.parse(file.read_bytes())) if not getattr(node, "level", 0))
            modules.update(module for node in nodes for module in _imported_by(node))
    return modules


def _names_in(file: Path) -> frozenset[str]:
    if not file.is_file() or file.stat().st_size > _LONGEST_SCRIPT:
        return frozenset()
    if file.suffix == ".py":
        return _names_in_python(file.read_bytes())
    with file.open("rb") as script:
        if script.read(2) != b"#!" and file.suffix != ".sh":
            return frozenset()
        words = _WORD.findall(script.read().decode(errors="replace").partition("\n")[2])
    return frozenset(name for word in words for name in word.split("/"))


def _imported_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom) and node.module:
        return [node.module.partition(".")[0]]
    is_import = isinstance(node, ast.Import | ast.ImportFrom)  # the second is `from . import name`
    return [alias.name.partition(".")[0] for alias in getattr(node, "names", ())] if is_import else []


def _imported_dynamically_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", "")) in _DYNAMIC_IMPORTS:
        name = node.args[0] if node.args else None
        if isinstance(name, ast.Constant) and isinstance(name.value, str):
            return [name.value.lstrip(".").partition(".")[0]]
        return [_ANY_MODULE]
    return []


@lru_cache(maxsize=256)
def _names_in_python(source: bytes) -> frozenset[str]:
    names: set[str] = set()
    for node in ast.walk(ast.parse(source)):
        for module in (*_imported_by(node), *_imported_dynamically_by(node)):
            names |= {module, _ANY_MODULE if module in _LOADERS_OF_ANY_MODULE else f"{module}.py"}
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.add(node.value.removeprefix("./").lstrip("/").partition("/")[0])
    return frozenset(names)
