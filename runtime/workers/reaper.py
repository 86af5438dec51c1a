"""Ends a process and all its descendants when its owner goes, however the owner goes.

A reaper is a small process between the owner and the real work. It runs no user's code, so it always responds. It
holds one end of a socket, the lifeline, which the system closes even if the owner is killed with `kill -9`. On Linux it
is a child subreaper: it adopts every orphaned descendant, so neither `setsid` nor a double fork hides one from it.
Elsewhere it can end only its child's process group.

This file also runs as a script, `python -I -S reaper.py LIFELINE COMMAND...`, so it imports only the standard library.
"""

import os
import select
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_SECONDS_BETWEEN_CHECKS = 0.5
_CANNOT_EXECUTE = 126
"""The exit status that shells use."""


def fork_under_reaper(lifeline: int, *, outlasts_child: bool = False, grace: float = 0) -> None:
    """Fork. The call returns in the child, and the parent becomes its reaper and never returns.

    Args:
        lifeline: A socket. The reaper writes the child's exit status to it, and ends everything when it closes.
        outlasts_child: Whether descendants may go on after the child has exited, until the lifeline closes.
        grace: The seconds that the child gets to clean up, between SIGTERM and SIGKILL.
    """
    adopts_orphans, owner = _prctl(_PR_SET_CHILD_SUBREAPER, 1), os.getppid()
    child = os.fork()
    if child == 0:
        os.close(lifeline)
        os.setpgid(0, 0)
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        return
    try:
        _Reaper(child, lifeline).watch(owner, outlasts_child, grace)
    finally:
        try:
            if not adopts_orphans:
                os.killpg(child, signal.SIGKILL)
            _kill_children()
        finally:
            os._exit(0)


@contextmanager
def ending_descendants() -> Iterator[None]:
    """When the block ends, kill the processes that were started within it, and their descendants. Linux only."""
    spared = _children()
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    try:
        yield
    finally:
        _kill_children(spared)


def has_children() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    except AttributeError:  # macOS has `waitid` only from Python 3.13
        pass
    return True


class _Reaper:
    def __init__(self, child: int, lifeline: int) -> None:
        self._child, self._lifeline = child, lifeline
        self._child_has_exited = self._told_to_end = False
        # The owner learns that a process has ended when its pipes close, so the reaper must hold none of them.
        os.closerange(0, lifeline)
        os.closerange(lifeline + 1, min(os.sysconf("SC_OPEN_MAX"), 1 << 16))
        self._signals, wake = os.pipe()
        os.set_blocking(wake, False)
        signal.set_wakeup_fd(wake)
        signal.signal(signal.SIGCHLD, lambda *_: None)
        for ending in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(ending, self._note_ending)

    def _note_ending(self, *_: object) -> None:
        self._told_to_end = True

    def watch(self, owner: int, outlasts_child: bool, grace: float) -> None:
        # A fork of the owner may hold the lifeline open, so the owner's own end is looked for too.
        while not self._told_to_end and os.getppid() == owner:
            self._collect_exited()
            if self._child_has_exited and not outlasts_child:
                return
            self._told_to_end |= self._lifeline in self._wait(_SECONDS_BETWEEN_CHECKS, self._lifeline)
        deadline = time.monotonic() + grace
        if grace and not self._child_has_exited:
            os.kill(self._child, signal.SIGTERM)
            self._collect_exited()
        while not self._child_has_exited and (left := deadline - time.monotonic()) > 0:
            self._wait(left)
            self._collect_exited()

    def _wait(self, seconds: float, *others: int) -> list[int]:
        """Wait for a signal, or for one of `others` to become readable. Returns what is readable."""
        watcher = select.poll()
        for descriptor in (self._signals, *others):
            watcher.register(descriptor, select.POLLIN)
        ready = [descriptor for descriptor, _ in watcher.poll(1000 * seconds)]
        if self._signals in ready:
            os.read(self._signals, 1024)
        return ready

    def _collect_exited(self) -> None:
        with suppress(ChildProcessError):
            while (exited := os.waitpid(-1, os.WNOHANG))[0]:
                if exited[0] == self._child:
                    self._child_has_exited = True
                    with suppress(OSError):
                        os.write(self._lifeline, b"%d" % os.waitstatus_to_exitcode(exited[1]))


def _kill_children(spared: frozenset[int] = frozenset()) -> None:
    """Each child's own children are adopted when it dies, so this goes down the tree a level at a time."""
    while children := _children() - spared:
        for child in children:
            try:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
            except OSError:  # such as a program that runs as another user
                spared |= {child}


def _children() -> frozenset[int]:
    children, parent = set(), b"%d" % os.getpid()
    for name in os.listdir("/proc") if sys.platform == "linux" and has_children() else ():  # noqa: PTH208
        with suppress(OSError, ValueError, IndexError), open(f"/proc/{int(name)}/stat", "rb") as status:  # noqa: PTH123
            if status.read().rpartition(b")")[2].split()[1] == parent:
                children.add(int(name))
    return frozenset(children)


def _prctl(option: int, value: int) -> bool:
    """Returns whether the option was set."""
    with suppress(ImportError, AttributeError, OSError):
        import ctypes

        return bool(ctypes.CDLL(None).prctl(*map(ctypes.c_ulong, (option, value, 0, 0, 0))) == 0)
    return False


def _run_command(lifeline: str, *command: str) -> None:
    fork_under_reaper(int(lifeline), outlasts_child=True)  # a script may leave the real program in the background
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    try:
        os.execvp(command[0], command)
    except OSError as error:
        print(f"{command[0]} could not be started: {error.strerror}", file=sys.stderr)
        sys.exit(_CANNOT_EXECUTE)


if __name__ == "__main__":
    _run_command(*sys.argv[1:])
