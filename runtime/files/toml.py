"""Parses users' TOML in time and memory that are proportional to its size.

`tomllib` stores every prefix of a dotted key, so a key of n parts costs n squared, and it recurses on nested values.
Every TOML reader therefore goes through `parse_toml`, which refuses both before `tomllib` sees them.

`tomllib` is also slow, and a PHH file may hold a million hands. Documents whose lines all have the plain form that
programs write, `key = value`, are therefore read without it.
"""

import json
import re
import tomllib
from datetime import time
from functools import lru_cache
from typing import Any

from pokerdojo.runtime.errors import InputError

MOST_KEY_PARTS = 16
MOST_NESTING = 16

# Closing quotes are optional, so that an unclosed string is scanned once and not again from each later quote.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\[^\n])*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MOST_KEY_PARTS}}}")
_BRACKET = re.compile(r"[\[\]{}]")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_CURLY_QUOTE = re.compile("[\u2018\u2019\u201c\u201d]")
_UNQUOTED_TEXT = re.compile(r"=[ \t]*+(?!(?:true|false|inf|nan)\b)[A-Za-z]")
_NUMBER = r"-?(?:(?:0|[1-9][0-9]{0,17}+)(?:\.[0-9]{1,20}+)?+|inf)"
_UNESCAPED = r'"[^"\\\x00-\x1f\x7f]*+"'
_NUMBERS = re.compile(rf"\[{_NUMBER}(?:, {_NUMBER})*+\]|{_NUMBER}")
_LIKE_JSON = re.compile(rf"true|false|{_UNESCAPED}|\[{_UNESCAPED}(?:, {_UNESCAPED})*+\]")
_TIME = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]")
_decode_json = json.JSONDecoder().raw_decode
_LONGEST_CACHED_LINE = 56


class TomlError(InputError):
    """Text that is not TOML, or is past a limit. `cause` says what is wrong, and `line`, from 1, says where."""

    def __init__(self, cause: str, line: int = 1) -> None:
        super().__init__(f"line {line}: {cause}")
        self.cause, self.line = cause, line


def parse_toml(text: str) -> dict[str, Any]:
    """Parse a TOML document.

    Args:
        text: The document.

    Returns:
        The top-level table.

    Raises:
        TomlError: The text is not TOML, a key or a table header has more than `MOST_KEY_PARTS` parts, or values are
            nested more than `MOST_NESTING` deep.
    """
    if (table := _parse_plain_lines(text)) is not None:
        return table
    _check_limits(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        place = _PLACE.search(str(error))
        line = 1 if not place else int(place[1]) if place[1] else text.rstrip().count("\n") + 1
        cause = _PLACE.sub("", str(error))[:80]
        advice = _advice(cause, text.split("\n", line)[line - 1])
        raise TomlError(f"this is not TOML ({cause}){advice}", line) from None


def _advice(cause: str, line: str) -> str:
    """How to correct the usual mistakes in a line that was typed or pasted, which `tomllib` only calls invalid."""
    bare = _STRING_OR_COMMENT.sub("", line)
    if "\N{NO-BREAK SPACE}" in bare:
        return "; replace its no-break space with a plain space"
    if _CURLY_QUOTE.search(bare):
        return "; replace its curly quotes with straight ones"
    if "\\" in line and cause.startswith(("Unescaped", "Invalid hex")):
        return "; write / in a path, or put text that has a backslash in single quotes"
    if _UNQUOTED_TEXT.search(bare):
        return '; put text in quotes, as in key = "text", and write true and false in lower case'
    return ""


def _check_limits(text: str) -> None:
    # Each string becomes one letter, as it may be a part of a key. Its line ends are kept for the line numbers.
    bare = _STRING_OR_COMMENT.sub(lambda found: "s" + "\n" * found[0].count("\n"), text)
    if key := _LONG_KEY.search(bare):
        raise TomlError(f"a dotted key has more than {MOST_KEY_PARTS} parts", bare.count("\n", 0, key.start()) + 1)
    depth = 0
    for bracket in _BRACKET.finditer(bare):
        depth = depth + 1 if bracket[0] in "[{" else max(depth - 1, 0)
        if depth > MOST_NESTING:
            line = bare.count("\n", 0, bracket.start()) + 1
            raise TomlError(f"arrays or tables are nested more than {MOST_NESTING} deep", line)


def open_string_after(opening: str, line: str) -> str:
    """Track multi-line strings through a document, one line at a time.

    Args:
        opening: The three quotes of the string that is open before this line, or nothing.
        line: The line, without its end.

    Returns:
        The three quotes of the string that is open after it, or nothing.
    """
    if "'''" not in line and '"""' not in line:
        return opening
    text = f"{opening}{line}\n"  # only an open string can match the line end
    return next((token[0][:3] for token in _STRING_OR_COMMENT.finditer(text) if token.end() == len(text)), "")


def _parse_plain_lines(text: str) -> dict[str, Any] | None:
    """The document's table, or None if a line is not plain or a key is repeated."""
    table: dict[str, Any] = {}
    for line in text.split("\n"):
        if line:
            item = _parse_short_line(line) if len(line) <= _LONGEST_CACHED_LINE else _parse_plain_line(line)
            if item is None or item[0] in table:
                return None
            key, value = item
            table[key] = value.copy() if type(value) is list else value  # the cache keeps the original
    return table


def _parse_plain_line(line: str) -> tuple[str, Any] | None:
    key, _, value = line.partition(" = ")
    if not (key.isascii() and key.isidentifier()):
        return None
    if value[:2] == "['":
        items = value[2:-2].split("', '")
        is_plain = value[-2:] == "']" and value.count("'") == 2 * len(items) and value.isprintable()
        return (key, items) if is_plain else None
    if value[:1] == "[" and value[-1] == "]" and not value[1:-1].strip("0123456789., "):
        try:  # such an array means the same in JSON, if it is valid there
            return key, _decode_json(value)[0]
        except ValueError:
            return None
    if _NUMBERS.fullmatch(value):
        return key, _decode_json(value.replace("inf", "Infinity"))[0]
    if value[:1] == "'" == value[-1:] and value.count("'") == 2 and value.isprintable():
        return key, value[1:-1]
    if _TIME.fullmatch(value):
        return key, time.fromisoformat(value)
    return (key, _decode_json(value)[0]) if _LIKE_JSON.fullmatch(value) else None


_parse_short_line = lru_cache(maxsize=4096)(_parse_plain_line)
