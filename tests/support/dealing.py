"""Dealers and logs, for tests that play over sockets."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from support.cli import POKERDOJO

OUR_DEALER = [*POKERDOJO, "dealer"]


@contextmanager
def started(command, **options):
    pipe = subprocess.PIPE
    with subprocess.Popen(
        list(map(str, command)), **{"stdout": pipe, "stderr": pipe, "text": True} | options
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def dealing(folder, hands, *options, dealer=OUR_DEALER, game="holdem.limit.2p.reverse_blinds", names="AB", seed=1):
    """The dealer's process and its ports. Its log is `m.log`, and its standard error `m.err`."""
    command = [*dealer, "m", game, hands, seed, *names, *options]
    with (folder / "m.err").open("w") as errors, started(command, cwd=folder, stderr=errors) as process:
        yield process, [int(port) for port in process.stdout.readline().split()]


def states(path):
    return [line for line in Path(path).read_text().splitlines() if line.startswith("STATE")]


def hands_in(folder):
    return {str(path.relative_to(folder)): states(path) for path in sorted(folder.rglob("*.log"))}


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def descendants(pid):
    children = [
        int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
    ]
    return [*children, *(found for child in children for found in descendants(child))]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def write_script(path, command):
    path.write_text(f"#!/bin/sh\n{command}\n")
    path.chmod(0o755)
    return path


def with_host_name(address, folder):
    """An environment in which `hostname` prints `address`, which the ACPC's scripts then hand to the players."""
    (folder / "bin").mkdir()
    write_script(folder / "bin" / "hostname", f"echo {address}")
    return os.environ | {"PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
