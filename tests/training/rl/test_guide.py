"""The examples of docs/guides/rl.md, from training to `match`, `exploit` and `export`."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from support.cli import run, run_json
from support.rl import HEADS_UP

EXAMPLES = Path(__file__).parents[3] / "examples"
SLOW = {"timeout": 900}


@pytest.fixture
def train(tmp_path, monkeypatch):
    def train(name, *arguments):
        shutil.copy(EXAMPLES / name, tmp_path)
        subprocess.run([sys.executable, name, *arguments], check=True)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(os.environ, "OMP_NUM_THREADS", "1")
    return train


def wins(bot, opponent, game):
    player = run_json("match", bot, opponent, "--game", game, "--hands", 1500, "--seed", 1000, **SLOW)["players"][0]
    return player["mbb_per_hand"] > player["ci95"]


@pytest.mark.slow
def test_numpy_self_play_is_under_a_quarter_as_exploitable_as_random(train):
    train("self_play.py")
    game = ("--game", "leduc.limit.2p")
    learned, random = (run_json("exploit", bot, *game, **SLOW)["mbb_per_hand"] for bot in ("self_play.py", "random"))
    assert learned < random / 4
    run("export", "self_play.py", "entry", *game, **SLOW)
    Path("self_play.npz").unlink()
    assert wins("exec:entry", "random", "leduc.limit.2p")


@pytest.mark.skipif(not find_spec("sb3_contrib"), reason="this example needs PyTorch: pip install sb3-contrib")
def test_maskable_ppo_beats_its_opponent(train):
    train("maskable_ppo.py")
    assert wins("maskable_ppo.py", "always-call", HEADS_UP)
    lbr = run_json("exploit", "maskable_ppo.py", "--game", HEADS_UP, "--hands", 40, "--seed", 1, **SLOW)
    assert lbr["mbb_per_hand"] != 0
    run("export", "maskable_ppo.py", "entry", "--game", HEADS_UP, **SLOW)
