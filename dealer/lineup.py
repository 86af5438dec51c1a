"""Turns the bots that the user named into the players of a run, and says what the user should know about them."""

from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from os import PathLike

from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_spec, parse_specs
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.entries.roster import read_roster
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.stakes import split_stakes
from pokerdojo.runtime.errors import InputError

_GUESSABLE_SEEDS = 2**80


def as_list(bots: BotLike | Sequence[BotLike]) -> list[BotLike]:
    """One bot, or several."""
    return list(bots) if isinstance(bots, Sequence) and not isinstance(bots, str) else [bots]


def with_roster(bots: Sequence[BotLike], roster: str | PathLike[str] | None) -> list[BotSpec]:
    """The roster's entries and then `bots`, with distinct labels."""
    named = parse_specs(bots)
    return named if roster is None else parse_specs([*read_roster(roster), *named])


def fill_seats(named: Sequence[BotSpec], field: BotLike | Sequence[BotLike], seats: int) -> list[BotSpec]:
    """`named`, followed by the bots of `field` in turn for as long as any of the `seats` is empty."""
    fillers = [parse_spec(bot) for bot in as_list(field)]
    return parse_specs([*named, *islice(cycle(fillers), max(seats - len(named), 0))])


def check_lineup(bots: Sequence[BotSpec], config: MatchConfig) -> None:
    """Refuse bots that cannot be run in the way that `config` asks."""
    if not config.in_process:
        return
    if any(bot.entry for bot in bots):
        raise InputError("each entry of a roster needs a process and a folder of its own; leave out --in-process")
    if program := next((bot for bot in bots if not bot.factory), None):
        raise InputError(f"{program.text} plays only over sockets; leave out --in-process")


def lineup_warnings(bots: Sequence[BotSpec], config: MatchConfig) -> Iterator[str]:
    """What may make the run other than the user expects."""
    yield from outside_program_warnings(bots, config.game)
    if config.secure_deal and config.seed < _GUESSABLE_SEEDS:
        yield "warning: a bot can guess so short a seed, and then knows every card; leave out --seed for a real contest"
    if config.secure_deal and config.in_process and any(bot.runs_user_code for bot in bots):
        yield "warning: in process, a bot can read the seed from the dealer's memory; leave out --in-process to hide it"
    if (config.wrapper or config.budgets.memory) and any(bot.is_open for bot in bots):
        yield "warning: --wrap and --memory do not apply to an open seat, whose program pokerdojo does not start"


def outside_program_warnings(bots: Sequence[BotSpec], game: Game) -> Iterator[str]:
    """The ACPC protocol does not tell a client its game, so only Python bots learn of other stakes."""
    changes = [f"--{option}" for option in split_stakes(game.name)[1]]
    if any(game.antes) and "--ante" not in changes:
        changes.append("the antes")
    outside = [bot.label for bot in bots if bot.is_outside_program]
    if changes and outside:
        advice = f"`pokerdojo games {game.name}` prints the game's file"
        advice += ", but the ACPC's format has no antes" if any(game.antes) else ""
        told = "the ACPC protocol does not tell a program its game"
        yield f"warning: {told}, so {', '.join(outside)} cannot know of {' or '.join(changes)}; {advice}"
