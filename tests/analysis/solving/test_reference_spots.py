"""Figures from postflop-solver (b-inary, commit 9d1509f). `benchmarks/solver.py` repeats such comparisons."""

import pytest

from pokerdojo.analysis import solve

pytestmark = pytest.mark.slow

A = "TT-22,AJs-A2s,KJs-K2s,Q5s+,J7s+,T7s+,96s+,86s+,75s+,64s+,54s,AJo-A2o,K8o+,Q9o+,J9o+,T9o,98o"
B = "22+,A2s+,K2s+,Q2s+,J6s+,T6s+,96s+,85s+,75s+,64s+,54s,A2o+,K9o+,Q9o+,J9o+,T9o"
C = "99-22,ATs-A6s,KTs+,QTs+,JTs,T9s,98s:0.5,87s,76s,AJo+,KQo:0.4"
D = "TT+,AJs+,A5s-A4s,KQs,KJs:0.5,AKo,AQo:0.5,65s:0.3"
SUITED = f"Ks9d,JdTh:0.3,{C}"
NARROW = ("JJ+,AKs", "99-77,T9s:0.5,A5s")
FOUR_SIZES = ("33,75,150,allin", "60,allin")
THREE_SIZES = ("50,100,allin", "100,allin")


@pytest.mark.parametrize(
    ("board", "ranges", "stack", "sizes", "accuracy", "nodes", "equity", "ev", "error"),
    [
        pytest.param("Ks9h5d2c7h", (A, B), 4000, THREE_SIZES, 0.01, 16, 0.503839, 463.35, 0.1, id="R1"),
        pytest.param("Ks9h5d2c7h", ("all", "all"), 19500, THREE_SIZES, 0.1, 28, 0.5, 468.2, 2, id="R2"),
        pytest.param("Ks9h5d2c", (A, B), 4000, THREE_SIZES, 0.5, 80, 0.497966, 432.52, 1, id="T1"),
        pytest.param("Ks9h5d", (A, B), 2000, ("75", "allin"), 1, 42, 0.497927, 449.1, 2, id="F1"),
        pytest.param("QsQh8s4s2d", (C, D), 9700, FOUR_SIZES, 0.05, 44, 0.433001, 456.41, 0.3, id="paired-river"),
        pytest.param("JsTs6d6c", (D, C), 6000, ("66", "2.5x"), 0.1, 56, 0.599881, 789.84, 0.3, id="paired-turn"),
        pytest.param("Ah8h3h2h", (SUITED, D), 2000, ("33", "allin"), 0.1, 24, 0.432154, 397.68, 0.3, id="suited-turn"),
        pytest.param("8s7s2s", NARROW, 800, ("50", "allin"), 0.2, 42, 0.530581, 459.55, 0.5, id="monotone-flop"),
    ],
)
def test_the_values_are_an_outside_solvers(board, ranges, stack, sizes, accuracy, nodes, equity, ev, error):
    result = solve(board, *ranges, pot=1000, stack=stack, bets=sizes[0], raises=sizes[1], accuracy=accuracy)
    assert result.decision_nodes == nodes
    assert result.equity[0] == pytest.approx(equity, abs=2e-6)
    assert result.ev[0] == pytest.approx(ev, abs=error)
    assert result.converged and result.exploitability_percent <= accuracy
