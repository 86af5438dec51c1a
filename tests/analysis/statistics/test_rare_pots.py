"""Intervals with few deals and rare large pots, by seeded simulation. `benchmarks/intervals.py` is the long version."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from pokerdojo.analysis import Estimate, PlayerResult, summarise
from pokerdojo.analysis.statistics.estimates import Moments, estimate_over_deals, estimate_over_matches
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.statistics.results import format_rate, verdict
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.dealer import play_league, play_match
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import load_game

LIMIT, NO_LIMIT = load_game("holdem.limit.2p.reverse_blinds"), load_game("holdem.nolimit.2p.reverse_blinds")
QUICKLY = {"in_process": True, "workers": 0}
STAKE = 100_000


def deals_between(game, bots, count=30_000):
    """The first bot's result in each duplicate deal, in mbb."""
    results = []
    for seat, seating in enumerate((bots, bots[::-1])):
        players = [parse_spec(bot).player(game, key) for key, bot in enumerate(seating)]
        table = TableLoop(game, [player.policy() for player in players], [seat, seat + 2], seed=1)
        results.append(np.frombuffer(table.play(count).values).reshape(-1, 2)[:, seat])
    return np.mean(results, axis=0) * 1000 / game.big_blind


def missed_and_wrong(estimates, truth):
    missed = np.mean([abs(each.mean - truth) > each.ci95 for each in estimates])
    return missed, np.mean([each.significant and each.mean * truth < 0 for each in estimates])


def heads_up(rate):
    return [PlayerResult("a", 0, 1, rate), PlayerResult("b", 0, 1, rate.scaled(-1))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "bots"),
    [
        (LIMIT, ("baker-ta", "hellmuth")),
        (NO_LIMIT, ("baker-ta", "hellmuth")),
        (NO_LIMIT, ("baker-la", "sklansky-basic")),
        (replace(NO_LIMIT, stacks=(2_000, 2_000)), ("baker-tp", "kill-phil")),
    ],
)
def test_real_pairings_meet_the_targets_at_every_length(game, bots):
    pool, rng = deals_between(game, bots), np.random.default_rng(0)
    for deals in (30, 100, 500, 3_000):
        estimates = [estimate_over_deals(run, stake_of_deal(game, 2)) for run in rng.choice(pool, (400, deals))]
        missed, wrong = missed_and_wrong(estimates, pool.mean())
        assert missed <= 0.08 and wrong <= 0.03


@pytest.mark.parametrize("loss", [STAKE, STAKE / 3])
def test_a_bot_that_steals_and_rarely_loses_a_large_pot_is_not_declared_the_winner(loss):
    """The truth is just below zero, which is the hardest case. The binomial distribution gives exact probabilities."""
    deals, normal_was_fooled = 1_000, 0.0
    for expected in np.geomspace(0.3, 60, 25):
        steal, counts = expected / deals * loss - 1e-6, np.arange(int(2 * expected) + 15)
        runs = [steal - loss * (np.arange(deals) < count) for count in counts]
        probabilities = stats.binom.pmf(counts, deals, expected / deals)
        ours, normal = ([estimate_over_deals(run, stake) for run in runs] for stake in (STAKE, 0))
        assert probabilities @ [each.significant and each.mean > 0 for each in ours] <= 0.03
        assert probabilities @ [abs(each.mean) > each.ci95 for each in ours] <= 0.08
        normal_was_fooled = max(normal_was_fooled, probabilities @ [e.significant and e.mean > 0 for e in normal])
    assert normal_was_fooled > 0.5


@pytest.mark.parametrize(("game", "bots"), [(LIMIT, ("baker-lp", "hellmuth")), (NO_LIMIT, ("baker-lp", "hellmuth"))])
def test_clear_differences_are_found_as_often_as_by_the_normal_interval(game, bots):
    runs = np.random.default_rng(0).choice(deals_between(game, bots), (300, 3_000))
    ours, normal = (sum(estimate_over_deals(run, s).significant for run in runs) for s in (stake_of_deal(game, 2), 0))
    assert ours >= 0.97 * normal > 200


def test_a_large_sample_gets_exactly_the_normal_interval():
    pool = deals_between(NO_LIMIT, ("baker-ta", "baker-lp"))
    assert estimate_over_deals(pool, STAKE).ci95 == approx(1.959964 * stats.sem(pool))


def test_a_stream_in_pieces_gives_the_estimate_of_the_whole():
    samples = np.random.default_rng(0).lognormal(0, 2, 500)
    first, second = Moments(), Moments()
    for moments, piece in zip((first, first, second), np.split(samples, [7, 300]), strict=True):
        moments.add(piece)
    first.absorb(second)
    whole, skewness = first.estimate(stake=1), stats.skew(samples) / 500**0.5
    z = stats.norm.ppf(0.97)
    assert whole.ci95 == approx(stats.sem(samples) * (z + (z**3 + z) / (4 * 499) + skewness * (2 * z**2 + 1) / 6))


def test_the_stake_is_what_one_hand_can_cost_over_the_seatings():
    assert (stake_of_deal(LIMIT, 1), stake_of_deal(LIMIT, 2), stake_of_deal(NO_LIMIT, 2)) == (24_000, 12_000, 100_000)
    assert stake_of_deal(load_game("holdem.nolimit.3p"), 6) == approx(200_000 / 3)
    assert stake_of_deal(replace(NO_LIMIT, stacks=(3_000, 90_000)), 1) == 30_000
    assert stake_of_deal(replace(NO_LIMIT, stacks=(UNBOUNDED, UNBOUNDED)), 1) == 200_000
    assert stake_of_deal(replace(LIMIT, max_raises=()), 1) == 24_000


def test_a_short_lucky_match_has_no_winner_anywhere(tmp_path):
    """In truth baker-ta loses about 400 mbb, in large pots that these 100 deals lack."""
    options = {"game": NO_LIMIT, "hands": 100, "seed": 5, **QUICKLY}
    match = play_match(["baker-ta", "hellmuth"], out=tmp_path, **options)
    summary = summarise(tmp_path, luck=True)
    assert match.players[0].mbb_per_hand > 1.96 * match.players[0].rate.error
    for words in (match.verdict, match.review.adjusted_verdict, summary.verdict, summary.adjusted_verdict):
        assert "not significant" in words and "large pots" in words
    for content in (match.to_json(), summary.to_json()):
        for figure in (content["players"][0], content["players"][0]["adjusted"]):
            assert figure["mbb_per_hand"] - figure["ci95"] < -400 and "large pots" in figure["warning"]
    assert summary.curves["baker-ta"].band[-1] == approx(match.players[0].ci95 * 200 / 1000)
    assert not play_league(["baker-ta", "hellmuth"], **options).standings.sure_wins


def test_stacks_without_a_bound_get_a_caveat(tmp_path):
    game = replace(NO_LIMIT, stacks=(UNBOUNDED, UNBOUNDED), name="bottomless")
    match = play_match(["baker-tp", "hellmuth"], game=game, hands=40, seed=1, out=tmp_path, report=False, **QUICKLY)
    assert "no bound" in match.caveats[0] and summarise(tmp_path).caveats == match.caveats


def test_a_hand_history_is_judged_by_its_own_stacks(tmp_path):
    hand = """[{0}]
        variant = 'NT'
        antes = [0, 0]
        blinds_or_straddles = [1, 2]
        min_bet = 2
        starting_stacks = [60, 500]
        actions = ['d dh p1 ????', 'd dh p2 ????', 'p2 f']
        hand = {0}
        players = ['a', 'b']
    """
    (tmp_path / "short.phhs").write_text("".join(map(hand.format, range(100))))
    summary = summarise(tmp_path)
    assert summary.players[0].ci95 == approx(1.959964 * 2 * 30_000 / 100) and not summary.caveats


def test_a_dead_heat_keeps_an_interval_of_zero_and_warns_of_it():
    rate = estimate_over_deals(np.zeros(100), STAKE)
    assert rate.ci95 == 0 and "dead heat" in verdict(heads_up(rate)) and "Warning" in verdict(heads_up(rate))


def test_no_interval_is_shown_that_the_verdict_would_not_rely_on():
    rate = estimate_over_deals(np.arange(29), STAKE)
    assert format_rate(rate) == "+14.0" and verdict(heads_up(rate)).startswith("Too few deals")


@pytest.mark.parametrize("matches", [2, 3, 10])
def test_an_interval_over_matches_is_students(matches):
    means = np.random.default_rng(matches).normal(3, 1, matches)
    rate, test = estimate_over_matches(means, Estimate(means.mean(), 0.01, 9_000)), stats.ttest_1samp(means, 0)
    assert (rate.p_value, rate.mean + rate.ci95) == approx((test.pvalue, test.confidence_interval().high))
    assert f"over {matches} matches" in verdict(heads_up(rate))


def test_a_few_short_matches_that_all_lack_a_large_pot_do_not_make_a_winner():
    pool = deals_between(NO_LIMIT, ("baker-ta", "hellmuth"))
    runs = np.random.default_rng(0).choice(pool, (300, 3, 40))
    estimates = [estimate_over_matches(run.mean(axis=1), estimate_over_deals(run.ravel(), STAKE)) for run in runs]
    missed, wrong = missed_and_wrong(estimates, pool.mean())
    assert missed <= 0.08 and wrong <= 0.03
