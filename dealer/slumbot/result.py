"""The result of a match against Slumbot."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import format_rate, rate_to_json


@dataclass
class SlumbotResult:
    """What a bot won from Slumbot.

    Attributes:
        name: The bot's label.
        seed: The seed of the bot's random draws. Slumbot deals the cards.
        hands: The hands that were played to the end.
        chips: What the bot won in those hands, as Slumbot reported it.
        rate: Its win rate in mbb per hand, with one sample for each hand.
        faults: How often the bot crashed, stalled or broke the protocol.
        warnings: How many of its replies had to be corrected or skipped.
        abandoned: The hands that were left because the reply to an action was lost. Their result is unknown, so they
            are in neither `hands` nor `chips`.
        disagreements: The hands in which Slumbot's winnings differ from those that the rules give.
        log: The log of the hands, if one was written.
    """

    name: str
    seed: int
    hands: int = 0
    chips: float = 0.0
    rate: Estimate = field(default_factory=lambda: Estimate.of([]))
    faults: int = 0
    warnings: int = 0
    abandoned: int = 0
    disagreements: int = 0
    log: Path | None = None

    def __str__(self) -> str:
        rate = f", or {format_rate(self.rate)} mbb per hand" if self.hands else ""
        counts = {
            "Faults of the bot": self.faults,
            "Replies of the bot that were corrected or skipped": self.warnings,
            "Hands abandoned with an unknown result, and left out": self.abandoned,
            "Hands whose winnings differ from the rules' own": self.disagreements,
        }
        return " ".join(
            [
                f"{self.name} played {self.hands:,} hands against Slumbot for {self.chips:+,.10g} chips{rate}.",
                *(f"{what}: {count:,}." for what, count in counts.items() if count),
                *([f"The log is {self.log}."] if self.log else []),
            ]
        )

    def to_json(self) -> dict[str, Any]:
        """What `pokerdojo slumbot --json` prints. The rate is given as `mbb_per_hand`, `ci95` and `warning`."""
        plain = {name: value for name, value in vars(self).items() if name != "rate"}
        return plain | rate_to_json(self.rate) | {"seed": str(self.seed), "log": self.log and str(self.log)}
