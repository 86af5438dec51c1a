"""Builds the typer application from the modules in `cli.commands`."""

from importlib import import_module
from typing import Annotated

import typer

from pokerdojo.cli import commands
from pokerdojo.cli.display.help import HelpGroup
from pokerdojo.cli.options.lists import command_with_lists
from pokerdojo.cli.options.remote_options import with_remote_options
from pokerdojo.runtime.errors import InputError, unknown_name

_WIDEST_HELP = 120
_SECTIONS = {
    "Play": ["match", "league", "tournament", "play"],
    "Analyse": ["stats", "hands", "replay", "report", "convert", "exploit", "equity", "solve"],
    "Train": ["train", "study"],
    "Deploy": ["connect", "slumbot", "dealer", "check", "export", "watch"],
    "Look up": ["bots", "games", "show", "fetch"],
}


class _InOrderOfSections(HelpGroup):
    """Lists the commands in the order of `_SECTIONS`. By default, typer puts those with sub-commands last."""

    def list_commands(self, ctx: object) -> list[str]:
        return [name for names in _SECTIONS.values() for name in names if name in self.commands]


def application(arguments: list[str]) -> typer.Typer:
    """The app for this command line. It imports only the command asked for, since some are slow to import."""
    sections = {name: title for title, names in _SECTIONS.items() for name in names}
    asked = arguments[0] if arguments and not arguments[0].startswith("-") else None
    if asked is not None and asked not in sections:
        raise InputError(unknown_name("command", asked, sections))
    app = typer.Typer(
        cls=_InOrderOfSections,
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": _WIDEST_HELP},
    )
    for name in [asked] if asked else sections:
        module = import_module(f"{commands.__name__}.{name}")
        command, kind = module.command, command_with_lists(getattr(module, "LIST_FLAGS", set()))
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=sections[name])
        else:
            app.command(name, cls=kind, rich_help_panel=sections[name])(with_remote_options(name, command))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"pokerdojo {version('pokerdojo')}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Train poker bots, match them in duplicate over the ACPC protocol, and trust the result."""
