"""Two runs cannot write one file, and an interrupted run says what it saved."""

import os
import signal

import pytest

from pokerdojo.analysis import exploit
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import locked_file
from pokerdojo.training import study, train
from pokerdojo.training.core import loop
from pokerdojo.training.core.studies import Study, StudyFindings
from support.toy_method import Climb, ClimbOptions

SECOND_RUNS = [{}, {"resume": True}, {"overwrite": True}]


@pytest.fixture(autouse=True)
def no_picture(monkeypatch):
    monkeypatch.setattr(loop, "draw_curve", lambda *_: None)


class StopsAtTheStart(Climb):
    def start(self):
        raise KeyboardInterrupt


def stopped_twice_at(step):
    class StoppedTwice(Climb):
        def advance(self, done, count):
            for _ in range(2 * (done == step)):
                os.kill(os.getpid(), signal.SIGINT)
            return super().advance(done, count)

    return StoppedTwice


def note_of(job, *arguments, **options):
    with pytest.raises(KeyboardInterrupt) as caught:
        job(*arguments, workers=0, **options)
    (note,) = caught.value.__notes__
    return note


@pytest.mark.parametrize("second", SECOND_RUNS)
def test_a_second_run_cannot_write_the_same_bot(tmp_path, second):
    class Rival(Climb):
        def advance(self, done, count):
            with pytest.raises(InputError, match="another run is writing"):
                train(Climb, tmp_path / "a.bot", workers=0, **second)
            return super().advance(done, count)

    train(Rival, tmp_path / "a.bot", workers=0, generations=3)
    assert train(Climb, tmp_path / "a.bot", workers=0, generations=4, resume=True).training.count == 4
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("second", SECOND_RUNS)
def test_a_second_study_cannot_write_the_same_report(tmp_path, second):
    class Rival(Study[ClimbOptions]):
        name = "rival"

        def run(self):
            with pytest.raises(InputError, match="another run is writing"):
                study(Rival, tmp_path / "a.html", workers=0, **second)
            return StudyFindings("done")

    assert study(Rival, tmp_path / "a.html", workers=0).html == "done"


def test_a_second_exploit_cannot_write_the_same_checkpoint(tmp_path):
    with locked_file(tmp_path / "work"), pytest.raises(InputError, match="another run is writing"):
        exploit("always-call", flops=2, checkpoint=tmp_path / "work", workers=0)


def test_the_marker_of_a_killed_run_does_not_block_the_next(tmp_path):
    (tmp_path / ".a.bot.lock").touch()
    assert train(Climb, tmp_path / "a.bot", workers=0).files[0].exists()


@pytest.mark.parametrize("method", [StopsAtTheStart, stopped_twice_at(0)])
def test_an_interrupt_before_the_first_checkpoint_says_that_nothing_was_saved(tmp_path, method):
    out = tmp_path / "a.bot"
    assert "nothing was saved" in note_of(train, method, out)
    assert not list(tmp_path.iterdir())
    train(Climb, out, workers=0)
    assert "nothing was saved" in note_of(train, method, out, overwrite=True)


def test_a_later_interrupt_names_the_checkpoint(tmp_path):
    out = tmp_path / "a.bot"
    assert f"{out}.checkpoint" in note_of(train, stopped_twice_at(3), out)
    assert f"{out}.checkpoint" in note_of(train, StopsAtTheStart, out, resume=True)
    assert "in place of --overwrite" in note_of(train, stopped_twice_at(3), out, overwrite=True)


@pytest.mark.parametrize(
    ("method", "words"), [(StopsAtTheStart, "nothing was saved"), (stopped_twice_at(3), "--resume")]
)
def test_an_interrupted_study_says_what_it_saved(tmp_path, method, words):
    class Trains(Study[ClimbOptions]):
        name = "trains"

        def run(self):
            self.train("first", method)

    assert words in note_of(study, Trains, tmp_path / "a.html")
    assert bool(list(tmp_path.iterdir())) == (words == "--resume")
