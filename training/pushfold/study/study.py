"""`pokerdojo study pushfold`."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from functools import partial
from itertools import count, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.loading.specs import make_bot, parse_spec
from pokerdojo.bots.strategies.pushfold.base import PushBot
from pokerdojo.bots.strategies.pushfold.bot import EvolvedPushBot
from pokerdojo.bots.strategies.pushfold.charts import GROUPS
from pokerdojo.bots.strategies.pushfold.storage import read_endgame
from pokerdojo.bots.strategies.pushfold.thresholds import BINARY_FACTORS, Knowledge, single_factor
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.engine_c.strategies.pushfold import PushStrategy
from pokerdojo.protocol.structure import load_structure
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Progress
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings
from pokerdojo.training.pushfold.genomes import paper_strategy
from pokerdojo.training.pushfold.scoring import ScoringTask, prize_shares, scores
from pokerdojo.training.pushfold.study import published
from pokerdojo.training.pushfold.study.published import OPPONENTS
from pokerdojo.training.pushfold.study.report import findings
from pokerdojo.training.pushfold.study.results import (
    GENERALIST,
    PAYOUTS,
    SHIPPED,
    Evolution,
    ExtensionResults,
    OpponentResults,
    PushFoldResults,
    StudySizes,
    ThresholdChoice,
)
from pokerdojo.training.pushfold.trainer import PushFoldTrainer, solved_endgame

_FACTORS: tuple[Knowledge, ...] = (*BINARY_FACTORS, "coin")
_THRESHOLDS = range(GROUPS + 1)
_FINALISTS = 4
_OTHER_FIELDS = ("pushfold-threshold", "hellmuth", "always-call", "random")
"""None of them was among the shipped bot's opponents in training."""


class PushFoldStudyOptions(Options):
    tournaments: int = option(2_000, "For each square of a surface. The paper played 200.", least=2, most=10**6)
    final: int = option(20_000, "Fresh ones for each best strategy. The paper played 5,000.", least=2, most=10**7)
    generations: int = option(50, "Of each evolution.", least=1)
    structure: Path | None = option(None, "Another winner-takes-all tournament, as a TOML file.")


class PushFoldStudy(Study[PushFoldStudyOptions]):
    """Carter and Levine (2007): what each of four factors is worth in push-or-fold tournaments, and all together."""

    name = "pushfold"

    def run(self) -> StudyFindings:
        options = self.options
        self.structure = load_structure(options.structure)
        if any(self.structure.payouts[1:]) or self.structure.seats < len(PAYOUTS):
            raise InputError(f"the study needs at least {len(PAYOUTS)} seats, and one prize; it tries others itself")
        self.sizes = StudySizes(
            surface=options.tournaments,
            sweep=4 * options.tournaments,
            final=options.final,
            generations=options.generations,
            paper_generation=min(published.TOURNAMENTS_IN_A_GENERATION, options.tournaments),
            larger_generation=max(options.tournaments // 2, 1),
        )
        self._parts_done = count()
        against = [self._against(opponent) for opponent in OPPONENTS]
        return findings(PushFoldResults(self.structure, self.sizes, against, self._extensions(against)), self.command)

    def _against(self, opponent: str) -> OpponentResults:
        alone = [ThresholdChoice("none", groups, groups) for groups in _THRESHOLDS]
        sweep = self._scores(f"{opponent}.sweep", alone, self._trial(opponent, self.sizes.sweep, "sweep"))
        surfaces = {knowledge: self._surface(opponent, knowledge, self.structure) for knowledge in _FACTORS}
        best: dict[Knowledge, ThresholdChoice] = {"none": alone[int(sweep.argmax())]}
        best |= {knowledge: self._best_of(opponent, knowledge, surfaces[knowledge]) for knowledge in _FACTORS}
        evolutions = {
            "all": self._evolve(f"{opponent}.evolved", opponent, self.sizes.paper_generation),
            "larger": self._evolve(f"{opponent}.evolved-larger", opponent, self.sizes.larger_generation),
        }
        ours: dict[str, PushStrategy] = {knowledge: single_factor(*choice) for knowledge, choice in best.items()}
        ours |= {name: paper_strategy(evolution.genes) for name, evolution in evolutions.items()}
        column = OPPONENTS.index(opponent)
        theirs: dict[str, PushStrategy] = {k: single_factor(k, *row[column]) for k, row in published.TABLE_III.items()}
        fresh, replayed = self._fresh("best", opponent, ours), self._fresh("papers", opponent, theirs)
        published_choices = {knowledge: replayed[knowledge] for knowledge in published.TABLE_III}
        return OpponentResults(opponent, sweep, surfaces, best, evolutions, fresh, published_choices)

    def _announce(self, label: str) -> None:
        self.listener(Progress("study pushfold", next(self._parts_done), None, "parts", label.replace(".", ": ")))

    def _trial(self, opponent: str, tournaments: int, *purpose: str, structure: Structure | None = None) -> ScoringTask:
        seed = self.seed_for(opponent, *purpose)
        return ScoringTask(structure or self.structure, (parse_spec(opponent),), tournaments, seed)

    def _scores(self, label: str, choices: Sequence[ThresholdChoice], trial: ScoringTask) -> NDArray[np.float64]:
        self._announce(label)
        strategies = [single_factor(*choice) for choice in choices]
        kept = self.cached(label, lambda: {"scores": scores(strategies, trial, self.workers)})
        return kept.array("scores", np.float64, [len(choices)])

    def _surface(self, opponent: str, knowledge: Knowledge, structure: Structure) -> NDArray[np.float64]:
        """Every square plays the same cards, which makes the surface smooth."""
        choices = [ThresholdChoice(knowledge, x, y) for x, y in product(_THRESHOLDS, repeat=2)]
        label = f"{opponent}.{knowledge}{'' if structure is self.structure else '-paid'}"
        trial = self._trial(opponent, self.sizes.surface, "surface", structure=structure)
        return self._scores(label, choices, trial).reshape(len(_THRESHOLDS), -1)

    def _best_of(self, opponent: str, knowledge: Knowledge, surface: NDArray[np.float64]) -> ThresholdChoice:
        """Choose among the best few cells by a play-off on other cards, since the highest is partly noise."""
        finalists = _highest(knowledge, surface, _FINALISTS)
        trial = self._trial(opponent, self.sizes.sweep, "play-off")
        return finalists[int(self._scores(f"{opponent}.{knowledge}-play-off", finalists, trial).argmax())]

    def _evolve(self, label: str, opponent: str, tournaments: int) -> Evolution:
        settings = {"tournaments": tournaments, "generations": self.sizes.generations, "fresh": 0}
        trained = self.train(label, PushFoldTrainer, field=opponent, structure=self.options.structure, **settings)
        assert not isinstance(trained.product, str)
        mean, best_ever = ([point[name] for point in trained.curve] for name in ("mean_percent", "best_ever_percent"))
        return Evolution(mean, best_ever, trained.product.data.array("genes", np.float64, [None]))

    def _fresh(
        self, label: str, opponent: str, strategies: Mapping[str, PushStrategy], structure: Structure | None = None
    ) -> dict[str, Estimate]:
        """Each strategy gets cards of its own, because the z-tests take their results to be independent."""
        self._announce(f"{opponent}.fresh tournaments")
        trials = [self._trial(opponent, self.sizes.final, label, name, structure=structure) for name in strategies]
        work = partial(self.workers.map, _estimate, zip(trials, strategies.values(), strict=True))
        kept = self.cached(f"{opponent}.fresh-{label}", lambda: {"found": [astuple(each) for each in work()]})
        return {name: Estimate(*found) for name, found in zip(strategies, kept.value("found", list), strict=True)}

    def _extensions(self, against: list[OpponentResults]) -> ExtensionResults:
        shipped = {SHIPPED: self._strategy_of("pushfold")}
        averages = {factor: np.mean([one.surfaces[factor] for one in against], axis=0) for factor in BINARY_FACTORS}
        factor = max(averages, key=lambda factor: averages[factor].max())
        (generalist,) = _highest(factor, averages[factor], 1)
        general = shipped | {GENERALIST: single_factor(*generalist)}
        evolved = {f"evolved against {one.opponent}": paper_strategy(one.evolutions["larger"].genes) for one in against}

        paid = replace(self.structure, payouts=PAYOUTS)
        paid_choices = {name: _highest("bet", self._surface(name, "bet", paid), 1)[0] for name in OPPONENTS}
        for_prizes = {}
        for one in against:
            rivals = {
                "prior bet, chosen for one prize": one.best["bet"],
                "prior bet, chosen for three": paid_choices[one.opponent],
            }
            strategies = shipped | {name: single_factor(*choice) for name, choice in rivals.items()}
            for_prizes[one.opponent] = self._fresh("paid", one.opponent, strategies, paid)

        two_seats = replace(self.structure, stacks=self.structure.stacks[:1] * 2, payouts=(1.0,))
        challengers = general | evolved | {name: self._strategy_of(name) for name in OPPONENTS}
        return ExtensionResults(
            generalist,
            _by_strategy({name: self._fresh("fields", name, general | evolved) for name in OPPONENTS}),
            _by_strategy({name: self._fresh("fields", name, general) for name in _OTHER_FIELDS}),
            paid_choices,
            _by_strategy(for_prizes),
            read_endgame(EvolvedPushBot().file_for(self.structure.game).data) or solved_endgame(),
            self._fresh("heads-up", "pushfold-equilibrium", challengers, two_seats),
        )

    def _strategy_of(self, name: str) -> PushStrategy:
        bot = make_bot(name, self.structure.game)
        assert isinstance(bot, PushBot)
        return bot.strategy


def _highest(knowledge: Knowledge, surface: NDArray[np.float64], most: int) -> list[ThresholdChoice]:
    squares = np.argsort(-surface, axis=None, kind="stable")[:most]
    return [ThresholdChoice(knowledge, *divmod(int(square), len(surface))) for square in squares]


def _estimate(task: tuple[ScoringTask, PushStrategy]) -> Estimate:
    return Estimate.of(prize_shares(*task))


def _by_strategy(by_opponent: Mapping[str, Mapping[str, Estimate]]) -> dict[str, dict[str, Estimate]]:
    strategies = next(iter(by_opponent.values()))
    return {name: {opponent: found[name] for opponent, found in by_opponent.items()} for name in strategies}


STUDY = PushFoldStudy
