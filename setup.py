"""Installs each top-level folder under the one namespace `pokerdojo`, and compiles the engine."""

import os
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import setup
from setuptools.command.build_ext import build_ext

LAYERS = ["analysis", "bots", "cli", "dealer", "engine_c", "protocol", "runtime", "training"]
# The engine uses only Python's stable ABI, so its wheel also installs on later versions. Free-threaded builds lack it.
STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED") and "cp{}{}".format(*sys.version_info)


def packages_in(layer: str) -> list[str]:
    return sorted(".".join(("pokerdojo", *marker.parent.parts)) for marker in Path(layer).rglob("__init__.py"))


class BuildOnAllCores(build_ext):
    """setuptools builds extensions side by side, but the files of one extension in turn."""

    def build_extensions(self) -> None:
        in_turn = self.compiler.compile

        def side_by_side(sources: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return list(pool.map(lambda source: in_turn([source], **options)[0], sources))

        self.compiler.compile = side_by_side
        super().build_extensions()


setup(
    cmdclass={"build_ext": BuildOnAllCores},
    package_dir={f"pokerdojo.{layer}": layer for layer in LAYERS},
    packages=[package for layer in LAYERS for package in packages_in(layer)],
    package_data={"": ["py.typed", "data/*", "data/*/*"]},
    include_package_data=False,
    options={"bdist_wheel": {"py_limited_api": STABLE_ABI}},
    cffi_modules=["engine_c/src/build.py:builder"],
)
