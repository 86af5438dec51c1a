"""`pokerdojo train sartre`: builds a case base from a player's decisions (Rubin and Watson 2009).

Each step collects four times as many cases as the last, fits the feature weights to those that are not held out, and
measures how well the held-out ones are predicted. `engine_c/src/strategies/sartre/sartre.h` describes retrieval.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, ReadFindings, read_batches
from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.strategies.sartre import Sartre
from pokerdojo.bots.strategies.sartre.description import round_names
from pokerdojo.bots.strategies.sartre.files import case_base_in, file_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Cases, are_equivalent
from pokerdojo.engine_c.strategies.sartre.retrieval import MAX_NEIGHBOURS, SimilarityMetric
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.sartre.prediction import Predictions, predict
from pokerdojo.training.sartre.sources import (
    HIDDEN,
    CaseCollector,
    expert_hands,
    expert_names,
    has_limit_hands,
    skip_hands_read,
)
from pokerdojo.training.sartre.weights import designed_weights, fitted_weights

_FIRST_STEP, _GROWTH = 16_000, 4
_DEFAULT_EXPERT_CASES = 1_000_000
_MAX_TEST_CASES = 100_000
_MAX_HANDS_WITHOUT_A_CASE = 100_000


class SartreOptions(Options):
    logs: tuple[Path, ...] = option((), "ACPC logs, PHH or PokerStars histories, or folders of them.", positional=True)
    player: tuple[str, ...] = option((), "Whom to clone. The cases of several are pooled.")
    expert: BotSpec | None = option(None, "Clone this bot, from hands that it plays now; a million cases by default.")
    against: tuple[BotSpec, ...] = option((), "The expert's opponents, in turn. By default it plays itself.")
    game: Game | None = option(None, "By default that of the logs, or heads-up limit hold'em for an expert.")
    stack: int | None = option(None, "Every player's stack in the logs, in place of the game's.", least=1)
    base: Path | None = option(None, "A sartre .bot file whose cases are kept, and added to.")
    held_out: float = option(0.1, "The fraction of hands on which prediction is tested.", least=0, most=0.9)
    neighbours: int = option(48, "How many cases graded similarity retrieves.", least=1, most=MAX_NEIGHBOURS)
    fit: bool = option(True, "Fit the weight of each feature to the player.")

    @property
    def game_before_stakes(self) -> Game | None:
        return self.game or (load_game() if self.expert else None)

    def check(self) -> None:
        if bool(self.logs) == bool(self.expert):
            raise InputError("give either logs, as in `train sartre LOG... --player NAME`, or --expert BOT")
        if self.expert and (self.player or self.stack):
            raise InputError("--player and --stack go with logs, not with --expert")
        if self.against and not self.expert:
            raise InputError("--against goes with --expert, not with logs")


class SartreTrainer(Trainer[SartreOptions]):
    """Clone a player from its hand histories, as SARTRE does (Rubin and Watson 2009).

    Each of its decisions becomes a case, and the clone repeats the actions of the most similar cases.
    """

    name = "sartre"
    unit = "cases"
    panels = (Panel("held-out decisions predicted (%)", ["graded_percent", "exact_percent", "by_betting_percent"]),)

    def start(self) -> None:
        options, game = self.options, self.options.game
        earlier = _earlier_cases(options.base, game) if options.base else None
        game = earlier.game if earlier else game
        self.findings = ReadFindings()
        if options.expert:
            game, self.default_count = game or load_game(), _DEFAULT_EXPERT_CASES
            players = expert_names(game)[: 1 if options.against else None]
            batches = expert_hands(options.expert, options.against, game, self.seed_for("hands"), self.workers)
        else:
            players = list(options.player)
            batches = read_batches(options.logs, game=options.game, stack=options.stack, findings=self.findings)
        self.batches: Iterator[Batch] = batches
        self.collector = CaseCollector(players, game, options.held_out, self.seed_for("held out"))
        self.collector.takes_larger_tables = options.game is None
        if game is None:
            self.collector.limit_only = has_limit_hands(options.logs, self.collector.players, options.stack)
        if earlier:
            self.collector.include(earlier)
        self.kept = self.collector.count
        self.done = 0
        self.predictions: Predictions | None = None

    def _gather(self, wanted: int) -> int:
        """Read until there are this many new cases, or no more hands. Returns how many there are."""
        collector = self.collector
        while collector.count - self.kept < wanted:
            batch = next(self.batches, None)
            if batch is None:
                collector.check_players()
                break
            collector.add(batch)
            if (
                self.options.expert
                and collector.count == self.kept
                and collector.hands.total() > _MAX_HANDS_WITHOUT_A_CASE
            ):
                break
        if collector.count == self.kept:
            raise InputError(" ".join(["the hands hold no decision to learn from.", *collector.skips]))
        return min(collector.count - self.kept, wanted)

    def stride(self, done: int) -> int:
        step = _FIRST_STEP
        while step <= done:
            step *= _GROWTH
        return step - done if self.options.expert else self._gather(step) - done

    def finished(self) -> bool:
        return not self.options.expert and self._gather(self.done + 1) == self.done

    def advance(self, done: int, count: int) -> Figures | None:
        self.done = self._gather(done + count)
        found = self._learn()
        if found is None:
            return None
        correct = {"graded": found.graded, "exact": found.exact, "by_betting": found.by_betting}
        return {f"{name}_percent": 100 * right.mean() for name, right in correct.items()}

    def _learn(self) -> Predictions | None:
        """Fit the weights to the cases that are not held out, and predict those that are."""
        cases, held = self.collector.first(self.kept + self.done)
        known, neighbours = cases[~held].canonical(), self.options.neighbours
        self.weights = designed_weights(cases.game)
        for round_, in_round in enumerate(known.by_round() if self.options.fit else ()):
            designed = SimilarityMetric(self.weights[round_], neighbours)
            self.weights[round_] = fitted_weights(in_round, designed, self.rng("fit", self.done, round_))
        queries = cases[held][:_MAX_TEST_CASES]
        self.predictions = predict(CaseBase(known, self.weights, neighbours), queries) if len(queries) else None
        return self.predictions

    def status(self, figures: Figures) -> str:
        return f"{figures['graded_percent']:.1f}% of held-out decisions predicted"

    def state(self) -> Mapping[str, Any]:
        return {**self.collector.state(), "done": self.done, "kept": self.kept}

    def restore(self, state: Archive) -> None:
        self.collector.restore(state)
        self.done, self.kept = state.value("done", int), state.value("kept", int)
        self.batches = skip_hands_read(self.batches, self.collector.hands.total())
        self._learn()

    def result(self) -> BotFile:
        """The final case base, which includes the held-out cases."""
        cases, _ = self.collector.first(self.kept + self.done)
        self.base = CaseBase(cases.canonical(), self.weights, self.options.neighbours)
        return file_of(self.base)

    def summary(self) -> Iterator[Block]:
        cases, found = self.base.cases, self.predictions
        names = [*round_names(cases.game), "all"]
        rows = [["cases", *(f"{len(part):,}" for part in (*cases.by_round(), cases))]]
        if found:
            parts = [*map(found.in_round, range(cases.game.rounds)), found]
            rows.append(["held out for the test", *(f"{len(part.round):,}" for part in parts)])
            for label, field in _REPORTED.items():
                rows.append([label, *(f"{getattr(p, field).mean():.1%}" if len(p.round) else "-" for p in parts)])
            if cases.game.no_limit:
                rows += _size_rows([part.size_error[~np.isnan(part.size_error)] for part in parts])
        yield Table([cases.game.name, *names], rows)
        if self.kept:
            yield f"{self.kept:,} of the cases are from {self.options.base}."
        yield from self.collector.skips
        if self.collector.skipped[HIDDEN]:
            yield "Cards that are shown only at showdowns are a biased sample: such a clone has never seen a fold."
        if absent := [name for name in self.collector.players if name not in self.collector.hands]:
            yield f"The hands that were read have no player called {' or '.join(absent)}."
        yield from self.findings.problems


_REPORTED = {
    "predicted": "graded",
    "predicted with similarity=exact": "exact",
    "predicted by the betting alone": "by_betting",
    "with an exact match": "matched",
}


def _size_rows(errors: list[NDArray[np.float64]]) -> list[list[str]]:
    return [
        ["held-out bets and raises", *(f"{len(part):,}" for part in errors)],
        ["median error of their sizes", *(f"{np.median(part):.0%}" if len(part) else "-" for part in errors)],
        ["sized to within a quarter", *(f"{(part <= 0.25).mean():.1%}" if len(part) else "-" for part in errors)],
    ]


def _earlier_cases(path: Path, game: Game | None) -> Cases:
    file = read_bot_file(path)
    if file.kind != SartreTrainer.name:
        raise InputError(f"--base takes a sartre bot, and {path} is a {file.kind[:40]} bot")
    if game and not are_equivalent(game, file.game):
        raise InputError(f"{path} has cases of {file.game.name}, not of {game.name}")
    return case_base_in(Sartre().using(file).file_for(file.game)).cases


TRAINER = SartreTrainer
