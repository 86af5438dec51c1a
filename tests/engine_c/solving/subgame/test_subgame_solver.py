from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.engine_c.cards.evaluator import simd_paths
from pokerdojo.engine_c.cards.ranges import Range
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import TreeTooLargeError
from pokerdojo.engine_c.solving.subgame.gadget import Gadget
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.protocol import Hand, load_game
from pokerdojo.runtime.errors import InputError

GAME = load_game("holdem.nolimit.2p.reverse_blinds")
RIVER = Hand(GAME, "r500c/cc/cc/", "|/Ks9h5d/2c/7h")
TURN = Hand(GAME, "r3000c/cc/", "|/Ks9s5d/2s")
FLOP = Hand(replace(GAME, ranks=8), "r6000c/", "|/Ks9s8s")
SIZES = BetAbstraction("50,allin")


def frequency(solver, node, action, hands):
    return solver.strategy(node)[action][Range(hands).without(RIVER.board).weights > 0].mean()


@pytest.mark.parametrize("size", [0.5, 1, 2])
def test_a_polarised_range_bluffs_and_is_called_as_theory_says(size):
    # The nuts and air, half each, against a hand that beats only air. A bet of s pots has s / (1 + s) bluffs for each
    # value bet, is called 1 / (1 + s) of the time, and wins (1 + s / (1 + s)) / 2 of the pot.
    solver = SubgameSolver(RIVER, ["AA,33", "QQ"], BetAbstraction(f"oop: {100 * size}", "none"))
    solver.iterate(2000)
    facing_the_bet = solver.tree.children(0)[1]
    assert frequency(solver, 0, 1, "AA") == pytest.approx(1, abs=0.001)
    assert frequency(solver, 0, 1, "33") == pytest.approx(size / (1 + size), abs=0.005)
    assert frequency(solver, facing_the_bet, 1, "QQ") == pytest.approx(1 / (1 + size), abs=0.005)
    assert solver.ev()[0] == pytest.approx(500 * (1 + size / (1 + size)), abs=0.2)


def results(hand, **options):
    solver = SubgameSolver(hand, ["22+,A2s+,KTs+,ATo+,98s:0.5", "40%"], SIZES, **options)
    solver.iterate(3)
    node = solver.tree.decisions()[2]
    dealt = "AhQd"[: 2 * (solver.tree.nodes[node].round - hand.round)]
    figures = [solver.ev(), solver.exploitability(), solver.strategy(), solver.values(0, [node], dealt)]
    return solver.bytes, [np.asarray(figure).tobytes() for figure in figures]


@pytest.mark.parametrize("hand", [TURN, FLOP], ids=["turn", "flop"])
def test_threads_and_vector_paths_give_the_same_bits(hand, monkeypatch):
    memory, expected = results(hand)
    for threads in (2, 5):
        more_memory, found = results(hand, threads=threads)
        assert found == expected
        assert more_memory > memory  # the threads have working space, so they were used
    for path in simd_paths():
        monkeypatch.setenv("POKERDOJO_SIMD", path)
        assert results(hand)[1] == expected


def test_symmetric_ranges_need_less_memory():
    symmetric, asymmetric = (SubgameSolver(FLOP, ["all", hands], SIZES) for hands in ("AA,AK", "AA,AhKc"))
    assert symmetric.bytes < asymmetric.bytes / 3


def test_a_view_can_be_solved_and_the_solver_outlives_it():
    hand = Hand(GAME, "r500c/cc/cc/r900", "AsAd|QcQd/Ks9h5d/2c/7h")
    solver = SubgameSolver(hand.view(1), ["AA,33", "QQ"], BetAbstraction("none"))
    hand.apply(hand.legal_actions[0])
    solver.iterate(50)
    assert solver.ev() == pytest.approx((900, 500), abs=0.01)  # the call of 400 wins half of 1,800


def test_a_card_may_block_a_whole_range():
    solver = SubgameSolver(TURN, ["AhAd", "QhQd"], BetAbstraction("none"))
    solver.iterate()
    assert solver.ev()[1] == pytest.approx(6000 * 2 / 44, abs=0.01)


def test_the_scale_of_the_weights_does_not_matter():
    solvers = [SubgameSolver(RIVER, [Range("20%") * scale, "30%"], SIZES) for scale in (1, 1e-300)]
    for solver in solvers:
        solver.iterate(10)
    assert solvers[0].ev() == solvers[1].ev()


def test_too_little_memory_is_refused_with_the_size():
    with pytest.raises(TreeTooLargeError, match=r"decision nodes need [\d.]+ MB of memory, and 1.0 MB .* use fewer"):
        SubgameSolver(TURN, ["all", "all"], SIZES, memory=10**6)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (np.ones(1325), "1,326 numbers"),
        (np.ones((2, 1326)), "1,326 numbers"),
        (np.full(1326, np.nan), "not nan"),
        (np.full(1326, np.inf), "not inf"),
        (-np.ones(1326), "not -1"),
        ([None, "x"] * 663, "1,326 numbers"),
        (np.zeros(1326), "IP range is empty"),
        ("KsKh", "IP range is empty"),
        ("AsQd", "cannot be dealt together"),
        ("AsQd,33:0.000000001", "cannot be dealt together"),
    ],
)
def test_hostile_ranges_are_refused(weights, cause):
    with pytest.raises(InputError, match=cause):
        SubgameSolver(RIVER, ["AsAh", weights], SIZES)


def test_arrays_of_any_layout_are_read():
    strided = np.repeat(Range("20%").weights.astype(np.float16), 2)[::2]
    assert SubgameSolver(RIVER, [strided, "all"], SIZES).ev() == SubgameSolver(RIVER, ["20%", "all"], SIZES).ev()


@pytest.mark.parametrize(
    ("hand", "cause"),
    [
        (Hand(GAME), "starts after the flop"),
        (Hand(GAME, "cc/"), "needs the board"),
        (Hand(GAME, "f"), "betting is over"),
        (Hand(load_game("holdem.nolimit.3p")), "two players"),
        (Hand(load_game("leduc.limit.2p")), "two hole cards"),
    ],
)
def test_states_that_cannot_be_solved_are_refused(hand, cause):
    with pytest.raises(InputError, match=cause):
        SubgameSolver(hand, ["all", "all"], SIZES)


def test_wrong_queries_are_refused():
    solver = SubgameSolver(TURN, ["AA", "QQ"], SIZES)
    river = next(node for node in solver.tree.decisions() if solver.tree.nodes[node].round == 3)
    for cause, ask in {
        "node must be": lambda: solver.strategy(-1),
        "not a decision": lambda: solver.strategy(river - 1),
        "dealt since": lambda: solver.strategy(river),
        "Ks appears twice": lambda: solver.reach(river, "Ks"),
        "not a card": lambda: solver.values(0, [river], [52]),
        "dealt since the root": lambda: solver.values(0, [0, river], "Ah"),
        "player must be": lambda: solver.values(2),
        "threads must be": lambda: SubgameSolver(TURN, ["AA", "QQ"], SIZES, threads=0),
        "finite value": lambda: SubgameSolver(TURN, ["AA", "QQ"], SIZES, gadget=Gadget(0, "KK", [np.nan] * 1326)),
    }.items():
        with pytest.raises(InputError, match=cause):
            ask()


@pytest.mark.slow
@pytest.mark.parametrize("ranges", [["TT+,AQs+,76s", "99+,KJs+,T8s"], ["TT+,AsQs,7h6h", "99+,KJs+"]])
def test_sampling_the_rivers_finds_the_same_solution(ranges):
    """The first ranges are symmetric in suits, so their rivers have unequal weights."""
    exact, sampled = (SubgameSolver(TURN, ranges, SIZES) for _ in range(2))
    exact.iterate(300)
    sampled.iterate(1500, card_groups=5)
    assert sampled.ev() != exact.ev()
    assert sampled.ev() == pytest.approx(exact.ev(), abs=0.003 * TURN.pot)
    assert sampled.exploitability() < 0.01 * TURN.pot
