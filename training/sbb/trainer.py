"""`pokerdojo train sbb`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.sbb.teams import packed, programs_of, unpacked
from pokerdojo.engine_c.play.cached_deals import ReadDeals
from pokerdojo.engine_c.strategies.sbb import INPUTS, Team, scores
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.selection import fittest, novelty
from pokerdojo.training.sbb.breeding import Breeder, Profiler
from pokerdojo.training.sbb.deals import PAIRINGS, lay_out, read, share_out
from pokerdojo.training.sbb.distances import Matrix, compression_distances, program_distances
from pokerdojo.training.sbb.hall_of_fame import HallOfFame, fit_and_novel
from pokerdojo.training.sbb.options import MOST_FROM_THE_HALL, SbbOptions
from pokerdojo.training.sbb.trials import Entrant, TrainingSession, TrialResults, mbb, play, sessions_of
from pokerdojo.training.sbb.validation import Honours, TeamValidator

_DEALS_REPLACED = 0.2
_PROFILE_INPUTS = 1200


class SbbTrainer(Trainer[SbbOptions]):
    """Evolve teams of bidding programs for heads-up limit hold'em, selecting for winnings and for novelty."""

    name = "sbb"
    default_count = 300
    panels = (
        Panel("mbb per hand", ["champion_mbb", "best_mbb", "median_mbb"]),
        Panel("novelty", ["program_novelty", "play_novelty"]),
        Panel("programs in a team", ["team_size"]),
    )

    def start(self) -> None:
        options = self.options
        for spec in options.distinct_opponents:
            spec.create(options.game)
        self.judge = TeamValidator(self)
        self.hall = HallOfFame(options, self.judge.sessions("audition", options.hands))
        self.survivors: list[Team] = []
        self._honours = Honours([], 0.0)
        self._validated = False
        self._pool = ReadDeals.of([])
        self._inputs = np.empty((0, len(INPUTS)))

    def advance(self, done: int, count: int) -> Figures:
        options = self.options
        breeder = Breeder(self.seed_for("breeding", done), options.negations)
        teams = self.survivors + self._newcomers(breeder)
        sessions = self._sessions(done)
        inputs_each = -(-_PROFILE_INPUTS // len(teams)) if self._profiling else 0
        results = play(options.game, teams, sessions, self.workers, inputs_each)
        self._inputs = self.rng("profile", done).permutation(results.inputs)[:_PROFILE_INPUTS]

        chips = results.chips.mean(axis=1)
        figures = {"best_mbb": mbb(options.game, chips).max(), "median_mbb": np.median(mbb(options.game, chips))}
        kept = fittest(chips, len(teams) // 2)
        if options.diversity:
            measure, distances = self._distances(done, teams, results, sessions)
            novelties = novelty(distances, options.neighbours)
            kept = fit_and_novel(scores(options.game, chips), novelties, len(teams) // 2)
            figures[f"{measure}_novelty"] = novelties.mean()
        self.survivors = [breeder.with_room(teams[place], int(results.active[place])) for place in kept]
        if options.hall:
            self.hall.admit_first_newcomer([teams[place] for place in fittest(chips, options.hall + 1)])

        self._validated = False
        if (done + 1) % options.validate_every == 0:
            self._honours, self._validated = self._latest_honours(), True
            figures["champion_mbb"] = self._honours.champion_mbb
        figures["team_size"] = np.mean(list(map(len, self.survivors)))
        figures["programs"] = len(programs_of(self.survivors))
        return figures

    @property
    def _profiling(self) -> bool:
        return self.options.diversity if self.options.profiling is None else self.options.profiling

    def _newcomers(self, breeder: Breeder) -> list[Team]:
        wanted = self.options.teams - len(self.survivors)
        if not self.survivors:
            return [breeder.new_team() for _ in range(wanted)]
        return breeder.children(self.survivors, wanted, Profiler(self._inputs) if len(self._inputs) else None)

    def _sessions(self, done: int) -> list[TrainingSession]:
        """Replaces the oldest deals of each pairing, and shares them all out among this generation's opponents."""
        options, rng = self.options, self.rng("sessions", done)
        rows = options.hands // PAIRINGS
        new_rows = max(round(rows * _DEALS_REPLACED), 1) if done else rows
        staying = self._pool[np.arange(new_rows * PAIRINGS, len(self._pool))]
        self._pool = ReadDeals.joined([staying, read(lay_out(new_rows, options.deals, rng), self.workers)])
        opponents: list[Entrant] = [self.judge.opponents[spec.text] for spec in options.against]
        famous = rng.permutation(len(self.hall.members))[: min(done // options.hall_every, MOST_FROM_THE_HALL)]
        opponents += [self.hall.members[place] for place in famous]
        return sessions_of(opponents, share_out(self._pool, len(opponents), rng), rng)

    def _distances(
        self, done: int, teams: list[Team], results: TrialResults, sessions: list[TrainingSession]
    ) -> tuple[str, Matrix]:
        """The two measures take turns."""
        if (done + self.seed_for("first distance")) % 2:
            return "program", program_distances(teams, results.active.tolist())
        deals = ReadDeals.joined(session.deals for session in sessions)
        return "play", compression_distances(results.lines, deals, self.options.compressor, self.workers)

    def _latest_honours(self) -> Honours:
        if self._validated:
            return self._honours
        return self.judge.honours([*self.survivors, *self.hall.members], self._honours.teams)

    def status(self, figures: Figures) -> str:
        return f"best team {figures['best_mbb']:+,.0f} mbb"

    def state(self) -> Mapping[str, Any]:
        return packed([*self.survivors, *self.hall.members, *self._honours.teams]) | {
            "hall_size": len(self.hall.members),
            "champion_mbb": self._honours.champion_mbb,
            "validated": self._validated,
            "pool": self._pool.layouts,
            "inputs": self._inputs,
        }

    def restore(self, state: Archive) -> None:
        teams, survivors = unpacked(state), self.options.teams // 2
        honoured = survivors + state.value("hall_size", int)
        self.survivors, self.hall.members = teams[:survivors], teams[survivors:honoured]
        self._honours = Honours(teams[honoured:], state.value("champion_mbb", float))
        self._validated = state.value("validated", bool)
        self._pool = read(state.array("pool", np.uint8, [self.options.hands // PAIRINGS * PAIRINGS, 10]), self.workers)
        self._inputs = state.array("inputs", np.float64, [None, len(INPUTS)])

    def result(self) -> BotFile:
        """A run that ends between validations has one more, which a resumed run forgets."""
        self.verdict = self.judge.verdict(self._latest_honours())
        return self.verdict.file

    def summary(self) -> Iterator[Block]:
        file, alone, together, gain = self.verdict
        yield f"In mbb per hand, on {alone.shape[1]:,} fresh {self.options.deals} deals against each opponent:"
        rows = [
            [opponent.spec.label, *(format_rate(Estimate.of(rates), 0) for rates in both)]
            for opponent, *both in zip(self.judge.opponents.values(), alone, together, strict=True)
        ]
        yield Table(["opponent", "the champion", "specialists together"], rows)
        choice = "the specialists play together" if file.data.value("together", bool) else "the champion plays alone"
        yield f"Playing together gains {format_rate(gain, 0)}, so by default {choice}."


TRAINER = SbbTrainer
