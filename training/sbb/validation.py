"""Choosing what to keep: the champion, a specialist for each opponent, and whether the specialists play together."""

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
from pokerdojo.training.sbb.deals import fresh_shares
from pokerdojo.training.sbb.options import SbbOptions
from pokerdojo.training.sbb.trials import Outsider, TrainingSession, mbb, play, sessions_of


class Honours(NamedTuple):
    """The champion and then the specialists, and what the champion won on the deals that chose it."""

    teams: list[Team]
    champion_mbb: float


class Verdict(NamedTuple):
    """On fresh deals, in mbb: a row for each distinct opponent, and a column for each hand."""

    file: BotFile
    alone: NDArray[np.float64]
    together: NDArray[np.float64]
    gain: Estimate


class TeamValidator:
    """Its deals are the same at every validation, and are never trained on."""

    def __init__(self, job: Job[SbbOptions]) -> None:
        self._job, self._game = job, job.options.game
        self.opponents = {spec.text: Outsider(spec) for spec in job.options.distinct_opponents}
        named = [spec.text for spec in job.options.against]
        self._weights = np.array([named.count(text) / len(named) for text in self.opponents])

    def sessions(self, purpose: str, hands: int) -> list[TrainingSession]:
        """An equal share of new deals for each distinct opponent."""
        job, rng = self._job, self._job.rng(purpose)
        shares = fresh_shares(hands, len(self.opponents), job.options.deals, rng, job.workers)
        return sessions_of(list(self.opponents.values()), shares, rng)

    @cached_property
    def _heats(self) -> list[TrainingSession]:
        return self.sessions("validation", self._job.options.validation_hands)

    @cached_property
    def _final(self) -> list[TrainingSession]:
        return self.sessions("final", 2 * self._job.options.validation_hands)

    def honours(self, candidates: Sequence[Team], holders: Sequence[Team]) -> Honours:
        """The best candidates, overall and against each opponent, meet the holders of those honours in a final."""
        finalists = list(dict.fromkeys([*holders, *self._best(list(dict.fromkeys(candidates)), self._heats).teams]))
        return self._best(finalists, self._final)

    def _best(self, teams: Sequence[Team], sessions: Sequence[TrainingSession]) -> Honours:
        chips = play(self._game, teams, sessions, self._job.workers).chips
        rates = mbb(self._game, chips.reshape(len(teams), len(sessions), -1).mean(axis=2))
        overall = (rates * self._weights).sum(axis=1)
        return Honours([teams[place] for place in (overall.argmax(), *rates.argmax(axis=0))], float(overall.max()))

    def verdict(self, honours: Honours) -> Verdict:
        """The specialists play together by default only if they beat the champion significantly on fresh deals."""
        champion, *specialists = honours.teams
        workers, styles = self._job.workers, len(specialists)
        seen = play(self._game, specialists, self._final, workers).their_lines.reshape(styles, styles, -1)
        counts = action_counts(seen) + 1  # so that no action rules a style out for good
        contents = packed(honours.teams) | {
            "opponents": [opponent.spec.label for opponent in self.opponents.values()],
            "likelihoods": counts / counts.sum(axis=2, keepdims=True),
        }

        def file(together: bool) -> BotFile:
            return BotFile(Sbb.kind, self._game, Archive(contents | {"together": together}))

        council = Outsider(parse_spec(Sbb().using(file(together=True))))
        fresh = self.sessions("verdict", 2 * self._job.options.validation_hands)
        chips = play(self._game, [champion, council], fresh, workers).chips
        alone, together = mbb(self._game, chips).reshape(2, styles, -1)
        gain = Estimate.of(self._weights @ (together - alone))
        return Verdict(file(gain.significant and gain.mean > 0), alone, together, gain)
