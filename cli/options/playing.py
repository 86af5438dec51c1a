"""The options and the closing messages that `match`, `league` and `tournament` share."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import WITH_AIVAT, PlayerResult
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.faults import print_reproduction
from pokerdojo.cli.display.terminal import say
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.review import Review
from pokerdojo.dealer.runner.tables import thinking_table
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.files.writing import WriteError


class FaultChoice(StrEnum):
    STOP = "stop"
    RESTART = "restart"
    FOLD = "fold"


_BOTS = Argument(
    metavar="BOT...",
    help="Each is `[LABEL=]SPEC`: a built-in bot with `:key=value` options, a trained file, `mybot.py:Class`, "
    "`exec:PROGRAM`, or `open`.",
    show_default=False,
)
BotsArgument = Annotated[list[str], _BOTS]
OptionalBotsArgument = Annotated[list[str] | None, _BOTS]
RosterOption = Annotated[
    Path | None,
    Option("--roster", metavar="DIR|FILE.toml", help="Seat these entries, each in a fresh copy of its own files."),
]
FieldOption = Annotated[
    list[str] | None, Option("--field", metavar="BOT", help="Fills the empty seats. Given again, the bots take turns.")
]
SecureDealOption = Annotated[
    bool | None,
    Option(
        "--secure-deal/--no-secure-deal",
        help="Deal from ChaCha20, so that no bot can predict the cards. By default, only with `--roster`.",
    ),
]
StartupTimeoutOption = Annotated[
    float | None, Option("--startup-timeout", metavar="SECONDS", help="For a bot to start. By default, `--timeout`.")
]
TimePerHandOption = Annotated[
    float | None,
    Option("--time-per-hand", metavar="SECONDS", help="A bot's time for a hand, on average over a seating."),
]
MemoryOption = Annotated[
    str | None, Option("--memory", metavar="SIZE", help="The resident memory that each bot may use, such as 500MB.")
]
WrapOption = Annotated[
    str | None,
    Option("--wrap", metavar="COMMAND", help="Start each bot through this sandbox. `{folder}` is its working copy."),
]
OutOption = Annotated[Path | None, Option("--out", metavar="DIR", help="Write the logs and a report into this folder.")]
InProcessOption = Annotated[bool, Option("--in-process", help="Play the same hands without sockets, much faster.")]
DuplicateOption = Annotated[bool, Option("--duplicate/--no-duplicate", help="Play each deal in every seating.")]
RepeatsOption = Annotated[
    int,
    Option(
        "--repeats",
        metavar="K",
        help="Play K duplicate matches, with fresh bots and fresh deals. Use it to measure a bot that adapts.",
    ),
]
OnFaultOption = Annotated[
    FaultChoice, Option("--on-fault", help="When a bot fails: stop its match, restart it, or fold its other hands.")
]
TimeoutOption = Annotated[float, Option("--timeout", metavar="SECONDS", help="For each reply, and for a bot to start.")]
PinOption = Annotated[bool, Option("--pin/--no-pin", help="Keep a seating on one core. Turn off for threaded bots.")]
ListenOption = Annotated[str, Option("--listen", metavar="ADDRESS", help="Where `open` seats listen.")]
ReportOption = Annotated[bool, Option("--report/--no-report", help="With `--out`, also write report.html.")]
LuckOption = Annotated[
    bool | None,
    Option("--luck/--no-luck", help="Also adjust for luck. By default, with a report or up to 200,000 hands in all."),
]
AivatOption = Annotated[
    bool, Option("--aivat", help="Also estimate by AIVAT, which needs far fewer hands if a bot's strategy is known.")
]
_HANDS_ADJUSTED_UNASKED = 200_000


def luck_for(
    asked: bool | None, game: str, tables: int, hands: int | None, duplicate: bool, repeats: int
) -> bool | None:
    """The `luck` argument for a match or league, where None leaves it to the presence of a report.

    Adjusting for luck takes far longer than playing in process, so only a short run is adjusted without being asked.
    """
    if asked is not None or hands is None:
        return asked
    config = MatchConfig(load_game(game), hands, 0, duplicate, repeats=repeats)
    return tables * config.hands_per_table <= _HANDS_ADJUSTED_UNASKED or None


@contextmanager
def resumable(out: Path | None) -> Iterator[None]:
    """Tell the user that an interruption or a full disk has lost nothing."""
    try:
        yield
    except (KeyboardInterrupt, WriteError) as error:
        if out and (out / "run.json").exists():
            advice = f"The hands played so far are in {out}. Add --resume to the same command to go on."
            if isinstance(error, WriteError):
                error.add_note(advice)
            else:
                say(advice, errors=True)
        raise


def print_interval_basis(players: Sequence[PlayerResult], caveats: Sequence[str]) -> None:
    """Say what the intervals cover, where that is not simply the luck of independent deals."""
    for caveat in caveats:
        say(caveat, "yellow")
    if any(player.rate.over_matches for player in players):
        say("Intervals are over matches where a bot may adapt. A fixed bot can declare `adapts = False`.", "dim")


def print_troubles(faults: Sequence[Fault], warnings: Mapping[str, int]) -> None:
    """Print each bot's first fault, and the number of its replies that had to be corrected."""
    for name in dict.fromkeys(fault.player for fault in faults):
        first, *more = (fault for fault in faults if fault.player == name)
        say(f"Fault: {first.in_words}." + (f" It failed {len(more) + 1} times in all." if more else ""), "yellow")
        print_reproduction(first.note, first.log)
    for name, count in warnings.items():
        say(f"The dealer corrected or skipped {count:,} of the replies of {name}.", "yellow")


def print_thinking(thinking: Mapping[str, ThinkingTime]) -> None:
    if thinking:
        print_blocks([thinking_table(thinking), ""])


def seed_line(seed: int, secure_deal: bool) -> str:
    return f"seed {seed}" + (", with --secure-deal" if secure_deal else "")


def reduced_rates(review: Review) -> dict[str, dict[str, Estimate]]:
    """By column heading, each player's win rate under each method of variance reduction that was used."""
    return {heading: rates for heading, rates in (("luck-adjusted", review.adjusted), ("AIVAT", review.aivat)) if rates}


def print_review(review: Review, headline: str) -> None:
    if review.adjusted_verdict and review.adjusted_verdict != headline:
        say(f"Adjusted for luck: {review.adjusted_verdict}")
    if review.aivat_verdict and not headline.startswith(WITH_AIVAT):
        say(WITH_AIVAT + review.aivat_verdict)
    if review.report:
        say(f"The report is {review.report}.", "dim")
