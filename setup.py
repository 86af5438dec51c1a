"""Installs each top-level folder under the one namespace `pokerdojo`, and compiles the engine."""

from pathlib import Path

from setuptools import setup

LAYERS = ["analysis", "bots", "cli", "dealer", "engine_c", "protocol", "runtime", "training"]


def packages_in(layer: str) -> list[str]:
    return sorted(".".join(("pokerdojo", *marker.parent.parts)) for marker in Path(layer).rglob("__init__.py"))


setup(
    package_dir={f"pokerdojo.{layer}": layer for layer in LAYERS},
    packages=[package for layer in LAYERS for package in packages_in(layer)],
    package_data={"": ["py.typed", "data/*", "data/*/*"]},
    include_package_data=False,
    cffi_modules=["engine_c/src/build.py:builder"],
)
