"""Runs the steps, each on a fresh process."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.compliance.steps import STEPS, Limits, NotApplicableError
from pokerdojo.dealer.compliance.trial import trial_of
from pokerdojo.dealer.config import MatchConfig, check_bots
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError

DEFAULT_HANDS = 200
DEFAULT_TIMEOUT = 10.0
DEFAULT_DEADLINE = 1.0


class StepResult(NamedTuple):
    """`detail` says what happened. For a failure, `advice` says what to mend, and `output` is the program's last."""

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
    """The result of each step, as it is reached. The arguments are those of `pokerdojo check`."""
    spec, config = parse_spec(bot), MatchConfig(load_game(game), hands, seed=1, timeout=timeout)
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
