"""Baker and Cowling's Bayesian player, as Bonson et al. (2016) adapted it to hold'em."""

from collections.abc import Iterator

from pokerdojo.bots.blocks import ACTIONS, Block, Heading, Table
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.strategies import baker
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies import rule_based
from pokerdojo.engine_c.strategies.bayes import BayesPolicy, Likelihoods
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive

STYLES = tuple(baker.BOTS)


class Bayes(TrainedBot):
    """Infers which of Baker's four styles it faces, and plays the thresholds that win the most from that style.

    After each hand it updates a posterior over the styles by Bayes' rule, from the actions seen. It never forgets.
    """

    kind = "bayes"
    adapts = True
    policy: BayesPolicy

    def suits(self, trained_for: Game, game: Game) -> bool:
        return game.players == 2

    def why_not_trainable(self, game: Game) -> str | None:
        return "bayes plays against one opponent"

    def make_policy(self, game: Game) -> BayesPolicy:
        return BayesPolicy(game, *_counters_and_likelihoods(self.file_for(game).data, game))

    @property
    def belief(self) -> dict[str, float]:
        """The posterior probability of each style, given the hands seen so far."""
        return dict(zip(STYLES, self.policy.belief, strict=True))

    def describe(self) -> Iterator[Block]:
        yield Heading("Each style's action probabilities, and the counter-strategy's thresholds")
        yield "It raises with a hand strength of at least beta, and calls with at least alpha."
        yield style_table(self.file_for(self.game).data)

    def explain(self, view: View) -> Iterator[Block]:
        most_probable = self.policy.most_probable
        alpha, beta = _rows(self.file_for(self.game).data, "thresholds", 2)[most_probable]
        yield (
            f"The most probable style is {STYLES[most_probable]}, at {self.policy.belief[most_probable]:.0%}. So it"
            f" calls from a hand strength of {alpha:g} and raises from {beta:g}. This hand has {view.strength():.3f}."
        )


def style_table(data: Archive) -> Table:
    styles = zip(STYLES, _rows(data, "likelihoods", len(ACTIONS)), _rows(data, "thresholds", 2), strict=True)
    rows = [
        [
            style,
            *(f"{probability:.3f}" for probability in probabilities),
            *(f"{threshold:.2f}" for threshold in thresholds),
        ]
        for style, probabilities, thresholds in styles
    ]
    return Table(["style", *ACTIONS, "alpha", "beta"], rows)


def _counters_and_likelihoods(data: Archive, game: Game) -> tuple[list[Policy], Likelihoods]:
    counters = [rule_based.baker(game, alpha, beta) for alpha, beta in _rows(data, "thresholds", 2)]
    probabilities = _rows(data, "likelihoods", len(ACTIONS))
    try:
        return counters, Likelihoods([probabilities] * len(STYLES))
    except InputError as error:
        raise data.damaged(str(error)) from None


def _rows(data: Archive, name: str, width: int) -> list[list[float]]:
    """Stored as JSON values, so that the bot starts without numpy."""
    rows = data.value(name, list)
    valid = (isinstance(row, list) and len(row) == width and all(map(_is_probability, row)) for row in rows)
    if len(rows) != len(STYLES) or not all(valid):
        raise data.damaged(f"{name!r} should have {width} numbers from 0 to 1 for each of {len(STYLES)} styles")
    return rows


def _is_probability(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value <= 1


BOTS = {"bayes": Bayes}
