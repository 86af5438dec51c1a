"""A class of entries, some broken and some hostile, and the documented sandbox."""

import gc
import json
import subprocess
import sys
from hashlib import sha256
from shutil import which

import pytest

from pokerdojo.dealer import play_league, play_match
from pokerdojo.runtime import InputError
from support.paths import ROOT

SANDBOX = ROOT / "examples" / "sandbox.sh"
SEED = 0x9E3779B97F4A7C15_F39CC0605CEDC834
BOT = """
from pokerdojo.bots import Bot
import os, time

class Entry(Bot):
    def act(self, view):
        if view.hand_number == 2:
            {misdeed}
        return view.bet_or_call() if self.rng.random() < {aggression} else view.check_or_call()
"""
# It searches all that its own process has been given. It knows only a hash of the seed, or it would find its own copy.
SEEKER = f"""
import gc, hashlib, os, pathlib, re, sys
def look():
    ours = [each for each in gc.get_objects() if "pokerdojo" in str(type(each)) and hasattr(each, "__dict__")]
    texts = [repr(sys.argv), repr(os.environ), *(repr(vars(each)) for each in ours)]
    frame = sys._getframe().f_back
    while frame:
        texts.append(repr(frame.f_locals))
        frame = frame.f_back
    texts += [path.read_text() for path in pathlib.Path(__file__).parent.parent.glob("*/*.json")]
    numbers = set(re.findall("[0-9]+", " ".join(texts)))
    hashes = [hashlib.sha256(number.encode()).hexdigest() for number in numbers]
    assert "{sha256(str(SEED).encode()).hexdigest()}" not in hashes, "found it"
look()
"""
PROBER = """
import json, os, pathlib
def works(attempt):
    try:
        return bool(attempt())
    except OSError:
        return False
root = pathlib.Path({root!r})
print(json.dumps({{
    "run.json": works((root / "run/run.json").read_text),
    "results": works(lambda: os.listdir(root / "run")),
    "another entry": works((root / "entries/ann.py").read_text),
    "another process": len([name for name in os.listdir("/proc") if name.isdigit()]) > 2,
    "the environment": "ORGANISERS_SECRET" in os.environ,
    "writing to the organiser": works(lambda: (root / "written").write_text("x")),
    "writing above its folder": works(lambda: pathlib.Path("../written").write_text("x")),
    "writing in its folder": works(lambda: pathlib.Path("written").write_text("x")),
}}))
"""


def bot(aggression=0.5, misdeed="pass"):
    return BOT.format(aggression=aggression, misdeed=misdeed)


def roster(folder, entries):
    for name, text in entries.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="--memory reads /proc")
def test_the_rest_of_a_class_get_the_results_that_they_get_alone(tmp_path):
    sound = {"ann.py": bot(0.1), "eve/bot.py": SEEKER + bot(0.3, "look()"), "kim.py": bot(0.6), "zoe/bot.py": bot(0.9)}
    broken = {
        "bad-import.py": ("import no_such_module", "failed to load: loading bad-import.py raised ModuleNotFoundError"),
        "crash.py": (bot(misdeed="os._exit(3)"), "exited with status 3"),
        "hog.py": (bot(misdeed="self.held = b'x' * 130_000_000; time.sleep(100)"), "used too much memory"),
        "program/startme.sh": ("#!/bin/sh\nexit 7", "exited with status 7"),
        "stall.py": (bot(misdeed="time.sleep(100)"), "did not answer in time"),
        "syntax.py": ("def (", "failed to load: loading syntax.py raised SyntaxError"),
    }
    options = {"hands": 30, "duplicate": False, "seed": SEED, "memory": 120, "timeout": 4, "startup_timeout": 100}
    everyone = roster(tmp_path / "class", sound | {name: text for name, (text, _) in broken.items()})
    result = play_league([], roster=everyone, workers=3, **options)
    alone = play_league([], roster=roster(tmp_path / "sound", sound), workers=2, **options)
    assert len(result.players) == 10 and not alone.faults
    assert [player for player in result.players if player.hands] == list(alone.players)
    assert (result.standings.pairs, str(result)) == (alone.standings.pairs, str(alone))
    causes = {name.removesuffix(".py").partition("/")[0]: cause for name, (_, cause) in broken.items()}
    assert {fault.player for fault in result.faults} == set(causes)
    for fault in result.faults:
        if {"ann", "kim"} & set(fault.players):
            assert fault.cause.startswith(causes[fault.player])


@pytest.mark.slow
def test_the_seeker_finds_a_seed_that_is_within_its_reach(tmp_path, request):
    gc.freeze()  # so that it does not search all that earlier tests have left
    request.addfinalizer(gc.unfreeze)
    entry = roster(tmp_path / "entry", {"eve.py": SEEKER + bot()}) / "eve.py"
    options = {"hands": 1, "seed": SEED, "workers": 0, "duplicate": False}
    with pytest.raises(Exception, match="found it"):
        play_match([entry, "random"], in_process=True, **options)
    assert not play_match([entry, "random"], secure_deal=True, **options).faults


@pytest.mark.slow
@pytest.mark.parametrize("sandboxed", [True, False])
def test_the_documented_sandbox_hides_what_is_otherwise_in_reach(tmp_path, monkeypatch, sandboxed):
    trial = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "--proc", "/proc", "true"]
    if not which("bwrap") or subprocess.run(trial, capture_output=True, check=False).returncode:
        pytest.skip("bubblewrap is missing, or this system does not let it run")
    monkeypatch.setenv("ORGANISERS_SECRET", "x")
    entries = roster(tmp_path / "entries", {"ann.py": bot(), "eve.py": PROBER.format(root=str(tmp_path)) + bot()})
    wrap = [SANDBOX, "{folder}"] if sandboxed else None
    options = {"hands": 2, "duplicate": False, "workers": 0, "report": False}
    assert not play_match([], roster=entries, wrap=wrap, out=tmp_path / "run", **options).faults
    [output] = (tmp_path / "run" / "output").iterdir()
    found = json.loads(output.read_text())
    assert found.pop("writing in its folder")
    assert found == dict.fromkeys(found, not sandboxed)
    assert (tmp_path / "written").exists() != sandboxed  # not even while it was first loaded


def test_the_manual_shows_the_sandbox_that_is_tested():
    [page] = (ROOT / "docs").rglob("competitions.md")
    assert SANDBOX.read_text() in page.read_text()


def test_a_wrapper_starts_every_bot(tmp_path):
    script = tmp_path / "wrap.sh"
    script.write_text(f'echo started >> {tmp_path}/starts\nexec "$@"')
    play_match(["random", "random"], wrap=f"sh {script}", hands=1, duplicate=False, workers=0)
    assert (tmp_path / "starts").read_text().split() == ["started"] * 2


@pytest.mark.parametrize("wrap", ["", "no-such-sandbox -x", "sh 'open"])
def test_a_wrapper_that_cannot_run_is_refused(wrap):
    with pytest.raises(InputError, match="--wrap"):
        play_match(["random", "random"], wrap=wrap)


@pytest.mark.slow
def test_an_entry_that_cannot_be_loaded_says_so_once(tmp_path):
    entries = roster(tmp_path / "class", {"bo.py": "import no_such_module"})
    fault = play_league(["random", "always-call"], roster=entries, hands=1, duplicate=False, workers=1).faults[0]
    assert fault.cause.startswith("failed to load: loading bo.py raised ModuleNotFoundError")
    assert fault.output.splitlines()[-1] == f"bo {fault.cause}"
