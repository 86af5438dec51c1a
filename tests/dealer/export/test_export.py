import json
import re
import shutil
import subprocess
import sys
import venv

import pytest

from pokerdojo.bots import Bot, connect, make_bot
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.dealer import export_bot, play_match
from pokerdojo.dealer.export.submission import UNANSWERED, Team, format_readme
from pokerdojo.protocol import load_game
from pokerdojo.runtime import InputError, PokerdojoError
from support.cli import run
from support.dealing import dealing, started, states, with_host_name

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


@pytest.mark.slow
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


@pytest.mark.slow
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
    assert "Put CPython 3.99 on the PATH" in done.stderr


@pytest.mark.slow
def test_a_trained_file_is_exported_for_its_own_game(tmp_path):
    (tmp_path / "k=1:2").mkdir()
    file = shutil.copy(SHIPPED / "cfr.kuhn.limit.2p.bot", tmp_path / "k=1:2/mine.bot")
    run("export", file, "entry", cwd=tmp_path)
    assert json.loads((tmp_path / "entry/entry.json").read_text())["game"] == "game/kuhn.limit.2p.game"


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_default_folder_and_its_readme_are_what_the_acpc_asks_for(tmp_path):
    team = ["--team", "The {Aces}", "--member", "Ann, leader", "--member", "Bo", "--class-project", "No"]
    assert "to be filled in" not in run("export", "cfr", *team, cwd=tmp_path).stdout
    entry = tmp_path / "submission_2pl"
    readme = (entry / "README").read_text()
    assert "Team Name: The {Aces}\nAgent Name: cfr\n" in readme and "   Ann, leader\n   Bo\n" in readme
    assert [answer[:3] for answer in answers(readme)] == ["No,", "Yes", "No.", "No.", "No.", "No."]
    assert (entry / "startme.sh").stat().st_mode & 0o755 == 0o755

    with dealing(tmp_path, 5, "-q") as (dealer, ports):  # as bm_server starts a bot, and as bm_widget does
        served, widget = (["127.0.0.1", ports[0], 0], ["127.0.0.1", f"{ports[1]}\n"])
        with started([entry / "startme.sh", *served]) as first, started([entry / "startme.sh", *widget]) as second:
            assert (first.wait(), second.wait(), dealer.wait()) == (0, 0, 0)

    (entry / "README").write_text("my own answers")
    export_bot("always-call", entry, overwrite=True)
    export_bot("always-call", entry, overwrite=True)
    assert sorted(path.name for path in entry.glob("README*")) == ["README", "README.1"]
    assert (entry / "README.1").read_text() == "my own answers"


def answers(readme):
    return re.findall(r"^\d\) .*\n +(.*)", readme, re.MULTILINE)


def test_the_readme_answers_only_what_is_known():
    class Mine(Bot):
        """Calls {everything}."""

        def act(self, view):
            return view.check_or_call()

    own = format_readme("mine", Mine(), load_game(), "", Team())
    assert answers(own) == [UNANSWERED] * 6 and "Calls {everything}." in own
    for name in ("bayes", "sbb"):
        dynamic, equilibrium, modelling, *_ = answers(format_readme(name, make_bot(name), load_game(), "", Team()))
        assert (dynamic, equilibrium, modelling[:11]) == ("Yes.", "No.", "Yes, online")


@pytest.mark.slow
def test_the_folders_name_and_the_game_follow_from_each_other(tmp_path):
    entry = export_bot("always-call", tmp_path / "submission_3pl").folder
    assert json.loads((entry / "entry.json").read_text())["game"] == "game/holdem.limit.3p.game"
    with pytest.raises(InputError, match=r"no event in kuhn\.limit\.2p"):
        export_bot("always-call", None, game="kuhn.limit.2p")
    notices = []
    with pytest.raises(InputError, match="earlier entry"):
        export_bot("always-call", entry, game="kuhn.limit.2p", listener=notices.append)
    assert "the ACPC would play" in notices[0].message


def test_the_acpcs_validator_passes_the_manuals_example(reference, tmp_path):
    """It fails if it sees any `startme.sh` running, so it gets a process namespace. Its pauses are left out."""
    alone = ["bwrap", "--dev-bind", "/", "/", "--unshare-pid", "--proc", "/proc"]
    if not shutil.which("bwrap") or subprocess.run([*alone, "true"], check=False).returncode:
        pytest.skip("bubblewrap is not installed, or cannot run here")
    server = shutil.copytree(reference, tmp_path / "server")
    validator = server / "validate_submission.pl"
    validator.write_text(validator.read_text().replace("$max_shutdown_secs = 10;", "$max_shutdown_secs = 0;"))
    entry = export_bot("cfr", tmp_path / "submission_2pl").folder
    environment = with_host_name("127.0.0.1", tmp_path) | {"PYTHON": sys.executable}
    done = subprocess.run([*alone, validator, entry], env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "Validation PASSED" in done.stdout, done.stderr
