"""Profiling, from the author's code: a child is mutated until it behaves differently from the parents."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.sbb import Program, Team, bids

_PREFIX_ROWS = 48


class Profiler:
    """Compares teams by their actions on a sample of inputs, with zeroed registers and every action legal.

    Most teams differ within a short prefix of the sample, so only those that agree there are run on the rest.
    """

    def __init__(self, inputs: NDArray[np.float64]) -> None:
        self._inputs = (inputs[:_PREFIX_ROWS], inputs[_PREFIX_ROWS:])
        self._bids: dict[tuple[Program, int], NDArray[np.float64]] = {}
        self._profiles: dict[tuple[Team, int], bytes] = {}

    def index_of(self, teams: Sequence[Team]) -> dict[bytes, list[Team]]:
        """The teams, grouped by their actions on the prefix, for `acts_like_any`."""
        by_prefix: dict[bytes, list[Team]] = {}
        for team in dict.fromkeys(teams):
            by_prefix.setdefault(self._profile(team, 0), []).append(team)
        return by_prefix

    def acts_like_any(self, team: Team, index: dict[bytes, list[Team]]) -> bool:
        return any(self._profile(team, 1) == self._profile(other, 1) for other in index.get(self._profile(team, 0), ()))

    def _profile(self, team: Team, part: int) -> bytes:
        if (team, part) not in self._profiles:
            for program in team:
                if (program, part) not in self._bids:
                    self._bids[program, part] = bids(program, self._inputs[part])
            winners = np.array([self._bids[program, part] for program in team]).argmax(axis=0)
            self._profiles[team, part] = np.array([program.action for program in team], np.uint8)[winners].tobytes()
        return self._profiles[team, part]
