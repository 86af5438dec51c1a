"""The search space of decision lists, and the edits that searches make to them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from random import Random

from pokerdojo.bots.strategies.fft.words import WORDS
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Comparison, Feature, Heuristic, Statement

ACTIONS = tuple(Kind)
_LARGEST_THRESHOLD = 29  # of the pot and the bet level, as in the author's program


class SearchSpace:
    """Lists of up to `statements` statements, each of up to `clauses` clauses, within a `complexity`."""

    def __init__(
        self, game: Game, features: Iterable[Feature], statements: int, clauses: int, complexity: int | None = None
    ) -> None:
        self.statements, self.clauses = statements, clauses
        self.complexity = complexity or 1 + statements * (1 + clauses)
        self._by_feature = {feature: found for feature in features if (found := list(_clauses_of(feature, game)))}
        self._features = list(self._by_feature)
        self.pool = [clause for clauses in self._by_feature.values() for clause in clauses]

    def __contains__(self, heuristic: Heuristic) -> bool:
        return len(heuristic.statements) <= self.statements and heuristic.complexity <= self.complexity

    def other_values(self, clause: Clause) -> list[Clause]:
        return [other for other in self._by_feature[clause.feature] if other.test == clause.test and other != clause]

    def conditions(self, most: int) -> Iterator[tuple[Clause, ...]]:
        """Every condition of up to `most` clauses."""
        for size in range(1, min(most, self.clauses) + 1):
            yield from combinations(self.pool, size)

    def random_clause(self, rng: Random) -> Clause:
        """A random clause. The feature is drawn uniformly first, so features with many values are not favoured."""
        return rng.choice(self._by_feature[rng.choice(self._features)])

    def random_statement(self, rng: Random, clauses: int) -> Statement:
        return Statement(tuple(self.random_clause(rng) for _ in range(clauses)), rng.choice(ACTIONS))

    def random_heuristic(self, rng: Random, statements: int | None = None) -> Heuristic:
        """A random list, by default with the most statements allowed.

        Its last statement never has the default's action.
        """
        sizes = [rng.randint(1, self.clauses) for _ in range(statements or self.statements)]
        while 1 + len(sizes) + sum(sizes) > self.complexity:
            sizes[rng.choice([at for at, size in enumerate(sizes) if size > 1])] -= 1
        drawn = tuple(self.random_statement(rng, size) for size in sizes)
        return Heuristic(drawn, rng.choice(other_actions(drawn[-1].action)))


def other_actions(action: Kind) -> list[Kind]:
    return [other for other in ACTIONS if other != action]


def spliced(heuristic: Heuristic, start: int, end: int, statements: Sequence[Statement] = ()) -> Heuristic:
    """A copy of the heuristic with its statements from `start` up to `end` replaced by `statements`."""
    return Heuristic((*heuristic.statements[:start], *statements, *heuristic.statements[end:]), heuristic.default)


def with_clauses(statement: Statement, at: int, *clauses: Clause) -> Statement:
    """A copy of the statement with the clause at index `at` replaced by `clauses`. Past the end, they are appended."""
    return Statement((*statement.clauses[:at], *clauses, *statement.clauses[at + 1 :]), statement.action)


def _clauses_of(feature: Feature, game: Game) -> Iterator[Clause]:
    """The clauses on this feature that are neither always true nor always false in this game."""
    word = WORDS[feature]
    if word.yes_or_no:
        yield from (Clause(feature, Comparison.EQUAL, value) for value in (1, 0))
        return
    least, most = word.least, int(min(word.most, _LARGEST_THRESHOLD + 1))
    if feature == Feature.ROUND:
        most = game.rounds
        yield from (Clause(feature, Comparison.EQUAL, value) for value in range(least + 1, most))
    elif feature == Feature.BET_LEVEL:
        least, most = int(not any(game.max_raises[1:])), min(most, max(game.max_raises[0] + 1, *game.max_raises))
    elif feature == Feature.TOTAL_POT:
        least = 2
    yield from (Clause(feature, Comparison.AT_MOST, value) for value in range(least, most))
    yield from (Clause(feature, Comparison.AT_LEAST, value) for value in range(least + 1, most + 1))
