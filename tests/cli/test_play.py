import os
import pty
import re
import termios

import pytest

from support.cli import POKERDOJO, run, run_json
from support.dealing import started, states


@pytest.mark.slow
def test_keys_play_hands_that_stats_reads(tmp_path):
    shown = run("play", "always-raise", "--seed", 1, "--coach", "always-fold", input="f.xcf.q", cwd=tmp_path).stdout
    (log,) = tmp_path.iterdir()
    assert [line.split(":")[2] for line in states(log)] == ["rf", "crf"]
    assert "Coach: fold" in shown and "Pot 30" in shown and "your score is -20 chips" in shown
    assert run_json("stats", log)["players"][0]["chips"] == -20
    assert shown.count("▒▒▒▒▒") == 6 * shown.count("Score")  # with no showdown, its cards stay face down


def test_a_raise_can_be_typed_at_a_full_table(tmp_path):
    arguments = ["always-fold", "--game", "holdem.nolimit.6p", "--log", "my.log", "--hands", 1]
    run("play", *arguments, input="4599\x7f\n", cwd=tmp_path)
    assert states(tmp_path / "my.log")[0].split(":")[2] == "ffffr459f"


def test_a_terminal_takes_single_keys_and_is_left_as_it_was(tmp_path):
    ours, theirs = pty.openpty()
    before, shown = termios.tcgetattr(theirs), b""
    with started(
        [*POKERDOJO, "play", "always-raise", "--no-log"], stdin=theirs, stdout=theirs, cwd=tmp_path
    ) as process:
        for prompt, key in ((b"quit", b"f"), (b"next hand", b"q"), (b"score is", b"")):
            while prompt not in shown.replace("\u00a0".encode(), b" "):
                shown += os.read(ours, 4096)
            os.write(ours, key)
        assert process.wait(30) == 0
    assert termios.tcgetattr(theirs) == before and not list(tmp_path.iterdir())
    os.close(ours)
    os.close(theirs)


def test_a_coach_whose_reasons_are_tables_gives_just_its_action():
    shown = run("play", "always-raise", "--coach", "bayes", "--no-log", input="q").stdout
    assert re.search(r"^Coach: (fold|check|call \d+|raise)$", shown, re.MULTILINE)
