"""`pokerdojo train sbb`: evolves symbiotic bid-based teams with novelty (Bonson, McIntyre and Heywood 2016).

In each generation:

1. The survivors are copied and mutated to fill the population (`variation.py`).
2. Every team plays the same deals against the fixed opponents and up to two from the hall of fame (`sessions.py`).
3. Fitness is the mean score per hand, 0.5 + chips / (2 * the largest possible loss). Novelty is the mean distance to
the k nearest teams, by the two measures of `distances.py` in turn.
4. The half with the best Pareto rank on fitness and novelty survives.

Periodic validation on separate deals picks the teams that the bot's file holds (`validation.py`).
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.bots.strategies.sbb.bot import Sbb
from pokerdojo.bots.strategies.sbb.teams import packed, programs_of, unpacked
from pokerdojo.engine_c.play.cached_deals import CachedDeals
from pokerdojo.engine_c.strategies.sbb import INPUTS, Team, scores
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.selection import fittest, novelty
from pokerdojo.training.sbb.deals import PAIRINGS, deal_layouts, read, split_deals
from pokerdojo.training.sbb.distances import Matrix, compression_distances, program_distances
from pokerdojo.training.sbb.hall_of_fame import HallOfFame, select_by_fitness_and_novelty
from pokerdojo.training.sbb.options import MAX_HALL_OF_FAME_OPPONENTS, SbbOptions
from pokerdojo.training.sbb.profiling import Profiler
from pokerdojo.training.sbb.sessions import Competitor, SessionResults, TrainingSession, mbb, play, sessions_of
from pokerdojo.training.sbb.validation import Champions, TeamValidator
from pokerdojo.training.sbb.variation import Breeder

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
        self.validator = TeamValidator(self)
        self.hall_of_fame = HallOfFame(options, self.validator.sessions("audition", options.hands))
        inherited = _teams_in(options.base) if options.base else []
        self.survivors: list[Team] = inherited[: options.teams // 2]
        self._champions = Champions(inherited, 0.0)
        self._validated = False
        self._pool = CachedDeals.of([])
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
            kept = select_by_fitness_and_novelty(scores(options.game, chips), novelties, len(teams) // 2)
            figures[f"{measure}_novelty"] = novelties.mean()
        self.survivors = [breeder.pruned_if_full(teams[place], int(results.active[place])) for place in kept]
        if options.hall:
            self.hall_of_fame.add_best_new_team([teams[place] for place in fittest(chips, options.hall + 1)])

        self._validated = False
        if (done + 1) % options.validate_every == 0:
            self._champions, self._validated = self._latest_champions(), True
            figures["champion_mbb"] = self._champions.champion_mbb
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
        """Replace the oldest deals of each pairing, and divide all the deals among this generation's opponents."""
        options, rng = self.options, self.rng("sessions", done)
        rows = options.hands // PAIRINGS
        new_rows = max(round(rows * _DEALS_REPLACED), 1) if done else rows
        staying = self._pool[np.arange(new_rows * PAIRINGS, len(self._pool))]
        self._pool = CachedDeals.joined([staying, read(deal_layouts(new_rows, options.deals, rng), self.workers)])
        opponents: list[Competitor] = [self.validator.opponents[spec.text] for spec in options.against]
        hall_opponents = rng.permutation(len(self.hall_of_fame.members))[
            : min(done // options.hall_every, MAX_HALL_OF_FAME_OPPONENTS)
        ]
        opponents += [self.hall_of_fame.members[place] for place in hall_opponents]
        return sessions_of(opponents, split_deals(self._pool, len(opponents), rng), rng)

    def _distances(
        self, done: int, teams: list[Team], results: SessionResults, sessions: list[TrainingSession]
    ) -> tuple[str, Matrix]:
        """The two measures take turns."""
        if (done + self.seed_for("first distance")) % 2:
            return "program", program_distances(teams, results.active.tolist())
        deals = CachedDeals.joined(session.deals for session in sessions)
        return "play", compression_distances(results.lines, deals, self.options.compressor, self.workers)

    def _latest_champions(self) -> Champions:
        if self._validated:
            return self._champions
        return self.validator.champions([*self.survivors, *self.hall_of_fame.members], self._champions.teams)

    def status(self, figures: Figures) -> str:
        return f"best team {figures['best_mbb']:+,.0f} mbb"

    def state(self) -> Mapping[str, Any]:
        return packed([*self.survivors, *self.hall_of_fame.members, *self._champions.teams]) | {
            "hall_size": len(self.hall_of_fame.members),
            "champion_mbb": self._champions.champion_mbb,
            "validated": self._validated,
            "pool": self._pool.layouts,
            "inputs": self._inputs,
        }

    def restore(self, state: Archive) -> None:
        teams, survivors = unpacked(state), self.options.teams // 2
        first_champion = survivors + state.value("hall_size", int)
        self.survivors, self.hall_of_fame.members = teams[:survivors], teams[survivors:first_champion]
        self._champions = Champions(teams[first_champion:], state.value("champion_mbb", float))
        self._validated = state.value("validated", bool)
        self._pool = read(state.array("pool", np.uint8, [self.options.hands // PAIRINGS * PAIRINGS, 10]), self.workers)
        self._inputs = state.array("inputs", np.float64, [None, len(INPUTS)])

    def result(self) -> BotFile:
        """A run that ends between validations gets an extra one.

        It is not checkpointed, so it cannot affect a resume.
        """
        self.final_evaluation = self.validator.final_evaluation(self._latest_champions())
        return self.final_evaluation.file

    def summary(self) -> Iterator[Block]:
        file, alone, together, gain = self.final_evaluation
        yield f"In mbb per hand, on {alone.shape[1]:,} fresh {self.options.deals} deals against each opponent:"
        rows = [
            [opponent.spec.label, *(format_rate(Estimate.of(rates), 0) for rates in both)]
            for opponent, *both in zip(self.validator.opponents.values(), alone, together, strict=True)
        ]
        yield Table(["opponent", "the champion", "specialists together"], rows)
        choice = "the specialists play together" if file.data.value("together", bool) else "the champion plays alone"
        yield f"Playing together gains {format_rate(gain, 0)}, so by default {choice}."


def _teams_in(path: Path) -> list[Team]:
    file = read_bot_file(path)
    if file.kind != SbbTrainer.name:
        raise InputError(f"--base takes an sbb bot, and {path} is a {file.kind[:40]} bot")
    return list(dict.fromkeys(unpacked(Sbb().using(file).file_for(file.game).data)))


TRAINER = SbbTrainer
