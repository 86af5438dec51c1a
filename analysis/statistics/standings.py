"""Ranks the players of many matches: the cross-table, the competition's two rankings, and cycles."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Any

from pokerdojo.analysis.statistics.estimates import Estimate, significant_leads
from pokerdojo.analysis.statistics.results import (
    PlayerResult,
    format_rate,
    over_matches_in_words,
    rate_to_json,
    reason_for_no_verdict,
    with_warning,
)


@dataclass(frozen=True)
class Standings:
    """The results of a league. Every figure is in mbb per hand.

    Attributes:
        players: Each player's result over all its matches.
        tables: For each match, the mean of each of its players.
        pairs: For both orders of two players who met, what the first won from the second. At a table of more than
            two, that is the first's winnings less the second's, divided by the number of seats.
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
            if len(left) >= seats:  # too few to fill a table keep the order that the last full table gave them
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
        """(winner, loser) for each pair that is significant after Holm's correction for the number of pairs."""
        return significant_leads(self.pairs)

    @cached_property
    def cycles(self) -> list[tuple[str, ...]]:
        """For each of `sure_wins` that lies on a cycle of them, the shortest such cycle. Each beats the next."""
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
        """Who leads each ranking, and how sure that is. A player "wins" only by significantly beating all it met."""
        if reason := reason_for_no_verdict(self.players):
            return reason
        by_name = {player.name: player for player in self.players}
        best, *others = (by_name[name] for name in self.total_bankroll)
        amount = f"{format_rate(best.rate)} mbb per hand{over_matches_in_words(best.rate)}"
        bankroll = f"{best.name} has the best total bankroll, {amount}"
        # The totals share their deals. Intervals that do not overlap show a gap whatever their correlation.
        close = [other.name for other in others if best.mbb_per_hand - other.mbb_per_hand <= best.ci95 + other.ci95]
        if close:
            bankroll += f", but its lead over {close[0]} may be luck"
        return with_warning(f"{bankroll}. {self._run_off_in_words()}.{self._missing_in_words()}", best.rate)

    def _run_off_in_words(self) -> str:
        first, *tied = self.instant_run_off[0]
        if tied:
            return f"{' and '.join([first, *tied])} share first place in the instant run-off"
        met = sum(name == first for name, _ in self.pairs)
        beaten = sum(winner == first for winner, _ in self.sure_wins)
        opponents = f"{beaten} of {met} opponent{'s' * (met != 1)}"
        if not beaten:
            return f"{first} is ahead in the instant run-off, but beats no opponent significantly, so that may be luck"
        if beaten < met:
            return f"{first} is ahead in the instant run-off, but significantly beats only {opponents}"
        return f"{first} wins the instant run-off, significantly beating {opponents}"

    def _missing_in_words(self) -> str:
        possible = comb(len(self.total_bankroll), max(map(len, self.tables), default=0))
        if len({len(table) for table in self.tables}) != 1 or len(self.tables) >= possible:
            return ""
        return f" Results cover {len(self.tables):,} of {possible:,} tables, so not everyone met the same opponents."

    def to_json(self) -> dict[str, Any]:
        """The keys `players`, `pairs`, `total_bankroll`, `instant_run_off` and `cycles`."""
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
