"""The lines that pass between dealer and client, in protocol 2.0.0. This module does no I/O."""

import re
from enum import Enum
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.runtime.errors import PokerdojoError

END_OF_LINE = b"\r\n"
VERSION_LINE = b"VERSION:2.0.0" + END_OF_LINE
LONGEST_LINE = 4096
COMMENT_MARKS = (b"#", b";")
RECALL_MARK = b"#pokerdojo recall "
"""Precedes a state that is sent again when a match resumes. Only pokerdojo's own client is sent these."""
TIME_MARK = b"#pokerdojo time "
"""Precedes the seconds and the hands that are left under `--time-per-hand`. It too is only for our own client."""

_VERSION = re.compile(rb"VERSION:\s*\+?(\d{1,10})\.\s*\+?(\d{1,10})\.\s*\+?\d+")
_STATE = re.compile(rb"MATCHSTATE:\s*(\d{1,10}):\s*(\d{1,20}):([\w/]*):([\w/|]*)")
_RAISE_SIZE = re.compile(rb"\s*([+-]?)0*(\d+)")
_SYNONYMS = bytes.maketrans(b"kb", b"cr")
_UNSIZED = {b"f": Action.FOLD, b"c": Action.CALL, b"k": Action.CALL, b"r": Action.RAISE, b"b": Action.RAISE}


class PeerError(PokerdojoError):
    """The other end broke the protocol, or went away."""


class LineSplitter:
    """Splits a byte stream into lines, however it was cut up. It never holds more than one chunk and one line."""

    def __init__(self) -> None:
        self.partial = b""

    def feed(self, chunk: bytes) -> list[bytes]:
        """The lines that `chunk` completes, without their ends. One that is too long may come in pieces."""
        *lines, self.partial = (self.partial + chunk).split(b"\n")
        if len(self.partial) >= LONGEST_LINE:
            lines.append(self.partial)
            self.partial = b"#" if self.partial.startswith(COMMENT_MARKS) else b""
        return [line[:LONGEST_LINE].rstrip(b"\r") for line in lines]


def is_our_version(line: bytes) -> bool:
    """Whether a client's first line asks for a protocol that 2.0.0 satisfies."""
    found = _VERSION.match(line)
    if not found:
        raise PeerError(f"sent an invalid version string {line[:80].decode('ascii', 'replace')}")
    return (int(found[1]), int(found[2])) == (2, 0)


class Flaw(Enum):
    """What can be wrong with a reply, in the reference dealer's words."""

    NO_STATE = "bad state format in response"
    OTHER_STATE = "ignoring un-requested response"
    NO_ACTION = "bad action format in response, changed to call"


class Reply(NamedTuple):
    """A client's reply. If `action` is None, the dealer ignores the line and goes on waiting."""

    action: Action | None
    flaw: Flaw | None = None


def read_reply(line: bytes, state: bytes, no_limit: bool) -> Reply:
    """Read a client's answer to the line `state`. The action is not checked against the rules."""
    end = len(state)
    if line[end : end + 1] != b":" or not line.startswith(state):
        echoed, sent = _STATE.match(line), _STATE.match(state)
        if not echoed or not sent:
            return Reply(None, Flaw.NO_STATE)
        if _comparable_parts(echoed) != _comparable_parts(sent):
            return Reply(None, Flaw.OTHER_STATE)
        end = echoed.end()
    action = read_action(line[end + 1 :], no_limit) if line[end : end + 1] == b":" else None
    return Reply(action) if action else Reply(Action.CALL, Flaw.NO_ACTION)


def _comparable_parts(state: re.Match[bytes]) -> tuple[int, int, bytes, bytes]:
    """The parts that the reference dealer compares. It ignores letter case, separators and others' cards."""
    position = int(state[1])
    holes, _, board = state[4].lower().partition(b"/")
    betting = state[3].lower().translate(_SYNONYMS, b"/")
    own = holes.split(b"|")[position : position + 1] or [holes]
    return position, int(state[2]), betting, (own[0] + board).replace(b"/", b"")


def read_action(text: bytes, no_limit: bool) -> Action | None:
    """The action at the start of `text`, whatever follows it."""
    action = _UNSIZED.get(text[:1].lower())
    if action is not Action.RAISE or not no_limit:
        return action
    size = _RAISE_SIZE.match(text, 1)
    if not size:
        return None
    return Action.raise_to(0 if size[1] == b"-" else int(size[2]) if len(size[2]) <= 10 else UNBOUNDED)


def write_reply(state: bytes, action: Action, no_limit: bool) -> bytes:
    sized = no_limit and action.kind is Action.RAISE.kind
    return b"%s:%s%s" % (state, b"r%d" % action.to if sized else b"fcr"[action.kind : action.kind + 1], END_OF_LINE)
