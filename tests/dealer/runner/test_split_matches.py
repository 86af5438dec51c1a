"""A match cut into parts for many workers is the match played whole."""

import random

import pytest

from pokerdojo.bots import Bot
from pokerdojo.dealer import MatchStoppedError, play_match
from pokerdojo.dealer.runner import match_run
from pokerdojo.protocol import Action
from pokerdojo.runtime.workers.pool import InlineWorkers, Stream, WorkerLostError


class Unreliable(Stream):
    def __init__(self, stream, chance):
        self._stream, self._chance = stream, chance

    def __next__(self):
        if self._chance.random() < 0.05:
            raise WorkerLostError("lost")
        return next(self._stream)

    def close(self):
        self._stream.close()


class Disorderly(InlineWorkers):
    """Five workers that answer in any order, and are often lost."""

    count, remote = 5, True

    def __init__(self, seed):
        super().__init__()
        self.chance, self.first_hands, self.ends = random.Random(seed), [], set()

    def stream(self, generator, task):
        self.first_hands.append(task.first_hand)
        self.ends.add(task.end_hand)
        return Unreliable(super().stream(generator, task), self.chance)

    def ready(self, streams):
        return [self.chance.choice(streams)]


class Sloppy(Bot):
    adapts = False

    def act(self, view):
        return self.rng.choice([Action.FOLD, Action.CALL, Action.RAISE])  # at times illegal, which is warned of


class Doomed(Sloppy):
    def act(self, view):
        assert view.hand_number < 250
        return Action.CALL


class Learner(Sloppy):
    adapts = True


@pytest.fixture(autouse=True)
def short_parts(monkeypatch):
    monkeypatch.setattr(match_run, "_SHORTEST_PART_IN_PROCESS", 50)


def play(bot, workers, out=None, **options):
    return play_match(
        [bot, "random"], hands=403, seed=1, out=out, in_process=True, report=False, workers=workers, **options
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_logs_results_and_warnings_are_the_same(tmp_path, seed):
    workers = Disorderly(seed)
    split, whole = play(Sloppy, workers, tmp_path / "split"), play(Sloppy, 0, tmp_path / "whole")
    assert workers.first_hands[:5] == [0, 0, 80, 80, 161]
    assert split.warnings and split.to_json() == whole.to_json()
    assert [log.read_bytes() for log in split.logs] == [log.read_bytes() for log in whole.logs]


def test_the_earliest_fault_is_the_one_that_stops_it():
    def stopped(workers):
        with pytest.raises(MatchStoppedError) as stop:
            play(Doomed, workers, duplicate=False)
        return stop.value.result.to_json()

    assert stopped(Disorderly(0)) == stopped(0)


def test_a_bot_that_adapts_is_never_split():
    workers = Disorderly(0)
    assert play(Learner, workers).players == play(Learner, 0).players
    assert workers.ends == {None}


@pytest.mark.slow
@pytest.mark.parametrize("bot", [Sloppy, Learner])
def test_repeats_that_end_in_any_order_give_the_same_result(bot):
    assert play(bot, Disorderly(1), repeats=2).to_json() == play(bot, 0, repeats=2).to_json()
    assert play(bot, Disorderly(2), repeats=6).to_json() == play(bot, 0, repeats=6).to_json()
