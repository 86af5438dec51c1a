"""What each player won, and what that shows, in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Any

from pokerdojo.analysis.statistics.estimates import ALPHA, Estimate, fewest_samples, significant_among, too_few_samples
from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.progress import Score

_ROUNDING = 0.001
"""In mbb per hand, the most that comes of logging a third of a chip to six decimals."""


@dataclass(frozen=True)
class PlayerResult:
    """One player's winnings. `rate` is in mbb per hand, with one sample for each deal."""

    name: str
    chips: float
    hands: int
    rate: Estimate

    @property
    def mbb_per_hand(self) -> float:
        """Thousandths of the largest blind."""
        return self.rate.mean

    @property
    def ci95(self) -> float:
        """The half-width of the 95% interval of `mbb_per_hand`."""
        return self.rate.ci95

    @property
    def score(self) -> Score:
        return Score(self.name, self.hands, self.mbb_per_hand, self.ci95)

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name, "chips": round(self.chips, 6), "hands": self.hands, **rate_to_json(self.rate)}


def rate_to_json(rate: Estimate) -> dict[str, float | None]:
    """JSON has no infinity, so the interval of a single sample is null."""
    return {"mbb_per_hand": rate.mean, "ci95": rate.ci95 if isfinite(rate.error) else None}


def in_big_bets_per_100(rate: Estimate, game: Game) -> Estimate:
    return rate.scaled(game.big_blind / game.big_bet / 10)


def format_rate(rate: Estimate, decimals: int = 1, *, signed: bool = True) -> str:
    """Such as `+12.3 ± 4.5`."""
    # Rounding first keeps a figure such as 605.95 from depending on the order in which its hands were added.
    mean = f"{round(rate.mean, decimals + 6):{'+' if signed else ''}z,.{decimals}f}"
    return f"{mean} ± {rate.ci95:,.{decimals}f}" if isfinite(rate.error) else mean


def format_totals(players: Sequence[PlayerResult]) -> list[str]:
    """Each player's chips, with decimals only if a split pot has left someone a fraction."""
    decimals = 0 if all(round(player.chips, 2).is_integer() for player in players) else 2
    return [f"{player.chips:+z,.{decimals}f}" for player in players]


def adaptation_caveat(names: Sequence[str]) -> str:
    """The line for a single match, or a league of single matches, in which the bots `names` adapt."""
    who = f"{names[0]} adapts" if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]} adapt"
    return f"{who} during play, so the interval holds only for this run of learning; --repeats K gives one over K runs."


def significant_results(rates: list[Estimate], *, sequential: bool = False) -> list[bool]:
    """Which of the players' results differ from zero. Two players' results are one question, not two."""
    if len(rates) == 2:
        return significant_results(rates[:1], sequential=sequential) * 2
    if sequential:
        return [abs(rate.mean) > rate.anytime_radius(ALPHA / len(rates)) for rate in rates]
    return significant_among(rates)


def verdict(players: Sequence[PlayerResult], *, sequential: bool = False) -> str:
    """Who won, by how much, and how sure that is. `sequential` says that the results decided when play stopped."""
    if not any(player.rate.samples for player in players):
        return "No deal was completed."
    ranked = sorted(players, key=lambda player: -player.mbb_per_hand)
    best, rate = ranked[0], ranked[0].rate
    if too_few_samples(rate) and len(players) == 2:
        unit = "matches" if rate.over_matches else "deals"
        return f"Too few {unit} to judge: {rate.samples}, where an interval needs {fewest_samples(rate)}."
    if all(abs(player.rate.mean) + player.rate.error < _ROUNDING for player in players):
        return "A dead heat: every deal came out even."
    heads_up = len(players) == 2
    sure = significant_results([player.rate for player in ranked], sequential=sequential)
    amount = f"{format_rate(rate, signed=False)} mbb per hand"
    if heads_up and sure[0]:
        return f"{best.name} beats {ranked[1].name} by {amount}. The difference is significant."
    if heads_up:
        return f"{best.name} leads {ranked[1].name} by {amount}. The difference is not significant: it may be luck."
    claims = [
        f"{player.name} {'wins' if player.mbb_per_hand > 0 else 'loses'}"
        for player, is_sure in zip(ranked, sure, strict=True)
        if is_sure
    ]
    allowing = f"allowing for {len(players)} players"
    summary = f"Significant, {allowing}: {', '.join(claims)}." if claims else f"No result is significant, {allowing}."
    return f"{best.name} is ahead, with {amount}. {summary}"
