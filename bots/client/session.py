"""Plays a bot at a dealer that is not ours, where nothing that the bot does wrong may end the match."""

import socket
from contextlib import ExitStack, closing
from dataclasses import dataclass
from math import inf
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any

from pokerdojo.bots.client.connection import ConnectionLostError, open_connection, read_states, send
from pokerdojo.bots.client.deadline import interruptible, within
from pokerdojo.bots.client.session_log import SessionLog
from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.player import BotError, Player, Stalled
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.log import FaultNote, format_seat_header, safe_name
from pokerdojo.protocol.acpc.messages import PeerError, write_reply
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite
from pokerdojo.runtime.progress import Listener, Notice, Progress, Score, ignore
from pokerdojo.runtime.seeds import choose_seed, derive_seed

DEFAULT_WAIT = 60.0
_FAULTS_ANNOUNCED = 5
_SECONDS_BETWEEN_REPORTS = 0.2


@dataclass
class Session:
    """What a bot did at a dealer."""

    name: str
    hands: int = 0
    chips: float = 0.0
    faults: int = 0
    log: Path | None = None

    def __str__(self) -> str:
        faults = f", with {self.faults:,} fault{'s' * (self.faults > 1)}" if self.faults else ""
        log = f" The log is {self.log}." if self.log else ""
        return f"{self.name} played {self.hands:,} hands for {self.chips:+,.10g} chips{faults}.{log}"

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"log": self.log and str(self.log)}


def connect(
    bot: BotLike,
    host: str,
    port: int,
    *,
    game: GameLike = DEFAULT_GAME,
    seed: int | None = None,
    wait: float = DEFAULT_WAIT,
    deadline: float | None = None,
    hands: int | None = None,
    log: str | PathLike[str] | None = None,
    overwrite: bool = False,
    listener: Listener = ignore,
) -> Session:
    """Play until the dealer ends the match. The arguments are those of `pokerdojo connect`.

    Raises `ConnectionLostError` if the dealer breaks off.
    """
    if not wait >= 0:
        raise InputError(f"the time to wait must be zero or more seconds, not {wait}")
    if deadline is not None and not 0 < deadline < 10**6:
        raise InputError(f"the deadline must be a number of seconds above zero, not {deadline}")
    path = None if log is None else Path(log)
    if path and not overwrite:
        refuse_overwrite(path)
    spec = parse_spec(bot)
    player = spec.player(load_game(game), derive_seed(choose_seed(seed), "bot"))
    session = Session(safe_name(spec.label))
    with ExitStack() as cleanup:
        header = format_seat_header(session.name, player.game)
        record = cleanup.enter_context(closing(SessionLog(path, header, session.name, listener)))
        connection = cleanup.enter_context(open_connection(host, port, wait, listener))
        if deadline:
            cleanup.enter_context(interruptible())
        try:
            _Guest(player, connection, deadline, session, record, listener).play(hands)
        except PeerError as error:
            if session.hands:
                error.add_note(str(session))
            raise
    return session


class _Guest:
    def __init__(
        self,
        player: Player,
        connection: socket.socket,
        deadline: float | None,
        session: Session,
        log: SessionLog,
        listener: Listener,
    ) -> None:
        self._player, self._connection, self._deadline = player, connection, deadline
        self._session, self._log, self._listener = session, log, listener
        self._observes = player.observes

    def play(self, expected: int | None) -> None:
        session, reported = self._session, -inf
        for line, view in read_states(self._player, self._connection):
            if self._observes or view.my_turn:
                self._answer(line, view)
            if payoffs := view.finished and view.payoffs:
                self._log.add_hand(view, payoffs)
                session.log = self._log.written
                session.hands += 1
                session.chips = round(session.chips + payoffs[view.position], 6)
                if monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                    reported = monotonic()
                    self._report(expected)
        if session.hands < (expected or 0):
            raise ConnectionLostError(f"the dealer closed the connection after {session.hands:,} of {expected:,} hands")
        self._report(session.hands)

    def _report(self, total: int | None) -> None:
        session = self._session
        rate = 1000 * session.chips / max(session.hands, 1) / self._player.game.big_blind
        status, score = f"{session.name} {rate:+,.0f} mbb", Score(session.name, session.hands, rate)
        self._listener(Progress("Match", session.hands, total, "hands", status, [score]))

    def _answer(self, line: bytes, view: View) -> None:
        def reply(action: Action | None = None) -> None:
            if view.my_turn:
                send(self._connection, write_reply(line, action or view.check_or_fold(), self._player.game.no_limit))

        try:
            action = within(self._deadline, lambda: self._ask(view), reply) if self._deadline else self._ask(view)
        except Stalled:
            self._fault(view, BotError(f"overran its deadline of {self._deadline:g} s"))
        except BotError as error:
            reply()
            self._fault(view, error)
        else:
            played = action and view.nearest_legal(action)
            reply(played)
            if action and not view.is_legal(action):
                self._fault(view, BotError(f"chose {action!r}, which is illegal after {view.betting!r}"), played)

    def _ask(self, view: View) -> Action | None:
        if self._observes:
            self._player.observe(view)
        return self._player.act(view) if view.my_turn else None

    def _fault(self, view: View, error: BotError, played: Action | None = None) -> None:
        session, cause = self._session, str(error)[:500]
        if view.my_turn:
            cause += f", so {played or view.check_or_fold()!r} was sent"
        session.faults += 1
        details = error.details[-2_000:] if session.faults <= _FAULTS_ANNOUNCED else ""
        note, message = FaultNote(view.hand_number, session.name, cause, details, "continue"), ""
        self._log.add_fault(note)
        if session.faults <= _FAULTS_ANNOUNCED:
            more = "; further faults are only logged" * (session.faults == _FAULTS_ANNOUNCED)
            message = f"fault: {session.name} {cause} [hand {view.hand_number}]{more}\n{details}".strip()
        self._listener(Notice(message, note.failure))
