"""The errors that the command line shows as a message, never as a traceback."""

from collections.abc import Iterable


class PokerdojoError(Exception):
    """Something went wrong that the user can understand and correct from the message alone."""

    exit_status = 1


class InputError(PokerdojoError, ValueError):
    """An argument, option or file is wrong."""


class InputWarning(UserWarning):
    """An input was accepted, but may not mean what its author intended."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    """A message that suggests the nearest known name, or else lists them."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in known}
    completions = [candidate for candidate in by_lower_case if name and candidate.startswith(name.lower())]
    if nearest := completions if len(completions) == 1 else get_close_matches(name.lower(), by_lower_case, 1, 0.5):
        return f"unknown {kind} {name!r}; did you mean {by_lower_case[nearest[0]]!r}?"
    choices = f"choose from {', '.join(by_lower_case.values())}" if by_lower_case else "there are none"
    return f"unknown {kind} {name!r}; {choices}"


def printable(text: str) -> str:
    """`text` with control characters spelt out, so that a user's name or output cannot command the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\n\t" else c.encode("unicode_escape").decode() for c in text)
