"""Seeded random hands from PokerKit: we give its values, and it replays what we write."""

import os
import warnings

import pytest

from pokerdojo.analysis.logs import ReadFindings, in_file_order, read_batches
from pokerdojo.analysis.logs.conversion import convert
from support.casino import NAMES, as_phh, as_pokerstars, random_state
from support.logs import random_log, saved

pokerkit = pytest.importorskip("pokerkit")
HANDS = int(os.environ.get("POKERDOJO_RANDOM_HANDS", "120"))


def values_in(path):
    findings = ReadFindings()
    hands = in_file_order(read_batches(path, findings=findings))
    values = [(batch.lineup(row), (batch.records.values[row] * batch.chip).tolist()) for batch, row in hands]
    return values, findings.problems


def replayed_by_pokerkit(path):
    """The payoffs of each hand, or None where PokerKit refuses it."""
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        for history in pokerkit.HandHistory.load_all(file):
            try:
                *_, final = history
            except ValueError:
                yield None
            else:
                yield None if final.status else list(map(float, final.payoffs))


@pytest.fixture(scope="module")
def phh(tmp_path_factory):
    hands = [random_state(seed) for seed in range(HANDS)]
    text = "".join(as_phh(game, state, number) for number, (game, state) in enumerate(hands))
    return saved(tmp_path_factory.mktemp("phh"), text, "hands.phhs"), [list(state.payoffs) for _, state in hands]


@pytest.fixture(scope="module")
def pokerstars(tmp_path_factory):
    states = [random_state(seed, site=True)[1] for seed in range(HANDS)]
    text = "".join(as_pokerstars(state, number) for number, state in enumerate(states))
    payoffs = [[payoff / 100 for payoff in state.payoffs] for state in states]
    return saved(tmp_path_factory.mktemp("pokerstars"), text, "hands.txt"), payoffs


@pytest.mark.slow
@pytest.mark.parametrize("source", ["phh", "pokerstars"])
def test_we_give_pokerkits_values_before_and_after_converting(request, tmp_path, source):
    path, payoffs = request.getfixturevalue(source)
    assert convert(path, tmp_path / "out.phhs").problems == []
    for file in (path, tmp_path / "out.phhs"):
        values, problems = values_in(file)
        assert problems == []
        assert values == [(tuple(NAMES[: len(hand)]), pytest.approx(hand)) for hand in payoffs]
    # PokerKit splits a pot exactly when amounts have decimals.
    slack = 0.03 if source == "pokerstars" else 0
    assert list(replayed_by_pokerkit(tmp_path / "out.phhs")) == [pytest.approx(hand, abs=slack) for hand in payoffs]


def test_convert_warns_of_just_the_acpc_hands_that_pokerkit_refuses(tmp_path):
    game = saved(tmp_path, "nolimit\nnumPlayers 4\nnumRounds 4\nstack 33 500 77 45\nblind 5 10 0 0\n", "short.game")
    with game.open("a") as file:
        file.write("firstPlayer 3 1 1 1\nnumSuits 4\nnumRanks 13\nnumHoleCards 2\nnumBoardCards 0 3 1 1\n")
    header, *lines = random_log(game, HANDS // 2, "abcd").splitlines(keepends=True)
    refusals = 0
    for line in lines:
        done = convert(saved(tmp_path, header + line), tmp_path / "out.phhs", overwrite=True)
        (payoffs,) = replayed_by_pokerkit(tmp_path / "out.phhs")
        agrees = payoffs == pytest.approx(list(map(float, line.split(":")[4].split("|"))), abs=2)
        assert agrees != any("casino rules forbid" in problem for problem in done.problems), line
        refusals += not agrees
    assert 0 < refusals < len(lines)
