"""The words of the `.fft` notation, and how a heuristic is written in them."""

from math import inf
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Comparison, Feature, Heuristic, Statement

ROUNDS = ("preflop", "flop", "turn", "river")
MADE_HANDS = (
    *("nothing", "lowPair", "middlePair", "topPair", "overpair", "twoPair"),
    *("threeOfAKind", "straight", "flush", "fullHouse", "fourOfAKind", "straightFlush"),
)
ACTION_NAMES = {Kind.FOLD: "FOLD", Kind.CALL: "CHECK/CALL", Kind.RAISE: "RAISE"}


class Word(NamedTuple):
    """A feature's name, its meaning and its range. If it has `names`, they stand for the values from `least` up."""

    name: str
    meaning: str
    least: int = 0
    most: float = 1
    names: tuple[str, ...] = ()

    @property
    def yes_or_no(self) -> bool:
        return self.most == 1


_RANKS = (*map(str, range(2, 11)), "J", "Q", "K", "A")
WORDS = {
    Feature.HIGHEST_CARD: Word("highestCard", "your higher hole card", 2, 14, _RANKS),
    Feature.LOWEST_CARD: Word("lowestCard", "your lower hole card", 2, 14, _RANKS),
    Feature.CARD_DIFFERENCE: Word("cardDifference", "your higher hole card minus your lower", 0, 12),
    Feature.HAS_PAIR: Word("hasPair", "your hole cards are a pair"),
    Feature.IS_SAME_SUIT: Word("isSameSuit", "your hole cards are of one suit"),
    Feature.TOTAL_POT: Word("totalPot", "all the chips bet so far, in big blinds", 0, inf),
    Feature.BET_LEVEL: Word("betLevel", "the bets and raises in this round; the big blind counts as one", 0, inf),
    Feature.ROUND: Word("round", ", ".join(ROUNDS), 1, 4, ROUNDS),
    Feature.IN_POSITION: Word("inPosition", "you act last after the flop; heads-up, you have the button"),
    Feature.FACING_BET: Word("facingBet", "it costs chips to stay in"),
    Feature.MADE_HAND: Word("madeHand", f"your own: {', '.join(MADE_HANDS[:6])} and up", 0, 11, MADE_HANDS),
    Feature.HAS_TOP_PAIR: Word("hasTopPair", "you pair the board's highest card, or have better"),
    Feature.HAS_FLUSH_DRAW: Word("hasFlushDraw", "you have four of a suit, with a card to come"),
    Feature.HAS_STRAIGHT_DRAW: Word("hasStraightDraw", "either of two ranks makes your straight, with a card to come"),
    Feature.HAS_DRAW: Word("hasDraw", "you have a flush draw or an open-ended straight draw"),
    Feature.OVERCARDS: Word("overcards", "how many of your hole cards are above the whole board", 0, 2),
}

_SIGNS = {
    Comparison.LESS: "<",
    Comparison.AT_MOST: "<=",
    Comparison.EQUAL: "=",
    Comparison.UNEQUAL: "!=",
    Comparison.AT_LEAST: ">=",
    Comparison.GREATER: ">",
}


def clause_text(clause: Clause) -> str:
    word = WORDS[clause.feature]
    if word.yes_or_no:
        return word.name if clause.value else f"not {word.name}"
    value = word.names[int(clause.value) - word.least] if word.names else f"{clause.value:.12g}"
    return f"{word.name} {_SIGNS[clause.test]} {value}"


def statement_text(statement: Statement) -> str:
    return f"if {' and '.join(map(clause_text, statement.clauses))} then {ACTION_NAMES[statement.action]}"


def heuristic_lines(heuristic: Heuristic) -> list[str]:
    """The heuristic's text, as a line for each statement and one for the default."""
    first, *others = [*map(statement_text, heuristic.statements), ACTION_NAMES[heuristic.default]]
    return [first, *(f"else {line}" for line in others)]


def heuristic_text(heuristic: Heuristic) -> str:
    return "".join(f"{line}\n" for line in heuristic_lines(heuristic))
