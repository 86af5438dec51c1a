"""`solve`: the equilibrium of one post-flop spot between two ranges."""

from math import isfinite
from numbers import Real
from os import PathLike
from pathlib import Path

from pokerdojo.analysis.solving.convergence import converge
from pokerdojo.analysis.solving.decisions import DecisionReader
from pokerdojo.analysis.solving.lines import follow_line
from pokerdojo.analysis.solving.result import SolvedSpot, SolveInterrupted
from pokerdojo.analysis.solving.spot import read_range, starting_hand
from pokerdojo.engine_c.cards.cards import Cards
from pokerdojo.engine_c.cards.range_equity import range_equity
from pokerdojo.engine_c.cards.ranges import RangeLike
from pokerdojo.engine_c.cards.validation import whole_number
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import prove_writable, refuse_overwrite
from pokerdojo.runtime.interrupts import deferred_interrupt
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.workers.pool import usable_cores

DEFAULT_BETS = "75"
DEFAULT_ACCURACY = 0.3
DEFAULT_ITERATIONS = 100_000


def solve(
    board: Cards,
    oop: RangeLike,
    ip: RangeLike,
    *,
    pot: int,
    stack: int | None = None,
    bets: str = DEFAULT_BETS,
    raises: str | None = None,
    accuracy: float = DEFAULT_ACCURACY,
    iterations: int = DEFAULT_ITERATIONS,
    game: GameLike | None = None,
    line: str = "",
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    threads: int | None = None,
    listener: Listener = ignore,
) -> SolvedSpot:
    """Solve a heads-up spot from the start of the flop, turn or river, with exact hands.

    Args:
        board: Three, four or five cards, such as `"Ks9h5d2c"`.
        oop: The range of the player who acts first in each round, as a `Range` or its notation.
        ip: The range of the other player.
        pot: The chips in the pot.
        stack: The chips that each player has behind. With `game`, the default is its stack less half of the pot.
        bets: The bet sizes, such as `"50,100,allin"` or `"75; flop: 33"`. Numbers are percentages of the pot. In a
            limit game every size is the one legal bet.
        raises: The raise sizes. A raise of x% is a call and then x% of the resulting pot. By default, those of `bets`.
        accuracy: The exploitability to reach, as a percentage of the pot.
        iterations: The most iterations to run, even if the accuracy has not been reached.
        game: A game or its name or file, for limit betting, a short deck or a least bet. The default is no-limit
            hold'em with a least bet of one chip.
        line: The actions and cards that lead to the result's `decision`, such as `"check, bet 500, call, 7h"`.
        out: Where to write an HTML page on the solution.
        overwrite: Whether to replace a file that is already at `out`.
        threads: How many threads to use. The default is one for each core. The result is the same for any number.
        listener: Receives the progress.

    Returns:
        The EVs, the exploitability and the strategies.

    Raises:
        InputError: If an argument is wrong, or the tree is too large for memory. This happens before any solving.
        KeyboardInterrupt: On Ctrl-C. If solving had begun, the exception's `result` is the solution so far, and the
            page has been written.
    """
    hand = starting_hand(board, pot, stack, game)
    ranges = [read_range("OOP", oop), read_range("IP", ip)]
    abstraction = BetAbstraction(bets, raises)
    if not isinstance(accuracy, Real) or not isfinite(accuracy) or accuracy <= 0:
        raise InputError(f"the accuracy is a percentage of the pot above 0, such as 0.3, not {accuracy!r}")
    iterations = whole_number("iterations", iterations, 1, 10**9)
    if out is not None:
        if not overwrite:
            refuse_overwrite(Path(out))
        prove_writable(Path(out))
    solver = SubgameSolver(hand, ranges, abstraction, threads=len(usable_cores()) if threads is None else threads)
    reader = DecisionReader(solver, hand.board, ranges)
    point = follow_line(solver.tree, hand.board, line)
    reader.starting_reach(point.dealt)
    rules = hand.game
    equity = range_equity(ranges, hand.board, board_size=rules.board_size, ranks=rules.ranks, suits=rules.suits).equity

    with deferred_interrupt() as interrupted:
        percent = converge(solver, accuracy, iterations, interrupted.is_set, listener)
        result = SolvedSpot(
            ev=solver.ev(),
            equity=(equity[0], equity[1]),
            exploitability_percent=percent,
            converged=percent <= accuracy,
            iterations=solver.iterations,
            decision_nodes=len(solver.tree.decisions()),
            memory_bytes=solver.bytes,
            decision=reader.read([point.node], point.dealt)[0],
            _reader=reader,
        )
        if out is not None:
            from pokerdojo.analysis.solving.page import write_solution_page  # the templates are slow to import

            write_solution_page(Path(out), result, reader, point, hand)
    if interrupted.is_set():
        raise SolveInterrupted(result)
    return result
