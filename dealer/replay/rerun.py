"""Runs a bot on a logged hand, as the dealer ran it.

A bot's draws in a hand depend only on its seat's key and the hand's number, so they can be had again without the other
players. A bot that adapts is first taken through the hands that it had seen since it was last started, and acts in
them too. It is always shown what the log holds, whatever it chooses, so each decision is asked in the logged state.
"""

import os
import pdb
import sys
from bdb import BdbQuit
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from pokerdojo.analysis.logs.batch import clean_name
from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.bots.loading.specs import BotSpec, parse_spec
from pokerdojo.bots.player import BotError, Player
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.net.clients import Client
from pokerdojo.dealer.replay.logged_hand import LoggedHand
from pokerdojo.dealer.replay.original_bot import OriginalBot, original_bot
from pokerdojo.dealer.seating.seat import seat_key
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.seeds import choose_seed, derive_seed


class ReplayedDecision(NamedTuple):
    view: View
    logged: Action | None
    """None at the state where a fault stopped the run."""
    replayed: Action | None
    """What the dealer would play for the bot's choice. None from the point at which the bot fails."""

    @property
    def changed(self) -> bool:
        return self.logged is not None and self.replayed is not None and self.logged != self.replayed


@dataclass
class Rerun:
    """What a bot did when it was run again.

    Attributes:
        spec: The bot that was run.
        decisions: Its decisions in the hand.
        earlier_hands: How many hands it was shown first.
        changed_earlier: The numbers of those in which it chose otherwise than the log.
        error: How it failed, if it did.
        interrupted: Whether that was Ctrl-C.
        remarks: Sentences on whatever may make it differ from the log.
    """

    spec: BotSpec
    decisions: list[ReplayedDecision]
    earlier_hands: int = 0
    changed_earlier: list[int] = field(default_factory=list)
    error: BotError | None = None
    interrupted: bool = False
    remarks: list[str] = field(default_factory=list)


class _Seated(Protocol):
    """A started bot, in this process or at the end of a socket."""

    def observe(self, view: View) -> None: ...

    def act(self, view: View) -> Action: ...


def rerun(logged: LoggedHand, player: str, *, bot: str | None = None, seed: int | None = None) -> Rerun:
    """Run a bot in a player's place.

    Args:
        logged: The hand.
        player: One of its players.
        bot: The spec of the bot to run. By default it is the one that played, as its files are today.
        seed: Seeds the bot as `connect` does. By default the bot has the random stream of that seat in the run.

    Returns:
        Its decisions. A failure of the bot is part of the result, and is not raised.

    Raises:
        InputError: The bot cannot be found or cannot play the game, or the log hides the player's cards.
    """
    name = clean_name(player)
    if name not in logged.names:
        raise InputError(f"{name} was not dealt into hand {logged.label}; its players are {', '.join(logged.names)}")
    position = logged.names.index(name)
    views = _views_of(logged.hand, position) if logged.hand else []
    if views is None:
        raise InputError(f"no bot can play for {name} in this hand, since the log hides its cards or the board")
    chosen = original_bot(logged.path, name) if bot is None else OriginalBot(parse_spec(bot))
    if chosen.spec.is_open:
        raise InputError("an open seat cannot be replayed; name a bot, a file or a program")
    actions = iter([move.action for move in logged.hand.history if move.position == position] if logged.hand else ())
    result = Rerun(chosen.spec, [ReplayedDecision(view, next(actions, None), None) for view in views if view.my_turn])
    key = _key(logged, position, seed)
    restart = _last_restart(logged, name)
    try:
        with _started(chosen, logged, key or 0) as (seated, adapts):
            if adapts and not (restart and restart.then == "fold"):
                _recall(seated, logged, name, restart.hand + 1 if restart else 0, result)
            _decide(seated, views, result)
    except BotError as error:
        if isinstance(error.__cause__, BdbQuit):
            raise PokerdojoError("the debugger was quit before the hand was over") from None
        result.error = error
    except KeyboardInterrupt as interrupt:  # the way to learn where a bot that timed out is stuck
        result.error, result.interrupted = BotError("was interrupted", BotError.of(interrupt).details), True
    result.remarks = list(_remarks(result, name, restart, chosen, is_original=bot is None, has_key=key is not None))
    return result


def _views_of(hand: Hand, position: int) -> list[View] | None:
    try:
        return list(hand.views(position))
    except InputError:
        return None


def _key(logged: LoggedHand, position: int, seed: int | None) -> int | None:
    if seed is not None:
        return derive_seed(choose_seed(seed), "bot")
    if logged.note and logged.note.seed.isdecimal():
        return seat_key(int(logged.note.seed), logged.note.seating, logged.seats[position])
    return None


def _last_restart(logged: LoggedHand, name: str) -> FaultNote | None:
    """The last earlier fault after which the dealer started the bot afresh, or folded for it."""
    number = logged.label if isinstance(logged.label, int) else 0
    own = [fault for fault in logged.faults if clean_name(fault.player) == name and fault.hand < number]
    return next((fault for fault in reversed(own) if fault.then in ("restart", "fold")), None)


@contextmanager
def _started(chosen: OriginalBot, logged: LoggedHand, key: int) -> Iterator[tuple[_Seated, bool]]:
    """The bot, and whether it may adapt."""
    if chosen.runs_in_process:
        with CALLER:
            bot, scope = chosen.spec.load(logged.game)
            scope.activate()
            yield Player(bot, logged.game, key), bot.adapts
        return
    client = Client(chosen.spec, MatchConfig(logged.game, 1, 0, wrapper=chosen.wrapper), key)
    try:
        yield client.admit(warn=lambda _: None), True
    except PeerError as error:
        raise client.explain(error) from None
    finally:
        client.end()


def _recall(seated: _Seated, logged: LoggedHand, name: str, first_hand: int, result: Rerun) -> None:
    survived = {fault.hand for fault in logged.faults if fault.then == "continue"}  # `connect` keeps a bot that fails
    with _unattended():
        for hand, names in logged.earlier_hands():
            # A hand history's tables vary, and a bot is made for one size. In a tournament, it expects them to vary.
            fits = name in names and (logged.note is not None or len(names) == len(logged.names))
            if not fits or hand.number < first_hand or not (views := _views_of(hand, names.index(name))):
                continue
            try:
                answer = _answer_or_give_up if hand.number in survived else _answer
                chosen = [action for view in views if (action := answer(seated, view))]
            except BotError as error:
                where = f"{error} in hand {hand.number}, one of the earlier hands that it was shown"
                raise BotError(where, error.details) from error.__cause__
            result.earlier_hands += 1
            if chosen != [move.action for move in hand.history if names[move.position] == name]:
                result.changed_earlier.append(hand.number)


def _decide(seated: _Seated, views: list[View], result: Rerun) -> None:
    chosen = (action for view in views if (action := _answer(seated, view)))
    for index, action in enumerate(chosen):
        result.decisions[index] = result.decisions[index]._replace(replayed=action)


def _answer(seated: _Seated, view: View) -> Action | None:
    seated.observe(view)
    if not view.my_turn:
        return None
    action = view.nearest_legal(seated.act(view))
    return action if view.game.no_limit else Action(action.kind)


def _answer_or_give_up(seated: _Seated, view: View) -> Action | None:
    try:
        return _answer(seated, view)
    except BotError:
        return view.check_or_fold() if view.my_turn else None


@contextmanager
def _unattended() -> Iterator[None]:
    """Within the block, what a bot prints is discarded and its breakpoints are passed over."""
    hooks = sys.breakpointhook, pdb.set_trace
    with ExitStack() as cleanup:
        nowhere = cleanup.enter_context(Path(os.devnull).open("w", errors="replace"))
        cleanup.enter_context(redirect_stdout(nowhere))
        cleanup.enter_context(redirect_stderr(nowhere))
        sys.breakpointhook = pdb.set_trace = lambda *_, **__: None
        try:
            yield
        finally:
            sys.breakpointhook, pdb.set_trace = hooks


def _remarks(
    result: Rerun, name: str, restart: FaultNote | None, chosen: OriginalBot, *, is_original: bool, has_key: bool
) -> Iterator[str]:
    differs = bool(result.changed_earlier) or any(decision.changed for decision in result.decisions)
    is_unedited_code = is_original and chosen.spec.runs_user_code and not chosen.edited
    if restart and restart.then == "fold":
        yield f"{name} failed in hand {restart.hand}, so the logged actions are the dealer's checks and folds."
    elif restart:
        yield f"{name} was restarted after its fault in hand {restart.hand}, and had forgotten the hands up to it."
    if chosen.edited:
        yield f"{result.spec.file} has changed since the run."
    if not (chosen.runs_in_process or chosen.spec.is_outside_program):
        where = "through the run's --wrap command" if chosen.wrapper else "in a copy of its entry"
        yield f"{name} ran in its own process, {where}. If you trust it, --bot {chosen.spec.text} runs it in this one."
    if chosen.spec.is_outside_program:
        yield f"{name} is a program, so it ran in its own process with its own random numbers."
    elif not has_key:
        yield "The log holds no seed, so a bot that mixes need not repeat its choices. --seed gives it one."
    elif differs and is_unedited_code and not (restart and restart.then == "fold"):
        yield (
            "The bot's own file is unchanged. Unless a file that it uses has changed, it draws random numbers from "
            "somewhere other than self.rng, or depends on the time."
        )
