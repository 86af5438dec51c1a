"""`pokerdojo train bayes`: fits the two parts of the Bayesian player (Bonson et al. 2016).

1. Counter-strategies. Every pair of thresholds alpha <= beta on a grid plays the same deals against each of Baker's
four styles, and the pair that wins most is that style's counter-strategy. `_chips` holds the totals, with shape
(styles, grid points).
2. Likelihoods. P(action | style) is the style's action frequency against its counter-strategy, with add-one smoothing.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies import baker
from pokerdojo.bots.strategies.bayes import STYLES, style_table
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import check_heads_up_limit_holdem
from pokerdojo.engine_c.play.cached_deals import CachedDeals, action_counts, duel
from pokerdojo.engine_c.strategies import rule_based
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.sbb.deals import PAIRINGS, Dealing, deal_layouts
from pokerdojo.training.sbb.sessions import mbb

_DEALS_PER_STEP = 4500
_DEALS_FOR_LIKELIHOODS = 45_000
_FIGURES = [f"{style.replace('-', '_')}_mbb" for style in STYLES]

Thresholds = tuple[float, float]


class BayesOptions(Options):
    game: Game = option(DEFAULT_GAME, "Heads-up limit hold'em, at any stakes.")
    deals: Dealing = option("natural", "Equal numbers of weak, intermediate and strong hands, or natural frequencies.")
    steps: int = option(20, "Thresholds from 0 to 1 are tried in this many steps.", least=1, most=100)

    def check(self) -> None:
        check_heads_up_limit_holdem(self.game)


class BayesTrainer(Trainer[BayesOptions]):
    """Tune the Bayesian player: find the thresholds that win most from each Baker style, and count its actions."""

    name = "bayes"
    unit = "hands"
    default_count = 90_000
    panels = (Panel("mbb per hand, of the best thresholds", _FIGURES),)

    def start(self) -> None:
        steps = self.options.steps
        self._grid = list(combinations_with_replacement([step / steps for step in range(steps + 1)], 2))
        self._chips = np.zeros((len(STYLES), len(self._grid)))

    def stride(self, done: int) -> int:
        return _DEALS_PER_STEP - done % _DEALS_PER_STEP

    def advance(self, done: int, count: int) -> Figures:
        step, first = divmod(done, _DEALS_PER_STEP)
        deals = self._deals(_DEALS_PER_STEP, "tuning", step)[np.arange(first, first + count)]
        self._chips += list(self.workers.map(partial(_winnings, self.options.game, self._grid, deals), STYLES))
        return dict(zip(_FIGURES, mbb(self.options.game, self._chips.max(axis=1) / (done + count)), strict=True))

    def _deals(self, count: int, *purpose: str | int) -> CachedDeals:
        return CachedDeals.of(
            deal_layouts(count // PAIRINGS, self.options.deals, self.rng(*purpose)), with_potential=False
        )

    def state(self) -> Mapping[str, Any]:
        return {"chips": self._chips}

    def restore(self, state: Archive) -> None:
        self._chips = state.array("chips", np.float64, self._chips.shape).copy()

    def result(self) -> BotFile:
        """A style's action frequencies depend on its opponent, so each is measured against its own counter-strategy."""
        game, deals = self.options.game, self._deals(_DEALS_FOR_LIKELIHOODS, "watching")
        best = [self._grid[place] for place in self._chips.argmax(axis=1)]
        seen = [
            duel(game, deals, rule_based.baker(game, *counter), baker.BOTS[style]().make_policy(game)).their_lines
            for style, counter in zip(STYLES, best, strict=True)
        ]
        counts = action_counts(np.array(seen)) + 1  # Add-one smoothing, so that no single action can rule a style out.
        self._data = Archive({"thresholds": best, "likelihoods": (counts / counts.sum(axis=1)[:, None]).tolist()})
        return BotFile(self.name, game, self._data)

    def summary(self) -> Iterator[Block]:
        yield style_table(self._data)


def _winnings(game: Game, grid: list[Thresholds], deals: CachedDeals, style: str) -> NDArray[np.float64]:
    opponent = baker.BOTS[style]().make_policy(game)
    return np.array([duel(game, deals, rule_based.baker(game, *counter), opponent).chips.sum() for counter in grid])


TRAINER = BayesTrainer
