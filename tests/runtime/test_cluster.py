"""Jobs on a real scheduler with two worker processes give what they give locally."""

import json
import os
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from pokerdojo.analysis.exploitability import exploit
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.dealer import play_league, play_match
from pokerdojo.dealer.tournament import play_tournaments
from pokerdojo.runtime.cluster import open_cluster
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Notice, Progress
from pokerdojo.training import train
from support.cli import run_json
from support.exploit import short_deck
from support.servers import Dask, free_port, is_listening, wait_until

pytestmark = pytest.mark.slow

GRUDGE = """\
import time
from pokerdojo.bots import Bot
from temper import PATIENCE

class Grudge(Bot):
    '''It remembers, and is slow enough to be interrupted.'''
    losses = 0

    def observe(self, view):
        if view.finished:
            self.losses += view.payoffs[view.position] < 0

    def act(self, view):
        if "worker-" in __file__:  # a worker's copy
            time.sleep(0.002)
        return view.bet_or_call() if self.losses % PATIENCE else view.check_or_fold()
"""


@contextmanager
def running_dask(folder):
    started = Dask(folder)
    try:
        wait_until(lambda: is_listening(started.port))
        yield started
    finally:
        started.stop()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with running_dask(tmp_path_factory.mktemp("dask")) as started:
        yield started


@pytest.fixture(scope="module")
def shared(dask):
    with open_cluster(dask.address) as workers:
        yield workers


@pytest.fixture
def cluster(shared):
    wait_until(lambda: shared.count == 2)
    return shared


@pytest.fixture
def grudge(tmp_path):
    (tmp_path / "grudge.py").write_text(GRUDGE)
    (tmp_path / "temper.py").write_text(
        "from pathlib import Path\nPATIENCE = int((Path(__file__).parent / 'data' / 'patience').read_text())"
    )
    (tmp_path / "data").mkdir()
    (tmp_path / "data/patience").write_text("3")
    (tmp_path / "diary.txt").write_text("nothing names this")
    return tmp_path / "grudge.py"


def logs_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.log")}


def test_the_command_gives_the_local_result(dask, cluster):
    league = ["league", "baker-ta", "baker-la", "random", "--hands", 300, "--seed", 1, "--in-process", "--no-luck"]
    assert run_json(*league, "--cluster", dask.address) == run_json(*league, "--workers", 0)


def test_a_match_with_more_seatings_than_workers_stops_where_it_would_locally(cluster):
    bots, options = ["baker-la", "random", "always-fold"], {"game": "holdem.limit.3p", "precision": 150, "seed": 2}
    there, here = (play_match(bots, in_process=True, workers=workers, **options) for workers in (cluster, 0))
    assert there.conclusion and there == here


@pytest.mark.parametrize(
    ("method", "options"),
    [("pushfold", {"population": 6, "tournaments": 10}), ("sbb", {"teams": 8, "hands": 54, "validation_hands": 54})],
)
def test_a_trainer_gives_the_local_bot(cluster, method, options):
    there, here = (train(method, generations=2, seed=3, workers=workers, **options) for workers in (cluster, 0))
    assert there.product.data.fingerprint == here.product.data.fingerprint


def test_workers_get_copies_of_the_files_that_a_bot_names(cluster, grudge):
    def files_beside(spec):
        return spec.file, sorted(str(path.relative_to(spec.file.parent)) for path in spec.file.parent.rglob("*"))

    [(copy, names)] = cluster.map(files_beside, [parse_spec(grudge)])
    assert copy != grudge and names == ["data", "data/patience", "grudge.py", "temper.py"]
    grudge.write_text("changed")
    assert list(cluster.map(Path.read_text, [grudge])) == ["changed"]


def test_bots_keep_their_own_helpers_and_their_own_faults(cluster, tmp_path):
    bot = """
import os, sys
sys.path.append(os.path.dirname(__file__) + "/../lib")
from pokerdojo.bots import Bot
class Mine(Bot):
    def act(self, view):
        from strategy import act
        return act(view)"""
    strategies = {"new": "os._exit(3) if view.hand_number == 5 else view.bet_or_call()", "old": "view.check_or_call()"}
    for name, strategy in strategies.items():
        for file, text in {"bot/bot.py": bot, "lib/strategy.py": f"import os\nact = lambda view: {strategy}"}.items():
            (tmp_path / name / file).parent.mkdir(parents=True)
            (tmp_path / name / file).write_text(text)
    bots = [f"{name}={tmp_path}/{name}/bot/bot.py" for name in strategies]
    options = {"hands": 8, "seed": 1, "duplicate": False, "in_process": True, "on_fault": "restart"}
    there, here = (play_match(bots, workers=workers, **options) for workers in (cluster, 1))
    assert there == here and [(fault.player, fault.hand) for fault in there.faults] == [("new", 5)]


def test_a_program_plays_from_the_workers_copy(cluster, tmp_path):
    entry = tmp_path / "entry"
    entry.mkdir()
    (entry / "name").write_text("always-call")
    script = f'#!/bin/sh\nexec {sys.executable} -m pokerdojo.cli connect "$(cat name)" "$1" "$2" --no-log\n'
    (entry / "startme.sh").write_text(script)
    (entry / "startme.sh").chmod(0o755)

    options = {"hands": 20, "seed": 4, "duplicate": False}
    there = play_match([f"exec:{entry}", "baker-ta"], workers=cluster, **options)
    assert there.players == play_match(["entry=always-call", "baker-ta"], workers=0, in_process=True, **options).players
    [folder] = cluster.map(lambda spec: str(spec.folder), [parse_spec(f"exec:{entry}")])
    assert folder != str(entry)


def test_errors_come_back_and_a_task_that_kills_its_process_is_given_up(cluster):
    with pytest.raises(ZeroDivisionError):
        list(cluster.map(lambda number: 1 / number, [1, 0]))
    with pytest.raises(PokerdojoError, match="status 7"):
        list(cluster.map(os._exit, [7]))
    with pytest.raises(InputError, match="open seat"):
        play_match(["open", "baker-ta"], workers=cluster)
    assert list(cluster.map(abs, range(-5, 0))) == [5, 4, 3, 2, 1]


def test_a_closed_stream_stops_its_process(cluster):
    def endless():
        import time

        while True:
            yield os.getpid()
            time.sleep(0.05)

    with closing(cluster.stream(endless)) as stream:
        process = Path(f"/proc/{next(stream)}")
    wait_until(lambda: not process.exists())


def killing_a_worker(dask):
    """A listener that kills one worker and starts another, once play is under way."""
    killed = []

    def listen(event):
        if isinstance(event, Progress) and event.done and not killed:
            killed.append(next(worker for worker in dask.workers if worker.poll() is None))
            killed[0].kill()
            dask.add_worker()

    return listen


def test_a_league_is_the_same_though_a_worker_is_killed(dask, cluster, grudge, tmp_path):
    bots, options, heard = [grudge, "baker-ta", "random"], {"hands": 500, "seed": 5, "in_process": True}, []
    with open_cluster(dask.address, listener=heard.append) as workers:
        there = play_league(bots, out=tmp_path / "there", workers=workers, listener=killing_a_worker(dask), **options)
    here = play_league(bots, out=tmp_path / "here", workers=0, **options)
    assert [type(event) for event in heard] == [Notice] and "started again" in heard[0].message
    assert json.dumps(there.to_json()) == json.dumps(here.to_json())
    assert logs_in(tmp_path / "there") == logs_in(tmp_path / "here")


def test_tournaments_without_a_folder_are_the_same_though_a_worker_is_killed(dask, cluster, grudge):
    bots, options, heard = [grudge, "always-call"], {"tournaments": 400, "seed": 6, "in_process": True}, []
    with open_cluster(dask.address, listener=heard.append) as workers:
        there = play_tournaments(bots, workers=workers, listener=killing_a_worker(dask), **options)
    assert heard and there.to_json() == play_tournaments(bots, workers=0, **options).to_json()


def test_a_map_outlasts_its_workers_but_not_the_scheduler(tmp_path):
    def slowly(number):
        import time

        time.sleep(0.2)
        return number

    with running_dask(tmp_path) as dask, open_cluster(dask.address) as cluster:
        wait_until(lambda: cluster.count == 2)
        results = cluster.map(slowly, range(100))
        assert next(results) == 0
        dask.workers[0].kill()
        assert [next(results) for _ in range(5)] == [1, 2, 3, 4, 5]
        dask.scheduler.kill()
        with pytest.raises(PokerdojoError, match=r"scheduler .* has gone"):
            list(results)


def test_a_missing_scheduler_is_named():
    import dask.config

    address = f"127.0.0.1:{free_port()}"
    with dask.config.set({"distributed.comm.timeouts.connect": "200ms"}), pytest.raises(InputError, match=address):
        open_cluster(address)


def test_a_best_response_on_a_cluster_is_the_local_one(cluster):
    game = short_deck(5, 4, (0, 3, 1), (1, 1, 1))
    there, here = (exploit("baker-lp", game, flops=4, seed=1, workers=workers) for workers in (cluster, 0))
    assert (there.losses, there.sample) == (here.losses, here.sample)


def test_local_best_response_on_a_cluster_is_the_local_one(cluster):
    there, here = (exploit("baker-lp", "leduc.nolimit.2p", hands=600, seed=1, workers=one) for one in (cluster, 0))
    assert (there.losses, there.lbr) == (here.losses, here.lbr)
