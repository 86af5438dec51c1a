"""Each wrapper refuses hostile input, or else C handles it safely. `make sanitize` runs this file."""

import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots.strategies.cfr.files import strategy_in
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.histories.phh_actions import scan_phh_actions
from pokerdojo.engine_c.histories.pokerstars import read_amount, read_pokerstars_lines
from pokerdojo.engine_c.histories.replay import MOVE, HistoryReplayer
from pokerdojo.engine_c.play.action_tables import ActionTable
from pokerdojo.engine_c.play.holdings import holdings_of
from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.engine_c.rl.tables import LearnerTables
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.blueprint.mccfr import MonteCarloCfr
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters
from pokerdojo.engine_c.solving.local_best_response import MOST_DEALS, LocalResponder, PythonStrategy
from pokerdojo.engine_c.solving.subgame.gadget import Gadget
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.engine_c.statistics.joint_range import JointRange
from pokerdojo.engine_c.strategies.pareto import DecisionRecorder, Networks, play_cash_tables, why_invalid
from pokerdojo.protocol import Hand, load_game
from pokerdojo.runtime.errors import InputError
from support.blueprints import SHORT_DECK, short_deck_file

NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")
RIVER = Hand(NO_LIMIT, "r500c/cc/cc/", "|/Ks9h5d/2c/7h")
BETS = BetAbstraction("100,allin", "none")
NOT_FINITE = [np.nan, np.inf, -np.inf]
NOT_WEIGHTS = [*NOT_FINITE, -1.0, 1e308]


def with_value(array, value, seed=0):
    """A copy in which about a third of the entries are `value`."""
    return np.where(np.random.default_rng(seed).random(np.shape(array)) < 1 / 3, value, array)


def malformed(array):
    """Arrays whose shape or type is not that of `array`."""
    return [array[:0], array[:-1], np.repeat(array, 2, axis=0), array[None], np.full(array.shape, "x")]


def hostile_weights(count):
    return [*(with_value(np.ones(count), value) for value in NOT_WEIGHTS), *malformed(np.ones(count))]


def test_the_subgame_solver_refuses_hostile_ranges_and_gadgets():
    for weights in hostile_weights(1326):
        with pytest.raises(InputError):
            SubgameSolver(RIVER, [weights, "all"], BETS)
        with pytest.raises(InputError):
            SubgameSolver(RIVER, ["AA", "all"], BETS, gadget=Gadget(0, weights, np.zeros(1326)))
    for values in [*(np.full(1326, value) for value in NOT_FINITE), np.zeros(1325), np.full(1326, "x")]:
        with pytest.raises(InputError, match="gadget"):
            SubgameSolver(RIVER, ["AA", "all"], BETS, gadget=Gadget(0, "KK", values))


@pytest.mark.parametrize("tiny", [5e-324, 1e-40, 2e-12])
def test_the_subgame_solver_takes_weights_of_any_size(tiny):
    ranges = [with_value(np.full(1326, tiny), 1, seed) for seed in range(2)]
    solver = SubgameSolver(RIVER, ranges, BETS, gadget=Gadget(0, ranges[1], with_value(np.zeros(1326), -1e30)))
    solver.iterate(3)
    assert np.isfinite(solver.strategy()).all()
    assert sum(solver.ev()) == pytest.approx(RIVER.pot)


def test_the_subgame_solver_refuses_a_card_that_is_dealt_twice():
    solver = SubgameSolver(Hand(NO_LIMIT, "r3000c/cc/", "|/Ks9s5d/2s"), ["AA", "QQ"], BETS)
    river = next(node for node in solver.tree.decisions() if solver.tree.nodes[node].round == 3)
    for card in ["Ks", [52], [-1], "AhAh"]:
        with pytest.raises(InputError):
            solver.values(0, [river], card)


@pytest.mark.parametrize("case", range(len(NOT_WEIGHTS) + len(malformed(np.ones(2))[:-1])))
def test_local_best_response_refuses_hostile_probabilities(case):
    def ask_rows(state, cards, actions):
        even = np.full((len(cards), len(actions)), 1 / 4)
        tables = [*(np.full_like(even, value) for value in NOT_WEIGHTS), *malformed(even)]
        return ActionTable(tuple(actions), tables[case])

    responder = LocalResponder(PythonStrategy(SHORT_DECK, ask_rows, ask_view=None), BETS, [0, 1, 2], 4)
    with pytest.raises(InputError, match="probabilities from 0 to 1"):
        responder.play_board(1)


def test_local_best_response_refuses_hostile_settings():
    policy = strategy_in(short_deck_file()).policy()
    for rounds, deals in [([3], 1), ([-1], 1), ([0], 0), ([0], -1), ([0], MOST_DEALS + 1), ([0], np.nan)]:
        with pytest.raises(InputError):
            LocalResponder(policy, BETS, rounds, deals)


@pytest.mark.parametrize(
    ("table", "value"),
    [("regrets", value) for value in NOT_FINITE] + [("strategy_sums", value) for value in [*NOT_FINITE, -1e300]],
)
def test_mccfr_survives_damaged_tables_but_stores_no_strategy_from_them(table, value):
    solver = MonteCarloCfr(Blueprint(CardAbstraction(load_game("leduc.limit.2p")), BETS), 1, 0.1)
    getattr(solver, table)[:] = with_value(getattr(solver, table), value)
    solver.iterate(0, 2, 1)
    solver.positive_regret()
    with pytest.raises(InputError, match="damaged"):
        solver.store_average(2)


@pytest.mark.parametrize("value", [*NOT_FINITE, 3e38])
def test_a_blueprint_of_random_bytes_and_hostile_centroids_plays_whole_hands(value):
    trained, rng = strategy_in(short_deck_file()), np.random.default_rng(1)
    clusters = [Clusters(*(with_value(rows, value) for rows in both)) for both in trained.cards.clusters]
    quantised = rng.integers(256, size=trained.quantised.shape, dtype=np.uint8)
    blueprint = Blueprint(CardAbstraction(SHORT_DECK, clusters), trained.graph.bets, quantised)
    outcomes, _ = LocalResponder(blueprint.policy(), BETS, [0, 1, 2], 4).play_board(1)
    assert {outcome.responder for outcome in outcomes} == {0, 1}
    assert all(abs(outcome.chips) <= outcome.hands * SHORT_DECK.stacks[0] * (1 + 1e-6) for outcome in outcomes)


def test_a_blueprint_refuses_wrong_tables_and_boards():
    trained = strategy_in(short_deck_file())
    for quantised in malformed(trained.quantised)[:-1]:
        with pytest.raises(InputError, match="bytes"):
            Blueprint(trained.cards, trained.graph.bets, quantised)
    state, (first, second, *_) = Hand(SHORT_DECK, "cc/cc/"), deck_of(SHORT_DECK)
    for board, round in [([first, first], 2), ([first], 2), ([first, 0], 2), ([first, 52], 2), ([first, second], 3)]:
        with pytest.raises(InputError):
            trained.reach(state, board, round, 0, 0)


def test_a_joint_range_refuses_hostile_weights_and_boards():
    ones = np.ones(1326)
    for weights in hostile_weights(1326):
        with pytest.raises(ValueError):
            JointRange(NO_LIMIT, [ones, weights])
    for board in [(0, 0, 1), (0, 1, 52), (0, 1, -1), range(6)]:
        with pytest.raises(ValueError):
            JointRange(NO_LIMIT, [ones, ones], board)


def test_a_joint_range_refuses_impossible_deals():
    joint = JointRange(NO_LIMIT, np.ones((2, 1326)), (49, 50, 51))
    on_board, too_many, two_sizes = [cardset([51])], [cardset([10, 11, 12])], [cardset([10]), cardset([11, 12])]
    for sets in [[], on_board, too_many, two_sizes, [1 << 15], [2**64 - 1]]:
        for ask in (lambda deals: joint.equities(deals, 8, 0), lambda deals: joint.strengths(0, deals)):
            with pytest.raises(ValueError):
                ask(np.array(sets, np.uint64))
    with pytest.raises(ValueError, match="unseen cards"):
        joint.strengths(0, np.array([cardset(holdings_of(NO_LIMIT)[0].tolist())], np.uint64))
    for deals in [np.ones(1), np.ones(1, np.uint8), np.ones((1, 1), np.uint64)]:
        with pytest.raises(TypeError):
            joint.equities(deals, 8, 0)


@pytest.mark.parametrize("seed", range(20))
def test_ranges_that_always_share_a_card_are_not_sampled_for_ever(seed):
    """The weight of their disjoint pairs is zero, but a difference of sums that rounding can leave above zero."""
    holdings, rng = holdings_of(NO_LIMIT), np.random.default_rng(seed)
    blocked = np.isin(holdings, holdings[0]).any(axis=1)
    joint = JointRange(NO_LIMIT, [np.arange(1326) == 0, blocked * rng.random(1326)])
    assert not len(joint.next_deals(3, 10, 0)[0])
    assert joint.showdown_margin(10, 0) == 0


def test_the_learners_tables_refuse_hostile_actions_and_seats():
    tables, calls = LearnerTables(ObservationEncoder(NO_LIMIT), 4, 1), np.ones(4, np.int64)
    for before_the_deal in (lambda: tables.observe(0), lambda: tables.step_all(calls), lambda: tables.play(1)):
        with pytest.raises(InputError):
            before_the_deal()
    tables.step_all(None)
    wrong = [np.full(4, value) for value in [*NOT_FINITE, 1.0, True, -1, 63, 64, 2**32 + 1, -(2**63), 2**64 - 1]]
    for actions in [*wrong, *malformed(calls)]:
        with pytest.raises(InputError):
            tables.step_all(actions)
    for seat in [-1, 2, 2**31 - 1]:
        with pytest.raises(InputError, match="seat"):
            tables.observe(seat)
    assert [tables.hand(table).betting for table in range(4)] == [""] * 4


POKERSTARS_LINES = [
    "PokerStars Hand #1:  Hold'em No Limit ($1/$2 USD) - 2020/01/02 3:04:05 ET",
    "Table 'Test' 6-max Seat #1 is the button",
    *("Seat 1: a ($200 in chips)", "Seat 2: b ($1,000.50 in chips)"),
    *("a: posts small blind $1", "b: posts big blind $2", "*** HOLE CARDS ***", "Dealt to a [As Kd]"),
    *("a: raises $4 to $6", "b: calls $4", "*** FLOP *** [2c 7d 9h]", "b: bets $5", "a: folds"),
    *("Uncalled bet ($5) returned to b", "b collected $12 from pot", "b: shows [Qs Qd]"),
    *("*** SUMMARY ***", "Total pot $12 | Rake $0", "Board [2c 7d 9h]"),
]
PHH_ACTIONS = ["d dh p1 AsKd", "d dh p2 ????", "p2 cbr 6.5", "p1 cc", "d db 2c7d9h", "p1 cbr 5", "p2 f", "p1 sm AsKd"]
INSERTIONS = ["\0", "\ud800", "€", "-", ".", "9" * 30, "1e999", "nan", "[", "]", ": ", "As" * 40, "p11", "x" * 5000]


def damaged(lines, rng):
    """The lines after a few cuts, insertions, repeats and removals."""
    lines = list(lines)
    for _ in range(rng.randint(1, 3)):
        line = lines[at := rng.randrange(len(lines))]
        cut = rng.randint(0, len(line))
        inserted = line[:cut] + rng.choice(INSERTIONS) + line[cut:]
        lines[at : at + 1] = rng.choice([[line[:cut]], [line[cut:]], [inserted], [line] * rng.choice([2, 12, 700]), []])
    return lines


@pytest.mark.parametrize(
    ("lines", "scan"),
    [
        (POKERSTARS_LINES, lambda lines: read_pokerstars_lines("\n".join(lines)).moves),
        (PHH_ACTIONS, lambda lines: scan_phh_actions(lines, 2)[0]),
    ],
    ids=["pokerstars", "phh"],
)
def test_a_damaged_history_is_refused_or_gives_moves_that_can_be_replayed(lines, scan):
    rng, replayer, scanned = random.Random(1), HistoryReplayer(), 0
    for _ in range(1000):
        with suppress(NotationError):
            replayer.replay(NO_LIMIT, NO_LIMIT.stacks, scan(damaged(lines, rng)), per_chip=10_000)
            scanned += 1
    assert 100 < scanned < 900


def test_hostile_amounts_are_not_read():
    assert [read_amount(text) for text in ["", "$", "nan", "9" * 30, "\0", "\ud800"]] == [None] * 6


def test_random_moves_never_pay_more_than_a_stack():
    rng, replayer, game = random.Random(1), HistoryReplayer(), load_game("holdem.nolimit.3p")
    amounts = [-(2**62), -1, 0, 1, 200, 20_000, UNBOUNDED, 2**62]
    for _ in range(1000):
        fields = [rng.choices(values, k=8) for values in ([0, 0, 0, 1, 3], [0, 1, 2, 2, 255], range(3), amounts)]
        stacks = rng.choices([1, 75, 20_000, UNBOUNDED], k=3)
        found = replayer.replay(game, stacks, b"".join(map(MOVE.pack, *fields)))
        assert all(0 <= paid <= stack for paid, stack in zip(found.paid, found.stacks, strict=True))


def test_guided_mutation_refuses_hostile_genes():
    hostile = [*malformed(head_start())[:-1], np.zeros((2, 50))]
    for field, values in {"weight": [*NOT_FINITE, 1], "source": [-1, 2**31 - 1], "target": [-1, 2**31 - 1]}.items():
        for value in values:
            hostile.append(genes := head_start().copy())
            genes[field][1, -1] = value
    for genes in hostile:
        with pytest.raises(InputError):
            DecisionRecorder(genes, 8, 0.1)


@pytest.mark.parametrize("value", [*NOT_FINITE, 3e38])
def test_guided_mutation_gives_valid_genes_from_a_hostile_sample(value):
    game, rng = replace(load_game("holdem.limit.3p"), stacks=(1000,) * 3), np.random.default_rng(1)
    recorder = DecisionRecorder(np.asfortranarray(head_start()), 21, exploration=value)
    play_cash_tables(game, [recorder.networks, Networks(head_start())], [[0, 1, 1]], [1], 40, recorder)
    for array in (*recorder.sample(False), *recorder.sample(True)):
        assert array.size
        array[:] = with_value(array, value)
    for penalty in (0.02, -1, np.nan):
        assert why_invalid(recorder.improved_genes(100, penalty, rng)) is None
