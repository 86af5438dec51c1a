"""Plays a bot at someone else's dealer. No fault of the bot ends the match."""

import re
import socket
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from math import inf
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any

from pokerdojo.bots.client.connection import ConnectionLostError, open_connection, read_states, send
from pokerdojo.bots.client.deadline import interruptible, within
from pokerdojo.bots.client.session_log import SessionLog
from pokerdojo.bots.clock import Clock, consulting
from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.bots.loading.objects import scope_of
from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.player import BotError, Player, Stalled
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.log import FaultNote, format_seat_header, safe_name
from pokerdojo.protocol.acpc.messages import PeerError, write_reply
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite
from pokerdojo.runtime.progress import Event, Listener, Notice, Progress, Score, ignore
from pokerdojo.runtime.seeds import choose_seed, derive_seed

DEFAULT_WAIT = 60.0
_FAULTS_ANNOUNCED = 5
_SECONDS_BETWEEN_REPORTS = 0.2


@dataclass
class Session:
    """What a bot did at a dealer.

    Attributes:
        name: The bot's label.
        hands: The hands that it played to the end.
        chips: What it won in the hands whose result is known.
        faults: How often it raised an exception, overran its deadline or chose an illegal action.
        log: The log of its hands, if one was written.
        hidden_showdowns: The hands that ended in a showdown whose cards the dealer did not show. They count in `hands`,
            but their result is unknown, so they are in neither `chips` nor the log.
    """

    name: str
    hands: int = 0
    chips: float = 0.0
    faults: int = 0
    log: Path | None = None
    hidden_showdowns: int = 0

    def __str__(self) -> str:
        faults = f", with {self.faults:,} fault{'s' * (self.faults > 1)}" if self.faults else ""
        unknown = f" The chips leave out {self.hidden_showdowns:,} of the hands, whose showdown the dealer hid."
        unknown = unknown if self.hidden_showdowns else ""
        log = f" The log is {self.log}." if self.log else ""
        return f"{self.name} played {self.hands:,} hands for {self.chips:+,.10g} chips{faults}.{unknown}{log}"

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
    """Play one bot at any ACPC dealer, until the dealer ends the match.

    A fault of the bot does not end the match. The bot checks or folds, and the fault is counted and logged.

    Args:
        bot: A built-in name, a `.py`, `.bot` or `.fft` file, a `Bot` subclass, or a bot to copy.
        host: The dealer's host name, or its IPv4 or IPv6 address.
        port: The port of the bot's seat.
        game: The dealer's game: a `Game`, a built-in game's name, or a game definition file.
        seed: The seed of the bot's random draws. By default it is chosen at random.
        wait: The seconds for which to keep trying a dealer that is not up yet.
        deadline: The seconds that the bot may take over one state. By default there is no limit.
        hands: The match's length, if it is known. A shorter match then counts as a lost connection.
        log: A file in which to log the hands, with only the cards that this seat was shown.
        overwrite: Whether `log` may replace an existing file.
        listener: Called with progress and notices.

    Returns:
        The hands played, the chips won and the number of faults.

    Raises:
        ConnectionLostError: The dealer went away before the match was over.
        InputError: An argument is wrong, or the bot cannot play this game.
        PokerdojoError: No dealer could be reached, or its messages do not fit `game`.
    """
    if not wait >= 0:
        raise InputError(f"the time to wait must be zero or more seconds, not {wait}")
    if deadline is not None and not 0 < deadline < 10**6:
        raise InputError(f"the deadline must be a number of seconds above zero, not {deadline}")
    path = None if log is None else Path(log)
    if path and not overwrite:
        refuse_overwrite(path)
    spec = parse_spec(bot)
    seed = choose_seed(seed)
    player = spec.player(load_game(game), derive_seed(seed, "bot"))
    replay_options = ("--bot", spec.text, "--seed", str(seed))
    session = Session(safe_name(spec.label))
    with ExitStack() as cleanup:
        # The bot's modules stay in place between its calls too, for any threads that it runs.
        cleanup.enter_context(scope_of(player.bot))
        listener = partial(_tell_caller, listener)
        header = format_seat_header(session.name, player.game)
        record = cleanup.enter_context(closing(SessionLog(path, header, session.name, listener)))
        connection = cleanup.enter_context(open_connection(host, port, wait, listener))
        if deadline:
            cleanup.enter_context(interruptible())
        playing = _SessionPlayer(player, connection, deadline, session, record, listener, replay_options)
        cleanup.enter_context(consulting(playing.clock))
        try:
            playing.play(hands)
        except PeerError as error:
            if session.hands:
                error.add_note(str(session))
            raise
    return session


def _tell_caller(listener: Listener, event: Event) -> None:
    with CALLER:
        listener(event)


def _repeats(view: View, last_ending: View, previous: View) -> bool:
    """Whether `view` ends the last finished hand again. A new hand of the same number would have had earlier states."""
    is_same_hand = view.finished and view.hand_number == last_ending.hand_number
    return is_same_hand and (previous.finished or previous.hand_number != view.hand_number)


class _SessionPlayer:
    def __init__(
        self,
        player: Player,
        connection: socket.socket,
        deadline: float | None,
        session: Session,
        log: SessionLog,
        listener: Listener,
        replay_options: tuple[str, ...],
    ) -> None:
        self._replay_options = replay_options
        self._player, self._connection, self._deadline = player, connection, deadline
        self._session, self._log, self._listener = session, log, listener
        self._observes = player.observes
        self._warned: set[str] = set()
        self.clock = Clock()

    def play(self, expected: int | None) -> None:
        session, reported = self._session, -inf
        previous: View | None = None
        last_ending: View | None = None
        for line, view in read_states(self._player, self._connection):
            if last_ending and previous and _repeats(view, last_ending, previous):
                if last_ending.payoffs or not view.payoffs:
                    self._warn_once(f"the dealer repeated the end of hand {view.hand_number}; each hand counts once")
                    continue
                session.hands -= 1  # it shows the cards that were hidden, so it replaces the earlier ending
                session.hidden_showdowns -= 1
            previous = view
            if self._observes or view.my_turn:
                self._answer(line, view)
            if view.finished:
                last_ending = view
                self._count(view)
                if monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                    reported = monotonic()
                    self._report(expected)
        if session.hands < (expected or 0):
            raise ConnectionLostError(f"the dealer closed the connection after {session.hands:,} of {expected:,} hands")
        self._report(session.hands)

    def _count(self, ending: View) -> None:
        session = self._session
        session.hands += 1
        if payoffs := ending.payoffs:
            self._log.add_hand(ending, payoffs)
            session.log = self._log.written
            session.chips = round(session.chips + payoffs[ending.position], 6)
        else:
            session.hidden_showdowns += 1
            hidden = f"the dealer hid cards at the showdown of hand {ending.hand_number}"
            self._warn_once(f"{hidden}; such hands are counted, but their chips are unknown and they are not logged")

    def _warn_once(self, message: str) -> None:
        """Messages that differ only in their numbers are shown once."""
        if (kind := re.sub(r"\d+", "", message)) not in self._warned:
            self._warned.add(kind)
            self._listener(Notice(f"warning: {message}"))

    def _report(self, total: int | None) -> None:
        session = self._session
        rate = 1000 * session.chips / max(session.hands - session.hidden_showdowns, 1) / self._player.game.big_blind
        status, score = f"{session.name} {rate:+,.0f} mbb", Score(session.name, session.hands, rate)
        self._listener(Progress("Match", session.hands, total, "hands", status, [score]))

    def _answer(self, line: bytes, view: View) -> None:
        def reply(action: Action | None = None) -> None:
            if view.my_turn:
                send(self._connection, write_reply(line, action or view.check_or_fold(), self._player.game.no_limit))

        self.clock.start(self._deadline or inf)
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
        note, message = FaultNote(view.hand_number, session.name, cause, details, "continue", str(view)), ""
        self._log.add_fault(note)
        if session.faults <= _FAULTS_ANNOUNCED:
            more = "; further faults are only logged" * (session.faults == _FAULTS_ANNOUNCED)
            message = f"fault: {session.name} {cause} [hand {view.hand_number}]{more}\n{details}".strip()
            log = None if view.level else self._log.written  # `replay` takes only the dealer's log of a tournament
            message = "\n".join([message, *note.how_to_reproduce(log, *self._replay_options)])
        self._listener(Notice(message, note.failure))
