"""AIVAT as users meet it: in matches, leagues, `stats` and reports."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from pokerdojo.analysis import convert, summarise, write_report
from pokerdojo.analysis.logs import read_batches
from pokerdojo.analysis.statistics.estimates import estimate_over_deals
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat, parse_strategies
from pokerdojo.bots import Bot
from pokerdojo.cli.options.log_options import known_players
from pokerdojo.dealer import play_league, play_match
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Notice
from pokerdojo.runtime.workers.pool import InlineWorkers
from support import mock_player
from support.blueprints import SHORT_DECK
from support.cli import run, run_json
from support.paths import STORED

LEDUC, KUHN = "leduc.limit.2p", "kuhn.limit.2p"
LIMIT, NO_LIMIT = "holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds"
play = partial(play_match, aivat=True, in_process=True, workers=0, seed=1, report=False)
summary_of = partial(summarise, workers=0)


class Unknown(Bot):
    """It only acts, so its strategy cannot be read."""

    adapts = False

    def act(self, view):
        return view.bet_or_call() if self.rng.random() < view.strength() else view.check_or_call()


class OneAtATime(Bot):
    def probabilities(self, view):
        print("thinking")
        return 1 - view.strength(), 1, view.strength()


class AllAtOnce(Bot):
    def range_probabilities(self, state, hands):
        return np.column_stack([1 - hands.strength, np.ones(len(hands)), hands.strength])


def notices_of(events):
    return " ".join(event.message for event in events if isinstance(event, Notice))


@pytest.fixture(scope="module")
def kuhn_match(tmp_path_factory):
    out = tmp_path_factory.mktemp("kuhn")
    return out, play(["cfr", Unknown], game=KUHN, hands=1000, out=out, report=True)


@pytest.mark.slow
@pytest.mark.parametrize("duplicate", [True, False])
def test_leduc_self_play_has_over_99_percent_less_deviation(duplicate):
    result = play(["a=cfr", "b=cfr"], game=LEDUC, hands=200, duplicate=duplicate)
    rate = result.review.aivat["a"]
    assert rate.ci95 < 0.001 * result.players[0].ci95 and abs(rate.mean) <= rate.ci95


def test_both_known_strategies_give_kuhn_s_value_in_fixed_seats(tmp_path):
    """The first seat loses 1/18 of a chip at equilibrium. Without alternating seats, no correction for them is made."""
    play(["a=cfr", "b=cfr"], game=KUHN, hands=80, duplicate=False, out=tmp_path, aivat=False)
    hands = [line for line in (tmp_path / "seating-1.log").read_text().splitlines(True) if line.endswith("a|b\n")]
    (tmp_path / "first.log").write_text("".join(hands))
    rate = summary_of(tmp_path / "first.log", game=KUHN, aivat={"a": "cfr", "b": "cfr"}).aivat["a"]
    assert rate.mean == pytest.approx(-1000 / 18, abs=0.05)


@pytest.mark.slow
def test_cfr_in_limit_holdem_has_far_less_deviation_against_an_unknown_opponent(tmp_path):
    raw = play(["a=cfr", "b=cfr"], hands=100, duplicate=False, out=tmp_path, aivat=False).players[0].rate
    assert summary_of(tmp_path, aivat={"a": "cfr"}).aivat["a"].error < (1 - 0.82) * raw.error


@pytest.mark.slow
@pytest.mark.parametrize("game", [LIMIT, NO_LIMIT])
@pytest.mark.parametrize("known", [{"a": "random"}, {"a": "random", "b": "baker-la"}], ids=["one", "both"])
def test_holdem_agrees_with_a_long_match(game, known, tmp_path):
    bots = ["a=random", "b=baker-la"]
    truth = play(bots, game=game, hands=10_000, seed=2, aivat=False).players[0].rate
    raw = play(bots, game=game, hands=120, out=tmp_path, aivat=False).players[0].rate
    rate = summary_of(tmp_path, aivat=known).aivat["a"]
    assert abs(rate.mean - truth.mean) < 3 * np.hypot(rate.error, truth.error)
    # The stored weights of limit hold'em suit sound play, so they help a lone `random` the least.
    assert rate.error < (0.65 if game == LIMIT and len(known) == 1 else 0.6) * raw.error


@pytest.mark.slow
def test_a_python_bot_gives_the_same_in_either_form_and_its_prints_are_dropped(tmp_path, capsys):
    play([AllAtOnce, "random"], hands=2, out=tmp_path, aivat=False)
    one, many = (summary_of(tmp_path, aivat={"AllAtOnce": bot}).aivat["random"] for bot in (OneAtATime, AllAtOnce))
    assert one.mean == pytest.approx(many.mean) and capsys.readouterr() == ("", "")


@pytest.mark.slow
def test_stats_and_the_report_give_the_match_s_figures(kuhn_match, tmp_path):
    out, result = kuhn_match
    cfr, other = result.to_json()["players"]
    assert cfr["aivat"]["mbb_per_hand"] == -other["aivat"]["mbb_per_hand"] and cfr["aivat"]["ci95"] < cfr["ci95"] / 2
    assert run_json("stats", out, "--aivat", "cfr=cfr")["players"][0]["aivat"] == pytest.approx(cfr["aivat"])
    summary = write_report(out, tmp_path / "again.html", aivat={"cfr": "cfr"}, workers=0)
    assert summary.to_rows()[0]["aivat_ci95"] == pytest.approx(cfr["aivat"]["ci95"])
    for page in (out / "report.html", tmp_path / "again.html"):
        assert f"With AIVAT: {result.review.aivat_verdict}" in page.read_text()
    assert summary_of(out).to_json()["players"][0]["aivat"] is None


@pytest.mark.slow
def test_the_opponent_may_be_a_program():
    done = run("match", "cfr", mock_player.spec(game=KUHN), "--game", KUHN, "--hands", 100, "--aivat", "--seed", 1)
    assert "AIVAT treats mock as unknown" in done.stderr and "With AIVAT: cfr beats mock" in done.stdout


def test_a_league_uses_what_is_known_at_each_table():
    events = []
    bots = ["cfr", "random", Unknown, Unknown]
    league = play_league(
        bots, game=KUHN, hands=200, aivat=True, in_process=True, workers=0, listener=events.append, seed=1
    )
    pairs, played = league.review.aivat_pairs, league.standings.pairs
    assert pairs["cfr", "random"].error < 1e-6 < pairs["cfr", "Unknown"].error < played["cfr", "Unknown"].error
    assert pairs["Unknown", "Unknown-2"].mean == pytest.approx(played["Unknown", "Unknown-2"].mean)
    assert "two unknown bots" in notices_of(events)
    assert all(row["aivat"] for key in ("players", "pairs") for row in league.to_json()[key])


def test_repeats_of_a_bot_that_may_adapt_give_an_interval_over_matches():
    class MayAdapt(Unknown):
        adapts = True

    rate = play(["cfr", MayAdapt], game=KUHN, hands=50, repeats=4).review.aivat["cfr"]
    assert rate.over_matches and rate.samples == 4


@pytest.mark.slow
@pytest.mark.parametrize("rule", [{"until_significant": True}, {"precision": 15}], ids=["significant", "precise"])
def test_a_stopping_rule_goes_by_aivat(rule, tmp_path):
    result = play(["cfr", Unknown], game=KUHN, out=tmp_path, **rule)
    assert result.deals <= play(["cfr", Unknown], game=KUHN, aivat=False, **rule).deals / 2
    assert result.verdict == f"With AIVAT: {result.review.aivat_verdict}" and result.conclusion
    scored_again = summary_of(tmp_path, aivat={"cfr": "cfr"}).aivat["cfr"]
    assert (scored_again.mean, scored_again.ci95) == pytest.approx(
        (result.review.aivat["cfr"].mean, result.review.aivat["cfr"].ci95)
    )


def test_a_stopping_rule_resumes_to_the_same_result_and_only_with_aivat(tmp_path):
    again = partial(play, ["cfr", Unknown], game=KUHN, precision=10, out=tmp_path)
    whole = again()
    for log, kept in zip(whole.logs, (150, 260), strict=True):
        log.write_text("".join(log.read_text().splitlines(True)[:kept]))
    assert whole.deals > 260 and again(resume=True).to_json() == whole.to_json()
    with pytest.raises(InputError, match="--aivat"):
        again(resume=True, aivat=False)


def test_a_known_bot_that_fails_is_treated_as_unknown_and_cannot_stop_a_match():
    class Fails(Bot):
        def probabilities(self, view):
            return 0, 1, 1 / (view.hand_number != 450)

    events = []
    result = play([Fails, "cfr"], game=KUHN, hands=500, on_fault="fold", listener=events.append)
    assert "Fails as unknown, because it failed" in notices_of(events) and result.review.aivat["cfr"].error > 0.01
    with pytest.raises(InputError, match="dealer has acted for a known bot"):
        play([Fails, "cfr"], game=KUHN, on_fault="fold", precision=1e-6, hands=500)


def test_a_match_keeps_its_result_when_a_bot_strays_from_its_probabilities():
    class Strays(Bot):
        def probabilities(self, view):
            return (0, 0, 1) if view.hand_number == 20 else (0, 1, 0)

    events = []
    result = play([Strays, Unknown], game=KUHN, hands=50, luck=True, listener=events.append)
    assert "there is no AIVAT result" in notices_of(events) and result.review.adjusted and not result.review.aivat


@pytest.mark.parametrize(
    ("known", "message"),
    [
        (
            {"cfr": "always-call"},
            r"seating-1.log, line \d+: cfr played [rf] .* zero probability; the log is not of that",
        ),
        ({"cfr": "random"}, "other frequencies than random does.*the log is not of that bot"),
        ({"cfe": "cfr"}, "unknown player 'cfe'; did you mean 'cfr'"),
        ({"Unknown": Unknown}, "does not say how likely its actions are"),
        ({"cfr": "exec:true"}, "plays over a socket"),
        (True, "each known player's name and its bot"),
    ],
)
def test_a_wrong_strategy_is_refused(kuhn_match, known, message):
    with pytest.raises(InputError, match=message):
        summary_of(kuhn_match[0], aivat=known)


def test_logs_that_hide_cards_or_are_hand_histories_are_refused(tmp_path):
    (log,) = play(["a=random", "b=random"], hands=5, duplicate=False, out=tmp_path / "run", aivat=False).logs
    convert(log, tmp_path / "hands.phhs")
    with pytest.raises(InputError, match="reads ACPC logs"):
        summary_of(tmp_path / "hands.phhs", aivat={"a": "random"})
    log.write_text(re.sub(r"(STATE:\d+:\w*f:)\w+", r"\1", log.read_text()))
    with pytest.raises(InputError, match="both players' hole cards"):
        summary_of(log, aivat={"a": "random"})


@pytest.mark.parametrize(
    ("bots", "game", "message"),
    [(["bayes", Unknown], LIMIT, "at least one bot"), (["random"] * 3, "kuhn.limit.3p", "games of two players")],
)
def test_a_match_that_cannot_have_aivat_is_refused_before_it_starts(bots, game, message, tmp_path):
    with pytest.raises(InputError, match=message):
        play(bots, game=game, out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_the_option_splits_at_the_equals_sign_after_the_player():
    given = ["baker-ta(alpha=0.7)=baker-ta:alpha=0.7", "a b=my.py:Bot"]
    assert known_players(given) == {"baker-ta(alpha=0.7)": "baker-ta:alpha=0.7", "a b": "my.py:Bot"}
    for wrong in (["cfr"], ["=cfr"], ["a="], ["a=cfr", "a=random"]):
        with pytest.raises(InputError, match="--aivat"):
            known_players(wrong)


@pytest.fixture(scope="module")
def many_matches(tmp_path_factory):
    """The exact value of `cfr` against `random`, the stake, and AIVAT's mbb by match and deal with only `cfr` known.

    They are cut from one long match. Each part has a source of its own, and so its own fit.
    """
    matches, deals = 400, 100
    long = play(["cfr", "random"], game=KUHN, hands=matches * deals, out=tmp_path_factory.mktemp("long"), aivat=False)
    aivat, chips = Aivat(parse_strategies({"cfr": "cfr"}), InlineWorkers()), []
    for batch in read_batches(long.logs):
        part_of = batch.records.numbers // deals
        for part in np.unique(part_of):
            hands = replace(batch[part_of == part], source=replace(batch.source))
            chips.append(aivat.adjust(hands)[hands.players == hands.names.index("cfr")])
    truth = play(["cfr", "random"], game=KUHN, hands=2).review.aivat["cfr"].mean
    mbb = 1000 * np.concatenate(chips).reshape(2, matches, deals).mean(axis=0)
    return truth, stake_of_deal(long.game, 2) * aivat.stake_share, mbb


@pytest.mark.slow
def test_intervals_cover_the_truth_in_93_to_97_percent_of_matches(many_matches):
    truth, stake, mbb = many_matches
    rates = [estimate_over_deals(match, stake) for match in mbb]
    assert 0.93 <= np.mean([abs(rate.mean - truth) <= rate.ci95 for rate in rates]) <= 0.97


def test_stopping_by_aivat_seldom_names_a_winner_between_equals(many_matches):
    """Less its true mean, AIVAT's result is that of two equal bots. The rule looks every 100 deals."""
    truth, stake, mbb = many_matches
    rule, runs, winners = StoppingRule(until_significant=True, margin=0), (mbb - truth).reshape(40, -1), 0
    for deals in runs:
        rates = (estimate_over_deals(deals[:end], stake) for end in range(100, len(deals) + 1, 100))
        winners += any(rule.conclusion([rate, rate.scaled(-1)], {(0, 1): rate}, 2 * stake) for rate in rates)
    assert winners <= 0.05 * len(runs)


@pytest.mark.slow
def test_a_bot_that_searches_is_asked_the_same_way_that_it_played():
    """Otherwise one of its actions would have zero probability, and there would be no result."""
    bot = STORED / "cfr-blueprint-v2" / "short-deck.bot"
    result = play([bot, Unknown], game=SHORT_DECK, hands=40)
    assert result.review.aivat["Unknown"].error < result.players[1].rate.error
