"""The bot: what each word means at the table, and the commands that use it."""

from itertools import islice
from random import Random

import numpy as np
import pytest

from pokerdojo.bots import make_bot
from pokerdojo.bots.strategies.fft.bot import HeuristicBot
from pokerdojo.bots.strategies.fft.dead_rules import dead_rules
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.cards.matchups import HOLDINGS
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.hand import deals
from pokerdojo.engine_c.native import ffi
from pokerdojo.engine_c.play.action_tables import decide_rows
from pokerdojo.engine_c.strategies.fft import heuristic as fft
from pokerdojo.engine_c.strategies.fft.heuristic import PREFLOP_FEATURES, Feature, deciding_statement
from pokerdojo.protocol import Action, View
from pokerdojo.protocol.games import load_game
from pokerdojo.training.fft.space import SearchSpace
from support.cli import refusal, run
from support.paths import V1

STORED = V1 / "beginner.fft"
LIMIT = load_game()


def view(state, game=LIMIT):
    return View(game, f"MATCHSTATE:{state}")


@pytest.mark.parametrize(
    ("state", "truths"),
    [
        ("1:0::|Qs9s", "highestCard = Q, lowestCard = 9, cardDifference = 3, isSameSuit, not hasPair, totalPot = 1.5"),
        ("1:0::|Qs9s", "betLevel = 1, round = preflop, inPosition, facingBet, madeHand = nothing, overcards = 0"),
        ("0:0:c:4s4d|", "hasPair, totalPot = 2, betLevel = 1, not inPosition, not facingBet, madeHand = overpair"),
        ("1:0:rr:|As2d", "totalPot = 5, betLevel = 3, cardDifference = 12"),
        ("0:0:rc/:AsTs|/9s4s2d", "round = flop, betLevel = 0, hasFlushDraw, hasDraw, overcards = 2, not hasTopPair"),
        ("1:0:rc/r:|9h8d/Ts7s9d", "betLevel = 1, madeHand = middlePair, hasStraightDraw, not hasFlushDraw"),
        ("0:0:rc/:Jh8d|/Ts7s2d", "not hasDraw, overcards = 1"),
        ("0:0:rc/:Kh8d|/Ks7s7d", "madeHand = topPair, hasTopPair"),
        ("0:0:rc/:Ah8d|/Ks7s7d", "madeHand = nothing"),
        ("0:0:rc/:3h3d|/Ks7s7d", "madeHand = lowPair"),
        ("0:0:rc/cc/:Kh7d|/Ks7s2d/3c", "round = turn, madeHand = twoPair, hasTopPair"),
        ("0:0:rc/cc/:7h7d|/Ks7s2d/2c", "madeHand = fullHouse"),
        ("0:0:rc/cc/cc/:9s8s|/Ts7s2d/3c/Kh", "round = river, not hasDraw"),
    ],
)
def test_what_the_words_mean(state, truths):
    for clause in truths.split(", "):
        opposite = clause.removeprefix("not ") if clause.startswith("not ") else f"not {clause}"
        for condition, action in ((clause, Action.RAISE), (opposite, Action.CALL)):
            bot = make_bot(HeuristicBot.of(f"if {condition} and round >= preflop then RAISE else CALL"))
            assert bot.act(view(state)) == action, condition


def test_position_goes_to_the_last_player_still_in():
    game = load_game("holdem.limit.3p")
    bot = make_bot(HeuristicBot.of("if inPosition then RAISE else CALL"), game)
    assert [bot.act(view(f"1:0:{betting}:|AsKs|", game)) for betting in ("fc", "cc")] == [Action.RAISE, Action.CALL]


def test_preflop_rules_check_and_call_afterwards():
    bot = make_bot(HeuristicBot.of("if hasPair then RAISE else FOLD"))
    for state in ("0:0:rc/:AsAd|/2c3c4c", "1:0:rc/r:|7s2d/Kc3c4c"):
        assert bot.act(view(state)) == Action.CALL
        assert "after the flop" in bot.explain(view(state))


def test_it_names_the_rule_that_applies():
    bot = make_bot(STORED)
    assert bot.explain(view("0:0:rc/:Kh8d|/Ks7s2d")) == "if hasTopPair then RAISE"
    assert bot.explain(view("0:0:rc/:4h3d|/Ks9s8d")) == "else FOLD (checking is free, so check)"


def test_no_rule_that_fires_is_called_dead():
    space, rng, views = SearchSpace(LIMIT, Feature, 8, 2), Random(2), []
    for hand in islice(deals(LIMIT, 3), 60):
        while not hand.finished:
            views.append(hand.view(hand.actor))
            hand.apply(rng.choice(hand.legal_actions[hand.can_fold :]))
    accused = 0
    for heuristic in (space.random_heuristic(rng) for _ in range(40)):
        accused += len(dead := dead_rules(heuristic))
        assert not dead.keys() & {deciding_statement(heuristic, each) for each in views}
    assert accused > 20


def test_the_authors_hellmuth_never_folds_and_stops_raising_at_fifty_big_blinds():
    game = load_game("holdem.preflop.2p")
    paper, author = (make_bot(spec, game) for spec in ("hellmuth", "hellmuth:rules=author"))
    states = ("1:0::|7s2d", "1:0::|KsQd", f"1:0:{'r' * 24}:|AsAd", f"0:0:{'r' * 25}:AsAd|")
    assert ["".join(str(bot.act(view(state, game))) for state in states) for bot in (paper, author)] == ["ffrr", "crrc"]


@pytest.mark.parametrize("opponent", ["hellmuth", "baker-lp", "baker-la", "baker-tp", "baker-ta"])
def test_the_shipped_list_wins_significantly(opponent):
    ours = play_match(["fft", opponent], hands=20_000, seed=77, in_process=True, workers=0).players[0]
    assert ours.mbb_per_hand > ours.ci95


def test_the_shipped_list_is_short_and_for_the_whole_game():
    heuristic = make_bot("fft").heuristic
    assert len(heuristic.statements) <= 10
    assert not heuristic.preflop_only
    assert not dead_rules(heuristic)


@pytest.mark.slow
def test_a_file_plays_the_same_over_sockets():
    chips = [
        play_match([STORED, "hellmuth"], hands=200, seed=5, in_process=inside, workers=2).players[0].chips
        for inside in (False, True)
    ]
    assert chips[0] == chips[1] != 0


@pytest.mark.slow
def test_a_dead_rule_is_warned_of_once(tmp_path):
    (path := tmp_path / "dead.fft").write_text("if hasPair then RAISE\nif hasPair then FOLD\nelse CALL")
    assert run("match", path, "hellmuth", "--hands", 2, "--workers", 1).stderr.count("can never fire") == 1


@pytest.mark.slow
def test_show_prints_the_rules_and_writes_a_card(tmp_path):
    card = tmp_path / "card.html"
    shown = run("show", STORED, "--card", card).stdout
    for text in (shown, card.read_text()):
        assert "if hasTopPair then RAISE" in text
        assert "Button, first to act" in text
    assert "already exists" in refusal("show", STORED, "--card", card)


def all_at_once(policy, hand, holes):
    """The kind of action for each holding, by the entry that a best response uses."""
    policy, cards, strengths = policy._struct, ffi.new("uint8_t[][2]", holes), ffi.new("double[]", len(holes))
    holdings = ffi.new("pd_range *", (LIMIT._struct, hand.round, len(holes), hand.board, cards, strengths))
    keys, weights = ffi.new("uint64_t[]", len(holes)), ffi.new("float[]", 3 * len(holes))
    policy.classes.classify(policy.self, holdings, keys)
    policy.classes.decide(policy.self, hand._betting, keys, len(holes), weights)
    kinds = np.reshape(list(weights), (3, -1)).argmax(axis=0)
    return np.where(np.array([hand.can_fold, True, hand.can_raise])[kinds], kinds, Kind.CALL)


@pytest.mark.slow
def test_all_holdings_at_once_play_as_each_does_alone():
    spaces, rng = [SearchSpace(LIMIT, Feature, 8, 2)] * 4 + [SearchSpace(LIMIT, PREFLOP_FEATURES, 2, 1)], Random(4)
    for hand in islice(deals(LIMIT, 5), 40):
        policy = fft.policy(LIMIT, rng.choice(spaces).random_heuristic(rng))
        while not hand.finished:
            holes = [hole for hole in HOLDINGS if hole[0] not in hand.board and hole[1] not in hand.board]
            alone = decide_rows(policy, hand, np.array([hole + hand.board for hole in holes])).argmax(axis=1)
            assert (all_at_once(policy, hand, holes) == alone).all()
            hand.apply(Action.CALL if rng.random() < 0.7 else hand.legal_actions[-1])
