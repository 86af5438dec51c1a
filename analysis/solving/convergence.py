"""Runs the solver until its exploitability is low enough.

Measuring exploitability costs nearly an iteration, so it is done only when the target may have been reached.
"""

from collections.abc import Callable
from math import ceil
from time import monotonic

from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.runtime.progress import Listener, Progress

_FIRST_CHECK = 10
# Exploitability falls roughly as iterations ** -1.6. A somewhat faster rate is assumed, so as not to overshoot.
_ASSUMED_RATE = 1.8
_LEAST_GROWTH, _MOST_GROWTH = 1.04, 2.5
_SECONDS_BETWEEN_EVENTS = 0.1


def converge(
    solver: SubgameSolver, accuracy: float, most_iterations: int, stop: Callable[[], bool], listener: Listener
) -> float:
    """Iterate until the accuracy is reached, the iterations are used up, or `stop` says so.

    Args:
        solver: A solver, which may have run already.
        accuracy: The exploitability to reach, as a percentage of the pot.
        most_iterations: The most iterations in all.
        stop: Asked after each iteration.
        listener: Receives the progress. Its total is an estimate.

    Returns:
        The exploitability of the solver's final strategy, as a percentage of the pot.
    """
    next_check, expected, status, told = _FIRST_CHECK, None, "", monotonic()
    while True:
        solver.iterate()
        done = solver.iterations
        last = done >= most_iterations or stop()
        if last or done >= next_check:
            percent = 100 * solver.exploitability() / solver.tree.nodes[0].pot
            status = f"exploitability {percent:.3g}% of the pot"
            if last or percent <= accuracy:
                listener(Progress("solve", done, done, "iterations", status))
                return float(percent)
            growth = max(min(percent / accuracy, most_iterations**2) ** (1 / _ASSUMED_RATE), _LEAST_GROWTH)
            expected = min(ceil(done * growth), most_iterations)
            next_check = ceil(done * min(growth, _MOST_GROWTH))
        if monotonic() - told > _SECONDS_BETWEEN_EVENTS:
            told = monotonic()
            listener(Progress("solve", done, expected, "iterations", status))
