"""`pokerdojo solve`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from pokerdojo.analysis.solving import description
from pokerdojo.analysis.solving.result import SolvedSpot, SolveInterrupted
from pokerdojo.analysis.solving.solve import DEFAULT_ACCURACY, DEFAULT_BETS, DEFAULT_ITERATIONS, solve
from pokerdojo.bots.blocks import Paragraph
from pokerdojo.cli import options
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.terminal import print_json, progress_display, say


def command(
    *,
    board: Annotated[str, Option("--board", metavar="CARDS", help="The flop, turn or river so far: Ks9h5d2c.")],
    oop: Annotated[
        str, Option("--oop", metavar="RANGE", help="The range that acts first, such as 'QQ+,AKs,A5s:0.5', 15% or all.")
    ],
    ip: Annotated[str, Option("--ip", metavar="RANGE", help="The range that acts last.")],
    pot: Annotated[int, Option("--pot", metavar="CHIPS", help="The chips in the pot.")],
    stack: Annotated[
        int | None, Option("--stack", metavar="CHIPS", help="What each player has behind. --game gives a default.")
    ] = None,
    bets: Annotated[
        str,
        Option("--bets", metavar="SIZES", help="Percentages of the pot: 50,100,allin. By round: '75; flop: 33'."),
    ] = DEFAULT_BETS,
    raises: Annotated[
        str | None,
        Option("--raises", metavar="SIZES", help="Such as 100,allin or 2.5x or none. By default, the sizes of --bets."),
    ] = None,
    accuracy: Annotated[
        float, Option("--accuracy", metavar="PERCENT", help="The exploitability to reach, in percent of the pot.")
    ] = DEFAULT_ACCURACY,
    iterations: Annotated[
        int, Option("--iterations", metavar="N", help="Stop after this many, even short of the accuracy.")
    ] = DEFAULT_ITERATIONS,
    line: Annotated[
        str, Option("--line", metavar="LINE", help="Show a later decision: 'check, bet 500, call, 7h' or 'x b50%'.")
    ] = "",
    game: Annotated[
        str | None,
        Option(
            "--game", metavar="GAME", help="A game file or name, to set limit betting, the deck or the minimum bet."
        ),
    ] = None,
    threads: Annotated[int | None, Option("--threads", metavar="N", help="By default, one a core.")] = None,
    out: Annotated[
        Path | None, Option("--out", metavar="FILE.html", help="Write a page on which to click through the round.")
    ] = None,
    overwrite: options.OverwriteOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Solve a heads-up flop, turn or river between two ranges."""
    try:
        with progress_display() as listener:
            result = solve(
                board,
                oop,
                ip,
                pot=pot,
                stack=stack,
                bets=bets,
                raises=raises,
                accuracy=accuracy,
                iterations=iterations,
                game=game,
                line=line,
                out=out,
                overwrite=overwrite,
                threads=threads,
                listener=listener,
            )
    except SolveInterrupted as interrupt:
        say("Interrupted. This is the best solution so far.", "yellow", errors=True)
        _print(interrupt.result, out, as_json=as_json)
        raise
    _print(result, out, as_json=as_json)


def _print(result: SolvedSpot, out: Path | None, *, as_json: bool) -> None:
    if as_json:
        print_json(result.to_json())
    else:
        accuracy = Paragraph(description.accuracy_in_words(result), "plain" if result.converged else "warning")
        print_blocks([description.value_table(result), accuracy, *description.decision_blocks(result.decision)])
    if out:
        say(f"Wrote {out}.", errors=as_json)
