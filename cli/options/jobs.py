"""Makes a sub-command of each training method or study, with flags for the options that it declares."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.cli.display.help import HelpGroup
from pokerdojo.cli.display.terminal import say
from pokerdojo.cli.options import OverwriteOption, ResumeOption, SeedOption, WorkersOption
from pokerdojo.cli.options.lists import command_with_lists
from pokerdojo.cli.options.remote_options import with_remote_options
from pokerdojo.engine_c.game.game import Game
from pokerdojo.training.core.job import Role, find_job, job_names
from pokerdojo.training.core.options import REQUIRED, OptionSpec, plain, read_config
from pokerdojo.training.core.studies import Study

_METAVARS = {int: "N", float: "X", Path: "PATH", Game: "GAME", BotSpec: "BOT", str: "TEXT"}
_SEED = OptionSpec("seed", int, None, "")
_ConfigOption = Annotated[
    Path | None, typer.Option("--config", metavar="FILE.toml", help="Read options from a file. Flags override it.")
]


def job_group(role: Role, help: str, make_command: Callable[[Any], Any]) -> typer.Typer:
    """A command whose sub-commands are imported only when asked for."""

    class Jobs(HelpGroup):
        def list_commands(self, ctx: Any) -> list[str]:
            return job_names(role)

        def get_command(self, ctx: Any, cmd_name: str) -> Any:
            return make_command(find_job(role, cmd_name))

    return typer.Typer(cls=Jobs, help=help, no_args_is_help=True, subcommand_metavar="NAME ...")


def report_interrupt(interrupt: KeyboardInterrupt) -> None:
    """Tell the user what was saved. `train` and `study` note that on the exception once they have begun."""
    say(
        " ".join(getattr(interrupt, "__notes__", ["Interrupted at the start; nothing was saved."])),
        "yellow",
        errors=True,
    )


def shared_flag(name: str, annotation: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def job_command(job: Any, declared: list[OptionSpec], flags: list[inspect.Parameter], run: Callable[..., None]) -> Any:
    """The sub-command for one method or study.

    `run` is called with `flags`, the flags that every job has, and those of the `declared` options that the user gave.
    """

    def callback(config: Path | None, **values: Any) -> None:
        given = {name: value for name, value in values.items() if value is not None and value != []}
        run(**(read_config(config, [*declared, _SEED]) if config else {}) | given)

    parameters = [
        *flags,
        shared_flag("seed", SeedOption, None),
        shared_flag("config", _ConfigOption, None),
        shared_flag("workers", WorkersOption, None),
        shared_flag("resume", ResumeOption, False),
        shared_flag("overwrite", OverwriteOption, False),
        *(_parameter(option, f"Options of {job.name}") for option in declared),
    ]
    vars(callback)["__signature__"] = inspect.Signature(parameters)
    callback.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    kind = command_with_lists({option.flag for option in declared if option.many})
    verb = "study" if issubclass(job, Study) else "train"
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(job.name, cls=kind, help=inspect.getdoc(job))(with_remote_options(f"{verb}-{job.name}", callback))
    return typer.main.get_command(app)


def _parameter(option: OptionSpec, panel: str) -> inspect.Parameter:
    """The typer parameter for an option. Its default is None, so that an omitted flag does not override `--config`."""
    kind: Any = option.kind if option.kind in (bool, int, float) else str
    default = plain(option.default)
    shown = " ".join(map(str, default)) if isinstance(default, list) else str(default)
    shown = shown.lower() if kind is bool else shown
    note = " Required." if default is REQUIRED else f" By default `{shown}`." if default is not None and shown else ""
    choices = f" One of {', '.join(f'`{choice}`' for choice in option.choices)}." if option.choices else ""
    settings: dict[str, Any] = {"help": option.help + choices + note, "show_default": False}
    dots = "..." if option.many else ""
    if option.positional:
        details = typer.Argument(metavar=option.flag + dots, **settings)
    elif kind is bool:
        details = typer.Option(f"{option.flag}/--no-{option.flag[2:]}", rich_help_panel=panel, **settings)
    else:
        metavar = _METAVARS.get(option.kind, "NAME") + dots
        details = typer.Option(option.flag, metavar=metavar, rich_help_panel=panel, **settings)
    return shared_flag(option.name, Annotated[(list[kind] if option.many else kind) | None, details], None)
