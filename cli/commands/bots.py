from inspect import Parameter
from typing import Any

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.options import option_parameters
from pokerdojo.bots.loading.registry import built_in_bots
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, print_table, say


def command(as_json: options.JsonOption = False) -> None:
    """List the built-in bots and their options."""
    bots = [_describe(name, bot) for name, bot in built_in_bots().items()]
    if as_json:
        print_json({"bots": bots})
        return
    rows = [[bot["name"], bot["summary"], " ".join(f"{k}={v}" for k, v in bot["options"].items())] for bot in bots]
    print_table(["bot", "plays", "options"], rows, text_columns=3)
    say("\nOptions follow a colon: baker-ta:alpha=0.7,beta=0.9")
    say("A bot may also be a trained file, mybot.py:Class, exec:PROGRAM, or open.")


def _describe(name: str, bot: type[Bot]) -> dict[str, Any]:
    defaults = {
        key: "" if parameter.default in (None, Parameter.empty) else str(parameter.default)
        for key, parameter in option_parameters(bot).items()
    }
    summary = " ".join((bot.__doc__ or "").partition("\n\n")[0].split())
    return {"name": name, "summary": summary, "options": defaults}
