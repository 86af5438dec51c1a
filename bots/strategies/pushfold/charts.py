"""What the push-or-fold bots share: charts of starting hands, the ranking that orders them, and how they are shown."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from pathlib import Path

from pokerdojo.bots.blocks import Block, HandChart, Table
from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS, parse_range
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, BookDimension, Factor, PushStrategy
from pokerdojo.protocol.games import SIT_AND_GO, is_no_limit_holdem

GROUPS = GROUP_SIZE = 13
ANY_TWO = "any two"
WAYS_TO_DEAL = tuple({"s": 4, "o": 12}.get(name[-1], 6) for name in HAND_CLASSES)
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
_COUNTED = (Factor.RAISES, Factor.ENTERED, Factor.LEVEL, Factor.PLAYERS, Factor.BEHIND, Factor.LATE)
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


def share_of_deals(chart: bytes) -> float:
    return sum(ways * often for ways, often in zip(WAYS_TO_DEAL, chart, strict=True)) / ALWAYS / sum(WAYS_TO_DEAL)


def drawn(title: str, chart: bytes, labels: Sequence[str] = ()) -> HandChart:
    return HandChart(title, [(1 - often / ALWAYS, often / ALWAYS) for often in chart], ("fold", "all in"), labels)


def bin_names(axis: BookDimension) -> list[str]:
    """Such as `to 2`, `3-4` and `5+` for a count, and `to 2`, `to 4` and `over 4` for a measure."""
    cuts = axis.cuts
    if not cuts or axis.factor not in _COUNTED:
        return [*(f"to {cut:g}" for cut in cuts), f"over {cuts[-1]:g}" if cuts else "any"]
    least = {Factor.PLAYERS: 2, Factor.LEVEL: 1}.get(axis.factor, 0)
    lows = [least, *(cut + 1 for cut in cuts)]
    closed = [f"{low:g}-{high:g}" if low < high else f"{high:g}" for low, high in zip(lows, cuts, strict=False)]
    return [*closed, f"{lows[-1]:g}+"]


class PushBot(NativeBot):
    """Moves all in or folds, and checks when folding would be free."""

    def make_strategy(self, game: Game) -> PushStrategy:
        raise NotImplementedError

    @cached_property
    def strategy(self) -> PushStrategy:
        return self.make_strategy(self.game)

    def cannot_play(self, game: Game) -> str | None:
        return None if is_no_limit_holdem(game) else "it moves all in or folds, so it needs no-limit hold'em"

    def usual_game(self, preferred: Game) -> Game:
        return SIT_AND_GO

    def make_policy(self, game: Game) -> Policy:
        return self.make_strategy(game).policy(game)

    def explain(self, view: View) -> Iterator[Block]:
        if view.round:
            yield "After the flop it moves all in with a hand strength of at least 0.85, a rule designed here."
            return
        asked = dict.fromkeys(axis.factor for book in self.strategy.books for axis in book.axes)
        yield Table(["factor", "value"], [[FACTOR_NAMES[factor], f"{factor.measure(view):.3g}"] for factor in asked])
        yield drawn("The chart for this decision", self.strategy.chart_for(view))
