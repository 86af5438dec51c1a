"""What a new user is told after the usual mistakes."""

import pytest
from typer.testing import CliRunner

from pokerdojo.cli.app import application
from pokerdojo.runtime.errors import PokerdojoError

HERE = "--in-process --workers 0 --seed 1"


def output_of(line):
    return CliRunner().invoke(application(line.split()), line.split(), catch_exceptions=False).stdout


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, answer in {"method": "view.check_or_call", "text": "'call'", "crash": "1 / 0"}.items():
        source = f"from pokerdojo.bots import Bot\nclass B(Bot):\n    def act(self, view):\n        return {answer}\n"
        (tmp_path / f"{name}.py").write_text(source)
    return tmp_path


@pytest.mark.filterwarnings("error::DeprecationWarning")
@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"match method.py random --hands 2 {HERE}", r"method returned the method check_or_call .* add \(\)"),
        (f"match crash.py random --hands 2 {HERE}", "crash raised ZeroDivisionError"),
        ("exploit text.py --game kuhn.limit.2p --lbr --workers 0", "^text returned 'call'"),
        ("show crash.py --state MATCHSTATE:1:0::|AsKs", "^crash raised ZeroDivisionError"),
        ("equity AA KK Ks9h5d", "give the board separately"),
    ],
)
def test_the_error_names_the_cause(line, message):
    with pytest.raises(PokerdojoError, match=message):
        output_of(line)


def test_a_list_of_hands_and_a_damaged_run_are_described(folder):
    output_of(f"match always-raise always-fold --hands 2 {HERE} --out run --no-report")
    listed = output_of("hands run --player always-raise --limit 1")
    assert "Found 4 player-hands in 4 hands, with a total of 30 chips" in listed
    assert "The list stops after 1 row;" in listed
    (folder / "run/run.json").write_text("{,}")
    with pytest.raises(PokerdojoError, match=r"run\.json is damaged \(.*line 1"):
        output_of("replay run --seating 1 --hand 0 --player always-fold")


def test_a_cross_table_says_what_its_mark_means():
    assert "* marks a significant result, allowing for 3 comparisons." in output_of(
        f"league random always-call always-fold --hands 2 {HERE}"
    )


@pytest.mark.slow
def test_one_iteration_is_singular():
    assert "for 1 iteration in" in output_of("train cfr --game kuhn.limit.2p --iterations 1 --workers 0 --out k.bot")
    assert "1 iteration in" in output_of("show k.bot")
