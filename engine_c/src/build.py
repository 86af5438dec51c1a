"""Describes the engine to cffi: every C file under this folder, and the marked part of every header.

A header shows Python the declarations between its lines `/* python: begin */` and `/* python: end */`.
"""

import re
from graphlib import TopologicalSorter
from pathlib import Path

from cffi import FFI

SOURCE = Path("engine_c/src")  # setuptools runs from the project's root and refuses absolute paths
EXPORTED = re.compile(r"/\* python: begin \*/(.*?)/\* python: end \*/", re.DOTALL)
INCLUDED = re.compile(r'^#include "(.+)"', re.MULTILINE)
CALLBACKS = re.compile(r"/\* python: callback (.*?) \*/", re.DOTALL)
# Without contraction into fused multiply-adds, a seed gives the same bits on every processor.
FLAGS = ["-std=c11", "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden"]

headers = {path.relative_to(SOURCE).as_posix(): path.read_text("utf-8") for path in sorted(SOURCE.rglob("*.h"))}
in_order = TopologicalSorter({name: INCLUDED.findall(text) for name, text in headers.items()}).static_order()
public = [name for name in in_order if EXPORTED.search(headers[name])]

builder = FFI()
for name in public:
    builder.cdef("\n".join(EXPORTED.findall(headers[name])))
    builder.cdef("\n".join(f'extern "Python" {declaration};' for declaration in CALLBACKS.findall(headers[name])))
builder.set_source(
    "pokerdojo.engine_c._engine",
    "\n".join(f'#include "{name}"' for name in public),
    sources=[path.as_posix() for path in sorted(SOURCE.rglob("*.c"))],
    depends=[(SOURCE / name).as_posix() for name in headers],
    include_dirs=[SOURCE.as_posix()],
    libraries=["m"],
    extra_compile_args=FLAGS,
)
