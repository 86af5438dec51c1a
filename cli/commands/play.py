from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import say
from pokerdojo.cli.human.human_player import HumanPlayer
from pokerdojo.cli.human.keys import single_keys
from pokerdojo.dealer.exhibition import fill_table, play_exhibition
from pokerdojo.dealer.lineup import outside_program_warnings
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.play.policy import PythonPolicy
from pokerdojo.protocol.games import DEFAULT_GAME, load_game
from pokerdojo.protocol.stakes import with_stakes
from pokerdojo.runtime.files.writing import dated_path, refuse_overwrite
from pokerdojo.runtime.seeds import choose_seed, derive_seed


def command(
    bots: Annotated[list[str], Argument(metavar="BOT...", help="Your opponents, repeated until the table is full.")],
    game: options.GameOption = DEFAULT_GAME,
    stack: options.StackOption = None,
    blinds: options.BlindsOption = None,
    ante: options.AnteOption = None,
    coach: Annotated[
        str | None, Option(metavar="BOT", help="Show what this bot would do; for a `.fft` file, by which rule.")
    ] = None,
    hands: Annotated[int | None, Option(min=1, help="Stop after this many. By default, when you quit.")] = None,
    seed: options.SeedOption = None,
    log: options.LogOption = None,
    no_log: options.NoLogOption = False,
    overwrite: options.OverwriteOption = False,
) -> None:
    """Play against any bot yourself, in the terminal."""
    rules, seed = with_stakes(load_game(game), stack=stack, blinds=blinds, ante=ante), choose_seed(seed)
    seated = fill_table(bots, rules)
    for warning in outside_program_warnings(seated, rules):
        say(warning, "yellow", errors=True)
    adviser = parse_spec(coach).player(rules, derive_seed(seed, "coach")) if coach else None
    path = None if no_log else log or dated_path("play", ".log")
    if path and not overwrite:
        refuse_overwrite(path)
    human = HumanPlayer([bot.label for bot in seated], adviser)
    with single_keys(), suppress(KeyboardInterrupt):
        play_exhibition(PythonPolicy(rules, human.act, human.observe), seated, hands or MAX_HANDS, seed, path)
    say(f"\nAfter {human.hands:,} hand{'s' * (human.hands != 1)} your score is {human.chips:+,.10g} chips.", "bold")
    if path and human.hands:
        say(f"To go over them: pokerdojo report {path}")
