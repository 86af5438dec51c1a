"""Carter and Levine's strategies: all in with the best so many of 13 groups of hands, a number for each situation."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pokerdojo.bots.strategies.pushfold.charts import best_groups
from pokerdojo.engine_c.strategies.pushfold import Book, BookDimension, Factor, PushStrategy

Knowledge = Literal["none", "bet", "level", "stack", "position", "coin"]


class Question(NamedTuple):
    """One of the paper's binary variables. It is true in the first bin of `axis`."""

    axis: BookDimension
    when_true: str
    when_false: str


QUESTIONS: dict[Knowledge, Question] = {
    "bet": Question(BookDimension(Factor.ENTERED, (0,)), "no prior bet", "prior bet"),
    "level": Question(BookDimension(Factor.LEVEL, (6,)), "level ≤ 6", "level > 6"),
    "stack": Question(BookDimension(Factor.M, (5,)), "M ≤ 5", "M > 5"),
    "position": Question(BookDimension(Factor.LATE, (0,)), "early position", "late position"),
}


def single_factor(knowledge: Knowledge, x: int, y: int) -> PushStrategy:
    """`x` groups when the factor is true, and `y` when it is false."""
    charts = best_groups()[x], best_groups()[y]
    if knowledge in QUESTIONS:
        return PushStrategy((Book((QUESTIONS[knowledge].axis,), [0, 1]),), charts)
    tossed = bytes((heads + tails) // 2 for heads, tails in zip(*charts, strict=True))
    return PushStrategy((Book((), [0]),), (tossed if knowledge == "coin" else charts[0],))


def all_factors(groups: Sequence[int]) -> PushStrategy:
    """A number of groups for each of the 16 answers to `QUESTIONS`. The last question varies fastest, true first."""
    return PushStrategy((Book(tuple(question.axis for question in QUESTIONS.values()), groups),), best_groups())
