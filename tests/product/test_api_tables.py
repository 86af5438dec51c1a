"""The tables in which the docs describe the Python API agree with the code, in their names and in their values."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from pokerdojo import engine_c
from pokerdojo.bots import Bot, make_bot
from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.play.holdings import among_all_holdings
from pokerdojo.protocol import Action, View, load_game

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    (path,) = DOCS.rglob(name)
    return path.read_text()


def rows(text, *headings):
    """The rows of each table whose first headings are these, as the pieces of code in each cell."""
    tables = re.findall(rf"^\| {' [|] '.join(headings)} \|.*\n\|[-|]+\n((?:\|.*\n)+)", text, re.MULTILINE)
    assert tables, f"no table has the headings {headings}"
    lines = "".join(tables).splitlines()
    return [[re.findall(r"`([^`]+)`", cell) for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


GUIDE = page("writing-a-bot.md")
LINE, GAME = re.search(r"The examples are for `(.+?)` in `(.+?)`", GUIDE).groups()
VIEW = View(load_game(GAME), LINE)


def check_call(code, owner):
    """`name(a, b=1)` is a member of `owner` with those parameters, in that order, and with any default shown."""
    name, arguments = re.match(r"(?:self\.)?(\w+)(?:\((.*)\))?", code).groups()
    member = getattr(owner, name)
    if arguments is not None:
        parameters = inspect.signature(member).parameters
        written = dict(argument.partition("=")[::2] for argument in arguments.split(", ") if argument)
        assert list(written) == [one for one in parameters if one in written], code
        assert all(value in ("", "...", repr(parameters[one].default)) for one, value in written.items()), code
        assert all(one in written for one, about in parameters.items() if is_required(about)), code


def is_required(parameter):
    return parameter.default is parameter.empty and parameter.kind is parameter.POSITIONAL_OR_KEYWORD


def written_as(value):
    return repr(round(value, 2) if isinstance(value, float) else value)


@pytest.mark.parametrize(("table", "prefix"), [(("Ask", "For"), "view."), (("Return", "To"), "")])
def test_each_example_of_the_view_is_what_the_code_gives(table, prefix):
    for expressions, _, examples in rows(GUIDE, *table):
        values = [eval(prefix + expression, {"view": VIEW, "Action": Action}) for expression in expressions]
        if prefix or examples:
            assert list(map(written_as, values)) == examples, expressions
        assert prefix or all(isinstance(value, Action) for value in values)


def test_every_member_of_a_view_is_in_the_tables():
    listed = [code for table in (("Ask", "For"), ("Return", "To")) for row in rows(GUIDE, *table) for code in row[0]]
    named = {re.match(r"(?:view\.)?(\w+)", code)[1] for code in listed}
    assert {name for name in dir(View) if not name.startswith("_")} - named == set()


def test_ranks_and_suits_are_as_stated():
    lowest, highest = re.search(r"rank, from (\d+) \(two\) to (\d+) \(ace\)", GUIDE).groups()
    assert [(str(card)[0], card.rank) for card in (DECK[0], DECK[-1])] == [("2", int(lowest)), ("A", int(highest))]
    assert {card.suit for card in DECK} == set(re.search(r"suit, a letter of `(\w+)`", GUIDE)[1])


def test_the_members_of_a_bot_are_as_stated():
    listed = [
        code for table in (("Method", "Returns"), ("Member", "Use")) for row in rows(GUIDE, *table) for code in row[0]
    ]
    for code in listed:
        check_call(code, make_bot("always-call"))
    named = {re.match(r"(?:self\.)?(\w+)", code)[1] for code in listed}
    assert {name for name in dir(Bot) if not name.startswith("_")} - named == {"act", "usual_game"}


def test_what_a_bot_is_given_for_all_holdings_is_as_stated():
    text, (state, hands, row) = page("exploitability.md"), among_all_holdings(VIEW)
    for names, members in rows(text, "Name", "Is"):
        for name in names:
            eval(name, {"state": state, "hands": hands})
        assert names != ["state"] or [name for name in members if not hasattr(state, name)] == []
    assert f"their ranks, {hands.ranks.min()} to {hands.ranks.max()}" in text
    assert (hands.cards[row].tolist(), hands.strength[row]) == (list(VIEW.hole), VIEW.strength())


def test_the_functions_on_cards_are_as_stated():
    calls = re.findall(r"^\| `(\w+\(.*?\))` \|", page("cards.md"), re.MULTILINE)
    assert calls
    for code in calls:
        check_call(code, engine_c)


@pytest.mark.parametrize("package", ["bots", "protocol", "dealer", "analysis", "training", "runtime"])
def test_the_reference_names_what_each_package_has(package):
    section = page("interface.md").partition(f"### `pokerdojo.{package}`")[2].partition("\n#")[0]
    for names, *_ in rows(section, "Name"):
        for code in names:
            check_call(code, import_module(f"pokerdojo.{package}"))
