"""Parses users' TOML in time and memory that are proportional to its size.

`tomllib` stores every prefix of a dotted key, so a key of n parts costs n squared, and it recurses on nested values.
Every TOML reader therefore goes through `parse_toml`, which refuses both before `tomllib` sees them.
"""

import re
import tomllib
from collections.abc import Callable
from typing import Any

from pokerdojo.runtime.errors import InputError

MOST_KEY_PARTS = 16
MOST_NESTING = 16

# Closing quotes are optional, so that an unclosed string is scanned once and not again from each later quote.
STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\[^\n])*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MOST_KEY_PARTS}}}")
_BRACKET = re.compile(r"[\[\]{}]")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")


class TomlError(InputError):
    """Text that is not TOML, or is past a limit. `cause` says what is wrong, and `line`, from 1, says where."""

    def __init__(self, cause: str, line: int = 1) -> None:
        super().__init__(f"line {line}: {cause}")
        self.cause, self.line = cause, line


def parse_toml(text: str, parse_float: Callable[[str], Any] = float) -> dict[str, Any]:
    """Parse a TOML document.

    Args:
        text: The document.
        parse_float: Turns the text of each float into its value.

    Returns:
        The top-level table.

    Raises:
        TomlError: The text is not TOML, a key or a table header has more than `MOST_KEY_PARTS` parts, or values are
            nested more than `MOST_NESTING` deep.
    """
    _check_limits(text)
    try:
        return tomllib.loads(text, parse_float=parse_float)
    except (ValueError, ArithmeticError) as error:
        place = _PLACE.search(str(error))
        line = 1 if not place else int(place[1]) if place[1] else text.rstrip().count("\n") + 1
        raise TomlError(f"this is not TOML ({_PLACE.sub('', str(error))[:80]})", line) from None


def _check_limits(text: str) -> None:
    # Each string becomes one letter, as it may be a part of a key. Its line ends are kept for the line numbers.
    bare = STRING_OR_COMMENT.sub(lambda found: "s" + "\n" * found[0].count("\n"), text)
    if key := _LONG_KEY.search(bare):
        raise TomlError(f"a dotted key has more than {MOST_KEY_PARTS} parts", bare.count("\n", 0, key.start()) + 1)
    depth = 0
    for bracket in _BRACKET.finditer(bare):
        depth = depth + 1 if bracket[0] in "[{" else max(depth - 1, 0)
        if depth > MOST_NESTING:
            line = bare.count("\n", 0, bracket.start()) + 1
            raise TomlError(f"arrays or tables are nested more than {MOST_NESTING} deep", line)
