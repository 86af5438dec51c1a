"""Plays a strategy that `train cfr` solved."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, cast

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.clock import time_left
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError, InputWarning

if TYPE_CHECKING:
    from pokerdojo.engine_c.solving.blueprint.search import Searcher
    from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
    from pokerdojo.engine_c.solving.solution import Solution

_ROUNDS_SEARCHED = {"river": 1, "turn": 2}
_USUAL_ITERATIONS, _MOST_ITERATIONS = 40, 100_000


class Cfr(TrainedBot):
    """Approximates an equilibrium, by counterfactual regret minimisation."""

    kind = "cfr"
    revision = 2
    search, iterations = "auto", _USUAL_ITERATIONS  # for a subclass with options of its own

    def __init__(
        self, search: Literal["auto", "none", "river", "turn"] = "auto", iterations: int = _USUAL_ITERATIONS
    ) -> None:
        """Set how a heads-up no-limit blueprint searches.

        Args:
            search: The round from which it re-solves the hand. By default, the turn.
            iterations: The effort of each solve on the turn. One on the river gets three times as many.
        """
        if not 1 <= iterations <= _MOST_ITERATIONS:
            raise InputError(f"iterations must be from 1 to {_MOST_ITERATIONS:,}, not {iterations}")
        self.search, self.iterations = search, iterations

    def suits(self, trained_for: Game, game: Game) -> bool:
        """The size of a chip may differ. So may the stacks in no-limit, and in limit those that no hand can use up."""
        return _in_big_blinds(trained_for, game.big_blind) == _in_big_blinds(game, trained_for.big_blind)

    def cannot_play(self, game: Game) -> str | None:
        if reason := super().cannot_play(game):
            return reason
        file = self.file_for(game)
        if self.search in _ROUNDS_SEARCHED and (reason := self._why_no_search(game, self.search)):
            return f"search={self.search} is not possible: {reason}"
        trained, here = (min(each.stacks) / max(each.big_blind, 1) for each in (file.game, game))
        if game.no_limit and trained != here:
            notice = f"cfr was trained for stacks of {trained:g} big blinds, and is weaker with {here:g}"
            warnings.warn(
                f"{notice}; `pokerdojo train cfr --game GAME` trains it for those", InputWarning, stacklevel=1
            )
        return None

    def why_not_trainable(self, game: Game) -> str | None:
        from pokerdojo.bots.strategies.cfr.plan import plan_for

        try:
            plan_for(game)
        except InputError as error:
            return str(error)
        return None

    def _stored(self, game: Game) -> "Solution | Blueprint":
        from pokerdojo.bots.strategies.cfr.files import strategy_in

        return strategy_in(self.file_for(game))

    def _why_no_search(self, game: Game, search: str) -> str | None:
        from pokerdojo.engine_c.solving.blueprint.search import why_no_search

        if "blueprint" not in self.file_for(game).data:
            return "search improves on a blueprint from Monte Carlo CFR, and this game was solved without one"
        return why_no_search(game, game.rounds - _ROUNDS_SEARCHED[search])

    def _searcher(self, game: Game) -> "Searcher | None":
        if not game.no_limit or self.search == "none":
            return None
        from pokerdojo.engine_c.solving.blueprint.search import Searcher, SearchSettings

        wanted = ["turn", "river"] if self.search == "auto" else [self.search]
        if not (search := next((each for each in wanted if not self._why_no_search(game, each)), None)):
            return None
        settings = SearchSettings(game.rounds - _ROUNDS_SEARCHED[search], self.iterations, lambda: time_left().call)
        return Searcher(cast("Blueprint", self._stored(game)), game, settings)

    def make_policy(self, game: Game) -> Policy:
        return (self._searcher(game) or self._stored(game)).policy()

    def describe(self) -> Iterator[Block]:
        from pokerdojo.bots.strategies.cfr.description import describe_strategy

        return describe_strategy(self, self._stored(self.game), self._searcher(self.game))

    def explain(self, view: View) -> Iterator[Block]:
        from pokerdojo.bots.strategies.cfr.description import explain_decision

        return explain_decision(self._stored(self.game), self._searcher(self.game), view)


def _in_big_blinds(game: Game, scale: int) -> tuple[object, ...]:
    """All that matters of a game, with its amounts multiplied by the big blind of the one it is compared with."""
    most = game.big_blind + sum(size * count for size, count in zip(game.raise_sizes, game.max_raises, strict=True))
    usable = [min(stack - ante, most) for stack, ante in zip(game.stacks, game.antes, strict=True)]
    amounts = [scale * amount for amount in (*game.antes, *game.raise_sizes, *usable)]
    chipless = replace(game, blinds=(0,) * game.players, raise_sizes=(0,) * game.rounds, stacks=(), antes=())
    blinds = [scale * blind for blind in game.blinds]
    return (chipless, blinds) if game.no_limit else (chipless, blinds, amounts)


BOTS = {"cfr": Cfr}
