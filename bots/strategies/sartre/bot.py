"""The SARTRE bot (Rubin and Watson 2009), which repeats the actions of the most similar recorded decisions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy

if TYPE_CHECKING:
    from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
    from pokerdojo.engine_c.strategies.sartre.retrieval import CaseIndex

Reuse = Literal["probabilistic", "majority", "best-outcome"]
DEFAULT_REUSE: Reuse = "majority"


class Sartre(TrainedBot):
    """A clone: it recalls the most similar decisions of the player whose logs it learnt from.

    With similarity=exact it is the player of the paper, which uses only cases with the same betting, hand category and
    board texture, draws from their actions, and checks or calls if there are none.
    """

    kind = "sartre"
    revision = 2

    def __init__(self, similarity: Literal["graded", "exact"] = "graded", reuse: Reuse | None = None) -> None:
        self.similarity = similarity
        self.reuse = reuse or ("probabilistic" if similarity == "exact" else DEFAULT_REUSE)

    def suits(self, trained_for: Game, game: Game) -> bool:
        from pokerdojo.engine_c.strategies.sartre.cases import are_equivalent

        return are_equivalent(trained_for, game) and game.players <= trained_for.players

    def why_not_trainable(self, game: Game) -> str | None:
        return None

    def _case_base(self, game: Game) -> "CaseBase":
        from pokerdojo.bots.strategies.sartre.files import case_base_in

        return case_base_in(self.file_for(game))

    def _indexes(self, game: Game) -> "list[CaseIndex]":
        base = self._case_base(game)
        return base.exact if self.similarity == "exact" else base.graded

    def make_policy(self, game: Game) -> Policy:
        from pokerdojo.engine_c.strategies.sartre.retrieval import policy_of

        return policy_of(game, self._indexes(game), self.reuse)

    def describe(self) -> Iterator[Block]:
        from pokerdojo.bots.strategies.sartre.description import describe_case_base

        base, indexes = self._case_base(self.game), self._indexes(self.game)
        yield from describe_case_base(base, indexes, graded=self.similarity == "graded")
        yield from probed_strategy(self)

    def explain(self, view: View) -> Iterator[Block]:
        from pokerdojo.bots.strategies.sartre.description import explain_decision

        index = self._indexes(self.game)[view.round]
        return explain_decision(index, view, self.reuse, graded=self.similarity == "graded")


BOTS = {"sartre": Sartre}
