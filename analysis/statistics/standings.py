"""Ranks the players of many matches: the cross-table, the competition's two rankings, and cycles."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pokerdojo.analysis.statistics.estimates import Estimate, significant_among
from pokerdojo.analysis.statistics.results import PlayerResult, format_rate, rate_to_json


@dataclass(frozen=True)
class Standings:
    """Everything is in mbb per hand.

    `tables` has each match's mean for each of its players. `pairs` has, for both orders of two players who met,
    what the first won from the second: at a larger table, the first's winnings less the second's, over the seats.
    """

    players: Sequence[PlayerResult]
    tables: Sequence[Mapping[str, float]]
    pairs: Mapping[tuple[str, str], Estimate]

    @cached_property
    def total_bankroll(self) -> list[str]:
        """Names, best first, by winnings against everyone. It rewards exploiting the weak."""
        played = sorted((player for player in self.players if player.hands), key=lambda player: -player.mbb_per_hand)
        return [player.name for player in played]

    @cached_property
    def instant_run_off(self) -> list[list[str]]:
        """Places, best first, found by dropping the last and counting again without it. It rewards being hard to beat.

        Players who tie are dropped together and share a place.
        """
        left, places = list(self.total_bankroll), list[list[str]]()
        seats = max(map(len, self.tables), default=0)
        means: dict[str, float] = {}
        while left:
            if len(left) >= seats:  # those at the last full table keep the order it gave them
                means = {name: self._mean_among(name, left) for name in left}
            worst = min(means[name] for name in left)
            places.insert(0, [name for name in left if means[name] <= worst + 1e-9])
            left = [name for name in left if name not in places[0]]
        return places

    @property
    def run_off_places(self) -> dict[str, str]:
        """Each name's place in the run-off, best first, written as `1`, or `=2` where it is shared."""
        places: dict[str, str] = {}
        for tied in self.instant_run_off:
            places |= dict.fromkeys(tied, f"{'=' * (len(tied) > 1)}{len(places) + 1}")
        return places

    def _mean_among(self, name: str, left: Collection[str]) -> float:
        results = [table[name] for table in self.tables if name in table and all(other in left for other in table)]
        return sum(results) / len(results) if results else 0.0

    @cached_property
    def sure_wins(self) -> frozenset[tuple[str, str]]:
        """(winner, loser) for each pair that is significant after correcting for the number of pairs."""
        once = [pair for pair in self.pairs if pair[0] < pair[1]]
        verdicts = significant_among([self.pairs[pair] for pair in once])
        sure = (pair for pair, is_sure in zip(once, verdicts, strict=True) if is_sure)
        return frozenset((a, b) if self.pairs[a, b].mean > 0 else (b, a) for a, b in sure)

    @cached_property
    def cycles(self) -> list[tuple[str, ...]]:
        """For each sure win that lies on a cycle of sure wins, the shortest such cycle. Each name beats the next."""
        found = {self._shortest_cycle(winner, loser) for winner, loser in self.sure_wins}
        return sorted(found - {()}, key=lambda cycle: (len(cycle), cycle))

    def _shortest_cycle(self, winner: str, loser: str) -> tuple[str, ...]:
        paths: list[tuple[str, ...]] = [(winner, loser)]
        seen = {winner, loser}
        for path in paths:
            if (path[-1], winner) in self.sure_wins:
                start = path.index(min(path))
                return path[start:] + path[:start]
            beaten = sorted({b for a, b in self.sure_wins if a == path[-1]} - seen)
            seen.update(beaten)
            paths.extend((*path, name) for name in beaten)
        return ()

    @property
    def verdict(self) -> str:
        if not self.total_bankroll:
            return "No deal was completed."
        best = next(player for player in self.players if player.name == self.total_bankroll[0])
        hardest = self.instant_run_off[0]
        beaten = sum(winner == hardest[0] for winner, _ in self.sure_wins)
        record = f"significantly beating {beaten} of {len(self.players) - 1} opponents"
        run_off = f"{hardest[0]} wins the instant run-off, {record}"
        if len(hardest) > 1:
            run_off = f"{' and '.join(hardest)} share the instant run-off"
        return f"{best.name} has the best total bankroll, {format_rate(best.rate)} mbb per hand. {run_off}."

    def to_json(self) -> dict[str, Any]:
        return {
            "players": [player.to_json() for player in self.players],
            "pairs": [
                {"name": a, "opponent": b, **rate_to_json(rate), "significant": bool({(a, b), (b, a)} & self.sure_wins)}
                for (a, b), rate in self.pairs.items()
            ],
            "total_bankroll": self.total_bankroll,
            "instant_run_off": self.instant_run_off,
            "cycles": self.cycles,
        }
