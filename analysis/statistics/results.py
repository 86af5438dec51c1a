"""What each player won, and what that shows, in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, isfinite
from typing import Any

from pokerdojo.analysis.statistics.estimates import (
    ALPHA,
    ENOUGH_MATCHES,
    Estimate,
    fewest_samples,
    significant_among,
    too_few_samples,
)
from pokerdojo.analysis.statistics.rare_pots import DEAD_HEAT
from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.progress import Score

WITH_AIVAT = "With AIVAT: "
"""What stands before a verdict that quotes the AIVAT figures."""
_NOTABLE_WIDENING = 0.25
"""An allowance of more than this share of the standard error is worth a warning."""


@dataclass(frozen=True)
class PlayerResult:
    """One player's winnings.

    Attributes:
        name: The player's name.
        chips: The chips that it won in all.
        hands: The hands that it played, over all seatings.
        rate: Its win rate in mbb per hand. There is one sample for each deal, or for each match where
            `rate.over_matches`.
    """

    name: str
    chips: float
    hands: int
    rate: Estimate

    @property
    def mbb_per_hand(self) -> float:
        """The win rate, in thousandths of the largest blind."""
        return self.rate.mean

    @property
    def ci95(self) -> float:
        """The half-width of the 95% interval of `mbb_per_hand`."""
        return self.rate.ci95

    @property
    def score(self) -> Score:
        """This result as a row of a progress display."""
        return Score(self.name, self.hands, self.mbb_per_hand, self.ci95)

    def to_json(self) -> dict[str, Any]:
        """The keys `name`, `chips`, `hands`, `mbb_per_hand`, `ci95` and `warning`."""
        return {"name": self.name, "chips": round(self.chips, 6), "hands": self.hands, **rate_to_json(self.rate)}


def rate_to_json(rate: Estimate) -> dict[str, Any]:
    """JSON has no infinity, so the interval of a single sample is null."""
    ci95 = rate.ci95 if isfinite(rate.error) else None
    return {"mbb_per_hand": rate.mean, "ci95": ci95, "warning": interval_warning(rate)}


def in_big_bets_per_100(rate: Estimate, game: Game) -> Estimate:
    """Convert a rate from mbb per hand."""
    return rate.scaled(game.big_blind / game.big_bet / 10)


def shown_ci95(rate: Estimate) -> float:
    """The half-width for a table or a chart. It is infinite, and so left out, where a verdict would not rely on it."""
    return inf if too_few_samples(rate) else rate.ci95


def format_rate(rate: Estimate, decimals: int = 1, *, signed: bool = True) -> str:
    """Such as `+12.3 ± 4.5`, or the mean alone where there are too few samples for an interval."""
    # Rounding first keeps a figure such as 605.95 from depending on the order in which its hands were added.
    mean = f"{round(rate.mean, decimals + 6):{'+' if signed else ''}z,.{decimals}f}"
    return f"{mean} ± {rate.ci95:,.{decimals}f}" if isfinite(shown_ci95(rate)) else mean


def format_totals(players: Sequence[PlayerResult]) -> list[str]:
    """Each player's chips, with decimals only if a split pot has left someone a fraction."""
    decimals = 0 if all(round(player.chips, 2).is_integer() for player in players) else 2
    return [f"{player.chips:+z,.{decimals}f}" for player in players]


def interval_warning(rate: Estimate) -> str | None:
    """What a reader must know about a win rate's interval, in one sentence. None where it is the ordinary one."""
    if too_few_samples(rate):
        return _too_few(rate)
    if rate.error + rate.allowance < DEAD_HEAT:
        return "Warning: an interval of zero is unreliable if rare hands that have not come up would end otherwise."
    if rate.over_matches and rate.samples < ENOUGH_MATCHES:
        return f"Warning: a bot may learn the same thing in {rate.samples} matches by chance; play more with --repeats."
    if rate.allowance > _NOTABLE_WIDENING * rate.error:
        return "Warning: too few large pots have come up, so the interval is widened to allow for them."
    return None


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
    """Say who won, by how much, and how sure that is.

    Args:
        players: Everyone's result.
        sequential: Whether the results decided when play stopped. Significance then needs a confidence sequence.

    Returns:
        A few sentences. They end with any warning about the leader's interval.
    """
    if reason := reason_for_no_verdict(players):
        return reason
    ranked = sorted(players, key=lambda player: -player.mbb_per_hand)
    best, rate = ranked[0], ranked[0].rate
    significant = significant_results([player.rate for player in ranked], sequential=sequential)
    amount = f"{format_rate(rate, signed=rate.mean < 0)} mbb per hand{over_matches_in_words(rate)}"
    # With rake, one player's result is not what it won from the other, and both may lose.
    if len(players) != 2 or round(players[0].chips + players[1].chips, 2):
        words = f"{best.name} is ahead, with {amount}. {_significant_in_words(ranked, significant)}"
    elif significant[0]:
        words = f"{best.name} beats {ranked[1].name} by {amount}. The difference is significant."
    else:
        words = f"{best.name} leads {ranked[1].name} by {amount}. The difference is not significant: it may be luck."
    return with_warning(words, rate)


def reason_for_no_verdict(players: Sequence[PlayerResult]) -> str | None:
    """Why no leader can be named at all, if that is so."""
    rates = [player.rate for player in players if player.rate.samples]
    if not rates:
        return "No deal was completed."
    if all(map(too_few_samples, rates)):
        return _too_few(max(rates, key=lambda rate: rate.samples))
    if all(map(_is_dead_heat, rates)):
        return with_warning("A dead heat: every deal came out even.", rates[0])
    return None


def with_warning(words: str, rate: Estimate) -> str:
    """A verdict that quotes `rate`, followed by any warning about it."""
    return f"{words} {warning}" if (warning := interval_warning(rate)) else words


def over_matches_in_words(rate: Estimate) -> str:
    return f", over {rate.samples:,} matches" if rate.over_matches else ""


def _significant_in_words(players: Sequence[PlayerResult], significant: Sequence[bool]) -> str:
    claims = [
        f"{player.name} {'wins' if player.mbb_per_hand > 0 else 'loses'}"
        for player, is_significant in zip(players, significant, strict=True)
        if is_significant
    ]
    allowing = f"allowing for {len(players)} players"
    return f"Significant, {allowing}: {', '.join(claims)}." if claims else f"No result is significant, {allowing}."


def _too_few(rate: Estimate) -> str:
    unit = "matches" if rate.over_matches else "deals"
    return f"Too few {unit} to judge: {rate.samples}, where an interval needs {fewest_samples(rate)}."


def _is_dead_heat(rate: Estimate) -> bool:
    return abs(rate.mean) + rate.error + rate.allowance < DEAD_HEAT
