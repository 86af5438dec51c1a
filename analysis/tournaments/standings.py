"""Wins, places and prize money. An interval takes one sample for each set of tournaments that shared its cards."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import FEWEST_SAMPLES, Estimate, significant_among, too_few_samples
from pokerdojo.analysis.statistics.rare_pots import rare_pot_allowance
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Table
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.protocol.structure import structure_settings
from pokerdojo.runtime.wording import counted

Places = NDArray[np.uint8]
"""A row for each tournament, and a column for each player. Players who tie have the best of the places they share."""
_STOPPED = "A fault stopped the tournaments before their end, so they have no winner."


class Outcomes(NamedTuple):
    """Tournaments with their `numbers`. Those of one number were dealt the same cards."""

    numbers: NDArray[np.int64]
    places: Places


@dataclass(frozen=True)
class TournamentStanding:
    """`places` counts the finishes from first to last. `rate` and `mean_prize` are for one tournament."""

    name: str
    tournaments: int
    places: list[int]
    prize_money: float
    rate: Estimate
    mean_prize: Estimate

    @property
    def wins(self) -> int:
        return self.places[0]

    @property
    def win_rate(self) -> float:
        return self.rate.mean

    @property
    def ci95(self) -> float:
        """The half-width of the 95% interval of `win_rate`."""
        return self.rate.ci95

    @property
    def mean_place(self) -> float:
        return sum(place * count for place, count in enumerate(self.places, 1)) / max(self.tournaments, 1)

    def to_json(self) -> dict[str, Any]:
        known = isfinite(self.rate.error)
        return {
            "name": self.name,
            "tournaments": self.tournaments,
            "wins": self.wins,
            "win_rate": self.win_rate,
            "ci95": self.ci95 if known else None,
            "places": self.places,
            "mean_place": self.mean_place,
            "prize_money": round(self.prize_money, 6),
            "mean_prize": self.mean_prize.mean,
            "mean_prize_ci95": self.mean_prize.ci95 if known else None,
        }


@dataclass(frozen=True)
class TournamentStandings:
    """Everyone's results. `stopped` says that a fault ended the series early, and no winner is then named."""

    players: list[TournamentStanding]
    structure: Structure
    stopped: bool = False

    @property
    def tournaments(self) -> int:
        return self.players[0].tournaments

    @property
    def sets(self) -> int:
        """The sets of tournaments that shared their cards. Each is one sample of an interval."""
        return self.players[0].rate.samples

    @property
    def size(self) -> str:
        rotated = f", over {counted(self.sets, 'set')} of cards" if self.sets < self.tournaments else ""
        return counted(self.tournaments, "tournament") + rotated

    @property
    def caveats(self) -> list[str]:
        plays = any(player.name.startswith("kill-phil") for player in self.players)
        return ["kill-phil is a reconstruction, whose ranges are designed here."] if plays else []

    @property
    def verdict(self) -> str:
        """Who took the most prize money, and whether that is significantly more than an even share."""
        return _STOPPED if self.stopped else _verdict(self.players, self.structure)

    def to_json(self) -> dict[str, Any]:
        return {
            "players": [player.to_json() for player in self.players],
            "tournaments": self.tournaments,
            "sets": self.sets,
            "structure": structure_settings(self.structure),
            "verdict": self.verdict,
        }

    def to_rows(self) -> list[dict[str, Any]]:
        """For a spreadsheet, with a column for each place."""
        rows = [player.to_json() for player in self.players]
        places = [{f"place_{place}": count for place, count in enumerate(row.pop("places"), 1)} for row in rows]
        return [row | counts for row, counts in zip(rows, places, strict=True)]

    def table(self) -> Table:
        """Best first."""
        rows = [
            [
                player.name,
                f"{player.wins:,}",
                format_share(player.rate),
                f"{player.mean_place:.2f}",
                f"{player.prize_money:,.2f}".removesuffix(".00"),
                format_rate(player.mean_prize, 2, signed=False),
            ]
            for player in self.ranked
        ]
        level = "" if too_few_samples(self.players[0].rate) else " (95%)"
        return Table(["bot", "wins", f"win rate{level}", "mean place", "prize money", f"mean prize{level}"], rows)

    @property
    def ranked(self) -> list[TournamentStanding]:
        return sorted(self.players, key=lambda player: (-player.prize_money, player.mean_place))


def prizes_of(places: Places, payouts: Sequence[float], player: int) -> NDArray[np.float64]:
    """Players who tie share the prizes of the places that they cover."""
    place = places[:, player].astype(np.intp)
    tied = (places == places[:, player, None]).sum(axis=1)
    paid_down_to = np.cumsum([0.0, *payouts, *[0.0] * places.shape[1]])
    prizes: NDArray[np.float64] = (paid_down_to[place - 1 + tied] - paid_down_to[place - 1]) / tied
    return prizes


def standings(names: Sequence[str], structure: Structure, outcomes: Outcomes) -> TournamentStandings:
    sets = np.unique(outcomes.numbers, return_inverse=True)[1]
    sizes = np.bincount(sets)
    found, even_prize = [], sum(structure.payouts) / len(names)
    for player, name in enumerate(names):
        place, prizes = outcomes.places[:, player], prizes_of(outcomes.places, structure.payouts, player)
        rate = _over_sets(np.bincount(sets, place == 1), sizes, 1.0, 1 / len(names))
        prize = _over_sets(np.bincount(sets, prizes), sizes, max(structure.payouts), even_prize)
        counts = np.bincount(place, minlength=structure.seats + 1)[1:].tolist()
        found.append(TournamentStanding(name, len(place), counts, float(prizes.sum()), rate, prize))
    return TournamentStandings(found, structure)


def _over_sets(totals: NDArray[Any], sizes: NDArray[np.intp], largest: float, even: float) -> Estimate:
    """The mean for one tournament, which brings at most `largest`, and `even` to an average player.

    A weak bot's wins are rare events, as lost stacks are in a match, so its interval is widened in the same way.
    """
    plain = Estimate.of_groups(totals, sizes)
    if plain.samples < 2:
        return plain
    deviations = totals - plain.mean * sizes
    skewness = (deviations**3).sum() / (deviations**2).sum() ** 1.5 if deviations.any() else 0.0
    allowance = rare_pot_allowance(
        plain.mean - even,
        plain.error,
        plain.samples,
        skewness,
        largest / sizes.mean(),
        negligible=0,
        widen_constant=True,
    )
    return replace(plain, allowance=float(allowance))


def format_share(share: Estimate) -> str:
    """Such as `12.3 ± 0.9%`."""
    return f"{format_rate(share.scaled(100), signed=False)}%"


def _verdict(players: Sequence[TournamentStanding], structure: Structure) -> str:
    """Who took most, and whether that is significantly more than an even share."""
    if not players[0].tournaments:
        return "No tournament was completed."
    even = sum(structure.payouts) / len(players)
    best = max(players, key=lambda player: player.mean_prize.mean)
    if best.rate.samples < FEWEST_SAMPLES:
        won = f"{best.name} won {best.wins:,} of {best.tournaments:,}."
        return f"{won} Too few sets of cards to judge: {best.rate.samples}, where an interval needs {FEWEST_SAMPLES}."
    leads = [replace(player.mean_prize, mean=round(player.mean_prize.mean - even, 9)) for player in players]
    if not any(lead.mean for lead in leads):
        return "A dead heat: every player took an even share."
    if sum(prize > 0 for prize in structure.payouts) == 1 and structure.payouts[0]:
        claim = f"wins {format_share(best.rate)} of the tournaments, where an even share is {1 / len(players):.1%}"
    else:
        prize = format_rate(best.mean_prize, 2, signed=False)
        claim = f"takes {prize} a tournament, where an even share is {even:,.2f}"
    if significant_among(leads)[players.index(best)]:
        return f"{best.name} {claim}. That is significant, allowing for {len(players)} players."
    return f"{best.name} {claim}. That is not significant, allowing for {len(players)} players: it may be luck."
