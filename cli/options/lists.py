"""Lets a flag take several values, as in `--against a b`."""

from typing import Any

from pokerdojo.cli.display.help import HelpCommand


def command_with_lists(flags: set[str]) -> type[HelpCommand]:
    """A kind of command in which each of these flags takes all the words up to the next flag."""

    class Command(HelpCommand):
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
