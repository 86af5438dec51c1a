"""Rosters, and the working copies in which their entries run."""

import sys
import tempfile

import pytest

from pokerdojo.dealer import play_league, play_match
from pokerdojo.dealer.entries.roster import read_roster
from pokerdojo.dealer.entries.working_copy import WorkingCopy
from pokerdojo.runtime import InputError
from pokerdojo.runtime.errors import InputWarning

CALLER = """
from pokerdojo.bots import Bot

class Caller(Bot):
    def __init__(self, folds=False):
        self.folds = folds

    def act(self, view):
        return view.check_or_fold() if self.folds else view.check_or_call()
"""
WRITER = """
import os, pathlib, tempfile
for place in (".", "..", os.path.dirname(__file__), os.path.expanduser("~"), tempfile.gettempdir()):
    assert not pathlib.Path(place, "memory").exists()
for place in (".", ".."):
    pathlib.Path(place, "memory").touch()
assert pathlib.Path("data/weights").read_text() == "as handed in"
pathlib.Path("data/weights").write_text("changed")
for _ in range(1100):
    os.mkdir("d")
    os.chdir("d")
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def test_a_folders_entries_are_labelled_by_their_names(tmp_path):
    names = ["ann.py", "bo/bot.py", "cy/startme.sh", "di.bot", "ed.py", "ed/bot.py", "notes.txt", "x/a.py", ".hid.py"]
    with pytest.warns(InputWarning, match="left out of the roster: notes.txt, x;"):
        entries = read_roster(write(tmp_path, dict.fromkeys(names, "")))
    assert [entry.label for entry in entries] == ["ann", "bo", "cy", "di", "ed", "ed.py"]
    assert [entry.is_outside_program for entry in entries] == [False, False, True, False, False, False]


@pytest.mark.slow
def test_each_seating_has_a_fresh_copy_and_leaves_nothing(tmp_path, monkeypatch):
    entries = write(tmp_path / "entries", {"ann/bot.py": WRITER + CALLER, "ann/data/weights": "as handed in"})
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    result = play_match(["random"], roster=entries, hands=2, workers=0)
    assert not result.faults and result.secure_deal
    files = {path.name: path.read_text() for path in tmp_path.rglob("*") if path.is_file()}
    assert files == {"bot.py": WRITER + CALLER, "weights": "as handed in"}


def test_a_copy_has_no_link_out_of_the_entry(tmp_path):
    write(tmp_path, {"ann/bot.py": "", "ann/own": "own", "secret": "secret"})
    for name, target in {"in": tmp_path / "ann/own", "out": "../secret", "up": "..", "loop": "loop"}.items():
        (tmp_path / "ann" / name).symlink_to(target)
    with pytest.warns(InputWarning):
        [ann] = read_roster(tmp_path)
    copy = WorkingCopy()
    copy.take(ann.entry, ann.label)
    assert (copy.folder / "in").resolve() == copy.folder / "own"
    assert {path.name for path in copy.folder.iterdir()} <= {"bot.py", "own", "in", "loop"}
    copy.remove()


@pytest.mark.slow
def test_a_toml_roster_names_files_programs_and_built_in_bots(tmp_path):
    roster = f"""
        [entries]
        "Ann B" = "files/caller.py:Caller:folds=true"
        bo = {{ folder = "files", bot = "exec:{sys.executable} -c 'print(1 + 1)'" }}
        cy = {{ folder = "files", bot = "caller.py" }}
        late = "late/"
        par = "always-raise"
    """
    write(tmp_path, {"class.toml": roster, "files/caller.py": CALLER})
    options = {"hands": 2, "duplicate": False, "workers": 0, "on_fault": "fold"}
    result = play_league([], roster=tmp_path / "class.toml", against="always-raise", **options)
    assert [player.name for player in result.players] == ["Ann B", "bo", "cy", "late", "par"]
    assert result.players[0].mbb_per_hand == -750
    causes = {fault.player: (fault.cause, fault.output) for fault in result.faults}
    assert causes == {
        "bo": ("exited with status 0 before connecting", "2"),
        "late": (f"failed to load: there is no file or folder {tmp_path / 'late'}", ""),
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no entries"),
        ("[entries", "class.toml"),
        ('ann = "ann.py"', "outside the table"),
        ('entries = ["ann.py"]', "a line each"),
        ("[entries]\nann = 3", "must be a path"),
        ('[entries]\nann = "bakr-ta"', "baker-ta"),
        ('[entries]\nann = "exec:java -jar a.jar"', "give the folder"),
        ('[entries]\nann = { path = "a" }', "unknown key"),
    ],
)
def test_a_mistake_in_the_roster_itself_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(write(tmp_path, {"class.toml": text}) / "class.toml")


@pytest.mark.slow
def test_an_entry_that_fails_at_one_table_counts_at_none(tmp_path):
    timid = CALLER.replace("        return view", '        assert "r" not in view.betting\n        return view')
    others, options = ["always-call", "always-raise", "always-fold"], {"hands": 4, "duplicate": False, "workers": 0}
    result = play_league(others, roster=write(tmp_path, {"ann.py": timid}), seed=1, **options)
    alone = play_league(others, secure_deal=True, in_process=True, seed=1, **options)
    assert len(result.faults) == 1 and result.caveats == [
        "Disqualified by a fault, with none of their matches counted: ann."
    ]
    assert (result.players[1:], result.standings.pairs) == (alone.players, alone.standings.pairs)


def test_entries_cannot_play_in_process(tmp_path):
    with pytest.raises(InputError, match="leave out --in-process"):
        play_league(["random"], roster=write(tmp_path, {"ann.py": CALLER}), in_process=True, workers=0)
