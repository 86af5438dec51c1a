"""The result of `solve`."""

from dataclasses import dataclass, field
from typing import Any

from pokerdojo.analysis.solving.decisions import DecisionReader, SolvedDecision
from pokerdojo.analysis.solving.lines import follow_line


@dataclass(frozen=True)
class SolvedSpot:
    """A solved spot. It keeps the whole solution in memory. Pairs are for OOP and then IP.

    Attributes:
        ev: Each player's share of the pot plus later winnings, in chips. The two sum to the pot.
        equity: Each player's share of the pot if the hand were checked down.
        exploitability_percent: The mean of what the two best responses gain, as a percentage of the pot.
        converged: Whether that is within the accuracy asked for.
        iterations: The iterations of discounted CFR that were run.
        decision_nodes: The decisions of the betting tree, with each counted once for all boards.
        memory_bytes: The memory that the solution takes.
        decision: The strategy at the end of the `line` that `solve` was given, or else at the first decision.
    """

    ev: tuple[float, float]
    equity: tuple[float, float]
    exploitability_percent: float
    converged: bool
    iterations: int
    decision_nodes: int
    memory_bytes: int
    decision: SolvedDecision = field(repr=False)
    _reader: DecisionReader = field(repr=False, compare=False)

    def at(self, line: str) -> SolvedDecision:
        """Look up another decision, without solving again.

        Args:
            line: Actions and cards, such as `"check, bet 500, call, 7h"`.

        Returns:
            The decision's `player`, `actions`, `frequencies` and `ev`, and in `hands` each holding's `weight`,
            `strategy`, `ev` and `action_evs`.

        Raises:
            InputError: If the line is not in the tree, or does not end at a decision.
        """
        point = follow_line(self._reader.solver.tree, self._reader.board, line)
        return self._reader.read([point.node], point.dealt)[0]

    def to_json(self) -> dict[str, Any]:
        """Return what `pokerdojo solve --json` prints."""
        figures = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return figures | {"decision": self.decision.to_json()}


class SolveInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped `solve`. `result` has the solution so far."""

    def __init__(self, result: SolvedSpot) -> None:
        super().__init__()
        self.result = result
