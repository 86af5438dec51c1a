"""The compiled library. Only this package imports it; everything else uses the typed wrappers."""

from importlib import import_module
from typing import Any

_engine = import_module("pokerdojo.engine_c._engine")
ffi: Any = _engine.ffi
lib: Any = _engine.lib
