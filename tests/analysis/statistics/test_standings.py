from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings


def standings(error=1.0, **wins):
    """`ab=5` says that a won 5 from b."""
    pairs = {(a, b): Estimate(won, error, 1000) for (a, b), won in wins.items()}
    pairs |= {(b, a): rate.scaled(-1) for (a, b), rate in pairs.items()}
    names = sorted({name for name, _ in pairs})
    totals = {name: sum(rate.mean for (a, _), rate in pairs.items() if a == name) for name in names}
    players = [PlayerResult(name, total, 1000, Estimate(total, error, 1000)) for name, total in totals.items()]
    return Standings(players, [{a: won, b: -won} for (a, b), won in wins.items()], pairs)


def test_the_two_rankings_reward_different_things():
    league = standings(ab=10, ac=20, bc=500)
    assert league.total_bankroll == ["b", "a", "c"]
    assert league.instant_run_off == [["a"], ["b"], ["c"]]


def test_a_cycle_needs_every_link_to_survive_the_correction():
    assert standings(ab=10, bc=10, ca=10).cycles == [("a", "b", "c")]
    assert standings(ab=10, bc=10, ca=1).cycles == []
    assert Estimate(2.1, 1, 1000).significant and standings(ab=2.1, bc=2.1, ca=2.1).cycles == []


def test_the_run_off_is_won_only_by_significantly_beating_everyone():
    assert "a wins the instant run-off, significantly beating 2 of 2" in standings(ab=10, ac=20, bc=5).verdict
    assert "significantly beats only 1 of 2" in standings(ab=1, ac=20, bc=5).verdict
    unsure = standings(ab=1, ac=1, bc=1).verdict
    assert "wins" not in unsure and "beats no opponent significantly" in unsure


def test_a_lead_in_bankroll_is_called_luck_until_the_intervals_part():
    assert "its lead over b may be luck" in standings(ab=1, ac=20, bc=19).verdict
    assert "luck" not in standings(ab=10, ac=20, bc=5).verdict


def test_a_missing_match_is_mentioned():
    assert "cover 2 of 3 tables" in standings(ab=10, bc=10).verdict
    assert "1 of 1 opponent." in standings(ab=10, bc=10).verdict
