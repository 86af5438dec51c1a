"""The card features of a case, and the names of all the features."""

from collections.abc import Sequence
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import RANK_NAMES, Cards, to_cards
from pokerdojo.engine_c.cards.validation import cards_to_come, cardset, hole_cards, unseen_cards
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import lib

_EARLIER = ("last round", "two rounds ago", "three rounds ago")
BETTING_FEATURES = (
    *("facing a bet", "raises", "bets to call", "players behind", "opponents", "pot"),
    *(f"{what} {when}" for when in _EARLIER for what in ("raises", "raiser")),
)
CATEGORY_FEATURES = (
    "made hand",
    "grade",
    "overcards",
    "flush draw",
    "straight draw",
    "high rank",
    "low rank",
    "suited",
)
FEATURES = (*BETTING_FEATURES, "strength", *CATEGORY_FEATURES, "board flush", "board straight", "board paired")
"""The features of graded similarity, in the order of `sartre.h`."""

_MADE = {
    getattr(lib, name): name.removeprefix("PD_MADE_").lower().replace("_", "-")
    for name in dir(lib)
    if name.startswith("PD_MADE_")
}
_KICKERS = ("", "weak-kicker", "strong-kicker", "top-kicker")
_FLUSHES = ("", "weak", "strong", "ace-high")
_STRAIGHT_DRAWS = ("", "gutshot", "open-ended")
_USES = ("uses-one", "uses-both")
_POSSIBILITIES = ("", "possible", "highly-possible")
TEXTURES = 18
TOP_STRENGTH_BUCKET = 130
SIZES: int = lib.PD_SARTRE_SIZES
"""A no-limit raise's size is a number below this one, plus `ALL_IN` if it was all-in."""
ALL_IN: int = lib.PD_SARTRE_ALL_IN
_IN_NO_LIMIT = {"bets to call": "price", "pot": "stack-to-pot ratio"}


def feature_names(game: Game) -> list[str]:
    """`FEATURES`, two of which have another meaning in no-limit."""
    return [_IN_NO_LIMIT.get(name, name) if game.no_limit else name for name in FEATURES]


def pot_fraction(size: int) -> float:
    """A stored size as a fraction of the pot."""
    return float(lib.pd_sartre_pot_fraction(size))


def stakes_of(features: Sequence[int]) -> tuple[float, float]:
    """The bet to call as a fraction of the pot, and the stack-to-pot ratio, that no-limit features stand for."""
    price = lib.pd_sartre_ratio(features[lib.PD_FEATURE_PRICE], lib.PD_PRICE_STEPS)
    return price, lib.pd_sartre_ratio(features[lib.PD_FEATURE_DEPTH], lib.PD_DEPTH_STEPS)


class CardFeatures(NamedTuple):
    """A hand's category, the board's texture and a bucket of hand strength, encoded as `sartre.h` describes."""

    category: int
    texture: int
    strength: int

    @property
    def category_name(self) -> str:
        """Such as `AKs`, or `overcards, ace-high-flush-draw-uses-both`."""
        code = self.category
        if code & lib.PD_SARTRE_STARTING_HAND:
            high, low = (
                RANK_NAMES[code >> shift & 15] for shift in (lib.PD_SARTRE_HIGH_SHIFT, lib.PD_SARTRE_LOW_SHIFT)
            )
            return high + low + ("" if high == low else "s" if code & 1 else "o")
        made, grade = _MADE[code >> lib.PD_SARTRE_MADE_SHIFT], code >> lib.PD_SARTRE_GRADE_SHIFT & 3
        flush, straight = divmod(code >> lib.PD_SARTRE_FLUSH_SHIFT & 7, 2), divmod(code & 7, 2)
        parts = [f"{_FLUSHES[grade]}-{made}" if made.startswith("flush") else f"{made}-{_KICKERS[grade]}".strip("-")]
        if any(flush):
            parts.append(f"{_FLUSHES[flush[0]]}-flush-draw-{_USES[flush[1]]}" if flush[0] else "backdoor-flush-draw")
        if straight[0]:
            parts.append(f"{_STRAIGHT_DRAWS[straight[0]]}-straight-draw-{_USES[straight[1]]}")
        return ", ".join(parts)

    @property
    def texture_name(self) -> str:
        possibilities = {"flush": _POSSIBILITIES[self.texture // 6], "straight": _POSSIBILITIES[self.texture // 2 % 3]}
        parts = [f"{hand}-{possibility}" for hand, possibility in possibilities.items() if possibility] + ["paired"] * (
            self.texture % 2
        )
        return ", ".join(parts) or ("no board" if self.category & lib.PD_SARTRE_STARTING_HAND else "plain")

    @property
    def min_strength(self) -> float:
        """The lowest hand strength in this bucket."""
        return float(lib.pd_sartre_least_strength(self.strength))

    @property
    def is_valid(self) -> bool:
        """Whether the codes are ones that have names."""
        try:
            return bool(self.category_name) and self.texture < TEXTURES and self.strength <= TOP_STRENGTH_BUCKET
        except LookupError:
            return False


def card_features(game: Game, hole: Cards, board: Cards = ()) -> CardFeatures:
    hole, board = hole_cards(hole), to_cards(board)
    unseen_cards(hole + board, cards_to_come(board, game.board_size), game.ranks, game.suits)
    found = lib.pd_sartre_read_cards(game._struct, cardset(hole), cardset(board))
    return CardFeatures(found.category, found.texture, found.strength)
