"""The base class of the bots that move all in or fold."""

from collections.abc import Iterator
from functools import cached_property

from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.bot import NativeBot
from pokerdojo.bots.strategies.pushfold.charts import FACTOR_NAMES, chart_block
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.pushfold import PushStrategy
from pokerdojo.protocol.games import SIT_AND_GO, is_no_limit_holdem


class PushBot(NativeBot):
    """Moves all in or folds, and checks when folding would be free."""

    def make_strategy(self, game: Game) -> PushStrategy:
        raise NotImplementedError

    @cached_property
    def strategy(self) -> PushStrategy:
        return self.make_strategy(self.game)

    def cannot_play(self, game: Game) -> str | None:
        return None if is_no_limit_holdem(game) else "it moves all in or folds, so it needs no-limit hold'em"

    def usual_game(self, preferred: Game) -> Game:
        return SIT_AND_GO

    def make_policy(self, game: Game) -> Policy:
        return self.make_strategy(game).policy(game)

    def explain(self, view: View) -> Iterator[Block]:
        if view.round:
            yield "After the flop it moves all in with a hand strength of at least 0.85, a rule designed here."
            return
        asked = dict.fromkeys(axis.factor for lookup in self.strategy.lookups for axis in lookup.axes)
        yield Table(["factor", "value"], [[FACTOR_NAMES[factor], f"{factor.measure(view):.3g}"] for factor in asked])
        yield chart_block("The chart for this decision", self.strategy.chart_for(view))
