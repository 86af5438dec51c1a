"""The leak statistics, against figures worked out by arithmetic and against a plain count in Python."""

import csv
from collections import Counter

import pytest

from pokerdojo.analysis import summarise, write_report
from pokerdojo.analysis.logs import in_file_order, read_batches
from pokerdojo.analysis.summary.leaks import STARTING_HANDS
from pokerdojo.engine_c import Range, category, evaluate
from pokerdojo.engine_c.game.hand import Hand
from support.casino import as_phh, as_pokerstars, random_state
from support.cli import refusal, run
from support.logs import LOG, random_log, saved

ROUNDS = ["preflop", "flop", "turn", "river"]
SIZES = {0.4: "under 40%", 0.6: "40% to 60%", 0.85: "60% to 85%", 1.15: "85% to 115%", float("inf"): "115% or more"}
THREE_HANDED = """\
# name/game/hands/seed small holdem.nolimit.3p.game 4 1
STATE:0:r300r900fc/r1850f:AsAd|7c2h|KsQs/Kd9s4c:1000|-100|-900:A|B|C
STATE:1:ff:8h8d|9c3s|7d2s:-50|50|0:A|B|C
STATE:2:r300r900r2700ff:QsJs|TdTc|AhKd:-900|1200|-300:A|B|C
STATE:3:r300fc/r600r20000c//:5h4s|AcTc|9d9h/Ts7d2s/Th/8c:-50|20050|-20000:A|B|C
"""


def counts(figures, name):
    return figures[name]["times"], figures[name]["opportunities"]


def test_a_small_log_has_the_figures_that_arithmetic_gives(tmp_path):
    summary = summarise(saved(tmp_path, THREE_HANDED))
    assert summary.problems == []
    a, b, c = (summary.leaks[name].to_json() for name in "ABC")
    assert [counts(player, "three_bet") for player in (a, b, c)] == [(2, 3), (0, 1), (0, 0)]
    # In hand 2 the opener faces a 4-bet, and the big blind's fold in hand 0 is not an opener's.
    assert [counts(player, "fold_to_three_bet") for player in (a, b, c)] == [(0, 0), (0, 0), (0, 1)]
    # In hand 3 the big blind bets first, which takes the raiser's opportunity away.
    assert [counts(player, "continuation_bet") for player in (a, b, c)] == [(1, 1), (0, 0), (0, 0)]
    assert counts(c, "fold_to_continuation_bet") == (1, 1)
    assert counts(a["fold_to_bet"], "preflop") == (2, 4)  # the fold to the blind in hand 1 is no fold to a bet
    assert (b["walks"], counts(b, "vpip"), counts(b, "wtsd"), counts(b, "wsd")) == (1, (2, 4), (1, 1), (1, 1))
    assert a["bet_sizes"]["flop"]["mean_pot_fraction"] == 950 / 1900
    assert (c["bet_sizes"]["flop"]["counts"]["all-in"], c["bet_sizes"]["flop"]["mean_pot_fraction"]) == (1, None)
    assert {name: won["chips"] for name, won in c["by_last_round"].items()} == {
        "preflop": -300,
        "flop": -900,
        "river": -20_000,
    }
    assert (c["with_showdown"]["big_blinds"], c["without_showdown"]["big_blinds"]) == (-200, -12)
    assert (list(c["by_made_hand"]), c["by_hand_class"]["KQs"]["mbb_per_hand"]) == (["pair", "two pair"], -9000)
    assert a["by_starting_hand"]["Suited broadway"]["chips"] == -900


def plain_count(path):
    """Every figure, by its path in the JSON. Each definition is applied to the list of actions before a decision."""
    found = Counter()

    def tally(name, *key, could, did):
        found[name, *key, "opportunities"] += could
        found[name, *key, "times"] += could and did

    for batch, row in in_file_order(read_batches(path)):
        hand, names, game = batch.records.hand(row), batch.lineup(row), batch.records.game_at(row)
        state, history = Hand(game), hand.history
        for index, move in enumerate(history):
            name, round_, letter = names[move.position], ROUNDS[move.round], str(move.action)[0]
            raisers = [[m.position for m in history[:index] if m.round == r and m.action.kind == 2] for r in range(4)]
            preflop, now, folds, raises = raisers[0], raisers[move.round], letter == "f", letter == "r"
            owed = state.bet - state.spent[move.position]
            tally(name, "fold_to_bet", round_, could=bool(now) and owed > 0, did=folds)
            if round_ == "preflop":
                tally(name, "three_bet", could=len(now) == 1 and state.can_raise, did=raises)
                tally(name, "fold_to_three_bet", could=len(now) == 2 and now[0] == move.position, did=folds)
            if round_ == "flop" and preflop:
                leads = preflop[-1] == move.position
                tally(name, "continuation_bet", could=leads and not now and state.can_raise, did=raises)
                tally(name, "fold_to_continuation_bet", could=now == preflop[-1:], did=folds)
            size = (move.spent - state.bet) / (state.pot + owed)
            state.apply(move.action)
            if raises:
                bin_ = next(label for edge, label in SIZES.items() if size < edge)
                found[name, "bet_sizes", round_, "counts", bin_ if state.stacks[move.position] else "all-in"] += 1
        for position, name in enumerate(names):
            own, hole = [move for move in history if move.position == position], hand.holes[position]
            last = own[-1].round if hand.folded[position] else hand.round
            shown = hand.showdown and not hand.folded[position]
            board = hand.board[: sum(game.board_cards[: last + 1])]
            groups = [("by_last_round", ROUNDS[last]), ("with_showdown" if shown else "without_showdown",)]
            if hole and board:
                groups.append(("by_made_hand", category(evaluate([*hole, *board])).name.lower().replace("_", " ")))
            if len(hole) == 2:
                high, low = map(str, sorted(hole, reverse=True))
                groups.append(("by_hand_class", high[0] + low[0] + "os"[high[1] == low[1]] * (high[0] != low[0])))
                groups += [("by_starting_hand", label) for label, text in STARTING_HANDS.items() if hole in Range(text)]
            for group in groups:
                found[name, *group, "hands"] += 1
                found[name, *group, "chips"] += batch.records.values[row, position] * batch.chip
            found[name, "walks"] += not own and not hand.showdown
            tally(name, "wtsd", could=last > 0 or game.rounds == 1, did=shown)
            tally(name, "pfr", could=True, did=any(m.round == 0 and m.action.kind == 2 for m in own))
            tally(name, "vpip", could=True, did=any(m.round == 0 and m.spent > game.blinds[position] for m in own))
    return {key: value for key, value in found.items() if abs(value) > 1e-6}


def flattened(figures, *path):
    for key, value in figures.items():
        if isinstance(value, dict):
            yield from flattened(value, *path, key)
        elif value and key not in ("rate", "big_blinds", "mbb_per_hand", "bets", "mean_pot_fraction"):
            yield (*path, key), value


def assert_matches_plain_count(path):
    reported = flattened({name: leaks.to_json() for name, leaks in summarise(path).leaks.items()})
    assert {key: value for key, value in reported if key[1] != "wsd"} == pytest.approx(plain_count(path), abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "players"),
    [
        ("holdem.limit.2p.reverse_blinds", 2),
        ("holdem.nolimit.2p.reverse_blinds", 2),
        ("holdem.limit.3p", 3),
        ("holdem.nolimit.3p", 3),
        ("leduc.limit.2p", 2),
        ("kuhn.limit.2p", 2),
    ],
)
def test_random_logs_match_a_plain_count(tmp_path, game, players):
    assert_matches_plain_count(saved(tmp_path, random_log(game, 300, list("ABC"[:players]))))


@pytest.mark.slow
def test_hand_histories_match_a_plain_count(tmp_path):
    pytest.importorskip("pokerkit")
    phh = "".join(as_phh(*random_state(seed), seed) for seed in range(40))
    assert_matches_plain_count(saved(tmp_path, phh, "hands.phhs"))
    text = "".join(as_pokerstars(random_state(seed, site=True)[1], seed) for seed in range(40))
    assert_matches_plain_count(saved(tmp_path, text, "hands.txt"))


def test_the_groups_of_starting_hands_hold_each_hand_once():
    assert set(sum(Range(text).weights for text in STARTING_HANDS.values())) == {1}


@pytest.mark.slow
def test_the_terminal_the_csv_and_the_report_show_the_counts(tmp_path):
    log = saved(tmp_path, THREE_HANDED)
    printed = run("stats", log, "--no-luck", "--player", "A").stdout
    assert ["3-bet", "66.7%", "(2/3)"] in [line.split() for line in printed.splitlines()]
    row = next(csv.DictReader(run("stats", log, "--no-luck", "--csv").stdout.splitlines()))
    assert (row["three_bet_times"], row["three_bet_opportunities"], row["chips_flop"]) == ("2", "3", "1000.0")
    write_report(log, tmp_path / "report.html", luck=False)
    assert "(2/3)" in (tmp_path / "report.html").read_text()
    assert "did you mean 'José'" in refusal("stats", saved(tmp_path, LOG), "--no-luck", "--player", "Jose")
