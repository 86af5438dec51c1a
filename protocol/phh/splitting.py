"""Finds the text of each hand in a PHH file, so that a damaged hand spoils no other."""

import re
from collections.abc import Iterable, Iterator

from pokerdojo.protocol.histories.text import LONGEST_HAND, HandText, HandTooLongError
from pokerdojo.runtime.files.toml import open_string_after

_HEADING = re.compile(r"\s*\[(?:\[[^\[\],=]+\]|[^\[\],=]+)\]\s*(#.*)?")
_USER_TABLE = re.compile(r"[\[.]\s*[\"']?_")
_CUT_HEADING = re.compile(r"\s*\[\w*")
_FIELD = re.compile(r"\s*[\"']?\w+[\"']?\s*=")
_BEFORE_BRACKET = re.compile(r"\n(?=[^\S\n]*\[)")


def split_phh(blocks: Iterable[str]) -> Iterator[HandText]:
    """The text of each hand, from its first field. A title above the first hand is skipped."""
    lines: list[str] = []
    number, start, size, heading = 1, 0, 0, 0
    open_string, in_user_table = "", False
    for block in blocks:
        has_long_strings = open_string or "'''" in block or '"""' in block
        text = block.removesuffix("\n")
        for piece in text.split("\n") if has_long_strings else _pieces(text):
            line, number = number, number + 1 + piece.count("\n")
            if not open_string and piece.lstrip()[:1] == "[":
                if _HEADING.fullmatch(piece) or _CUT_HEADING.fullmatch(block):
                    # A table such as [1._notes] is a user's own field of the hand above it.
                    in_user_table = bool(lines and _USER_TABLE.search(piece))
                    if not in_user_table:
                        if lines:
                            yield HandText(start, "\n".join(lines))
                        lines, size, heading = [], 0, line
                    continue
            elif open_string and piece.startswith("variant") and lines and _HEADING.fullmatch(lines[-1]):
                # The string was never closed, and has run into the next hand.
                yield HandText(start, "\n".join(lines[:-1]))
                lines, size, open_string = [], 0, ""
            if (size := size + len(piece) + 1) > LONGEST_HAND:
                raise HandTooLongError(line)
            if lines or (start and piece.lstrip()[:1] not in "#") or _FIELD.match(piece):
                start = start if lines else line
                if has_long_strings:
                    open_string = open_string_after(open_string, piece)
                if not in_user_table:
                    lines.append(piece)
    if lines or heading:
        yield HandText(start if lines else heading, "\n".join(lines))


def _pieces(text: str) -> Iterator[str]:
    """The lines of `text`. For speed, a hand that opens in the usual way comes as one piece."""
    for section in _BEFORE_BRACKET.split(text):
        first, newline, rest = section.partition("\n")
        yield first
        if rest.startswith("variant ="):
            yield rest
        elif newline:
            yield from rest.split("\n")
