"""Reading and writing `.fft` files."""

import warnings
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, strategies as st

from pokerdojo.bots.strategies.fft.notation import parse_heuristic, read_heuristic
from pokerdojo.bots.strategies.fft.words import heuristic_text
from pokerdojo.engine_c.strategies.fft.heuristic import Feature
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError, InputWarning
from pokerdojo.training.fft.space import SearchSpace

FIGURE_5 = """if lowestCard ≤ 7 and highestCard ≤ 11 then CHECK/CALL
else if TotalPot ≤ 2 then RAISE
else if hasPair then RAISE
else if TotalPot ≥ 6 then FOLD
else CHECK/CALL
"""
PLAIN = """if lowestCard <= 7 and highestCard <= J then CHECK/CALL
else if totalPot <= 2 then RAISE
else if hasPair then RAISE
else if totalPot >= 6 then FOLD
else CHECK/CALL
"""


@pytest.mark.filterwarnings("error")
def test_a_figure_reads_as_printed_with_the_papers_complexity():
    heuristic = parse_heuristic(FIGURE_5)
    assert (heuristic_text(heuristic), heuristic.complexity, heuristic.preflop_only) == (PLAIN, 10, True)


@pytest.mark.parametrize(
    "text",
    [
        FIGURE_5.upper(),
        FIGURE_5.replace("\n", " "),
        FIGURE_5.replace(" ≤ ", "≤").replace(" ", "\N{NO-BREAK SPACE}"),
        FIGURE_5.replace("11", "jack").replace("CHECK/CALL", "check / call").replace("else if", "elif"),
        FIGURE_5.replace("hasPair", "has_pair").replace("TotalPot ≥", "not total-pot <"),
        FIGURE_5.replace("lowestCard", "\N{MATHEMATICAL ITALIC SMALL L}owestCard"),
        "# mine, été\n\n" + FIGURE_5.replace("\n", "  // if else\n"),
        FIGURE_5 + "\nFigure 5: A caption, which\nmay run on.",
    ],
)
def test_other_spellings_mean_the_same(text):
    assert heuristic_text(parse_heuristic(text)) == PLAIN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "mac-roman", "cp437", "gbk"])
def test_any_encoding_that_has_the_signs(encoding, tmp_path):
    (path := tmp_path / "mine.fft").write_bytes(FIGURE_5.replace("\n", "\r\n").encode(encoding))
    assert heuristic_text(read_heuristic(path)) == PLAIN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("if hasPair then RAISE\nelse if hihgestCard < 3 then FOLD", "line 2, column 9: .*did you mean 'highestCard'"),
        ("if hasPair then RIASE else FOLD", "column 17: .*did you mean 'RAISE'"),
        ("if hasPair thne RAISE else FOLD", "column 12: .*did you mean 'then'"),
        ("if round = rivr then RAISE else FOLD", "did you mean 'river'"),
        ("if hasPair then RAISE esle FOLD", "did you mean 'else'"),
        ("if hasPair then check/raise else FOLD", "column 17: unknown action 'check/raise'"),
        ("if lowestCard ≤ 15 then RAISE else FOLD", "column 17: lowestCard runs from 2 to 14"),
        ("if lowestCard ? 7 then RAISE else FOLD", "encoding lost it"),
        ("if hasPair or isSameSuit then RAISE else FOLD", "write two rules"),
        ("if hasPair = 1 then RAISE else FOLD", "takes no comparison"),
        ("if hasPair then RAISE", "must end with what to do otherwise"),
        ("if totalPot <", "the file ends where a number should be"),
        ("else FOLD\nif hasPair then RAISE", "line 2, column 1: nothing can follow"),
        ("# only this", "has no rules"),
        ("# fft notation 2\nRAISE", "upgrade pokerdojo"),
        ("if " + "hasPair and " * 3000, "at most 2,000"),
    ],
    ids=lambda text: text[:40],
)
def test_a_mistake_is_placed_and_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_heuristic(text)


@pytest.mark.parametrize(
    ("rules", "line", "reason"),
    [
        ("if lowestCard >= 9 then RAISE\nif lowestCard >= Q then FOLD\nelse CALL", 2, "earlier rules"),
        ("if hasPair and isSameSuit then RAISE\nelse CALL", 1, "never true"),
        ("if betLevel <= 2 then RAISE\nif betLevel >= 3 then FOLD\n\nelse CALL", 4, "earlier rules"),
        ("if round = river and hasDraw then RAISE\nelse CALL", 1, "never true"),
        ("if hasPair then RAISE\nif totalPot > 4 then FOLD\nif cardDifference = 0 then FOLD\nelse CALL", 3, "earlier"),
    ],
)
def test_a_dead_rule_draws_one_warning(rules, line, reason):
    with pytest.warns(InputWarning, match=f"line {line}: this rule can never fire.*{reason}") as caught:
        parse_heuristic(rules)
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
def test_a_pot_between_two_whole_numbers_is_possible():
    parse_heuristic("if totalPot <= 1 then RAISE else if totalPot >= 2 then FOLD else CALL")


@pytest.mark.filterwarnings("ignore::pokerdojo.runtime.errors.InputWarning")
def test_what_is_written_reads_back():
    space, rng = SearchSpace(load_game(), Feature, 6, 3), Random(1)
    for heuristic in (space.random_heuristic(rng) for _ in range(50)):
        assert parse_heuristic(heuristic_text(heuristic)) == heuristic


@given(st.integers(0, len(FIGURE_5)), st.integers(0, 12), st.text("ifQ9.-/#≤=? \n\0é٣²", max_size=4))
def test_damage_gives_a_list_or_a_message(start, length, noise):
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("ignore", InputWarning)
        assert parse_heuristic(FIGURE_5[:start] + noise + FIGURE_5[start + length :]).complexity <= 10
