"""Runs the steps, each on a fresh process."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.budgets import Budgets
from pokerdojo.dealer.compliance.steps import STEPS, Limits, NotApplicableError
from pokerdojo.dealer.compliance.trial import trial_of
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.inspection import check_bots
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError

DEFAULT_HANDS = 200
DEFAULT_TIMEOUT = 10.0
DEFAULT_DEADLINE = 1.0


class StepResult(NamedTuple):
    """`detail` says what happened. After a failure, `advice` says what to correct, and `output` has the last lines
    that the program printed.
    """

    number: int
    name: str
    outcome: Literal["passed", "failed", "skipped"]
    detail: str = ""
    advice: str = ""
    output: str = ""

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


def check_bot(
    bot: BotLike,
    *,
    game: GameLike = DEFAULT_GAME,
    hands: int = DEFAULT_HANDS,
    timeout: float = DEFAULT_TIMEOUT,
    deadline: float = DEFAULT_DEADLINE,
) -> Iterator[StepResult]:
    """Check that a program speaks the ACPC protocol correctly. It is started afresh for each step.

    Args:
        bot: Usually `"exec:PROGRAM"`. Any other bot is checked through pokerdojo's own client.
        game: The game to check it in: a `Game`, a built-in game's name, or a game definition file.
        hands: About how many hands the longer steps play.
        timeout: The seconds that it has to connect, and for each reply.
        deadline: The most seconds for one move that pass the step on timing.

    Yields:
        Each step's result, as soon as it is known. Steps after a failed essential one are skipped.

    Raises:
        InputError: An argument is wrong, or the bot cannot play this game.
    """
    spec, config = parse_spec(bot), MatchConfig(load_game(game), hands, seed=1, budgets=Budgets(timeout))
    if not (spec.factory or spec.command):
        raise InputError("check starts the program afresh for each step, so it cannot take an open seat; use exec:")
    if not deadline > 0:
        raise InputError(f"the deadline must be a number of seconds above zero, not {deadline}")
    check_bots([spec], config)
    blocked_by = 0
    for number, step in enumerate(STEPS, 1):
        if blocked_by:
            yield StepResult(number, step.name, "skipped", f"step {blocked_by} must pass first")
            continue
        try:
            with trial_of(spec, config) as trial:
                result = StepResult(number, step.name, "passed", step.run(trial, Limits(hands, deadline)) or "")
        except NotApplicableError as reason:
            result = StepResult(number, step.name, "skipped", str(reason))
        except BotError as error:
            result = StepResult(number, step.name, "failed", f"It {error}", step.advice, error.details)
            blocked_by = number * step.essential
        yield result
