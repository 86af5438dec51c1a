"""Plays a strategy that `train cfr` solved."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

if TYPE_CHECKING:
    from pokerdojo.engine_c.solving.solution import Solution


class Cfr(TrainedBot):
    """Plays close to equilibrium: a strategy solved by counterfactual regret minimisation."""

    kind = "cfr"
    revision = 2

    def suits(self, trained_for: Game, game: Game) -> bool:
        """The size of a chip may differ, and in limit so may stacks that no hand can use up."""
        return _in_big_blinds(trained_for, game.big_blind) == _in_big_blinds(game, trained_for.big_blind)

    def why_not_trainable(self, game: Game) -> str | None:
        from pokerdojo.bots.strategies.cfr.plan import plan_for

        try:
            plan_for(game)
        except InputError as error:
            return str(error)
        return None

    def _solution(self, game: Game) -> "Solution":
        from pokerdojo.bots.strategies.cfr.files import solution_in

        return solution_in(self.file_for(game))

    def make_policy(self, game: Game) -> Policy:
        return self._solution(game).policy()

    def describe(self) -> Iterator[Block]:
        from pokerdojo.bots.strategies.cfr.description import describe_solution

        return describe_solution(self, self._solution(self.game))

    def explain(self, view: View) -> Iterator[Block]:
        from pokerdojo.bots.strategies.cfr.description import explain_decision

        return explain_decision(self._solution(self.game), view)


def _in_big_blinds(game: Game, scale: int) -> tuple[object, ...]:
    """All that matters of a game, with its amounts multiplied by the big blind of the one it is compared with."""
    most = game.big_blind + sum(size * count for size, count in zip(game.raise_sizes, game.max_raises, strict=True))
    behind = [stack - ante for stack, ante in zip(game.stacks, game.antes, strict=True)]
    usable = behind if game.no_limit else [min(chips, most) for chips in behind]
    amounts = [scale * amount for amount in (*game.blinds, *game.antes, *game.raise_sizes, *usable)]
    chipless = replace(game, blinds=(0,) * game.players, raise_sizes=(0,) * game.rounds, stacks=(), antes=())
    return chipless, amounts


BOTS = {"cfr": Cfr}
