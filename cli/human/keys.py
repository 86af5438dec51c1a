"""Single keys from the terminal, or single characters from a pipe."""

import os
import sys
import termios
import tty
from collections.abc import Iterator
from contextlib import contextmanager

_END_OF_INPUT = "\x04"


@contextmanager
def single_keys() -> Iterator[None]:
    """Within the block, the terminal delivers each key at once, without waiting for Enter."""
    if not sys.stdin.isatty():
        yield
        return
    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin)
    try:
        yield
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSADRAIN, before)


def read_key() -> str:
    """The next key, in lower case. The end of input reads as `q`."""
    data = os.read(sys.stdin.fileno(), 1)
    if data == b"\x1b" and sys.stdin.isatty():  # an arrow key's other bytes must not be taken for letters
        termios.tcflush(sys.stdin, termios.TCIFLUSH)
    key = data.decode("ascii", "replace").lower()
    return "q" if key in ("", _END_OF_INPUT) else key
