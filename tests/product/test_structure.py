"""Rules that import-linter cannot check: the layers of C includes, class names and private members."""

import ast
import re
import tomllib
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LINTER = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
C_SOURCE = ROOT / "engine_c" / "src"

ENGINE_HANDLES = {"_struct", "_betting", "_view", "_snapshot", "_deal", "_game"}
"""The C structs behind the engine's wrappers, and a state's own `Game`. Any part of the engine may use them."""
STANDARD = {"_asdict", "_replace", "_fields", "_field_defaults", "_make", "_exit", "_getframe"}
"""Documented members of the standard library, whose underscore only avoids a clash of names."""


def engine_layers():
    """The height of each folder. Files at the top of `src`, such as `random.h`, are below all of them."""
    (contract,) = [one for one in LINTER["contracts"] if one.get("containers") == ["pokerdojo.engine_c"]]
    return {name.strip(): height for height, names in enumerate(contract["layers"][::-1]) for name in names.split("|")}


def upward_includes(path, text):
    layers = engine_layers()
    own = path.parts[0] if len(path.parts) > 1 else "native"
    for included in re.findall(r'^\s*#\s*include "(.+)"', text, re.MULTILINE):
        other = included.split("/")[0] if "/" in included else "native"
        if (
            not (C_SOURCE / included).is_file()
            or other not in layers
            or (other != own and layers[other] >= layers[own])
        ):
            yield f"{path} includes {included}"


def test_c_includes_only_point_down():
    files = [(path.relative_to(C_SOURCE), path.read_text()) for path in C_SOURCE.rglob("*.[ch]")]
    assert files and [fault for file in files for fault in upward_includes(*file)] == []


def test_the_check_of_includes_finds_each_kind_of_fault():
    text = '#include "play/policy.h"\n#include "../play/policy.h"\n#include "cards/cards.h"\n#include "random.h"'
    assert len(list(upward_includes(Path("game/view.h"), text))) == 2
    assert list(upward_includes(Path("solving/walk.c"), '#include "statistics/style.h"'))


def source_files():
    folders = [ROOT / name.removeprefix("pokerdojo.") for name in LINTER["root_packages"]]
    return {path.relative_to(ROOT): path.read_text() for folder in folders for path in folder.rglob("*.py")}


def test_no_two_classes_share_a_name():
    places = defaultdict(list)
    for path, text in source_files().items():
        for name in re.findall(r"^class (\w+)", text, re.MULTILINE):
            places[name].append(str(path))
    assert places and {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in STANDARD


def private_uses(sources):
    """Uses of another object's private member, or imports of a private name, from outside the defining folder."""
    trees, defined = {path: ast.parse(text) for path, text in sources.items()}, defaultdict(set)
    for path, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
                defined[path.parent].add(node.name)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined[path.parent].add(node.id)
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and is_own(node):
                defined[path.parent].add(node.attr)
    for path, tree in trees.items():
        allowed = defined[path.parent] | (ENGINE_HANDLES if path.parts[0] == "engine_c" else set())
        package = ".".join(["pokerdojo", *path.parent.parts])
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and is_private(node.attr) and not is_own(node):
                if node.attr not in allowed:
                    yield f"{path}:{node.lineno} uses {node.attr}"
            elif isinstance(node, ast.ImportFrom) and (node.module or "").rpartition(".")[0] != package:
                yield from (f"{path}:{node.lineno} imports {one.name}" for one in node.names if is_private(one.name))


def is_own(attribute):
    return ast.unparse(attribute.value) in ("self", "cls", "super()")


@pytest.mark.slow
def test_no_package_uses_the_private_members_of_another():
    sources = source_files()
    assert sources and list(private_uses(sources)) == []


def test_the_check_of_private_members_finds_each_kind_of_fault():
    sources = {
        Path("engine_c/game/view.py"): "class View:\n    def _hold(self): self._view = 1",
        Path("engine_c/play/policy.py"): "view._view\nview._hold()",
        Path("bots/player.py"): "view._view\nfrom pokerdojo.engine_c.game.view import _VIEW",
    }
    assert sorted(private_uses(sources)) == [
        "bots/player.py:1 uses _view",
        "bots/player.py:2 imports _VIEW",
        "engine_c/play/policy.py:2 uses _hold",
    ]
