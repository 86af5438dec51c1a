"""A real broker and a real Dask cluster, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        return holder.getsockname()[1]


def wait_until(condition, seconds=60):
    give_up = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < give_up, "waited too long"
        time.sleep(0.02)
    return found


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Mosquitto:
    def __init__(self, folder, settings="allow_anonymous true"):
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self._config = folder / "mosquitto.conf"
        self._config.write_text(f"user root\nlistener {self.port} 127.0.0.1\n{settings}\n")  # `user` binds only root
        self.start()

    def start(self):
        self.process = subprocess.Popen(["mosquitto", "-c", self._config], stderr=subprocess.DEVNULL)
        wait_until(lambda: is_listening(self.port))

    def stop(self):
        self.process.kill()
        self.process.wait()


class Dask:
    """A scheduler, and workers of one thread that each have a folder of their own."""

    def __init__(self, folder, workers=2):
        self._folder, self.port = folder, free_port()
        self.address = f"tcp://127.0.0.1:{self.port}"
        self.scheduler = self._start("scheduler", "--port", self.port)
        self.workers = []
        for _ in range(workers):
            self.add_worker()

    def _start(self, role, *arguments):
        on_loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *map(str, arguments), *on_loopback]
        return subprocess.Popen(command, cwd=self._folder, stderr=subprocess.DEVNULL, start_new_session=True)

    def add_worker(self):
        scratch = self._folder / f"worker-{len(self.workers)}"
        self.workers.append(
            self._start("worker", self.address, "--nthreads", 1, "--no-nanny", "--local-directory", scratch)
        )

    def stop(self):
        for process in [*self.workers, self.scheduler]:
            if process.poll() is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.wait()
