"""`stats` and `report` on the folder of a run say what the run said, and no more."""

import pytest
from pytest import approx

from pokerdojo.analysis import summarise, write_report
from pokerdojo.bots import Bot
from pokerdojo.dealer import MatchStoppedError, TournamentStoppedError, play_league, play_match, play_tournaments
from support.logs import HEADER, saved

QUICKLY = {"in_process": True, "workers": 0, "seed": 1}


class Brittle(Bot):
    """Raises, and fails in hand `fails_in` unless the file `cure` exists."""

    def __init__(self, fails_in=100, cure=None):
        self.fails_in, self.cure = fails_in, cure

    def act(self, view):
        if view.hand_number >= self.fails_in and not (self.cure and self.cure.exists()):
            raise ValueError("broken")
        return view.bet_or_call()


def figures(rate):
    return approx((rate.mean, rate.ci95, rate.samples, rate.over_matches))


@pytest.mark.slow
@pytest.mark.parametrize(("bot", "repeats"), [("bayes", 1), ("bayes", 2), ("bayes", 4), ("baker-ta", 3)])
def test_a_repeated_match_reads_back_with_its_own_intervals(tmp_path, bot, repeats):
    match = play_match([bot, "random"], hands=150, repeats=repeats, out=tmp_path, **QUICKLY)
    summary, rate = summarise(tmp_path, luck=True), match.players[0].rate
    assert rate.over_matches == (bot == "bayes" and repeats > 1)
    assert (rate.mean, rate.ci95, rate.samples, rate.over_matches) == figures(summary.players[0].rate)
    assert (summary.verdict, summary.caveats, summary.repeats) == (match.verdict, match.caveats, repeats)
    assert summary.adjusted[bot].samples == rate.samples and summary.to_json()["players"][0]["deals"] == 150 * repeats
    assert (tmp_path / "report.html").read_text().count("only for this run of learning") == (repeats == 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "bots"),
    [
        ("holdem.limit.2p.reverse_blinds", ["bayes", "baker-ta", "random"]),
        ("holdem.nolimit.3p", ["baker-ta", "hellmuth", "baker-tp", "always-call"]),
    ],
)
def test_a_repeated_league_reads_back_with_its_own_intervals(tmp_path, game, bots):
    league = play_league(bots, game=game, hands=60, repeats=3, out=tmp_path, report=False, **QUICKLY).standings
    read = summarise(tmp_path).standings
    for ours, theirs in (
        *((a.rate, b.rate) for a, b in zip(league.players, read.players, strict=True)),
        *((league.pairs[pair], read.pairs[pair]) for pair in league.pairs),
    ):
        assert (ours.mean, ours.ci95, ours.samples, ours.over_matches) == figures(theirs)
    assert read.verdict == league.verdict


def test_a_stopped_match_has_no_winner_until_it_is_resumed(tmp_path):
    bots, run = [Brittle(cure=tmp_path / "cure"), "always-fold"], tmp_path / "run"
    with pytest.raises(MatchStoppedError):
        play_match(bots, hands=200, out=run, **QUICKLY)
    summary = write_report(run, tmp_path / "again.html")
    assert "no winner" in summary.verdict and summary.adjusted_verdict is None
    for page in (run / "report.html", tmp_path / "again.html"):
        assert " beats " not in page.read_text() and "deals, 2 seatings" not in page.read_text()
    (tmp_path / "cure").touch()
    resumed = play_match(bots, hands=200, out=run, resume=True, **QUICKLY)
    assert summarise(run).verdict == resumed.verdict and "Brittle beats" in resumed.verdict


def test_a_league_folder_with_a_stopped_match_does_not_crown_the_bot_that_failed(tmp_path):
    play_league([Brittle(), "always-fold", "baker-ta"], hands=200, out=tmp_path, report=False, **QUICKLY)
    assert "no winner" in summarise(tmp_path).verdict


def test_one_log_of_a_duplicate_match_is_one_seating(tmp_path):
    match = play_match(["baker-ta", "random"], hands=50, out=tmp_path, report=False, **QUICKLY)
    summary = summarise(match.logs[0])
    assert (summary.seatings, summary.hands_without_twin) == (1, 50)


def test_stopped_tournaments_have_no_winner(tmp_path):
    with pytest.raises(TournamentStoppedError) as stop:
        play_tournaments([Brittle(40), "always-call"], tournaments=200, out=tmp_path, **QUICKLY)
    assert "no winner" in str(stop.value.result)
    assert "no winner" in write_report(tmp_path, tmp_path / "again.html").verdict


def test_too_few_tournaments_show_no_interval(tmp_path):
    result = play_tournaments(["kill-phil", "sklansky-basic"], tournaments=20, out=tmp_path, **QUICKLY)
    assert "Too few sets" in str(result) and "±" not in result.report.read_text()


def test_a_bot_that_won_no_tournament_may_still_win_some():
    result = play_tournaments(["always-fold", "always-raise"], tournaments=100, **QUICKLY)
    assert result.players[0].wins == 0 and 3 / 100 < result.players[0].ci95 < 5 / 100


def test_wtsd_counts_from_the_flop_and_wsd_counts_a_split_pot(tmp_path):
    hands = [
        "STATE:0:cc/cc/cc/cc:2c3d|2d3c/AsKsQs/Js/Ts:0|0:a|b",
        "STATE:1:cc/cc/cc/cc:AcAd|2d3c/9s8h4s/Js/Kd:10|-10:a|b",
        "STATE:2:cc/rf:AcAd|2d3c/9s8h4s:10|-10:a|b",
        "STATE:3:f:AcAd|2d3c:5|-5:a|b",
    ]
    style = summarise(saved(tmp_path, HEADER + "\n".join(hands) + "\n")).styles["b"]
    assert (style.wtsd, style.showdown_rate, style.wsd, style.showdown_win_rate) == (2 / 3, 2 / 4, 1 / 2, 0)
