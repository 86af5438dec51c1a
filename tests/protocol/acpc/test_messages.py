from contextlib import suppress

import pytest
from hypothesis import given, strategies as st

from pokerdojo.protocol import Action, View, load_game
from pokerdojo.protocol.acpc.log import FaultNote, SeatingNote, format_note, parse_note, safe_name
from pokerdojo.protocol.acpc.messages import LONGEST_LINE, Flaw, LineSplitter, PeerError, is_our_version, read_reply
from pokerdojo.runtime import InputError

STATE = b"MATCHSTATE:0:7:rc/cr:9d7s|/5d2cJc"


@pytest.mark.parametrize(
    ("line", "no_limit", "action", "flaw"),
    [
        (STATE + b":f", False, Action.FOLD, None),
        (STATE + b":K", False, Action.CALL, None),
        (STATE + b":b and more", False, Action.RAISE, None),
        (STATE + b":r250", True, Action.raise_to(250), None),
        (STATE + b":r", True, Action.CALL, Flaw.NO_ACTION),
        (STATE + b":x", False, Action.CALL, Flaw.NO_ACTION),
        (STATE, False, Action.CALL, Flaw.NO_ACTION),
        (STATE.replace(b":7:", b":6:") + b":c", False, None, Flaw.OTHER_STATE),
        (b"hello", False, None, Flaw.NO_STATE),
    ],
)
def test_replies(line, no_limit, action, flaw):
    assert read_reply(line, STATE, no_limit) == (action, flaw)


def test_versions():
    assert is_our_version(b"VERSION:2.0.0") and not is_our_version(b"VERSION:1.0.0")
    with pytest.raises(PeerError):
        is_our_version(b"HELLO")


@given(st.lists(st.binary(max_size=30)), st.data())
def test_lines_do_not_depend_on_how_the_bytes_were_cut(lines, data):
    lines = [line.replace(b"\n", b"").replace(b"\r", b"") for line in lines]
    stream, splitter, read = b"".join(line + b"\r\n" for line in lines), LineSplitter(), []
    while stream:
        size = data.draw(st.integers(1, 20))
        read, stream = read + splitter.feed(stream[:size]), stream[size:]
    assert read == lines


def test_an_endless_line_takes_bounded_memory():
    splitter = LineSplitter()
    for _ in range(100):
        splitter.feed(b"x" * 3_000)
        assert len(splitter.partial) < LONGEST_LINE


@given(
    st.integers(0, len(STATE)),
    st.integers(0, 4),
    st.binary(max_size=6) | st.text("cfr/|:0123456789AKsd", max_size=6).map(str.encode),
)
def test_a_damaged_state_gives_a_value_or_our_error(start, length, junk):
    line = STATE[:start] + junk + STATE[start + length :]
    action, flaw = read_reply(line + b":c", STATE, no_limit=True)
    assert action or flaw
    with suppress(InputError):
        view = View(load_game(), line)
        assert str(View(load_game(), str(view))) == str(view)


@given(st.text())
def test_no_name_or_fault_can_break_a_log_line(text):
    assert len(f"a{safe_name(text)}b".splitlines()) == 1 and not {":", "|"} & set(safe_name(text))
    note = FaultNote(1, text, text, text, "stop")
    assert len(format_note(note).splitlines()) == 1 and parse_note(format_note(note)) == note


def test_a_seating_note_without_the_fields_for_repeats_is_of_a_single_match():
    repeated = SeatingNote("m", 0, 2, "7", ["a", "b"], "", False, 2, 5, ["a"], ["a", "b"])
    assert parse_note(format_note(repeated)) == repeated
    short = format_note(repeated).partition(', "repeat"')[0] + "}"
    assert parse_note(short) == SeatingNote("m", 0, 2, "7", ["a", "b"], "", False, 0, 1, [], [])
