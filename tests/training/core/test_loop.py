import csv
import shlex

import pytest
from typer.testing import CliRunner

from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.cli.app import application
from pokerdojo.cli.options import jobs
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.training import TrainingInterrupted, study, train
from pokerdojo.training.core import loop
from pokerdojo.training.core.studies import Study, StudyFindings
from support.toy_method import Climb, ClimbOptions


@pytest.fixture(autouse=True)
def no_picture(request, monkeypatch):
    if "picture" not in request.node.name:
        monkeypatch.setattr(loop, "draw_curve", lambda *_: None)


@pytest.fixture
def cli(monkeypatch, tmp_path):
    monkeypatch.setattr(jobs, "find_job", lambda role, name: Climb)
    monkeypatch.chdir(tmp_path)
    app = application(["train"])
    return lambda *words: CliRunner().invoke(app, ["train", *words, "--workers", "0"], catch_exceptions=False)


def climb(out=None, method=Climb, **options):
    return train(method, out, **{"seed": 1, "workers": 0} | options)


def strategy(trained):
    return trained.product.data.fingerprint


def test_a_run_learns_and_leaves_its_bot_curve_and_picture(tmp_path):
    trained = climb(tmp_path / "new" / "a.bot", generations=40)
    bot, _, table, picture = trained.files
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [int(row["generations"]) for row in rows] == list(range(1, 41))
    assert float(rows[-1]["error"]) < 0.05 < float(rows[0]["error"])
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert read_bot_file(bot).training == trained.training


def test_the_seed_decides_the_bot_and_the_workers_do_not():
    assert strategy(climb()) == strategy(climb(workers=2)) != strategy(climb(seed=2))


def test_a_timed_run_is_repeated_by_its_count():
    timed = climb(minutes=0.001)
    assert strategy(climb(generations=timed.training.count)) == strategy(timed)


def test_an_interrupted_run_keeps_its_best_and_resumes_to_the_same_bot(tmp_path):
    class Interrupted(Climb):
        interrupt_at = 6

    out = tmp_path / "a.bot"
    with pytest.raises(TrainingInterrupted):
        climb(out, Interrupted)
    assert read_bot_file(out).data.fingerprint == strategy(climb(generations=7))
    resumed = climb(out, resume=True, seed=None)
    assert strategy(resumed) == strategy(climb())
    assert [point["error"] for point in resumed.curve] == [point["error"] for point in climb().curve]


def test_a_crash_leaves_the_last_checkpoint(tmp_path):
    class Crashing(Climb):
        def advance(self, done, count):
            return super().advance(done, count) if done < 5 else 1 / 0

    with pytest.raises(ZeroDivisionError):
        climb(tmp_path / "a.bot", Crashing)
    assert strategy(climb(tmp_path / "a.bot", resume=True)) == strategy(climb())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "earlier run; pass --resume"),
        ({"resume": True, "children": 5}, "--children 4, not 5"),
        ({"resume": True, "seed": 2}, "--seed 1, not 2"),
        ({"resume": True, "overwrite": True}, "choose one"),
    ],
)
def test_an_earlier_run_is_never_spoilt(tmp_path, options, message):
    out = tmp_path / "a.bot"
    climb(out)
    before = out.read_bytes()
    with pytest.raises(InputError, match=message):
        climb(out, **options)
    assert out.read_bytes() == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"childen": 3}, "did you mean 'children'"),
        ({"children": 0}, "--children must be at least 1"),
        ({"children": 1.5}, "whole number"),
        ({"step_size": float("nan")}, "must be a number"),
        ({"noise": "unifrom"}, "did you mean 'uniform'"),
        ({"against": ["bakr-ta"]}, "did you mean 'baker-ta'"),
        ({"generations": 0}, "at least 1"),
        ({"out": "a.txt"}, "must end in .bot"),
        ({"out": "absent.bot", "resume": True}, "no checkpoint"),
        ({"out": f"{__file__}/a.bot"}, "cannot write"),
    ],
)
def test_mistakes_are_named_before_any_work(options, message):
    with pytest.raises(PokerdojoError, match=message):
        climb(**options)


def test_flags_override_the_config_and_the_stored_command_repeats_the_run(cli, tmp_path):
    (tmp_path / "my.toml").write_text('step-size = 0.2\nchildren = 9\ngenerations = 5\nnoise = "uniform"\n')
    cli(*shlex.split("climb --config my.toml --children 2 --against random baker-ta --no-elitist --out a.bot"))
    first = read_bot_file("a.bot")
    assert first.training.options == {
        "game": "kuhn.limit.2p",
        "step_size": 0.2,
        "children": 2,
        "noise": "uniform",
        "elitist": False,
        "against": ["random", "baker-ta"],
    }
    cli(*shlex.split(first.training.command)[2:-1], "b.bot")
    assert read_bot_file("b.bot").data.fingerprint == first.data.fingerprint


def test_a_text_result_opens_with_its_command(tmp_path):
    class Written(Climb):
        suffix = ".txt"

        def result(self):
            return "else RAISE\n"

    climb(tmp_path / "a.txt", Written)
    assert (
        tmp_path / "a.txt"
    ).read_text() == "# pokerdojo train climb --generations 20 --seed 1 --out a.txt\nelse RAISE\n"


def test_a_resumed_study_does_no_work_twice(tmp_path):
    measured = []

    class Climbs(Study[ClimbOptions]):
        name = "climbs"

        def run(self):
            trained = self.train("first", Climb, children=self.options.children)
            kept = self.cached("score", lambda: measured.append(1) or {"score": self.rng("score").random()})
            return StudyFindings(f"{self.command} {strategy(trained)} {kept.value('score', float)}")

    out = tmp_path / "report.html"
    first = study(Climbs, out, workers=0, children=2)
    assert study(Climbs, out, workers=0, children=2, resume=True) == first
    assert (out.read_text(), len(measured)) == (first.html, 1)
    assert study(Climbs, out, workers=0, children=2, overwrite=True) != first
    assert len(measured) == 2
