"""Charts of starting hands, and the Sklansky-Chubukov ranking that orders them."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pokerdojo.bots.blocks import COMBINATIONS, HandChart
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS, parse_range
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, BinnedFactor, Factor

GROUPS = GROUP_SIZE = 13
ANY_TWO = "any two"
FACTOR_NAMES = {
    Factor.RAISES: "raises",
    Factor.ENTERED: "players in",
    Factor.LEVEL: "level",
    Factor.PLAYERS: "players",
    Factor.BEHIND: "players behind",
    Factor.LATE: "late position",
    Factor.M: "M",
    Factor.EFFECTIVE_M: "effective M",
    Factor.DEPTH: "big blinds",
    Factor.CHIP_LEAD: "stack / opponents' mean",
    Factor.PRICE: "equity needed",
    Factor.KEY_NUMBER: "key number",
}
_INTEGER_FACTORS = (Factor.RAISES, Factor.ENTERED, Factor.LEVEL, Factor.PLAYERS, Factor.BEHIND, Factor.LATE)
_RANKING_FILE = Path(__file__).parents[2] / "data" / "sklansky-chubukov.txt"


@cache
def ranking() -> tuple[str, ...]:
    """The 169 hands in the order of Sklansky and Chubukov, best first."""
    return tuple(line.split()[0] for line in _RANKING_FILE.read_text("ascii").splitlines() if line[0] != "#")


@cache
def best_hands() -> tuple[bytes, ...]:
    """Charts of the best 0, 1, ... 169 hands."""
    places = [ranking().index(name) for name in HAND_CLASSES]
    return tuple(bytes(ALWAYS * (place < count) for place in places) for count in range(len(places) + 1))


def best_groups() -> tuple[bytes, ...]:
    """Charts of the best 0, 1, ... 13 groups of 13 hands."""
    return best_hands()[::GROUP_SIZE]


def chart_of(hands: str) -> bytes:
    """The chart that always plays the starting hands of this range, such as `TT+ A9s+ 54s-T9s`."""
    weights = parse_range(hands)
    return bytes(round(ALWAYS * weights[holdings[0]]) for holdings in CLASS_HOLDINGS.values())


def fraction_of_deals(chart: bytes) -> float:
    """The fraction of all deals with which the chart moves all in."""
    return (
        sum(ways * frequency for ways, frequency in zip(COMBINATIONS, chart, strict=True)) / ALWAYS / sum(COMBINATIONS)
    )


def chart_block(title: str, chart: bytes, labels: Sequence[str] = ()) -> HandChart:
    return HandChart(
        title, [(1 - frequency / ALWAYS, frequency / ALWAYS) for frequency in chart], ("fold", "all in"), labels
    )


def bin_names(axis: BinnedFactor) -> list[str]:
    """Labels for the bins: `to 2`, `3-4` and `5+` for an integer factor, or `to 2`, `to 4` and `over 4` for others."""
    cuts = axis.cuts
    if not cuts or axis.factor not in _INTEGER_FACTORS:
        return [*(f"to {cut:g}" for cut in cuts), f"over {cuts[-1]:g}" if cuts else "any"]
    least = {Factor.PLAYERS: 2, Factor.LEVEL: 1}.get(axis.factor, 0)
    lows = [least, *(cut + 1 for cut in cuts)]
    closed = [f"{low:g}-{high:g}" if low < high else f"{high:g}" for low, high in zip(lows, cuts, strict=False)]
    return [*closed, f"{lows[-1]:g}+"]
