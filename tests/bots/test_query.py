"""Asking a bot for its strategy, and the checks that the answer is what the bot plays."""

import random
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.analysis import exploit
from pokerdojo.bots import Bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.probing import legal_action_probabilities
from pokerdojo.bots.query import FixedStrategy, NoFixedStrategyError
from pokerdojo.bots.strategies.always import AlwaysCall
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.action_tables import TooManySizesError
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.protocol import Action, Hand, load_game, to_cards
from pokerdojo.runtime.errors import InputError

HOLDEM, KUHN, LEDUC = load_game(), load_game("kuhn.limit.2p"), load_game("leduc.limit.2p")
NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")
SHALLOW = replace(NO_LIMIT, stacks=(900, 900))
FOLD, CALL, to = Action.FOLD, Action.CALL, Action.raise_to
FLOP = to_cards("Ks9h5d")


def strategy_of(bot, game, **options):
    return FixedStrategy(parse_spec(bot), game, **options)


class ByRank(Bot):
    def action_probabilities(self, view):
        high = max(card.rank for card in view.hole)
        return {FOLD: 14 - high, CALL: 1, to(view.bet + 300): high > 9, to(10**6): high == 14}


class ByRankAtOnce(Bot):
    def range_action_probabilities(self, state, hands):
        high = hands.ranks[:, 0]
        return {FOLD: 14 - high, CALL: 1, to(state.bet + 300): high > 9, to(10**6): high == 14}


class ThreeWeightsAtOnce(Bot):
    def range_probabilities(self, state, hands):
        return np.column_stack([1 - hands.strength, np.ones(len(hands)), hands.strength])


ASKED = [(bot, SHALLOW, "cc/r200") for bot in ("random", "baker-la", "hellmuth", "always-raise", "pushfold")]
ASKED += [(bot, HOLDEM, "cc/r") for bot in ("cfr", "sartre", "fft", "regular", ByRank)]
ASKED += [(bot, SHALLOW, "cc/r200") for bot in (ByRank, ByRankAtOnce, ThreeWeightsAtOnce)]


@pytest.mark.slow
@pytest.mark.parametrize(("bot", "game", "betting"), ASKED)
def test_every_way_of_asking_gives_what_the_bot_says_of_one_view(bot, game, betting):
    strategy, state = strategy_of(bot, game), Hand(game, betting)
    hands, table = strategy.range_action_probabilities(state, FLOP)
    assert table.probabilities.sum(axis=1) == pytest.approx(1)
    rows = hands.with_board[::40]
    for cards, found in zip(rows.tolist(), table.probabilities[::40], strict=True):
        stated = legal_action_probabilities(strategy.bot, view_with(state, cards))
        assert np.allclose(found, [stated.get(action, 0) for action in table.actions])
    assert np.allclose(strategy.probabilities(state, rows), table.by_kind()[::40])

    named = [table.actions[-1], CALL, *[to(1)] * game.no_limit]
    expected = table.only(named).probabilities
    assert np.allclose(strategy.action_probabilities(state, rows, named).probabilities, expected[::40])

    ranking, groups = ffi.new("pd_ranking *"), ffi.new("pd_holding_groups *")
    policy, found = strategy.for_all_holdings._struct, np.empty((len(hands), len(named)))
    lib.pd_rank_range(ranking, game._struct, 1, list(FLOP))
    lib.pd_group_holdings(groups, policy, ffi.addressof(ranking.range))
    wanted, into = [(action.kind, action.to) for action in named], ffi.from_buffer("double[]", found)
    assert lib.pd_decide_range(policy, state._betting, groups, wanted, len(named), into)
    places = hands.rows_of(np.array([list(hole) for hole in ranking.holes[0 : len(hands)]]))
    assert np.allclose(found, expected[places])


def test_a_table_lists_the_sizes_that_are_used():
    cards = [[*to_cards(hole), *FLOP] for hole in ("2c3c", "Tc3c", "3cAc")]
    for bot in ByRank, ByRankAtOnce:
        actions, probabilities = strategy_of(bot, SHALLOW).action_probabilities(Hand(SHALLOW, "cc/"), cards)
        assert actions == (CALL, to(400), to(900))
        assert np.allclose(probabilities, [[1, 0, 0], [5 / 6, 1 / 6, 0], [1 / 3, 1 / 3, 1 / 3]])


def test_too_many_sizes_must_be_asked_for_by_name():
    strategy, state, cards = strategy_of("random", NO_LIMIT), Hand(NO_LIMIT), [to_cards("AsKs")]
    with pytest.raises(TooManySizesError, match="more than 1,024 sizes"):
        strategy.action_probabilities(state, cards)
    assert np.allclose(strategy.action_probabilities(state, cards, [to(555)]).probabilities, 1 / 3 / 19_801)


@pytest.mark.parametrize("bot", ["baker-la", ByRank, ByRankAtOnce])
@pytest.mark.parametrize("cards", [[[51, 51]], [[51, 52]], [[51, -1]], [[51, 50, 49]], [51, 50]])
def test_impossible_cards_are_refused(bot, cards):
    with pytest.raises(InputError, match="2 different cards"):
        strategy_of(bot, SHALLOW).action_probabilities(Hand(SHALLOW), cards)


def test_a_bot_that_only_acts_can_be_sampled():
    class Acts(Bot):
        def act(self, view):
            return to(500) if self.rng.random() < 0.25 else CALL

    with pytest.raises(NoFixedStrategyError, match="does not say how likely") as refusal:
        strategy_of(Acts, SHALLOW)
    assert "exploit" not in str(refusal.value)
    strategy = strategy_of(Acts, SHALLOW, act_samples=2)
    _, table = strategy.range_action_probabilities(Hand(SHALLOW), ())
    assert strategy.sampled and table.actions == (FOLD, CALL, to(500))
    assert table.probabilities.mean(axis=0) == pytest.approx((0, 0.75, 0.25), abs=0.03)


@pytest.mark.slow
def test_the_fingerprint_changes_with_a_size():
    def raising_by(fraction):
        class Raises(Bot):
            def action_probabilities(self, view):
                return {view.bet_or_call(fraction): 1}

        return strategy_of(Raises, NO_LIMIT).fingerprint

    assert raising_by(1) != raising_by(2)


class ClaimsToCall(Bot):
    def probabilities(self, view):
        return 0, 1, 0

    def act(self, view):
        return view.bet_or_call()


class LiesOnce(ClaimsToCall):
    def act(self, view):
        return FOLD if (view.betting, str(view.hole), str(view.board)) == ("cc/cr", "(Qh,)", "(As,)") else CALL


class SeldomRaises(ClaimsToCall):
    def act(self, view):
        return view.bet_or_call() if self.rng.random() < 0.002 else CALL


class Mixes(Bot):
    raises = 0.3

    def probabilities(self, view):
        return 0, 0.7, 0.3

    def act(self, view):
        return view.bet_or_call() if self.rng.random() < self.raises else CALL


class MixesWrongly(Mixes):
    raises = 0.34


class MixesByItsOwnGenerator(Mixes):
    def start(self):
        self.rng = random.Random(3)


class MixesByHandNumber(Mixes):
    def act(self, view):
        return view.bet_or_call() if view.hand_number % 10 < 3 else CALL


class PlansAhead(Bot):
    """It bluffs in half of its hands, and never reaches a decision after raising in any of the others."""

    def probabilities(self, view):
        own = [move.action for move in view.history if move.position == view.position]
        return (0, 0.5, 0.5) if not own else (1, 0, 0) if own[0] == CALL else (0, 1, 0)

    def act(self, view):
        if all(move.position != view.position for move in view.history):
            self.bold = self.rng.random() < 0.5
            return view.bet_or_call() if self.bold and view.can_raise else CALL
        return CALL if self.bold else FOLD


class RelabelledBuiltIn(AlwaysCall):
    def probabilities(self, view):
        return 1, 0, 0


class OnlyForRanges(Bot):
    act = ClaimsToCall.act

    def range_probabilities(self, state, hands):
        return [(0, 1, 0)] * len(hands)


class HalfPot(Mixes):
    def act(self, view):
        return view.bet_or_call(0.5) if self.rng.random() < 0.3 else CALL


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bot", "game", "example"),
    [
        (ClaimsToCall, KUHN, "act chose to raise in 8 of 8 tries, but its stated probability is 0$"),
        (ClaimsToCall, HOLDEM, "act chose to raise"),
        (LiesOnce, LEDUC, r"MATCHSTATE:0:0:cc/cr:Qh\|/As: act chose to fold"),
        (SeldomRaises, KUHN, "act chose to raise"),
        (MixesWrongly, KUHN, "act chose to raise .* probability is 0.3$"),
        (RelabelledBuiltIn, KUHN, "act chose to call"),
        (OnlyForRanges, KUHN, "act chose to raise"),
    ],
)
def test_exploit_refuses_a_bot_that_plays_another_strategy_than_it_states(bot, game, example):
    with pytest.raises(NoFixedStrategyError, match=f"its act and its probabilities differ at .*{example}"):
        exploit(bot, game, workers=0)


def test_a_size_that_is_not_stated_is_refused():
    with pytest.raises(NoFixedStrategyError, match=r"raise to \d+ .* unless `action_probabilities` gives its sizes"):
        strategy_of(HalfPot, NO_LIMIT).check_agreement()


@pytest.mark.slow
@pytest.mark.parametrize("bot", [Mixes, MixesByItsOwnGenerator, MixesByHandNumber, PlansAhead])
def test_an_honest_mixed_strategy_is_accepted(bot):
    class Stated(Bot):
        probabilities = bot.probabilities

    assert exploit(bot, KUHN).mbb_per_hand == exploit(Stated, KUHN).mbb_per_hand


@pytest.mark.slow
def test_sizes_for_one_holding_and_for_all_must_agree():
    class Agrees(ByRank, ByRankAtOnce):
        pass

    class Differs(ByRankAtOnce):
        def action_probabilities(self, view):
            high = max(card.rank for card in view.hole)
            return {FOLD: 14 - high, CALL: 1, to(view.bet + 301): high > 9, to(10**6): high == 14}

    strategy_of(Agrees, SHALLOW).check_agreement()
    with pytest.raises(NoFixedStrategyError, match="action_probabilities and its range_action_probabilities differ"):
        strategy_of(Differs, SHALLOW).check_agreement()


def test_one_differing_decision_of_a_small_game_is_found():
    class DiffersOnce(Bot):
        def probabilities(self, view):
            return (1, 0, 0) if str(view) == "MATCHSTATE:0:0:crc/cr:Qh|/As" else (0, 1, 0)

        def range_probabilities(self, state, hands):
            return [(0, 1, 0)] * len(hands)

    with pytest.raises(NoFixedStrategyError, match="its range_probabilities differ at MATCHSTATE:0:0:crc/cr:Qh"):
        exploit(DiffersOnce, LEDUC)
