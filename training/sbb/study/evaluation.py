"""The study's evaluation of a final population: the paper's tests, and tests on hands that selected nothing."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.strategies.sbb.bot import Sbb
from pokerdojo.bots.strategies.sbb.teams import inputs_used
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.play.cached_deals import CachedDeals, Lines, decisions_in
from pokerdojo.engine_c.strategies.sbb import INPUTS, MAX_PROGRAMS, Team, scores
from pokerdojo.protocol.games import load_game
from pokerdojo.training.core.job import Job
from pokerdojo.training.sbb.deals import WEAK_BELOW, Dealing, fresh_deals
from pokerdojo.training.sbb.options import STATIC_OPPONENTS
from pokerdojo.training.sbb.sessions import BotCompetitor, Competitor, SessionResults, TrainingSession, mbb, play
from pokerdojo.training.sbb.trainer import SbbTrainer
from pokerdojo.training.sbb.variation import Breeder

Floats = NDArray[np.float64]
DEALINGS: tuple[Dealing, ...] = get_args(Dealing)
OPPONENTS = (*STATIC_OPPONENTS, "bayes")
RATES = ("play", "win", "bluff", "aggression")
FRESH_PER_TEST_HAND = 8
_RIVER = 3


class PopulationEvaluator:
    """Evaluates populations. Each array that it returns begins with the axes (kind of deals, opponent).

    The test hands are the same for every run. The fresh hands differ with the run's number.
    """

    def __init__(self, job: Job[Any], hands: int) -> None:
        self._job, self._hands, self._game = job, hands, load_game()
        self._opponents = [BotCompetitor(parse_spec(name)) for name in OPPONENTS]
        self._fresh: dict[int, list[CachedDeals]] = {}

    @cached_property
    def _test_deals(self) -> list[CachedDeals]:
        return self._deals(self._hands, "test")

    def _fresh_deals(self, run: int) -> list[CachedDeals]:
        if run not in self._fresh:
            self._fresh = {run: self._deals(FRESH_PER_TEST_HAND * self._hands, "fresh", run)}
        return self._fresh[run]

    def _deals(self, hands: int, *purpose: str | int) -> list[CachedDeals]:
        job = self._job
        return [fresh_deals(hands, 1, dealing, job.rng(*purpose, dealing), job.workers)[0] for dealing in DEALINGS]

    def _play(self, competitors: Sequence[Competitor], opponent: Competitor, deals: CachedDeals) -> SessionResults:
        return play(
            self._game, competitors, [TrainingSession(opponent, deals, self._job.seed_for("key"))], self._job.workers
        )

    def _each_test(self, competitors: Sequence[Competitor], all_deals: list[CachedDeals]) -> tuple[Floats, Lines]:
        played = [[self._play(competitors, opponent, deals) for opponent in self._opponents] for deals in all_deals]
        return np.array([[one.chips for one in row] for row in played]), np.array(
            [[one.lines for one in row] for row in played]
        )

    def _curves(self, chips: Floats) -> dict[str, Floats]:
        ranked, cumulative = ranked_and_cumulative(scores(self._game, chips))
        wins, cumulative_wins = ranked_and_cumulative((chips > 0).astype(np.float64))
        return {"ranked": ranked, "cumulative": cumulative, "wins": wins, "cumulative_wins": cumulative_wins}

    def population(self, trainer: SbbTrainer, run: int) -> dict[str, Any]:
        teams = trainer.survivors
        chips, lines = self._each_test(teams, self._test_deals)
        against_bayes = zip(chips[:, -1], lines[:, -1], self._test_deals, strict=True)
        file, fresh = trainer.final_evaluation.file, self._fresh_deals(run)
        kept = [BotCompetitor(parse_spec(Sbb(together).using(file))) for together in (False, True)]
        kept_mbb = mbb(self._game, self._each_test(kept, fresh)[0]).mean(axis=-1)
        return self._curves(chips) | {
            "best_on_test": mbb(self._game, chips).mean(axis=-1).max(axis=-1),
            "best_on_fresh": self._best_on_fresh(teams, chips, fresh),
            "champion": kept_mbb[..., 0],
            "together": kept_mbb[..., 1],
            "scores_against_bayes": scores(self._game, chips[:, -1]).sum(axis=-1),
            "rates": np.array([rates(*played) for played in against_bayes]),
            "inputs": np.mean([np.isin(INPUTS, inputs_used(team)) for team in teams], axis=0),
        }

    def _best_on_fresh(self, teams: Sequence[Team], chips: Floats, fresh: list[CachedDeals]) -> Floats:
        best = chips.sum(axis=-1).argmax(axis=-1)
        means = np.empty(best.shape)
        for (dealing, opponent), place in np.ndenumerate(best):
            means[dealing, opponent] = self._play(
                [teams[place]], self._opponents[opponent], fresh[dealing]
            ).chips.mean()
        return mbb(self._game, means)

    def baselines(self, teams: int, run: int) -> dict[str, Any]:
        """Teams that were never selected for anything, and the two bots whose lines the paper draws."""
        breeder = Breeder(self._job.seed_for("random teams", run))
        sizes = self._job.rng("random sizes", run).integers(2, MAX_PROGRAMS + 1, teams)
        chips, _ = self._each_test([breeder.new_team(size) for size in sizes.tolist()], self._test_deals)
        bots = [BotCompetitor(parse_spec(name)) for name in ("random", "bayes")]
        totals = scores(self._game, self._each_test(bots, self._test_deals)[0]).sum(axis=-1)
        return self._curves(chips) | {
            "hands": chips.shape[-1],
            "random": totals[..., 0],
            "bayes": totals[..., 1],
            "bayes_on_fresh": mbb(self._game, self._each_test(bots[1:], self._fresh_deals(run))[0]).mean(axis=(2, 3)),
        }


def ranked_and_cumulative(by_hand: Floats) -> tuple[Floats, Floats]:
    """The teams' totals, best first; and for each n, the total if each hand counts the best of the first n teams."""
    order = np.argsort(-by_hand.sum(axis=-1), axis=-1, kind="stable")
    ranked = np.take_along_axis(by_hand, order[..., None], axis=-2)
    return ranked.sum(axis=-1), np.maximum.accumulate(ranked, axis=-2).sum(axis=-1)


def rates(chips: Floats, lines: Lines, deals: CachedDeals) -> Floats:
    """A row for each of `RATES`, and a column for each team."""
    rounds, kinds = decisions_in(lines)
    played = ~((rounds == 0) & (kinds == Kind.FOLD)).any(axis=-1)
    weak_on_river = (rounds == _RIVER).any(axis=-1) & (deals.card_values[:, _RIVER, 0] < WEAK_BELOW)
    bluffed = weak_on_river & ((rounds == _RIVER) & (kinds == Kind.RAISE)).any(axis=-1)
    aggression = np.maximum(kinds, 0).sum(axis=(1, 2)) / 2 / np.maximum((kinds >= 0).sum(axis=(1, 2)), 1)
    bluffing = bluffed.sum(axis=1) / np.maximum(weak_on_river.sum(axis=1), 1)
    return np.array([played.mean(axis=1), (chips > 0).mean(axis=1), bluffing, aggression])
