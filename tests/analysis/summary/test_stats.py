"""The figures of `stats`, against published ones and against plain arithmetic."""

import csv
import io
import os
from collections import defaultdict
from itertools import permutations
from statistics import mean, stdev

import pytest
from pytest import approx

from pokerdojo.analysis.summary import summarise
from pokerdojo.dealer import play_match
from pokerdojo.runtime.errors import InputError
from support.cli import refusal, run, run_json
from support.logs import HANDS, HEADER, LOG, chips, figures, random_log, saved

HEADS_UP = "holdem.limit.2p.reverse_blinds"


def by_plain_arithmetic(logs, name, big_blind):
    """The mean and the half-width, in mbb, from one sample for each hand number."""
    deals = defaultdict(list)
    for line in "".join(logs).splitlines():
        if line.startswith("STATE"):
            _, number, _, _, values, names = line.split(":")
            deals[number].append(float(values.split("|")[names.split("|").index(name)]) * 1000 / big_blind)
    samples = [mean(values) for values in deals.values()]
    return mean(samples), 1.959964 * stdev(samples) / len(samples) ** 0.5


def player(summary, name):
    return next(player for player in summary.players if player.name == name)


@pytest.mark.parametrize(
    ("logs", "name", "total", "per_hand", "half_width"),
    [
        ("limit-3p", "SmooCT", 5002.5, 1.6675, 1.7693),
        ("kuhn-3p-duplicate", "hyperborean3pk.RMPUE", 1711, 0.09506, 0.01345),
        ("nolimit-2p", "act1_2pn_2016", 160295, 53.4317, 49.6535),
    ],
)
def test_competition_logs(outside_data, logs, name, total, per_hand, half_width):
    summary = summarise(outside_data / "logs" / logs)
    result, chips_per_mbb = player(summary, name), summary.game.big_blind / 1000
    assert result.chips == total
    assert result.mbb_per_hand * chips_per_mbb == approx(per_hand, rel=1e-4)
    assert result.ci95 * chips_per_mbb == approx(half_width, rel=4e-4)
    assert summary.problems == []


def test_pluribus_log_and_its_phh_copy_agree(outside_data):
    log = figures(outside_data / "logs/pluribus/sample_game_30.log", stack=10_000)
    assert log == figures(outside_data / "phh/pluribus-30")
    pluribus = next(player for player in log["players"] if player["name"] == "Pluribus")
    assert (pluribus["chips"], pluribus["mbb_per_hand"]) == (-7163, approx(-895.375))


def test_pluribus_logs_ask_for_their_stacks(outside_data):
    wrong, right = (summarise(outside_data / "logs/pluribus", stack=stack) for stack in (None, 10_000))
    assert (wrong.disagreements, right.disagreements) == (1, 0)
    assert "--stack 10000" in wrong.problems[-1]
    assert chips(wrong) == chips(right)


def test_two_matches_in_one_file_of_a_third_partys_game(outside_data):
    log = outside_data / "logs/test-bots/foo.log"
    with pytest.raises(InputError, match=r"wvholdem.*--game"):
        summarise(log)
    summary = summarise(log, game=outside_data / "games/wvholdem.limit.2p.game")
    assert (summary.hands, summary.disagreements) == (log.read_text().count("STATE:"), 0)


def test_every_figure_of_a_small_log(tmp_path):
    jose, zoe = figures(saved(tmp_path, LOG))["players"]
    assert (jose["name"], jose["chips"], jose["hands"], jose["mbb_per_hand"]) == ("José", 125, 4, 3125)
    assert jose["ci95"] > 1.959964 * stdev([3000, -500, 3000, 7000]) / 2 and "Too few deals" in jose["warning"]
    assert [(at["name"], at["chips"], at["hands"]) for at in jose["positions"]] == [("SB", 65, 2), ("BB", 60, 2)]
    # After the flop José bets or raises twice and calls twice; Zoë bets three times and calls once.
    assert jose["style"] == {
        "vpip": 0.75, "pfr": 0.25, "aggression": 1, "showdown_rate": 0.5, "showdown_win_rate": 1, "showdowns": 2,
        "wtsd": 2 / 3, "wsd": 1,
    }  # fmt: skip
    assert zoe["style"] == {
        "vpip": 0.5, "pfr": 0.5, "aggression": 3, "showdown_rate": 0.5, "showdown_win_rate": 0, "showdowns": 2,
        "wtsd": 2 / 3, "wsd": 0,
    }  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(("game", "names", "big_blind"), [(HEADS_UP, "ab", 10), ("kuhn.limit.3p", "abc", 1)])
def test_seatings_are_recognised_by_their_cards(tmp_path, game, names, big_blind):
    logs = [random_log(game, 1_000, order, seed) for seed, order in enumerate(permutations(names))]
    for number, log in enumerate(logs):
        saved(tmp_path, log.partition("\n")[2], f"{number}.log")
    summary = summarise(tmp_path, game=game)
    assert (summary.deals, summary.seatings, summary.hands_without_twin) == (1_000, len(logs), 0)
    result = player(summary, "a")
    assert (result.mbb_per_hand, result.ci95) == approx(by_plain_arithmetic(logs, "a", big_blind))


def test_matches_on_other_cards_are_not_twins(tmp_path):
    log = random_log(HEADS_UP, 60, "ab") + random_log(HEADS_UP, 60, "ba", deck_seed=1)
    summary = summarise(saved(tmp_path, log))
    assert (summary.deals, summary.seatings) == (120, 1)


def test_hands_without_their_twin_are_counted_and_reported(tmp_path):
    logs = [random_log(HEADS_UP, 100, "ab"), random_log(HEADS_UP, 70, "ba", seed=1)]
    summary = summarise([saved(tmp_path, log, f"{number}.log") for number, log in enumerate(logs)])
    assert (summary.hands, summary.deals, summary.hands_without_twin) == (170, 100, 30)
    assert "without their twin: 30" in summary.problems[0]
    assert player(summary, "a").mbb_per_hand == approx(player(summary, "a").chips * 100 / 170)


def test_a_copy_of_a_log_does_not_narrow_the_interval(tmp_path):
    first = saved(tmp_path, LOG)
    summary = summarise([first, first, saved(tmp_path, LOG, "copy.log")])
    assert summary.players == summarise(first).players
    assert ["given twice" in summary.problems[0], "as a copy" in summary.problems[1]] == [True, True]


def test_the_folder_of_a_match_gives_the_figures_of_the_match(tmp_path):
    match = play_match(["random", "baker-ta"], hands=200, seed=3, out=tmp_path, in_process=True, workers=0)
    summary = summarise(tmp_path)
    assert [player.to_json() for player in summary.players] == [approx(player.to_json()) for player in match.players]
    assert summary.problems == []


@pytest.mark.parametrize(
    ("right", "wrong", "told", "total"),
    [("30|-30:J", "40|-40:J", "the rules give 30|-30", 145), ("rc/crc", "rrrrrc/crc", "forbid", 125)],
)
def test_disagreement_is_told_once_and_the_record_is_totalled(tmp_path, right, wrong, told, total):
    summary = summarise(saved(tmp_path, HEADER + HANDS.replace(right, wrong)))
    (problem,) = summary.problems
    assert told in problem
    assert "line 2" in problem
    assert chips(summary)["José"] == total


def test_a_score_that_differs_from_the_hands_is_told(tmp_path):
    summary = summarise(saved(tmp_path, LOG.replace("125|-125", "120|-120")))
    assert "line 6: SCORE gives José 120" in summary.problems[0]


def test_the_game_is_found_from_the_hands_or_beside_the_log(tmp_path):
    leduc = random_log("leduc.limit.2p", 40, "ab").partition("\n")[2]
    assert summarise(saved(tmp_path, leduc)).game.name == "leduc.limit.2p"
    saved(tmp_path, run("games", "leduc.limit.2p").stdout, "mine.game")
    summary = summarise(saved(tmp_path, "# name/game/hands/seed m /elsewhere/mine.game 40 0\n" + leduc))
    assert (summary.game.name, summary.problems) == ("mine", [])


@pytest.mark.slow
def test_names_stay_text_in_the_terminal_in_json_and_in_csv(tmp_path):
    names = ["=1+1", "[red]<b>x</b>", "a\x1b[2Jb"]
    log = saved(tmp_path, random_log("kuhn.limit.3p", 30, names))
    shown = run("stats", log).stdout
    assert all(name in shown for name in ["=1+1", "[red]<b>x</b>", r"a\x1b[2Jb"])
    players = run_json("stats", log)["players"]
    assert [player["name"] for player in players] == names
    rows = list(csv.DictReader(io.StringIO(run("stats", log, "--csv").stdout)))
    assert [row["name"] for row in rows] == ["'=1+1", "[red]<b>x</b>", r"a\x1b[2Jb"]
    assert [float(row["chips"]) for row in rows] == [player["chips"] for player in players]


@pytest.mark.slow
def test_a_name_that_the_locale_cannot_spell_is_escaped(tmp_path):
    shown = run("stats", saved(tmp_path, LOG), env=os.environ | {"PYTHONIOENCODING": "ascii"}).stdout
    assert r"Jos\xe9" in shown


@pytest.mark.slow
def test_mistakes_get_a_message(tmp_path):
    assert "No such file" in refusal("stats", tmp_path / "absent.log")
    assert "no log in" in refusal("stats", tmp_path)
