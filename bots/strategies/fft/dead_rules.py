"""Finds the rules of a list that can never fire, in any game.

The hole cards, the betting and the board are enumerated separately. Each case gives a bit set of the statements whose
clauses it satisfies. In any situation, the rule that fires is the lowest bit that all its sets share. The enumeration
includes some impossible combinations, so a dead rule may be missed, but a live rule is never reported.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from math import ceil, floor

from pokerdojo.bots.strategies.fft.words import ROUNDS
from pokerdojo.engine_c.strategies.fft.heuristic import (
    Feature,
    Heuristic,
    Situation,
    board_situations,
    empty_board,
    hole_situations,
)

_HOLE = range(Feature.TOTAL_POT)
_BETTING = range(Feature.BET_LEVEL, Feature.MADE_HAND)
_BOARD = range(Feature.MADE_HAND, len(Feature))
_MAX_COMBINATIONS = 100_000


def dead_rules(heuristic: Heuristic) -> dict[int, str]:
    """Maps the index of each dead rule to the reason. The default has the last index."""
    possible = firing = 0
    for parts in _cases(heuristic):
        allowed = {-1}
        for part in parts:
            if len(allowed) * len(part) > _MAX_COMBINATIONS:
                return {}
            allowed = {so_far & more for so_far in allowed for more in part}
        for statements in allowed:
            possible |= statements
            firing |= statements & -statements
    return {
        number: "earlier rules take every case of it" if possible >> number & 1 else "its condition is never true"
        for number in range(len(heuristic.statements) + 1)
        if not firing >> number & 1
    }


def _cases(heuristic: Heuristic) -> Iterator[list[set[int]]]:
    """For each round, with and without a pocket pair: the sets of statements that each group of features can allow."""
    holes, boards = hole_situations(), board_situations()
    sizes = {1.0} | {value + step for value in _values(heuristic, Feature.TOTAL_POT) for step in (0, 1e-6)}
    pots = (_situation({Feature.TOTAL_POT: size}) for size in sizes if size >= 1)
    by_pot = _allowed(heuristic, pots, [Feature.TOTAL_POT])
    for round_ in range(1, 2 if heuristic.preflop_only else len(ROUNDS) + 1):
        by_betting = _allowed(heuristic, _bettings(heuristic, round_), _BETTING)
        for paired in (True, False):
            hands = [hand for hand, hole in enumerate(holes) if hole[Feature.HAS_PAIR] == paired]
            if round_ == 1:
                seen = [boards[empty_board(hands[0])]]
            else:
                seen = [board for board in boards if round_ < len(ROUNDS) or not board[Feature.HAS_DRAW]]
            by_hole = _allowed(heuristic, (holes[hand] for hand in hands), _HOLE)
            yield [by_hole, by_betting, by_pot, _allowed(heuristic, seen, _BOARD)]


def _bettings(heuristic: Heuristic, round_: int) -> Iterator[Situation]:
    blind = int(round_ == 1)
    named = _values(heuristic, Feature.BET_LEVEL)
    levels = {0, 1, 2} | {level for value in named for level in (ceil(value), floor(value) + 1)}
    for level, last, facing in product(levels, (0, 1), (0, 1)):
        if level == blind == 1 or (level >= blind and facing == (level > 0)):
            values = {Feature.BET_LEVEL: level, Feature.IN_POSITION: last, Feature.FACING_BET: facing}
            yield _situation({Feature.ROUND: round_, **values})


def _values(heuristic: Heuristic, feature: Feature) -> set[float]:
    return {clause.value for each in heuristic.statements for clause in each.clauses if clause.feature == feature}


def _situation(values: dict[Feature, float]) -> Situation:
    return tuple(values.get(feature, 0) for feature in Feature)


def _allowed(heuristic: Heuristic, situations: Iterable[Situation], features: Iterable[int]) -> set[int]:
    """For each situation, the statements whose clauses on these features are all true."""
    wanted, everything = set(features), (2 << len(heuristic.statements)) - 1
    numbered = ((number, clause) for number, each in enumerate(heuristic.statements) for clause in each.clauses)
    asked = [(1 << number, clause) for number, clause in numbered if clause.feature in wanted]
    return {everything - sum({bit for bit, clause in asked if not clause.holds(each)}) for each in situations}
