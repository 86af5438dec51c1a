"""Lays out `--help`: the usage line, and the commands or options under headings.

Typer's own plain layout ignores help panels, cuts the summaries of commands short, and shows Python's types. Its Rich
layout leaves too narrow a column for the help of options.
"""

import re
from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand, TyperGroup

_MOST_OPTIONS_IN_ONE_LIST = 16
_WIDEST_NAME = 26
_OWN_OPTIONS = "Options"
_SHARED_OPTIONS = {
    "Game": "--game --stack --blinds --ante",
    "Faults and limits": "--on-fault --timeout --startup-timeout --time-per-hand --memory --wrap",
    "Output": "--out --resume --overwrite --report --luck --aivat --json --csv --mqtt",
    "Running": "--in-process --workers --pin --listen --cluster",
}
"""The headings under which a command with many options lists those that other commands have too."""
_HEADING_OF = {flag: heading for heading, flags in _SHARED_OPTIONS.items() for flag in flags.split()}
_TYPE_NAME = re.compile(r"(?:<(int|str)[a-z ]*>|(INTEGER)(?: RANGE)?)$")
_NOTES = re.compile(r"  \\?\[([^\[\]]*)\]$")  # typer 0.16 escapes the bracket even in plain text
_BOUNDS = re.compile(r"(?:[\d.]+<=?)?x[<>]=?[\d.]+")


class HelpCommand(TyperCommand):
    """A command whose help groups its options."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [parameter for parameter in self.params if parameter.param_type_name == "argument"]
        return ["[OPTIONS]", *(_name(each) if each.required else f"[{_name(each)}]" for each in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        parameters = self.get_params(ctx)
        is_long = len(parameters) > _MOST_OPTIONS_IN_ONE_LIST
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], _OWN_OPTIONS: []}
        shared: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _SHARED_OPTIONS}
        for parameter in parameters:
            if not (record := parameter.get_help_record(ctx)):
                continue
            flags, text = record[0], _without_bounds(record[1])
            if parameter.param_type_name == "argument":
                sections["Arguments"].append((_name(parameter), text))
                continue
            row = _TYPE_NAME.sub(lambda found: "TEXT" if found[1] == "str" else "N", flags), text
            if panel := _panel(parameter):
                sections.setdefault(panel, []).append(row)
            elif is_long and not parameter.required and (heading := _HEADING_OF.get(max(parameter.opts, key=len))):
                shared[heading].append(row)
            else:
                sections[_OWN_OPTIONS].append(row)
        _write_sections(formatter, [*sections.items(), *shared.items()])


class HelpGroup(TyperGroup):
    """A group whose help gives the whole summary of each command, under the heading of its help panel."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for name in self.list_commands(ctx):
            if command := self.get_command(ctx, name):
                summary = (command.help or "").partition("\n\n")[0]
                sections.setdefault(_panel(command) or "Commands", []).append((name, summary))
        _write_sections(formatter, sections.items())


def _name(argument: Any) -> str:
    return str(argument.metavar or argument.name.upper()).strip("[]")


def _panel(item: Any) -> str:
    panel = getattr(item, "rich_help_panel", None)
    return panel if isinstance(panel, str) else ""


def _without_bounds(text: str) -> str:
    """Typer ends a help text with notes such as `[default: 8; x>=0]`. Errors state the bounds when they matter."""
    if not (found := _NOTES.search(text)):
        return text
    notes = "; ".join(note for note in found[1].split("; ") if not _BOUNDS.fullmatch(note))
    return text[: found.start()] + (f"  [{notes}]" if notes else "")


def _write_sections(formatter: Any, sections: Iterable[tuple[str, list[tuple[str, str]]]]) -> None:
    filled = [(heading, rows) for heading, rows in sections if rows]
    # One width for all the sections keeps their second columns in line. A longer name gets a line of its own.
    width = max((len(name) for _, rows in filled for name, _ in rows if len(name) <= _WIDEST_NAME), default=0)
    for heading, rows in filled:
        with formatter.section(heading):
            formatter.write_dl([(name.ljust(width), text) for name, text in rows], col_max=width)
