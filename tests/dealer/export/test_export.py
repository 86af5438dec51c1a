import json
import shutil
import subprocess
import venv

import pytest

from pokerdojo.bots import connect
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.dealer import export_bot, play_match
from pokerdojo.runtime import InputError, PokerdojoError
from support.cli import run
from support.dealing import dealing, started, states

USERS_BOT = """
from pathlib import Path
from pokerdojo.bots import Bot
from helpers.limits import SCALE

class Mine(Bot):
    def __init__(self, table: Path):
        self.limit = SCALE * float((Path(__file__).parent / "weights.txt").read_text()) + float(table.read_text())

    def act(self, view):
        if view.hand_number == 35:
            import jinja2
            Path(__file__).with_name("rare" + ".txt").read_text()
        return view.bet_or_call() if view.equity() > self.limit else view.check_or_call()
"""


@pytest.fixture(scope="module")
def bare_python(tmp_path_factory):
    """An environment in which the only Python has no package at all."""
    folder = tmp_path_factory.mktemp("bare")
    venv.create(folder)
    assert subprocess.run([folder / "bin/python", "-c", "import cffi"], capture_output=True, check=False).returncode
    return {"PATH": f"{folder}/bin:/usr/bin:/bin"}


def betting_of(entry, environment, folder, game="holdem.limit.2p.reverse_blinds"):
    with dealing(folder, 40, "-q", game=game) as (dealer, ports):
        command = [entry / "startme.sh", "127.0.0.1", ports[0], "--log", "own.log", "--seed", 5, "--json"]
        with started(command, env=environment, cwd=folder) as process:
            connect("always-call", "127.0.0.1", ports[1], game=game)
            output, errors = process.communicate()
        assert dealer.wait() == 0 and json.loads(output)["faults"] == 0, errors
    assert len(states(folder / "own.log")) == 40
    return [line.split(":")[2] for line in states(folder / "m.log")]


def test_a_users_bot_plays_the_same_from_a_copied_folder(tmp_path, bare_python):
    home = tmp_path / "home"
    (home / "helpers").mkdir(parents=True)
    files = {
        "mine.py": USERS_BOT,
        "weights.txt": "0.25",
        "rare.txt": "",
        "helpers/limits.py": "SCALE = 2",
        "../table.txt": "0.1",
    }
    for name, text in files.items():
        (home / name).write_text(text)
    spec = f"{home}/mine.py:Mine:table={tmp_path}/table.txt"
    play_match(
        [spec, "always-call"], hands=40, seed=1, duplicate=False, in_process=True, workers=0, out=tmp_path / "before"
    )
    run("export", spec, "entry", "--include", "rare.txt", cwd=home)
    entry = shutil.move(home / "entry", tmp_path / "far away")
    shutil.rmtree(home)
    (tmp_path / "table.txt").unlink()
    expected = [line.split(":")[2] for line in states(tmp_path / "before/seating-1.log")]
    assert betting_of(entry, bare_python, tmp_path) == expected


def test_a_trained_bot_takes_its_own_file_and_says_what_it_fits(tmp_path, bare_python):
    entry = export_bot("cfr", tmp_path / "entry", game="leduc.limit.2p").folder
    assert [path.name for path in entry.rglob("*.bot")] == ["cfr.leduc.limit.2p.bot"]
    assert any("r" in betting for betting in betting_of(entry, bare_python, tmp_path, "leduc.limit.2p"))
    with pytest.raises(InputError, match="holds an earlier entry"):
        export_bot("random", entry)
    settings = json.loads((entry / "entry.json").read_text())
    settings["fits"]["python"] = "CPython 3.99"
    (entry / "entry.json").write_text(json.dumps(settings))
    done = subprocess.run(
        [entry / "startme.sh", "127.0.0.1", "1"], env=bare_python, capture_output=True, text=True, check=False
    )
    assert done.returncode == 1 and "This entry fits CPython 3.99 on" in done.stderr


def test_a_trained_file_is_exported_for_its_own_game(tmp_path):
    (tmp_path / "k=1:2").mkdir()
    file = shutil.copy(SHIPPED / "cfr.kuhn.limit.2p.bot", tmp_path / "k=1:2/mine.bot")
    run("export", file, "entry", cwd=tmp_path)
    assert json.loads((tmp_path / "entry/entry.json").read_text())["game"] == "game/kuhn.limit.2p.game"


def test_helpers_in_folders_that_the_bot_adds_to_its_path_are_exported(tmp_path):
    files = {
        "home/mine.py": """
import os, sys
sys.path += [os.path.dirname(__file__) + folder for folder in ("/lib", "/../common")]
from pokerdojo.bots import Bot
class A(Bot):
    def act(self, view):
        import inside, outside
        from . import beside
        return view.check_or_call()""",
        "home/beside.py": "",
        "home/lib/inside.py": "",
        "common/outside.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    entry = export_bot(tmp_path / "home/mine.py", tmp_path / "entry").folder
    assert all((entry / name).exists() for name in ("bot/beside.py", "bot/lib/inside.py", "lib/outside.py"))


def test_nothing_is_written_over_or_left_half_made(tmp_path):
    (tmp_path / "mine.py").write_text("from pokerdojo.bots import Bot\nclass A(Bot):\n    def act(self, view): 1 / 0")
    with pytest.raises(InputError, match="holds other files"):
        export_bot("random", tmp_path, overwrite=True)
    with pytest.raises(PokerdojoError, match="in a trial"):
        export_bot(tmp_path / "mine.py", tmp_path / "entry")
    assert [path.name for path in tmp_path.iterdir()] == ["mine.py"]
