"""Splits the text of a bot's spec into its parts. Paths may hold `=` and `:`, so files that exist decide."""

import os
import re
from pathlib import Path

_FILE = re.compile(r"(.+?\.[A-Za-z]+)(?::(.*))?", re.DOTALL)


def split_label(text: str) -> tuple[str, str]:
    """The label, which may be empty, and the rest. A label holds no `:`.

    The label is the shortest that leaves an existing file. If there is none, it ends at the last `=`.
    """
    starts = [0, *(found.end() for found in re.finditer("=", text.partition(":")[0]))]
    start = next((start for start in starts if _existing_file(text[start:])), None)
    if start is None:
        # A folder such as `runs/lr=0.1` is no label, even if the file in it is missing.
        start = next((start for start in starts if _is_in_existing_folder(text[start:])), starts[-1])
    return text[: max(start - 1, 0)], text[start:]


def split_file(text: str) -> tuple[Path, str] | None:
    """The file that `FILE[:REST]` names, whether or not it exists, and the rest. None if the text names no file."""
    name, found = text.partition(":")[0], _FILE.fullmatch(text)
    file = _existing_file(text) or (found[1] if found and ("." in name or "/" in name) else None)
    return (Path(file).expanduser().absolute(), text[len(file) + 1 :]) if file else None


def split_class(rest: str) -> tuple[str, str]:
    """The class's name and the options in `[Class][:key=value,...]`. Either may be empty."""
    name, _, options = rest.partition(":")
    return ("", rest) if "=" in name else (name, options)


def _existing_file(text: str) -> str | None:
    """The longest start of `text` that ends at a `:` or at its end, and is the path of a file with a suffix."""
    ends = [len(text), *(found.start() for found in reversed(list(re.finditer(":", text))))]
    paths = (text[:end] for end in ends if Path(text[:end]).suffix)
    # Unlike `Path`'s methods, these two accept a name that is too long or has an unknown user.
    return next((path for path in paths if os.path.isfile(os.path.expanduser(path))), None)  # noqa: PTH111, PTH113


def _is_in_existing_folder(text: str) -> bool:
    folder = text.partition(":")[0].rpartition("/")[0]
    return "=" in folder and os.access(folder, os.F_OK)
