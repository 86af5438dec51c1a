"""A slow and plain judge of poker hands that shares nothing with the engine."""

from collections import Counter
from functools import cache
from itertools import combinations

_CATEGORY_OF_SHAPE = {(4,): 7, (3, 2): 6, (3,): 3, (2, 2): 2, (2,): 1, (): 0}


def short_deck(ranks=13, suits=4):
    return [rank * 4 + suit for rank in range(13 - ranks, 13) for suit in range(4 - suits, 4)]


def judge(cards):
    """A key that sorts hands from worst to best. Its first item is the category."""
    return _best_five(tuple(sorted(cards)))


@cache
def _best_five(cards):
    return max(map(_judge_five, combinations(cards, min(5, len(cards)))))


@cache
def _judge_five(cards):
    counts = Counter(card // 4 for card in cards)
    ranks = sorted(counts, key=lambda rank: (counts[rank], rank), reverse=True)
    flush = len(cards) == 5 and len({card % 4 for card in cards}) == 1
    if ranks == [12, 3, 2, 1, 0]:
        ranks = [3, 2, 1, 0, -1]
    if len(ranks) == 5 and ranks[0] - ranks[4] == 4:
        return (8 if flush else 4, ranks[0])
    shape = tuple(counts[rank] for rank in ranks if counts[rank] > 1)
    return (5 if flush else _CATEGORY_OF_SHAPE[shape], *ranks)
