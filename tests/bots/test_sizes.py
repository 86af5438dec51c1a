"""Strategies that mix raise sizes: what a bot writes, what is derived from it, and what it then plays."""

import pickle
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots import Bot, make_bot
from pokerdojo.bots.bot import NoProbabilitiesError
from pokerdojo.bots.description import explain
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.player import BotError
from pokerdojo.bots.probing import legal_action_probabilities
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import among_all_holdings
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.protocol import Action, View, load_game
from support.cli import run

NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")
FIRST = "MATCHSTATE:1:{}::|AsKs"
VIEW = View(NO_LIMIT, FIRST.format(0))
FOLD, CALL, RAISE, to = Action.FOLD, Action.CALL, Action.RAISE, Action.raise_to


def frequencies(act, tries=4000):
    """`act` is given the same decision in many hands."""
    chosen = Counter(act(View(NO_LIMIT, FIRST.format(hand))) for hand in range(tries))
    return {action: times / tries for action, times in chosen.items()}


def player_of(kind, game=NO_LIMIT):

    return parse_spec(kind).player(game, 1)


class Sized(Bot):
    def action_probabilities(self, view):
        return {FOLD: 1, CALL: 2, to(3): 1, to(200): 1, to(450): 3, to(10**9): 2, to(777): 0}


class SizedRange(Bot):
    def range_action_probabilities(self, state, hands):
        aces = hands.ranks[:, 0] == 14
        return {FOLD: 1, CALL: 2, to(3): 1, to(200): 1, to(450): 3 * aces, to(10**9): 2, to(777): 0}


class KindsAndSizes(Bot):
    def probabilities(self, view):
        return 1, 2, 7

    def action_probabilities(self, view):
        return {to(200): 2, to(450): 3, to(20_000): 2}


class Kinds(Bot):
    def probabilities(self, view):
        return 1, 1, 2


class SizedChild(Kinds):
    action_probabilities = Sized.action_probabilities


MIX = {FOLD: 0.1, CALL: 0.2, to(200): 0.2, to(450): 0.3, to(20_000): 0.2}


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Sized, SizedRange, KindsAndSizes, SizedChild])
def test_act_draws_the_stated_sizes(kind):
    player = player_of(kind)
    assert dict(legal_action_probabilities(player.bot, VIEW)) == pytest.approx(MIX)
    assert frequencies(player.act, 1500) == pytest.approx(MIX, abs=0.04)


@pytest.mark.parametrize("kind", [Sized, SizedRange])
def test_the_other_methods_are_derived(kind):
    bot = make_bot(kind, NO_LIMIT)
    state, hands, row = among_all_holdings(VIEW)
    assert bot.probabilities(VIEW) == pytest.approx((0.1, 0.2, 0.7))
    assert bot.range_probabilities(state, hands)[row] == pytest.approx((0.1, 0.2, 0.7))


def test_three_weights_mean_a_pot_sized_raise():
    bot = make_bot(Kinds, NO_LIMIT)
    assert bot.action_probabilities(VIEW) == {FOLD: 0.25, CALL: 0.25, to(300): 0.5}
    state, hands, row = among_all_holdings(VIEW)
    columns = bot.range_action_probabilities(state, hands)
    assert {action: column[row] for action, column in columns.items()} == bot.action_probabilities(VIEW)


def test_in_limit_every_size_is_the_one_raise_and_illegal_actions_are_calls():
    bot = make_bot(Sized)
    free, capped = (View(bot.game, line) for line in ("MATCHSTATE:0:0:c:AsKs|", "MATCHSTATE:0:0:rrr:AsKs|"))
    assert dict(legal_action_probabilities(bot, free)) == pytest.approx({CALL: 0.3, RAISE: 0.7})
    assert dict(legal_action_probabilities(bot, capped)) == pytest.approx({FOLD: 0.1, CALL: 0.9})


def test_random_gives_every_size_without_listing_them():
    stated = make_bot("random", NO_LIMIT).action_probabilities(VIEW)
    assert (len(stated), stated[to(200)], to(199) in stated) == (2 + 19_801, pytest.approx(1 / 3 / 19_801), False)
    assert sum(stated.values()) == pytest.approx(1)
    assert pickle.loads(pickle.dumps(stated)).raises == stated.raises
    unbounded = replace(NO_LIMIT, stacks=())
    assert len(make_bot("random", unbounded).action_probabilities(View(unbounded, FIRST.format(0)))) > 2e9


def test_a_c_policy_mixes_sizes_and_spans():
    @ffi.callback("bool(void *, pd_view *, pd_decision *)")
    def decide(_, view, decision):
        decision.weight[lib.PD_CALL] = 2
        return all(lib.pd_add_raise(decision, *span) for span in [(0, 0, 1), (200, 203, 4), (10**9, 10**9, 3)])

    policy = Policy(NO_LIMIT, {"decide": decide})
    expected = {CALL: 0.2, to(200): 0.2, to(201): 0.1, to(202): 0.1, to(203): 0.1, to(20_000): 0.3}
    assert dict(policy.action_probabilities(VIEW)) == pytest.approx(expected)
    assert frequencies(lambda view: policy.act(view, 5)) == pytest.approx(expected, abs=0.025)


@pytest.mark.parametrize("given", [{}, {CALL: 0}, {CALL: -1, FOLD: 2}, {CALL: np.nan}, {"call": 1}, (0, 1, 0), None])
def test_a_bad_mapping_is_named(given):
    class Bad(Bot):
        def action_probabilities(self, view):
            return given

    with pytest.raises(BotError, match=r"Bad.action_probabilities gave .* not a mapping from Action"):
        player_of(Bad).act(VIEW)


class OwnAttributes(Kinds):
    def __init__(self, explain: bool = True):
        self.explain, self.describe, self.range_buckets, self.usual_game = explain, "text", [1], None
        self.action_probabilities = self.range_action_probabilities = {"AA": 1}


class OwnHelper(Bot):
    def action_probabilities(self, view):
        return {"fold": 1, "call": 1, "raise": 2}

    def probabilities(self, view):
        return tuple(self.action_probabilities(view).values())


class OwnSignature(Kinds):
    def action_probabilities(self, strength, price):
        raise AssertionError

    def explain(self):
        raise AssertionError


class Table:
    def action_probabilities(self, key):
        return {"first": (1, 1, 2)}[key]


class OwnMixin(Bot, Table):
    def probabilities(self, view):
        return self.action_probabilities("first")


@pytest.mark.filterwarnings("ignore:OwnMixin.action_probabilities raised KeyError")
@pytest.mark.parametrize("kind", [OwnAttributes, OwnHelper, OwnSignature, OwnMixin])
def test_a_bot_may_use_the_optional_names_for_something_else(kind):

    def result(bot):
        match = play_match([bot, "baker-la"], game=NO_LIMIT, hands=40, seed=1, workers=0, in_process=True)
        return match.players[0].chips

    assert result(kind) == result(Kinds)
    assert explain(kind, str(VIEW), NO_LIMIT)[-1].rows == [["300", "100% of the pot", "50.0%"]]


def test_a_bot_that_only_acts_has_no_probabilities():
    class Acts(Bot, Table):
        def act(self, view):
            return CALL

    with pytest.raises(NoProbabilitiesError):
        make_bot(Acts, NO_LIMIT).probabilities(VIEW)


def test_show_prints_the_sizes(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from pokerdojo.bots import Bot\n"
        "class Mine(Bot):\n"
        "    def action_probabilities(self, view):\n"
        "        return {view.bet_or_call(0.5): 3, view.all_in(): 1}\n"
    )
    shown = run("show", "mine.py", "--game", NO_LIMIT.name, "--state", str(VIEW), cwd=tmp_path).stdout
    assert "200 50% of the pot 75.0% 20,000 all in 25.0%" in " ".join(shown.split())
