"""Validation, which chooses the champion, a specialist for each opponent, and whether the specialists play together."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.strategies.sbb.bot import Sbb
from pokerdojo.bots.strategies.sbb.teams import packed
from pokerdojo.engine_c.play.cached_deals import action_counts
from pokerdojo.engine_c.strategies.sbb import Team
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.job import Job
from pokerdojo.training.sbb.deals import fresh_deals
from pokerdojo.training.sbb.options import SbbOptions
from pokerdojo.training.sbb.sessions import BotCompetitor, TrainingSession, mbb, play, sessions_of


class Champions(NamedTuple):
    """The overall champion followed by a specialist for each opponent, and the champion's win rate in validation."""

    teams: list[Team]
    champion_mbb: float


class FinalEvaluation(NamedTuple):
    """The bot's file, and its results on fresh deals in mbb, with shape (distinct opponents, hands)."""

    file: BotFile
    alone: NDArray[np.float64]
    together: NDArray[np.float64]
    gain: Estimate


class TeamValidator:
    """Ranks teams on deals that are the same at every validation, and are never trained on."""

    def __init__(self, job: Job[SbbOptions]) -> None:
        self._job, self._game = job, job.options.game
        self.opponents = {spec.text: BotCompetitor(spec) for spec in job.options.distinct_opponents}
        named = [spec.text for spec in job.options.against]
        self._weights = np.array([named.count(text) / len(named) for text in self.opponents])

    def sessions(self, purpose: str, hands: int) -> list[TrainingSession]:
        """An equal share of new deals for each distinct opponent."""
        job, rng = self._job, self._job.rng(purpose)
        deals = fresh_deals(hands, len(self.opponents), job.options.deals, rng, job.workers)
        return sessions_of(list(self.opponents.values()), deals, rng)

    @cached_property
    def _validation_sessions(self) -> list[TrainingSession]:
        return self.sessions("validation", self._job.options.validation_hands)

    @cached_property
    def _final_sessions(self) -> list[TrainingSession]:
        return self.sessions("final", 2 * self._job.options.validation_hands)

    def champions(self, candidates: Sequence[Team], incumbents: Sequence[Team]) -> Champions:
        """Pick the best candidates, overall and against each opponent, and compare them with `incumbents` on other
        deals.
        """
        finalists = list(
            dict.fromkeys([*incumbents, *self._best(list(dict.fromkeys(candidates)), self._validation_sessions).teams])
        )
        return self._best(finalists, self._final_sessions)

    def _best(self, teams: Sequence[Team], sessions: Sequence[TrainingSession]) -> Champions:
        chips = play(self._game, teams, sessions, self._job.workers).chips
        rates = mbb(self._game, chips.reshape(len(teams), len(sessions), -1).mean(axis=2))
        overall = (rates * self._weights).sum(axis=1)
        return Champions([teams[place] for place in (overall.argmax(), *rates.argmax(axis=0))], float(overall.max()))

    def final_evaluation(self, champions: Champions) -> FinalEvaluation:
        """The specialists play together by default only if they beat the champion significantly on fresh deals."""
        champion, *specialists = champions.teams
        workers, styles = self._job.workers, len(specialists)
        seen = play(self._game, specialists, self._final_sessions, workers).their_lines.reshape(styles, styles, -1)
        counts = action_counts(seen) + 1  # Add-one smoothing, so that no single action can rule a style out.
        contents = packed(champions.teams) | {
            "opponents": [opponent.spec.label for opponent in self.opponents.values()],
            "likelihoods": counts / counts.sum(axis=2, keepdims=True),
        }

        def file(together: bool) -> BotFile:
            return BotFile(Sbb.kind, self._game, Archive(contents | {"together": together}))

        ensemble = BotCompetitor(parse_spec(Sbb().using(file(together=True))))
        fresh = self.sessions("verdict", 2 * self._job.options.validation_hands)
        chips = play(self._game, [champion, ensemble], fresh, workers).chips
        alone, together = mbb(self._game, chips).reshape(2, styles, -1)
        gain = Estimate.of(self._weights @ (together - alone))
        return FinalEvaluation(file(gain.significant and gain.mean > 0), alone, together, gain)
