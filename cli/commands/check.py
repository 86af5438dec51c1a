from textwrap import indent
from typing import Annotated

from typer import Argument, Exit, Option

from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, say
from pokerdojo.dealer.compliance.check import DEFAULT_DEADLINE, DEFAULT_HANDS, DEFAULT_TIMEOUT, StepResult, check_bot
from pokerdojo.protocol.games import DEFAULT_GAME

_STYLES = {"passed": "green", "failed": "bold red", "skipped": "dim"}


def command(
    bot: Annotated[str, Argument(help="`exec:PROGRAM`, or any other bot.")],
    game: options.GameOption = DEFAULT_GAME,
    hands: Annotated[int, Option(help="Hands in the longest step.")] = DEFAULT_HANDS,
    timeout: Annotated[float, Option(metavar="SECONDS", help="When to give up on a silent bot.")] = DEFAULT_TIMEOUT,
    deadline: Annotated[float, Option(metavar="SECONDS", help="The most that a move may take.")] = DEFAULT_DEADLINE,
    as_json: options.JsonOption = False,
) -> None:
    """Take a program through the ACPC protocol step by step, and say what to fix."""
    results = []
    for result in check_bot(bot, game=game, hands=hands, timeout=timeout, deadline=deadline):
        results.append(result)
        if not as_json:
            _print(result)
    failed = [str(result.number) for result in results if result.outcome == "failed"]
    if as_json:
        print_json({"passed": not failed, "steps": [result.to_json() for result in results]})
    elif failed:
        say(f"\nIt failed step{'s' * (len(failed) > 1)} {', '.join(failed)}.", "bold")
    else:
        say("\nIt is ready for any ACPC dealer of this game.", "bold")
    raise Exit(1 if failed else 0)


def _print(result: StepResult) -> None:
    remark = f" ({result.detail})" if result.detail and result.outcome != "failed" else ""
    say(f"{result.number:2}. {result.name:26} {result.outcome}{remark}", _STYLES[result.outcome])
    if result.outcome == "failed":
        output = f"\nIts output ends:\n{indent(result.output, '  ')}" if result.output else ""
        say(indent(f"{result.detail}.\n{result.advice}{output}", "    "))
