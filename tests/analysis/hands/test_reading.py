"""The tables by hand and by decision. Filters are checked against the log's own text, split in plain Python."""

import csv
import json
import tracemalloc
from collections import Counter, deque

import pytest

from pokerdojo.analysis import HandFilter, HandRow, convert, read_decisions, read_hands, summarise
from pokerdojo.analysis.hands import sorting
from pokerdojo.analysis.hands.search import HandSearch, RowOrder
from pokerdojo.analysis.logs import in_file_order, read_batches
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.runtime.errors import InputError, InputWarning
from pokerdojo.runtime.progress import ignore
from support.casino import as_phh, as_pokerstars, random_state
from support.cli import refusal, run, run_json
from support.logs import HANDS, HEADER, LOG, random_log, saved
from support.paths import V1

NO_LIMIT = "holdem.nolimit.2p.reverse_blinds"


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return saved(tmp_path_factory.mktemp("logs"), random_log(NO_LIMIT, 1500, ["Ann", "Bo"]))


@pytest.fixture(scope="module", params=["phh", "pokerstars"])
def histories(request, tmp_path_factory):
    """A file of many table sizes and stakes, and each hand's payoffs by PokerKit."""
    pytest.importorskip("pokerkit")
    site = request.param == "pokerstars"
    hands = [random_state(seed, site=site) for seed in range(40)]
    texts = [as_pokerstars(state, n) if site else as_phh(game, state, n) for n, (game, state) in enumerate(hands)]
    path = saved(tmp_path_factory.mktemp("histories"), "".join(texts), "hands.txt" if site else "hands.phhs")
    return path, [payoff / (100 if site else 1) for _, state in hands for payoff in state.payoffs]


def search(path, **conditions):
    return HandSearch(path, HandFilter(**conditions), game=None, stack=None, listener=ignore)


def test_a_row_holds_what_the_line_says(tmp_path):
    path = saved(tmp_path, LOG)
    rows = list(read_hands(path))
    assert len(rows) == 8
    assert rows[5] == HandRow(
        *(1, 2, "Zoë", 1, "SB", "Td6d", "2c5h9d", "crrc/rf", -30, -3, 60),
        *("flop", False, "high card", "José", 1, str(path), 4),
    )
    assert {type(value) for row in rows for value in row} == {int, float, str, bool, type(None)}


def test_decisions_hold_the_situation_before_each_action(tmp_path):
    decisions = [row for row in read_decisions(saved(tmp_path, LOG)) if row.hand == 2]
    assert [(row.player, row.betting, row.pot, row.to_call, row.action, row.amount) for row in decisions] == [
        ("Zoë", "", 15, 5, "call", 5),
        ("José", "c", 20, 0, "raise", 10),
        ("Zoë", "cr", 30, 10, "raise", 20),
        ("José", "crr", 50, 10, "call", 10),
        ("José", "crrc/", 60, 0, "bet", 10),
        ("Zoë", "crrc/r", 70, 10, "fold", 0),
    ]
    assert (decisions[0].board, decisions[0].stack) == ("", None)
    assert decisions[-1].state == "MATCHSTATE:1:2:crrc/r:|Td6d/2c5h9d"


def assert_decisions_are_the_engines(path):
    decisions = read_decisions(path)
    for batch, row in in_file_order(read_batches(path)):
        hand = batch.records.hand(row)
        state = Hand(batch.records.game_at(row), cards=hand.cards, number=hand.number)
        for move in hand.history:
            decision = next(decisions)
            assert (decision.position, decision.betting) == (state.actor, state.betting)
            assert decision.pot == pytest.approx(state.pot * batch.chip)
            if decision.hole:
                view = state.view(move.position)
                assert (decision.state, decision.board) == (str(view), "".join(map(str, view.board)))
                assert decision.to_call == pytest.approx(view.to_call * batch.chip)
                assert decision.stack in (None, pytest.approx(view.stack * batch.chip))
            state.apply(move.action)
    assert next(decisions, None) is None


@pytest.mark.parametrize(("game", "names"), [("holdem.nolimit.3p", "ABC"), ("leduc.limit.2p", "AB")])
def test_decisions_agree_with_the_engines_views(tmp_path, game, names):
    assert_decisions_are_the_engines(saved(tmp_path, random_log(game, 100, list(names))))


@pytest.mark.slow
def test_both_tables_go_straight_into_pandas(log):
    pandas = pytest.importorskip("pandas")
    hands = pandas.DataFrame(read_hands(log))
    assert list(hands.columns) == list(HandRow._fields)
    assert hands.groupby("player").chips.sum().to_dict() == {p.name: p.chips for p in summarise(log).players}
    decisions = pandas.DataFrame(read_decisions(log))
    assert len(decisions) == hands[hands.position == 0].betting.str.count("[fcr]").sum()


def split_lines(path):
    """Each player's part in each heads-up hand, where a fold ends the hand."""
    for line in path.read_text().splitlines()[1:]:
        _, number, betting, cards, values, names = line.split(":")
        for position, name in enumerate(names.split("|")):
            chips, hole = float(values.split("|")[position]), cards.split("/")[0].split("|")[position]
            yield {"hand": int(number), "name": name, "at": position, "betting": betting, "chips": chips, "hole": hole}


@pytest.mark.parametrize(
    ("conditions", "holds"),
    [
        ({"player": "Ann"}, lambda part: part["name"] == "Ann"),
        ({"opponent": "Ann"}, lambda part: part["name"] == "Bo"),
        ({"position": "button"}, lambda part: part["at"] == 1),
        ({"position": "sb"}, lambda part: part["at"] == 1),
        ({"position": 0}, lambda part: part["at"] == 0),
        ({"last_round": "Pre-flop"}, lambda part: "/" not in part["betting"]),
        ({"last_round": 3, "result": "lost"}, lambda part: part["betting"].count("/") == 3 and part["chips"] < 0),
        ({"result": "tied"}, lambda part: part["chips"] == 0),
        ({"showdown": False}, lambda part: part["betting"].endswith("f")),
        ({"min_pot": 400, "result": "won"}, lambda part: part["chips"] >= 200),
        ({"max_pot": "4bb", "result": "won"}, lambda part: 0 < part["chips"] <= 200),
        ({"hole": "22+"}, lambda part: part["hole"][0] == part["hole"][2]),
        ({"hole": "A2s+:0.5"}, lambda part: "A" in part["hole"] and part["hole"][1] == part["hole"][3]),
    ],
)
def test_a_filter_picks_what_the_text_says(log, conditions, holds):
    expected = [(part["hand"], part["name"], part["hole"]) for part in split_lines(log) if holds(part)]
    assert expected
    assert [(row.hand, row.player, row.hole) for row in read_hands(log, HandFilter(**conditions))] == expected


def test_filters_agree_with_the_leak_statistics(tmp_path):
    path = saved(tmp_path, random_log("holdem.limit.3p", 400, ["A", "B", "C"]))
    leaks = summarise(path).leaks["A"]
    for condition, groups in (("last_round", leaks.by_last_round), ("made_hand", leaks.by_made_hand)):
        for name, takings in groups.items():
            chips = [row.chips for row in read_hands(path, HandFilter(player="A", **{condition: name}))]
            assert (len(chips), sum(chips)) == (takings.hands, pytest.approx(takings.chips))


def test_one_hole_card_is_filtered_by_rank(tmp_path):
    path = saved(tmp_path, random_log("leduc.limit.2p", 60, ["A", "B"]))
    assert {row.hole[0] for row in read_hands(path, HandFilter(hole="k,A"))} == {"K", "A"}
    with pytest.raises(InputError, match="give ranks or cards"):
        list(read_hands(path, HandFilter(hole="AKs")))


@pytest.mark.slow
def test_hand_histories_come_in_their_order_with_pokerkits_values(histories):
    path, payoffs = histories
    assert_decisions_are_the_engines(path)
    rows = list(read_hands(path))
    assert [row.chips for row in rows] == pytest.approx(payoffs)
    decisions = list(read_decisions(path))
    assert [row.line for row in decisions] == sorted(row.line for row in decisions)
    acted = Counter(row.hand for row in decisions)
    assert acted == +Counter({row.hand: sum(map(row.betting.count, "fcr")) for row in rows})
    assert all(row.hole for row in read_hands(path, HandFilter(hole="all")))
    worst = list(search(path).hands(RowOrder("chips", 1), 7))
    assert worst == sorted(rows, key=lambda row: row.chips)[:7]


def test_a_converted_log_gives_the_same_rows(tmp_path):
    path = saved(tmp_path, random_log(NO_LIMIT, 50, ["A", "B"]))
    convert(path, tmp_path / "hands.phhs")
    assert [row[:-2] for row in read_hands(tmp_path / "hands.phhs")] == [row[:-2] for row in read_hands(path)]


@pytest.mark.parametrize("limit", [None, 5, 900])
@pytest.mark.parametrize("order", [RowOrder("chips", 1), RowOrder("pot", -1)])
def test_sorting_through_a_file_is_stable(log, monkeypatch, order, limit):
    monkeypatch.setattr(sorting, "ROWS_IN_MEMORY", 600)
    found = search(log)
    assert list(found.hands(order, limit)) == sorted(read_hands(log), key=order.key)[:limit]
    assert found.matched == 3000


@pytest.mark.slow
def test_memory_does_not_grow_with_the_logs(tmp_path):
    def peak(files):
        folder = tmp_path / str(files)
        folder.mkdir()
        for number in range(files):
            saved(folder, HEADER + HANDS * 250, f"{number}.log")
        tracemalloc.start()
        try:
            deque(read_hands(folder), 0)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(12) < 1.5 * peak(3)


def test_damage_is_reported_and_a_refused_hand_keeps_its_values(tmp_path):
    path = saved(tmp_path, HEADER + HANDS + "STATE:4:rrrrrrc:AsAd|7c2h:10|-10:José|Zoë\nSTATE:5:oops\n")
    with pytest.warns(InputWarning) as warned:
        *_, last = read_hands(path)
    assert (last.hand, last.chips, last.pot, last.last_round, len(warned)) == (4, -10, None, None, 2)
    assert {row.hand for row in search(path, showdown=False).hands()} == {1, 2}


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"player": "ann"}, "did you mean 'Ann'"),
        ({"position": 10}, "0 to 9"),
        ({"last_round": "rivr"}, "did you mean 'river'"),
        ({"result": "x"}, "won, lost, tied"),
        ({"min_pot": "nan"}, "such as 20bb"),
        ({"hole": "AKx"}, "AKx"),
    ],
)
def test_a_wrong_filter_is_named(log, conditions, message):
    with pytest.raises(InputError, match=message):
        list(read_hands(log, HandFilter(**conditions)))


@pytest.mark.slow
def test_the_command_prints_the_same_rows_in_each_form(tmp_path):
    path = saved(tmp_path, LOG.replace("Zoë", '=1,"\x1b'))
    options = ["hands", path, "--result", "lost", "--sort", "chips"]
    found = run_json(*options)
    assert [(row["hand"], row["chips"]) for row in found["hands"]] == [(3, -70), (0, -30), (2, -30), (1, -5)]
    assert (found["matched"], found["chips"]) == (4, -135)
    rows = list(csv.DictReader(run(*options, "--csv").stdout.splitlines()))
    assert [(row["player"], row["chips"]) for row in rows[:1]] == [("'=1,\"\\x1b", "-70.0")]
    printed = run(*options, "--limit", 1).stdout
    assert "\x1b" not in printed and "cc/cc/rc/rrc" in printed and "crrc/rf" not in printed
    assert printed.endswith(f"pokerdojo replay {path} --hand 3\n")


@pytest.mark.slow
def test_the_command_tells_a_leagues_tables_apart_and_leaves_no_half_of_its_json():
    assert "01-02-baker-la-vs-random" in run("hands", V1 / "league", "--limit", 1).stdout.splitlines()[1]
    done = run("hands", V1 / "league", "--player", "nobody", "--json", ok=False)
    assert done.stdout == "" and "unknown player" in done.stderr
    assert (
        json.loads(run("hands", V1 / "match", "--by", "decision", "--min-pot", 1e9, "--json").stdout)["decisions"] == []
    )
    assert "--sort" in refusal("hands", V1 / "match", "--reverse")
