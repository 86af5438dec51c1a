"""What a league costs on two Dask workers, and with the live feed, beside the same league on two local workers.

Times are of the whole command. Processor time includes the scheduler, its workers and the broker. The clock means
something only on a quiet machine.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from statistics import median

import psutil

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from pokerdojo.runtime.cluster import open_cluster
from support.cli import POKERDOJO
from support.servers import Dask, Mosquitto, wait_until

BOTS = ["baker-lp", "baker-la", "baker-tp", "baker-ta"]


def processor_time(servers: list[subprocess.Popen[bytes]]) -> float:
    own = resource.getrusage(resource.RUSAGE_CHILDREN)
    total = own.ru_utime + own.ru_stime
    for server in servers:
        with suppress(psutil.Error):
            total += sum(psutil.Process(server.pid).cpu_times()[:4])
    return total


def timed(arguments: list[str], servers: list[subprocess.Popen[bytes]]) -> tuple[float, float, bytes]:
    clock, processor = time.perf_counter(), processor_time(servers)
    result = subprocess.run([*POKERDOJO, *arguments], capture_output=True, check=True).stdout
    return time.perf_counter() - clock, processor_time(servers) - processor, result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hands", type=int, default=2_000_000, help="in each seating")
    parser.add_argument("--sockets", action="store_true", help="play over sockets; try --hands 30000")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    league = ["league", *BOTS, "--hands", str(options.hands), "--seed", "1", "--no-luck", "--json"]
    league += [] if options.sockets else ["--in-process"]
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        cleanup.callback((dask := Dask(folder)).stop)
        cleanup.callback((broker := Mosquitto(folder)).stop)
        with open_cluster(dask.address) as workers:
            wait_until(lambda: workers.count == 2)
            list(workers.map(abs, range(2)))  # a worker imports pokerdojo once in its life
        ways = {
            "two local workers": (["--workers", "2"], []),
            "two Dask workers": (["--cluster", dask.address], [dask.scheduler, *dask.workers]),
            "two local, with the feed": (["--workers", "2", "--mqtt", broker.url], [broker.process]),
        }
        rounds = [[timed(league + flags, servers) for flags, servers in ways.values()] for _ in range(options.repeats)]
    assert len({result for runs in rounds for _, _, result in runs}) == 1, "the results differ"
    medians = [[median(run[which] for run in runs) for which in (0, 1)] for runs in zip(*rounds, strict=True)]
    for name, (clock, processor) in zip(ways, medians, strict=True):
        print(
            f"{name:<26}{clock:6.1f} s by the clock ({clock / medians[0][0] - 1:+6.1%}),"
            f"{processor:6.1f} s of processor ({processor / medians[0][1] - 1:+6.1%})"
        )


if __name__ == "__main__":
    main()
