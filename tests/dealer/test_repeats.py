"""Several duplicate matches with fresh bots and fresh deals."""

import json
import resource
from statistics import mean, stdev

import pytest
from scipy.stats import t

from pokerdojo.analysis.summary import summarise
from pokerdojo.bots import Bot
from pokerdojo.dealer import MatchStoppedError, play_league, play_match
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.protocol import load_game
from pokerdojo.runtime import InputError
from support import mock_player
from support.cli import refusal, run, run_json
from support.dealing import hands_in, states

QUICK = {"in_process": True, "workers": 0, "report": False}
LEARNING = ["bayes", "random"]


class Plain(Bot):
    def act(self, view):
        return view.check_or_call()


class Watcher(Plain):
    def observe(self, view):
        pass


class FixedWatcher(Watcher):
    adapts = False


def failing_in(repeat):
    """A bot that fails in hand 5 of one repeat, counted from 1, when it plays heads-up with `workers=0`."""

    class Fails(Plain):
        started = 0

        def start(self):
            Fails.started += 1

        def act(self, view):
            assert not (Fails.started == 2 * repeat - 1 and view.hand_number == 5)
            return view.check_or_call()

    return Fails


def seeds_of(seed, repeats):
    return [match.seed for match in MatchConfig(load_game(), 1, seed, repeats=repeats).single_matches()]


def test_with_a_bot_that_adapts_the_interval_is_students_over_separate_matches():
    result = play_match(LEARNING, hands=1000, repeats=4, seed=1, **QUICK)
    alone = [play_match(LEARNING, hands=1000, seed=seed, **QUICK).players[0] for seed in seeds_of(1, 4)]
    means, player = [each.mbb_per_hand for each in alone], result.players[0]
    assert [match[0] for match in result.by_repeat] == pytest.approx(means) and len(set(means)) == 4
    assert player.mbb_per_hand == pytest.approx(mean(means))
    assert player.ci95 == pytest.approx(t.ppf(0.975, 3) * stdev(means) / 2)
    assert (player.hands, player.chips, result.deals) == (8000, sum(each.chips for each in alone), 4000)
    assert not result.caveats


def test_with_fixed_bots_the_deals_are_pooled(tmp_path):
    player = play_match(["a=baker-la", "random"], hands=500, repeats=3, seed=1, out=tmp_path, **QUICK).players[0]

    def won(line):
        *_, values, names = line.split(":")
        return 100 * float(values.split("|")[names.split("|").index("a")])

    deals = [
        mean(map(won, deal))
        for folder in tmp_path.glob("repeat-*")
        for deal in zip(*hands_in(folder).values(), strict=True)
    ]
    assert (player.rate.samples, player.mbb_per_hand) == (1500, pytest.approx(mean(deals)))
    assert player.ci95 == pytest.approx(1.959964 * stdev(deals) / 1500**0.5)


def test_two_matches_that_agree_by_chance_do_not_give_a_narrow_interval():
    runs = [play_match(LEARNING, hands=1000, repeats=2, seed=seed, **QUICK) for seed in range(12)]
    closest = min(runs, key=lambda run: run.players[0].rate.error)
    first, second = (match[0] for match in closest.by_repeat)
    assert abs(first - second) < 100 and closest.players[0].ci95 > 750  # matches really differ by about 750
    assert "play more with --repeats" in closest.verdict


@pytest.mark.slow
@pytest.mark.parametrize("repeats", [1, 2, 4])
@pytest.mark.parametrize(
    ("play", "bots", "game"),
    [
        (play_match, LEARNING, "holdem.limit.2p.reverse_blinds"),
        (play_match, [Plain, "random"], "holdem.nolimit.2p.reverse_blinds"),
        (play_league, [*LEARNING, "baker-la"], "holdem.limit.2p.reverse_blinds"),
        (play_league, [Watcher, "random", "baker-la", "always-raise"], "holdem.limit.3p"),
    ],
)
def test_the_logs_give_the_same_figures_and_words(tmp_path, play, bots, game, repeats):
    result = play(bots, game=game, hands=40, repeats=repeats, seed=3, out=tmp_path, **QUICK)
    summary = summarise(tmp_path)
    assert (summary.verdict, summary.caveats, summary.deals) == (str(result), result.caveats, result.deals)
    for key in ("players", "pairs"):
        ours, logged = (
            [row[figure] for row in each.to_json().get(key, []) for figure in ("mbb_per_hand", "ci95")]
            for each in (result, summary)
        )
        assert ours == pytest.approx(logged, abs=1e-3)


@pytest.mark.slow
def test_the_interval_over_matches_covers_the_truth():
    runs = [play_match(LEARNING, hands=400, repeats=4, seed=seed, **QUICK).players[0] for seed in range(60)]
    truth = mean(player.mbb_per_hand for player in runs)
    assert mean(abs(player.mbb_per_hand - truth) <= player.ci95 for player in runs) >= 0.9


@pytest.mark.parametrize(
    ("bot", "caveat", "over_matches"),
    [("bayes", True, True), (Watcher, True, True), (Plain, False, True), (FixedWatcher, False, False)],
)
def test_which_bots_get_the_caveat_and_which_an_interval_over_matches(bot, caveat, over_matches):
    assert bool(play_match([bot, "random"], hands=5, **QUICK).caveats) == caveat
    assert bool(play_league([bot, "random", "baker-la"], hands=5, **QUICK).caveats) == caveat
    assert play_match([bot, "random"], hands=5, repeats=2, **QUICK).to_json()["over_matches"] == over_matches


@pytest.mark.slow
def test_a_program_may_adapt_but_is_not_known_to():
    options = {"hands": 3, "duplicate": False, "workers": 0}
    assert not play_match([mock_player.spec(), "random"], **options).caveats
    assert play_match([mock_player.spec(), "random"], repeats=2, **options).players[0].rate.samples == 2


@pytest.mark.slow
def test_the_caveat_is_in_the_terminal_and_the_json():
    command = ["match", *LEARNING, "--hands", 50, "--in-process", "--workers", 0, "--no-luck"]
    [caveat] = run_json(*command)["caveats"]
    assert "only for this run of learning" in caveat and caveat in " ".join(run(*command).stdout.split())
    assert "run of learning" not in run(*command, "--repeats", 2).stdout


@pytest.mark.slow
def test_workers_and_resuming_change_nothing(tmp_path):
    options = QUICK | {"hands": 150, "repeats": 3, "seed": 5}
    whole = play_match(LEARNING, out=tmp_path / "whole", **options)
    side_by_side = play_match(LEARNING, out=tmp_path / "cut", **options | {"workers": 3})
    assert side_by_side.to_json() == whole.to_json()
    torn = tmp_path / "cut/repeat-2/seating-1.log"
    torn.write_bytes(torn.read_bytes()[:-4000])
    (tmp_path / "cut/repeat-1/seating-2.log").unlink()
    resumed = play_match(LEARNING, out=tmp_path / "cut", resume=True, **options | {"seed": None})
    assert resumed.to_json() == whole.to_json()
    assert [log.read_bytes() for log in resumed.logs] == [log.read_bytes() for log in whole.logs]


def test_a_folder_is_resumed_only_with_its_own_repeats_and_can_be_overwritten(tmp_path):
    bots, options = ["random", "baker-la", "always-call"], QUICK | {"hands": 5, "out": tmp_path}
    play_league(bots, repeats=3, **options)
    with pytest.raises(InputError, match=r"another --repeats \(3, not 1\)"):
        play_league(bots, resume=True, **options)
    play_match(bots[:2], repeats=2, overwrite=True, **options)
    assert {path.name for path in tmp_path.iterdir() if path.is_dir()} == {"repeat-1", "repeat-2"}
    play_match(bots[:2], overwrite=True, **options)
    assert list(hands_in(tmp_path)) == ["seating-1.log", "seating-2.log"]
    assert json.loads((tmp_path / "run.json").read_text())["format"] == 1


@pytest.mark.slow
def test_many_repeats_keep_few_files_open(tmp_path):
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (128, limits[1]))
    try:
        assert len(play_match(["random", "random"], hands=2, repeats=80, out=tmp_path, **QUICK).logs) == 160
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_a_fault_stops_all_repeats_and_only_whole_matches_count(tmp_path):
    options = QUICK | {"hands": 40, "repeats": 4, "out": tmp_path}
    with pytest.raises(MatchStoppedError, match="hand 5 of seating 1 of repeat 3") as stop:
        play_match([failing_in(3), "always-fold"], **options)
    result = stop.value.result
    assert result.verdict == "A fault stopped the match after 2 of its 4 repeats, so it has no winner."
    assert (result.deals, result.players[0].hands, len(result.by_repeat)) == (80, 160, 2)
    assert play_match([failing_in(0), "always-fold"], resume=True, **options).deals == 160


def test_a_bot_that_is_folded_in_one_repeat_plays_the_next(tmp_path):
    options = QUICK | {"hands": 20, "repeats": 3, "on_fault": "fold", "out": tmp_path}
    result = play_match([failing_in(2), "always-raise"], **options)
    assert [(fault.repeat, fault.seating, fault.hand) for fault in result.faults] == [(2, 1, 5)]
    (tmp_path / "repeat-3/seating-1.log").unlink()
    assert play_match([failing_in(0), "always-raise"], resume=True, **options).to_json() == result.to_json()
    folds = [sum("f" in hand.split(":")[2] for hand in states(log)) for log in result.logs]
    assert folds == [0, 0, 15, 0, 0, 0]


class TestLeague:
    def test_only_the_figures_that_an_adapting_bot_feeds_are_over_matches(self):
        options = QUICK | {"hands": 1000, "repeats": 4, "seed": 2}
        league = play_league([*LEARNING, "baker-la"], **options)
        against = {name: play_match([name, "baker-la"], **options) for name in LEARNING}
        for name, match in against.items():
            assert league.standings.pairs[name, "baker-la"] == match.players[0].rate
        assert [match.players[0].rate.samples for match in against.values()] == [4, 4000]
        means = [(a[1] + b[1]) / 2 for a, b in zip(*(match.by_repeat for match in against.values()), strict=True)]
        total = league.players[2]
        assert (total.hands, total.mbb_per_hand) == (16_000, pytest.approx(mean(means)))
        assert total.ci95 == pytest.approx(t.ppf(0.975, 3) * stdev(means) / 2)

    def test_it_grows_without_playing_a_repeat_again(self, tmp_path):
        options = QUICK | {"hands": 30, "repeats": 2, "seed": 2}
        play_league(["random", "baker-la"], out=tmp_path, **options)
        before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.log")}
        grown = play_league(["random", "baker-la", "bayes"], out=tmp_path, **options)
        assert {path: path.stat().st_mtime_ns for path in before} == before and len(grown.logs) == 12
        assert grown.to_json() == play_league(["random", "baker-la", "bayes"], **options).to_json()

    def test_a_table_stopped_in_one_repeat_is_left_out_whole(self):
        league = play_league([failing_in(2), "random", "baker-la"], hands=10, repeats=2, **QUICK)
        assert ("Fails", "random") not in league.standings.pairs
        assert [player.hands for player in league.players] == [40, 40, 80]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--repeats", 0], "repeats must be 1 to 10,000, not 0"),
        (["--repeats", 3, "--until-significant"], "cannot be combined"),
        (["--repeats", 3, "--precision", 5], "cannot be combined"),
    ],
)
def test_mistakes_get_a_short_message(arguments, message):
    assert message in refusal("match", *LEARNING, *arguments)
