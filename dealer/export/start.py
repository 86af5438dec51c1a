"""Starts an exported bot. It is copied into the entry, and must get as far as its check on any Python 3."""

import json
import os
import platform
import runpy
import sys
from pathlib import Path


def this_platform() -> "dict[str, str]":
    libc, version = platform.libc_ver()
    python = f"{platform.python_implementation()} {sys.version_info[0]}.{sys.version_info[1]}"
    return {
        "python": python,
        "system": f"{platform.system()} {platform.machine()}",
        "libc": f"{libc} {version}".strip(),
    }


def describe(fit: "dict[str, str]") -> str:
    return f"{fit['python']} on {fit['system']}" + (f" with {fit['libc']}" if fit["libc"] else "")


def main() -> None:
    here = Path(__file__).resolve().parent
    entry = json.loads((here / "entry.json").read_text("utf-8"))
    ours, theirs = entry["fits"], this_platform()
    misfit = f"This entry fits {describe(ours)}, but this is {describe(theirs)}."
    if ours["system"] != theirs["system"]:
        sys.exit(f"{misfit} Export it again on such a machine.")
    if ours["python"] != theirs["python"]:
        sys.exit(f"{misfit} Put {ours['python']} on the PATH or name it in PYTHON, or export the entry again.")
    sys.path.insert(0, str(here / "lib"))
    try:
        import pokerdojo.engine_c  # noqa: F401 (an older C library shows only here)
    except ImportError as error:
        sys.exit(f"{misfit} Export it again on such a machine. ({error})")
    given = sys.argv[1:]
    for index, word in enumerate(given):  # the user's paths count from the user's folder
        if word.startswith("--log="):
            given[index] = f"--log={Path(word[6:]).absolute()}"
        elif index and given[index - 1] == "--log":
            given[index] = str(Path(word).absolute())
    os.chdir(here / "bot")
    sys.argv[1:] = ["connect", entry["bot"], "--game", str(here / entry["game"]), *entry["options"], *given]
    runpy.run_module("pokerdojo.cli", run_name="__main__")


if __name__ == "__main__":
    main()
