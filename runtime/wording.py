"""Counts and durations as they are written in messages."""


def counted(count: int, noun: str) -> str:
    """Such as `1 hand` or `2,000 hands`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    """Such as `12.5 s`, `40 minutes` or `2.2 hours`."""
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:.1f} hours"
