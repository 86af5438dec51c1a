"""Logs, PHH and game files as users have them: saved otherwise, cut short, damaged, or too large."""

import bz2
import gzip
import lzma
import re
import unicodedata

import pytest
from hypothesis import given, settings, strategies as st

from pokerdojo.analysis.logs.conversion import convert
from pokerdojo.analysis.summary import summarise
from pokerdojo.protocol import format_game, load_game
from pokerdojo.protocol.histories.builder import HandBuilder
from pokerdojo.protocol.phh.reading import parse_phh
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import LimitError, read_blocks
from support.logs import HANDS, HEADER, LOG, chips, figures, random_log, saved

HEADS_UP = "holdem.limit.2p.reverse_blinds"


def keeping_names(change):
    return lambda text: re.sub("(?i)josé|zoë", lambda name: name[0].title(), change(text))


WAYS_TO_SAVE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "mixed encodings": lambda text: text.encode().replace("ë".encode(), "ë".encode("cp1252")),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n \t\n"),
    "padded lines": lambda text: "  " + text.replace("\n", " \t\n  "),
    "no last line end": str.rstrip,
    "upper case": keeping_names(str.upper),
    "lower case": keeping_names(str.lower),
    "title": lambda text: "Limit hold'em: Tuesday's match, café\n\n" + text,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of UTF-16 with CRLF": lambda text: lzma.compress(text.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    convert(saved(folder, LOG), folder / "match.phhs")
    return {"match.log": LOG, "match.phhs": (folder / "match.phhs").read_text("utf-8")}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_however_a_file_was_saved_the_result_is_the_same(tmp_path, clean, way):
    expected = figures(saved(tmp_path, LOG))
    for name, text in clean.items():
        assert figures(saved(tmp_path, WAYS_TO_SAVE[way](text), name)) == expected
    assert load_game(saved(tmp_path, WAYS_TO_SAVE[way](format_game(load_game())), "mine.game")) == load_game()


def test_a_folder_is_searched_to_any_depth(tmp_path):
    (tmp_path / "old").mkdir()
    saved(tmp_path / "old", gzip.compress(random_log(HEADS_UP, 9, "ab").encode()), "first.LOG.gz")
    saved(tmp_path, LOG, "second.txt")
    saved(tmp_path, "Buy milk\n", "notes.txt")
    summary = summarise(tmp_path)
    assert (summary.hands, summary.problems) == (13, [])


def test_wherever_the_last_line_is_cut_it_is_reported_and_the_rest_is_read(tmp_path):
    whole = (HEADER + HANDS).encode()
    for end in range(whole.rindex(b"STATE") + 1, len(whole) - 1):
        summary = summarise(saved(tmp_path, whole[:end]))
        assert chips(summary) == {"José": 55, "Zoë": -55}
        assert "line 5 is cut short" in summary.problems[0]


@pytest.mark.slow
def test_wherever_the_last_phh_hand_is_cut_it_is_reported_or_still_right(tmp_path, clean):
    whole = clean["match.phhs"].encode()
    for end in range(whole.rindex(b"[4]") + 1, len(whole)):
        summary = summarise(saved(tmp_path, whole[:end], "match.phhs"))
        assert chips(summary)["José"] == (55 if summary.problems else 125), whole[:end][-40:]


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_a_compressed_file_that_is_cut_gives_its_first_hands(tmp_path, pack):
    packed = pack(random_log(HEADS_UP, 400, "ab").encode())
    summary = summarise(saved(tmp_path, packed[: len(packed) * 3 // 4]))
    assert 200 < summary.hands < 400
    assert "cut short" in summary.problems[0]


@pytest.mark.parametrize(
    ("right", "damaged"),
    [("STATE:1", "STATE:x"), ("STATE:1", "STAT:1"), (":f:", ":"), ("5|-5", "5|nan"), ("5|-5", "5"), ("8h8d", "8h8x")],
)
def test_a_damaged_line_is_named_and_the_rest_is_read(tmp_path, right, damaged):
    path = saved(tmp_path, HEADER + HANDS.replace(right, damaged))
    summary = summarise(path)
    assert summary.hands == 3
    assert [f"{path}, line 3 " in problem for problem in summary.problems] == [True]


def test_a_damaged_phh_hand_spoils_no_other(tmp_path, clean):
    lines = clean["match.phhs"].split("\n")
    number = lines.index("hand = 1")
    lines[number] = "hand = = 1"
    summary = summarise(saved(tmp_path, "\n".join(lines), "match.phhs"))
    assert summary.hands == 3
    assert f"match.phhs, line {number + 1}:" in summary.problems[0]


def test_lines_are_counted_across_blocks(tmp_path):
    path = saved(tmp_path, HEADER + "# a long comment\r\n" * 70_000 + HANDS + "STATE:4:\n")
    assert len(list(read_blocks(path))) > 1
    assert "line 70006 " in summarise(path).problems[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: HEADER + "STATE:0:" + "c" * 2_000_000, "line 2 is longer than"),
        (lambda: f"STATE:0:f::{'0|' * 10}0:{'a|' * 10}a\n", "11 players"),
        (lambda: gzip.compress((b"#" * 9999 + b"\n") * 99) * 99, "expands"),
        (lambda: "variant = 'NT'\n" + "# comment\n" * 9000, "a hand is longer than"),
    ],
)
def test_input_past_a_limit_is_refused(tmp_path, content, cause):
    with pytest.raises(LimitError, match=cause):
        summarise(saved(tmp_path, content()))


SCRAPS = [
    *":|/#\n\0=[]'\",.-?_ rcf09",
    *["STATE:", "SCORE:", "As", "r4294967296", "1e999", "nan", "inf", "9" * 30, "é", "٣", "true", "p3", "[5]\n"],
    *["#pokerdojo {", HEADER, "winnings = [1, 2]\n", "_results = [1e11, 0]\n", "'d db AsAs', ", "'p1 cbr 0.001', "],
]
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 12), st.sampled_from(SCRAPS) | st.text()), max_size=4)


def edited(text, edits):
    for place, length, scrap in edits:
        start = place * len(text) // 1000
        text = text[:start] + scrap + text[start + length :]
    return text


def read_or_refuse(path):
    try:
        summarise(path).to_json()
        convert(path, path.with_name("out.phhs" if path.suffix == ".log" else "out.log"), overwrite=True)
    except InputError:
        pass


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.mark.slow
@settings(max_examples=150)
@given(name=st.sampled_from(["match.log", "match.phhs"]), edits=EDITS)
def test_any_edit_of_a_file_gives_a_value_or_our_own_error(scratch, clean, name, edits):
    read_or_refuse(saved(scratch, edited(clean[name], edits), name))


@given(
    start=st.sampled_from([b"", b"\x1f\x8b", b"\xfd7zXZ\0", b"\xff\xfe", b"STATE:0:", b"variant="]), rest=st.binary()
)
def test_any_bytes_give_a_value_or_our_own_error(scratch, start, rest):
    read_or_refuse(saved(scratch, start + rest))


AMOUNTS = st.sampled_from(["0", "1", "5", "10", "-5", "0.5", "200", "1e-9", "1e11", "1e999999", "inf", "-inf", "'x'"])
LISTS = st.lists(AMOUNTS, min_size=2, max_size=2).map(lambda amounts: f"[{', '.join(amounts)}]")
KEYS = ["antes", "blinds_or_straddles", "starting_stacks", "finishing_stacks", "winnings", "_results", "small_bet"]


@pytest.mark.slow
@settings(max_examples=300)
@given(changes=st.dictionaries(st.sampled_from([*KEYS, "hand", "players"]), LISTS | AMOUNTS | st.none(), max_size=3))
def test_any_amounts_in_a_phh_hand_give_a_value_or_our_own_error(clean, changes):
    fields = dict(line.split(" = ") for line in clean["match.phhs"].split("\n\n")[0].splitlines()[1:]) | changes
    try:
        hand = HandBuilder().build(parse_phh("".join(f"{key} = {value}\n" for key, value in fields.items() if value)))
    except InputError:
        return
    assert len(hand.record.values) == hand.game.players
