"""The steps of the check. Each raises `ComplianceError` for a fault, and may return a remark."""

import random
import time
from collections.abc import Callable
from functools import partial
from statistics import mean
from typing import NamedTuple

from pokerdojo.dealer.compliance.trial import ComplianceError, ComplianceTrial, quoted
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.messages import END_OF_LINE, VERSION_LINE
from pokerdojo.runtime.workers.processes import describe_exit

_SECONDS_BETWEEN_PIECES = 0.004
_SECONDS_TO_EXIT = 3.0


class Limits(NamedTuple):
    """How many hands the longer steps play, and the seconds allowed for a move."""

    hands: int
    move: float


class NotApplicableError(Exception):
    """The game has no such situation."""


class Step(NamedTuple):
    """Later steps cannot be judged when an `essential` one fails."""

    name: str
    run: Callable[[ComplianceTrial, Limits], str | None]
    advice: str
    essential: bool = False


def _caller(view: View) -> Action:
    return Action.CALL


def _raiser(view: View) -> Action:
    return view.bet_or_call()


def _shover(first_round: int, view: View) -> Action:
    return view.all_in() if view.round >= first_round else Action.CALL


def _random_player(view: View) -> Action:
    chance = random.Random(bytes(view))
    action = chance.choices((view.check_or_fold(), Action.CALL, view.bet_or_call(chance.random() * 2)), (1, 4, 4))[0]
    return view.nearest_legal(action)


def _greet(trial: ComplianceTrial) -> bytes:
    return trial.read_line("connecting")


def _connects(trial: ComplianceTrial, limits: Limits) -> None:
    """Starting the trial was the whole test."""


def _version(trial: ComplianceTrial, limits: Limits) -> None:
    if (line := _greet(trial)) != VERSION_LINE.strip():
        raise ComplianceError(f"began with {quoted(line)}")


def _echo(trial: ComplianceTrial, limits: Limits) -> None:
    _greet(trial)
    trial.play(2 * trial.config.game.players, _caller)


def _line_ends(trial: ComplianceTrial, limits: Limits) -> None:
    _greet(trial)
    trial.notes.bare_line_feeds = 0  # the ACPC's own example player ends its version line so
    trial.play(2 * trial.config.game.players, _caller)
    if trial.notes.bare_line_feeds:
        raise ComplianceError("ended a reply with LF alone")


def _comments(trial: ComplianceTrial, limits: Limits) -> None:
    def with_comments(data: bytes) -> None:
        trial.send(b"# a comment: MATCHSTATE:0:0::" + END_OF_LINE + b";another" + END_OF_LINE + data)

    trial.deliver = with_comments
    _echo(trial, limits)


def _silence(trial: ComplianceTrial, limits: Limits) -> None:
    _greet(trial)
    trial.play(limits.hands // 2 + 1, _random_player)
    trial.play(trial.config.game.players, _caller)  # so that a reply to the last state is read too
    if trial.notes.unasked:
        raise ComplianceError(f"acted when it was not its turn: {quoted(trial.notes.unasked[0])}")


def _legal_actions(trial: ComplianceTrial, limits: Limits) -> str:
    _greet(trial)
    trial.play(limits.hands // 2 + 1, _random_player)
    trial.play(limits.hands // 2 + 1, lambda view: view.bet_or_call(0) if view.raises < 8 else Action.CALL)
    _refuse_illegal(trial, facing_all_in=False)
    return f"{len(trial.notes.seconds):,} actions"


def _all_ins(trial: ComplianceTrial, limits: Limits) -> None:
    game = trial.config.game
    reach = UNBOUNDED if game.no_limit else sum(map(int.__mul__, game.raise_sizes, game.max_raises)) + game.big_blind
    if min(game.stacks) >= reach:
        raise NotApplicableError("no stack can run out in this game")
    _greet(trial)
    for first_round in range(game.rounds):
        trial.play(limits.hands // 2 // game.rounds + game.players, partial(_shover, first_round))
    _refuse_illegal(trial, facing_all_in=True)
    if late := [line for line in trial.notes.unasked if b"//" in line]:
        raise ComplianceError(f"acted when all were all-in: {quoted(late[0])}")


def _refuse_illegal(trial: ComplianceTrial, *, facing_all_in: bool) -> None:
    for reply, action in trial.notes.illegal:
        view = reply.view
        if (0 in view.stacks) != facing_all_in:
            continue
        if action is None:
            why = "an action is f, c or r" + ", and a raise needs its size" * view.game.no_limit
        elif action.kind is Kind.FOLD:
            why = "checking was free"
        else:
            sizes = view.raise_range
            why = f"a raise had to be to {sizes[0]}..{sizes[1]}" if sizes else "no raise was allowed"
        raise ComplianceError(f"made an illegal action: {reply}, but {why}")


def _packets(trial: ComplianceTrial, limits: Limits) -> None:
    chance = random.Random(1)

    def in_pieces(data: bytes) -> None:
        cut = chance.randrange(1, len(data) - 1)
        for piece in (data[:cut], data[cut:-1], data[-1:]):
            trial.send(piece)
            time.sleep(_SECONDS_BETWEEN_PIECES)

    _greet(trial)
    trial.play(2 * trial.config.game.players, _random_player, together=True)
    trial.deliver = in_pieces
    trial.play(trial.config.game.players, _raiser, together=True)


def _exit(trial: ComplianceTrial, limits: Limits) -> None:
    _echo(trial, limits)
    trial.hang_up()
    patience = min(_SECONDS_TO_EXIT, trial.config.budgets.timeout)
    status = trial.client.exit_status(patience)
    if status is None:
        raise ComplianceError(f"was still running {patience:g} s after the match")
    if status:
        raise ComplianceError(f"{describe_exit(status)} at the end of the match")


def _time(trial: ComplianceTrial, limits: Limits) -> str:
    _greet(trial)
    trial.play(limits.hands // 4 + trial.config.game.players, _random_player)
    seconds = trial.notes.seconds or [0.0]
    if max(seconds) > limits.move:
        raise ComplianceError(f"took {max(seconds):.3g} s over a move, where --deadline is {limits.move:g} s")
    return f"{1000 * mean(seconds):,.2f} ms on average, {1000 * max(seconds):,.2f} ms at most"


_LINES = "Read up to each LF, keeping what follows it for the next line: one read may hold part of a line, or several."

STEPS = [
    Step("Connects", _connects, "Take the host and the port as the last two arguments, and connect by TCP.", True),
    Step("Version line", _version, "Send VERSION:2.0.0 and CR LF as soon as you connect, and flush.", True),
    Step(
        "Echo", _echo, "At your turn, send the state without its CR LF, then a colon and the action, and flush.", True
    ),
    Step("Line ends", _line_ends, "End every line with CR LF."),
    Step("Comments", _comments, "Skip lines that start with # or ;."),
    Step("Silence when not its turn", _silence, "Every seat is sent every state. Reply only when you are to act."),
    Step(
        "Legal actions and raises",
        _legal_actions,
        "Fold only when calling costs chips, and mind the cap on raises. A no-limit size is the total for the hand.",
    ),
    Step("All-ins", _all_ins, "Nobody can raise a player who is all-in alone, and `r20000c///` is a finished hand."),
    Step("Split and joined packets", _packets, _LINES),
    Step("Exit at the end", _exit, "The dealer ends a match by closing the connection. Then exit with status 0."),
    Step("Time per move", _time, "Load what you need before you connect, and set TCP_NODELAY."),
]
