"""`league --against`: its tables, and its paired differences."""

import numpy as np
import pytest

from pokerdojo.analysis.statistics.paired import paired_difference
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.bots import Bot, make_bot
from pokerdojo.dealer import play_league
from pokerdojo.dealer.duplicate import play_duplicate
from pokerdojo.protocol import load_game
from pokerdojo.runtime import InputError
from support.cli import refusal, run_json
from support.dealing import hands_in

FAST = {"in_process": True, "workers": 0, "report": False, "seed": 1}
VERSIONS, OPPONENTS = ["a=baker-ta", "b=baker-ta:alpha=0.7", "c=baker-la"], ["x=random", "y=baker-lp"]


def mbb_by_deal(folder, player):
    """From the logs alone, the player's mean result in each deal."""
    rows = [
        [
            dict(zip(names.split("|"), chips.split("|"), strict=True))[player]
            for chips, names in (line.split(":")[-2:] for line in lines)
        ]
        for lines in hands_in(folder).values()
        if player in lines[0].split(":")[-1].split("|")
    ]
    return 100 * np.array(rows, float).mean(axis=0)


def test_the_differences_are_those_of_the_logs(tmp_path):
    result = play_league(VERSIONS, against=OPPONENTS, hands=2_000, out=tmp_path, **FAST)
    assert {pair for pair in result.standings.pairs if pair[0] < pair[1]} == {(a, x) for a in "abc" for x in "xy"}
    assert len(result.logs) == 12 and result.standings.total_bankroll == ["c", "b", "a"]
    gaps = mbb_by_deal(tmp_path, "b") - mbb_by_deal(tmp_path, "a")
    lead = result.comparison.differences["b", "a"]
    assert (lead.mean, lead.error) == pytest.approx((gaps.mean(), gaps.std(ddof=1) / 2_000**0.5))
    assert lead.ci95 < min(player.ci95 for player in result.players)
    assert str(result).startswith("Against x and y, c does best")


def test_the_intervals_cover_the_truth():
    game, deals, runs = load_game(), 500, 1_000

    def results(spec):
        def lineup(seat):
            policies = [make_bot(spec).policy, make_bot("random").policy]
            return policies[:: 1 - 2 * seat], [1, 2]

        return 100 * play_duplicate(game, deals * runs // 5, 1, lineup).mean(axis=0)

    first, second = results("baker-ta"), results("baker-ta:alpha=0.6")
    samples = np.random.default_rng(1).integers(len(first), size=(runs, deals))  # so that the truth is exact
    leads = [paired_difference(first[chosen], second[chosen], stake_of_deal(game, 2)) for chosen in samples]
    truth = (first - second).mean()
    assert 0.93 <= np.mean([abs(lead.mean - truth) <= lead.ci95 for lead in leads]) <= 0.97


def test_versions_that_differ_in_a_few_small_pots_are_not_told_apart():
    first = np.random.default_rng(1).normal(0, 5_000, 1_000)
    assert not paired_difference(first + 500 * (np.arange(1_000) < 8), first, stake=12_000).significant


def test_equal_versions_do_not_differ_even_if_they_play_at_random():
    result = play_league(["random", "random"], against="random", hands=100, **FAST)
    assert result.comparison.differences["random", "random-2"].ci95 == 0
    assert "the same in every deal" in str(result)


def test_opponents_fill_a_larger_table_and_learners_are_compared_over_matches():
    result = play_league(VERSIONS[:2], against="random", game="holdem.limit.3p", hands=5, **FAST)
    assert result.comparison.opponents == ["random", "random-2"] and len(result.standings.tables) == 2
    result = play_league(["bayes", "baker-ta"], against="random", hands=50, repeats=4, **FAST)
    lead = result.comparison.differences["bayes", "baker-ta"]
    assert (lead.over_matches, lead.samples) == (True, 4)


def test_a_version_that_lost_a_table_to_a_fault_is_not_compared():
    class Timid(Bot):
        def act(self, view):
            assert "r" not in view.betting
            return view.check_or_call()

    result = play_league([*VERSIONS[:2], Timid], against=["always-call", "always-raise"], hands=50, **FAST)
    assert set(result.comparison.differences) == {("a", "b"), ("b", "a")}
    assert "none is named the best" in str(result)


def test_versions_and_opponents_can_be_added_but_not_swapped(tmp_path):
    options = FAST | {"hands": 50, "out": tmp_path}
    play_league(VERSIONS[1:], against=OPPONENTS[1:], **options)
    for versions, opponents in ((VERSIONS + OPPONENTS, []), (VERSIONS[:2], [VERSIONS[2], *OPPONENTS])):
        with pytest.raises(InputError, match="another --against"):
            play_league(versions, against=opponents, **options)
    grown = play_league(VERSIONS, against=OPPONENTS, **options)
    assert grown.to_json() == play_league(VERSIONS, against=OPPONENTS, hands=50, **FAST).to_json()


@pytest.mark.slow
def test_the_command_takes_several_opponents():
    result = run_json("league", *VERSIONS, "--against", *OPPONENTS, "--hands", 50, "--in-process", "--workers", 0)
    assert result["against"] == ["x", "y"] and len(result["differences"]) == 6
    assert "before --against" in refusal("league", "--against", *OPPONENTS, *VERSIONS)
