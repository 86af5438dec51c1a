"""The lines of other people's ACPC logs that are not hands, and the game that a log without a header was played in."""

import re
from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records, StateReader
from pokerdojo.protocol.games import GAMES

STATE_LINE = re.compile(rb"^[ \t]*state[ \t]*:.*\n?", re.IGNORECASE | re.MULTILINE)
_HEADER = re.compile(r"#\s*name/game/hands/seed\b(.*)", re.IGNORECASE)
_SCORE = re.compile(r"score\s*:([^:]*):(.*)", re.IGNORECASE)
_COMMENT = re.compile(r"\s#")
_LEAST_FIT = 0.75
"""The fraction of a log's first hands that must be valid in a game for the log to be taken as that game's."""


class Header(NamedTuple):
    """A log's first line. Spaces in the match's name or the game's path are ambiguous, so each reading is listed."""

    match: str
    game_paths: list[str]


def parse_header(line: str) -> Header | None:
    found = _HEADER.match(line)
    if not found:
        return None
    words = found[1].split()[:40]
    for _ in ("seed", "hands"):
        if words and words[-1].lstrip("-").isdigit():
            words.pop()
    paths = [" ".join(words[start:]).replace("\\", "/") for start in range(1, len(words))]
    return Header(words[0] if words else "", paths)


def parse_score(line: str) -> list[tuple[str, float]] | None:
    """Each seat's name and total, or None if this is not a whole SCORE line."""
    found = _SCORE.fullmatch(_COMMENT.split(line, maxsplit=1)[0])
    if not found:
        return None
    try:
        return list(zip(map(str.strip, found[2].split("|")), map(float, found[1].split("|")), strict=True))
    except ValueError:
        return None


def built_in_name(game: Game) -> str | None:
    return next((name for name, built_in in GAMES.items() if built_in == game), None)


def recognise_game(state_lines: list[bytes]) -> Game | None:
    """The built-in game in which these hands are legal and have their recorded values, allowing for a few odd ones."""
    text = b"".join(state_lines)

    def fit(game: Game) -> int:
        parts = (part for part in StateReader(text, game) if isinstance(part, Records))
        return sum(int((part.replayable & ~part.misvalued).sum()) for part in parts)

    best = max(GAMES.values(), key=fit)
    return best if fit(best) >= max(1, int(_LEAST_FIT * len(state_lines))) else None
