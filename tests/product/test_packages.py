"""Each way to install, outside the checkout. The dependencies come from this environment, so no network is used."""

import json
import shutil
import site
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
LAYERS = ("analysis", "bots", "cli", "dealer", "engine_c", "protocol", "runtime", "training")
PIP = ["-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def call(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def tracked_files():
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return [name for name in call("git", "ls-files", cwd=ROOT).splitlines() if (ROOT / name).exists()]


@pytest.fixture
def clone(tmp_path):
    for name in tracked_files():
        (tmp_path / "clone" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / "clone" / name)
    return tmp_path / "clone"


def install_and_play(source, folder):
    venv.create(folder / "env")
    python = folder / "env/bin/python"
    library = next(folder.glob("env/lib/*/site-packages"))
    borrowed = [
        path for path in (*site.getsitepackages(), *sys.path) if path.endswith(("site-packages", "dist-packages"))
    ]
    (library / "borrowed.pth").write_text("\n".join(borrowed))
    call(python, *PIP, "install", "--ignore-installed", *OFFLINE, source, cwd=folder)
    shutil.rmtree(folder / "clone")
    assert call(python, "-c", "import pokerdojo.engine_c as e; print(e.__file__)", cwd=folder).startswith(str(library))
    match = ["match", "baker-ta", "fft", "--hands", 50, "--out", "run", "--json"]
    assert json.loads(call(folder / "env/bin/pokerdojo", *match, cwd=folder))["players"][0]["hands"] == 100
    assert (folder / "run/report.html").exists()


def test_the_sdist_builds_a_wheel_that_holds_every_file_and_plays(clone, tmp_path):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, cwd=clone)
    (wheel,) = tmp_path.glob("*.whl")
    assert "-abi3-" in wheel.name
    expected = {f"pokerdojo/{name}" for name in tracked_files() if name.startswith(LAYERS) and "/src/" not in name}
    with zipfile.ZipFile(wheel) as archive:
        assert expected - set(archive.namelist()) == set()
    install_and_play(wheel, tmp_path)


def test_a_git_url_installs_and_plays(clone, tmp_path):
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], [*author, "commit", "-m", "All"]):
        call("git", *command, cwd=clone)
    install_and_play(f"git+file://{clone}", tmp_path)
