"""Lets a flag take several values, as in `--against a b`."""

from typing import Any

from typer.core import TyperCommand


def command_with_lists(flags: set[str]) -> type[TyperCommand]:
    """A kind of command in which each of these flags takes all the words up to the next flag."""

    class Command(TyperCommand):
        def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
            return super().parse_args(ctx, _repeat_flags(args, flags))

    return Command


def _repeat_flags(words: list[str], lists: set[str]) -> list[str]:
    """`--against a b` becomes `--against a --against b`, which is how the parser takes several values."""
    repeated: list[str] = []
    flag = None
    for word in words:
        if word.startswith("-"):
            flag = name if (name := word.partition("=")[0]) in lists else None
        elif flag and repeated[-1] != flag:
            repeated.append(flag)
        repeated.append(word)
    return repeated
