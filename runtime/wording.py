"""Counts, choices and durations as they are written in messages."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    """Such as `1 hand` or `2,000 hands`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def one_of(choices: Iterable[object]) -> str:
    """Such as `3, 4 or 5`."""
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}" if others else last


def duration(seconds: float) -> str:
    """Such as `12.5 s`, `40 minutes` or `2.2 hours`."""
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:.1f} hours"
