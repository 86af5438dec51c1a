"""Plays a match against Slumbot. The bot sits at a socket on loopback, and is sent what an ACPC dealer would send."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from os import PathLike
from pathlib import Path

from pokerdojo.analysis.statistics.estimates import Moments
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.statistics.results import PlayerResult, format_rate
from pokerdojo.bots.client.session_log import SessionLog
from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_specs
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT, Budgets
from pokerdojo.dealer.config import MatchConfig, OnFault
from pokerdojo.dealer.seating.inspection import Adaptation, check_bots
from pokerdojo.dealer.seating.seat import StopSeatingError
from pokerdojo.dealer.seating.socket_seat import SocketSeat
from pokerdojo.dealer.slumbot.result import SlumbotResult
from pokerdojo.dealer.slumbot.service import (
    DEFAULT_RETRIES,
    DEFAULT_URL,
    PASSWORD_VARIABLE,
    ActionLostError,
    Credentials,
    RefusedError,
    SlumbotService,
)
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.protocol.acpc.log import FaultNote, SeatingNote, format_note
from pokerdojo.protocol.slumbot.betting import SLUMBOT_GAME, format_action
from pokerdojo.protocol.slumbot.replies import SlumbotReply, read_slumbot_reply
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.files.writing import prove_writable, refuse_overwrite
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed, derive_seed

OPPONENT = "slumbot"


def play_slumbot(
    bot: BotLike,
    *,
    hands: int,
    url: str = DEFAULT_URL,
    username: str | None = None,
    seed: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    on_fault: OnFault = "stop",
    retries: int = DEFAULT_RETRIES,
    log: str | PathLike[str] | None = None,
    overwrite: bool = False,
    listener: Listener = ignore,
) -> SlumbotResult:
    """Play heads-up no-limit hold'em against Slumbot, over its public HTTP API.

    No action is ever sent twice. If the reply to one is lost, that hand is abandoned and another takes its place.

    Args:
        bot: Any bot that plays `holdem.nolimit.2p.reverse_blinds`, an `exec:` program included.
        hands: The number of hands to finish.
        url: The address of the API.
        username: A Slumbot account. Its password is read from the environment variable `POKERDOJO_SLUMBOT_PASSWORD`.
        seed: The seed of the bot's random draws. By default it is chosen at random.
        timeout: The seconds that the bot may take to start, and over each reply.
        on_fault: After a fault, the bot checks or folds to the end of that hand. Then the match ends (`stop`), or the
            bot is started again (`restart`), or it checks or folds the other hands too (`fold`).
        retries: How often to retry a failed request, with pauses that double from half a second to a minute.
        log: A file in which to log each hand as it ends, in the ACPC's format, with both players' cards.
        overwrite: Whether `log` may replace an existing file.
        listener: Called with progress and notices.

    Returns:
        The hands played, the chips won and the win rate.

    Raises:
        ConnectionLostError: Slumbot could not be reached, even after the retries.
        InputError: An argument is wrong, or the bot cannot play this game.
        PokerdojoError: Slumbot refused a request or sent an impossible hand, or the bot failed under `stop`.
    """
    if not isinstance(retries, int) or retries < 0:
        raise InputError(f"the number of retries must be zero or more, not {retries!r}")
    config = MatchConfig(SLUMBOT_GAME, hands, choose_seed(seed), False, on_fault=on_fault, budgets=Budgets(timeout))
    _, spec = parse_specs([BotSpec(OPPONENT, OPPONENT), bot])  # which renames a bot that has the opponent's name
    if not (spec.factory or spec.command):
        raise InputError("slumbot cannot have an open seat; use exec: for a program")
    path = None if log is None else Path(log)
    if path:
        if not overwrite:
            refuse_overwrite(path)
        prove_writable(path)
    with ExitStack() as cleanup:
        service = SlumbotService(url, cleanup.enter_context(_credentials(username)), retries, listener)
        header = _header(spec.label, check_bots([spec], config))
        record = cleanup.enter_context(closing(SessionLog(path, header, spec.label, listener)))
        seat = cleanup.enter_context(closing(SocketSeat(spec, config, derive_seed(config.seed, "bot"))))
        match = _SlumbotMatch(service, seat, record, config, listener)
        try:
            match.play()
        except (PokerdojoError, KeyboardInterrupt) as error:
            if match.result.hands:
                error.add_note(str(match.result))
            raise
    return match.result


@contextmanager
def _credentials(username: str | None) -> Iterator[Credentials | None]:
    """Keep the password out of the environment meanwhile, since the bot inherits that and may print it."""
    password = os.environ.pop(PASSWORD_VARIABLE, None)
    try:
        if username and not password:
            raise InputError(f"to sign in as {username}, put the password in the environment as {PASSWORD_VARIABLE}")
        yield Credentials(username, password) if username and password else None
    finally:
        if password is not None:
            os.environ[PASSWORD_VARIABLE] = password


def _header(label: str, adaptation: Adaptation) -> str:
    """Slumbot deals, so the log has no seed."""
    adapting, may_adapt = sorted(adaptation.known), sorted(adaptation.possible)
    game = format_game(SLUMBOT_GAME)
    note = SeatingNote(OPPONENT, 0, 1, "", [label, OPPONENT], game, adapting=adapting, may_adapt=may_adapt)
    return f"# The hands of {label} against Slumbot, in {SLUMBOT_GAME.name}\n{format_note(note)}"


class _SlumbotMatch:
    def __init__(
        self, service: SlumbotService, seat: SocketSeat, log: SessionLog, config: MatchConfig, listener: Listener
    ) -> None:
        self._service, self._seat, self._log, self._config, self._listener = service, seat, log, config, listener
        self._policy = seat.policy()
        self._moments = Moments()
        self.result = SlumbotResult(seat.spec.label, config.seed)

    def play(self) -> None:
        seat, result = self._seat, self.result
        with suppress(StopSeatingError):
            seat.launch(0)
            seat.admit(0)
        if seat.faults:  # a bot that cannot start is not worth the service's time, whatever `on_fault` is
            raise BotError(f"{result.name} {seat.faults[0].cause}", seat.faults[0].output)
        self._service.start_session()
        abandoned_in_a_row = 0
        while result.hands < self._config.hands:
            number = result.hands + result.abandoned
            try:
                self._count(self._play_hand(number, after_abandoning=abandoned_in_a_row > 0))
                abandoned_in_a_row = 0
            except ActionLostError as error:
                result.abandoned += 1
                abandoned_in_a_row += 1
                self._log.append(f"# Hand {number} was abandoned, because the reply to an action was lost\n")
                cause = f"{error}, so hand {number} is abandoned rather than send the action twice"
                self._service.back_off(cause, abandoned_in_a_row)
            finally:
                self._take_reports()
            if seat.faults and seat.faults[-1].then == "stop":
                fault = seat.faults[-1]
                details = "\n".join([fault.output, *self._how_to_reproduce(fault)]).strip("\n")
                raise BotError(f"{result.name} {fault.cause}; see --on-fault", details)
        seat.dismiss()
        seat.close(gently=True)
        self._take_reports()

    def _play_hand(self, number: int, *, after_abandoning: bool) -> SlumbotReply:
        try:
            content = self._service.new_hand()
        except RefusedError:
            if not after_abandoning:
                raise
            self._service.start_session()  # the old session may insist on finishing its hand
            content = self._service.new_hand()
        reply, states_shown = read_slumbot_reply(content, number), 0
        while True:
            views = list(reply.hand.views(reply.position))
            for view in views[states_shown:]:
                with suppress(StopSeatingError):  # the seat checks or folds from here on, so that the hand counts
                    self._policy.observe(view)
            states_shown, view = len(views), views[-1]
            if view.finished:
                self._seat.end_block(number + 1)
                return reply
            action = view.check_or_fold()
            with suppress(StopSeatingError):
                action = view.nearest_legal(self._policy.act(view, self._seat.key))
            content = self._service.act(format_action(view, action))
            reply = read_slumbot_reply(content, number, after=reply._replace(hand=reply.hand.after(action)))

    def _count(self, ending: SlumbotReply) -> None:
        result, hand, won = self.result, ending.hand, ending.winnings or 0
        if hand.payoffs and hand.payoffs[ending.position] != won:
            result.disagreements += 1
            amounts = f"Slumbot pays {won:+,g} where the rules give {hand.payoffs[ending.position]:+,g}"
            self._listener(Notice(f"warning: in hand {hand.number}, {amounts}; Slumbot's figure is counted"))
        by_position = [(result.name, won), (OPPONENT, -won)][:: -1 if ending.position else 1]
        names = "|".join(name for name, _ in by_position)
        values = "|".join(format_chips(value + 0.0) for _, value in by_position)
        self._log.append(f"STATE:{hand.number}:{hand.betting}:{hand.cards}:{values}:{names}\n")
        result.hands += 1
        result.chips += won
        self._moments.add([1000 * won / SLUMBOT_GAME.big_blind])
        result.rate = self._moments.estimate(stake=stake_of_deal(SLUMBOT_GAME, 1))
        score = PlayerResult(result.name, result.chips, result.hands, result.rate).score
        status = f"{result.name} {format_rate(result.rate, 0)} mbb"
        self._listener(Progress("Slumbot", result.hands, self._config.hands, "hands", status, [score]))

    def _how_to_reproduce(self, fault: FaultNote) -> list[str]:
        options = "--bot", self._seat.spec.text, "--seed", str(self._config.seed)
        return fault.how_to_reproduce(self._log.written, *options)

    def _take_reports(self) -> None:
        """Pass on what the bot printed, its new faults, and its first corrected reply."""
        seat, result = self._seat, self.result
        if output := seat.take_output().decode("utf-8", "replace").rstrip():
            self._listener(Notice("\n".join(f"{result.name}: {line}" for line in output.splitlines())))
        for fault in seat.faults[result.faults :]:
            self._log.add_fault(fault)
            message = f"fault: {result.name} {fault.cause} [hand {fault.hand}]; {fault.consequence}"
            message = "\n".join([message, *self._how_to_reproduce(fault)])
            self._listener(Notice("" if fault.then == "stop" else message, fault.failure))
        if seat.warning_count and not result.warnings:
            self._listener(Notice(f"warning: {result.name}: {seat.first_warning}"))
        result.faults, result.warnings, result.log = len(seat.faults), seat.warning_count, self._log.written
