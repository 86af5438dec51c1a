"""One run of a program at a dealer that records each protocol violation, and goes on wherever it can."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.net.clients import Client
from pokerdojo.dealer.net.connection import Connection, TooSlowError
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.hand import Hand, deals
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.messages import COMMENT_MARKS, END_OF_LINE, LineSplitter, PeerError, read_reply

_MOST_LINES_FOR_AN_ACTION = 1_000

Opponent = Callable[[View], Action]


class ComplianceError(PeerError):
    """The program was seen to break the protocol."""


class BadReply(NamedTuple):
    """What the program sent, and the state that it was last sent."""

    line: bytes
    view: View

    def __str__(self) -> str:
        return f"to {str(self.view)!r} it replied {quoted(self.line)}"


def quoted(line: bytes) -> str:
    return repr(line[:200].decode("utf-8", "replace"))


@dataclass
class Notes:
    bare_line_feeds: int = 0
    unasked: list[bytes] = field(default_factory=list)
    illegal: list[tuple[BadReply, Action | None]] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)


class _WatchedSplitter(LineSplitter):
    def __init__(self, notes: Notes) -> None:
        super().__init__()
        self._notes = notes

    def feed(self, chunk: bytes) -> list[bytes]:
        text = self.partial[-1:] + chunk
        self._notes.bare_line_feeds += text.count(b"\n") - text.count(END_OF_LINE)
        return super().feed(chunk)


class ComplianceTrial:
    """`deliver` may be replaced, to change how the states' bytes travel."""

    def __init__(self, client: Client, connection: Connection, config: MatchConfig) -> None:
        self.client, self.config, self.notes = client, config, Notes()
        self._connection = connection
        connection.splitter = _WatchedSplitter(self.notes)
        self._deals = deals(config.game, config.seed)
        self._unsent = b""
        self._not_its_turn: set[bytes] = set()
        self.deliver: Callable[[bytes], None] = self.send

    def send(self, data: bytes) -> None:
        self._connection.send(data, self.config.budgets.timeout)

    def read_line(self, after: str) -> bytes:
        try:
            return self._connection.read_line(time.monotonic() + self.config.budgets.timeout)
        except TooSlowError:
            if partial := self._connection.unfinished_line:
                raise ComplianceError(f"sent {quoted(partial)} and never ended the line with CR LF") from None
            raise ComplianceError(f"sent nothing within {self.config.budgets.timeout:g} s of {after}") from None

    def play(self, hands: int, opponent: Opponent, *, together: bool = False) -> None:
        """With `together`, the states up to each of its turns are delivered as one."""
        for _ in range(hands):
            hand = next(self._deals)
            position = -hand.number % self.config.game.players
            while True:
                view = hand.view(position)
                self._unsent += bytes(view) + END_OF_LINE
                if view.my_turn or not together:
                    self._flush()
                if not view.my_turn:
                    self._not_its_turn.add(bytes(view))
                if hand.actor is None:
                    break
                action = self._ask(hand, view) if view.my_turn else opponent(hand.view(hand.actor))
                hand.apply(hand.nearest_legal(action))
        self._flush()

    def _flush(self) -> None:
        unsent, self._unsent = self._unsent, b""
        if unsent:
            self.deliver(unsent)

    def _ask(self, hand: Hand, view: View) -> Action:
        state, asked = bytes(view), time.perf_counter()
        for _ in range(_MOST_LINES_FOR_AN_ACTION):
            line = self.read_line(f"its turn in {str(view)!r}")
            if line.startswith(COMMENT_MARKS):
                continue
            if line.rpartition(b":")[0] in self._not_its_turn:
                self.notes.unasked.append(line)
                continue
            if not line.startswith(state + b":"):
                raise ComplianceError(f"did not echo the state: {BadReply(line, view)}")
            self.notes.seconds.append(time.perf_counter() - asked)
            action, flaw = read_reply(line, state, self.config.game.no_limit)
            if flaw or not action or not hand.is_legal(action):
                self.notes.illegal.append((BadReply(line, view), None if flaw else action))
            return action or Action.CALL
        raise ComplianceError("flooded the dealer with lines that are no answer")

    def hang_up(self) -> None:
        self._connection.close()


@contextmanager
def trial_of(spec: BotSpec, config: MatchConfig) -> Iterator[ComplianceTrial]:
    """Starts the program afresh. A `PeerError` in the block becomes a `BotError`, with the program's last output."""
    client = Client(spec, config, key=1)
    trial = None
    try:
        trial = ComplianceTrial(client, client.accept(), config)
        yield trial
    except PeerError as error:
        explained = client.explain(error, connected=trial is not None)
        # A program that has exited is explained by that, unless it was first caught in a fault.
        raise BotError(str(error), explained.details) if isinstance(error, ComplianceError) else explained from None
    finally:
        client.end()
        if trial:
            trial.hang_up()
