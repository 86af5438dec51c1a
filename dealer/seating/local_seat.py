"""A seat whose bot runs in the same process as the table."""

from collections import deque
from collections.abc import Iterable, Sequence

from pokerdojo.bots.hand_random import HandRandom
from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import BotError, Player, not_an_action
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.calls import NEXT_CALL, FatalCall, hand_of, is_launch, launch_call
from pokerdojo.dealer.seating.local_clock import LocalClock
from pokerdojo.dealer.seating.seat import Seat
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, PythonPolicy
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.workers.monitor import CallMonitor
from pokerdojo.runtime.workers.output import last_lines


class LocalSeat(Seat):
    """Calls its bot with the bot's own modules in place, and tells `monitor` of each call.

    It leaves the bot's `ModuleScope` active, so play it inside `with CALLER`. `number` is the seat's number, and its
    channel at the monitor. `fatal_calls` are the calls that ended an earlier attempt at these hands, in order.
    Its decisions are timed only if it `is_timed`, since reading the time takes as long as a built-in bot's decision.
    """

    def __init__(
        self,
        spec: BotSpec,
        config: MatchConfig,
        key: int,
        earlier_faults: Sequence[FaultNote] = (),
        seconds_used: float = 0,
        *,
        is_timed: bool = False,
        number: int = 0,
        monitor: CallMonitor | None = None,
        fatal_calls: Iterable[FatalCall] = (),
    ) -> None:
        super().__init__(spec, config, key, earlier_faults, seconds_used)
        self.clock, self._is_timed = LocalClock(config, self._bank), is_timed
        self._number, self._monitor = number, monitor or CallMonitor()
        self._running = self._monitor.running
        self._fatal_calls = deque(fatal_calls)
        self._player: Player | None = None
        self._scope, self._random = CALLER, HandRandom()
        self._first_hand: int | None = None
        self._hand = self._call = -1
        self._routes_descriptors = True
        self._is_repeating = False
        self._needs_care = True
        """Whether each call must first go through `_prepare`."""

    def route_descriptors(self, wanted: bool) -> None:
        """Whether to point the process's standard output and error at this seat's channel before each call."""
        self._routes_descriptors = wanted
        self._update()

    def mute(self, is_repeating: bool) -> None:
        """Whether the bot is repeating work whose output has been shown already."""
        self._is_repeating = is_repeating
        self._update()

    def _update(self) -> None:
        self._needs_care = self._routes_descriptors or bool(self._fatal_calls) or self._player is None
        self._monitor.muted.discard(self._number)
        if self._is_repeating or self._fatal_calls:  # the supervisor kept what it printed up to a fatal call
            self._monitor.muted.add(self._number)

    def launch(self, hand: int) -> None:
        # The first launch is numbered as if in hand 0, since the hands that the bot then recalls come after it.
        is_first, self._first_hand = self._first_hand is None, hand if self._first_hand is None else self._first_hand
        call = launch_call(0 if is_first else hand, self._number)
        self._update()
        if self._retired or self._fails_by(call, hand):
            return
        self._monitor.route_descriptors(self._number)
        self._running[0] = call
        try:
            with self.clock.outside_play(self._config.budgets.startup):
                bot, self._scope = self.spec.load(self._config.game)
                self._scope.activate()
                self._player = Player(bot, self._config.game, self.key)
        except PokerdojoError as error:
            self._fail_with(error, hand, may_restart=False)
            return
        self._running[0] = 0
        self._random = self._player.random
        self._random.hand = max(self._hand, 0)
        self._update()

    def _recall(self, views: Iterable[View], hand: int) -> None:
        observes = self._player is not None and self._player.observes
        with self.clock.outside_play(self._config.budgets.timeout):
            for view in views:
                self.clock.restart()
                self._begin_hand(view.hand_number)
                if observes and self._player:
                    self._observe(view)
                if view.my_turn and self._player:
                    self._act(view)
                if not self._player:
                    return

    def policy(self) -> Policy:
        if not self._is_timed:
            return self._untimed_policy()
        return self.clock.stopwatch.policy(self._untimed_policy(), PythonPolicy(self._config.game, self._act_too_late))

    def _act_too_late(self, view: View) -> Action:
        if not self._retired:
            self._run_out_of_time("", view)
        return view.check_or_fold()

    def take_thinking_time(self) -> ThinkingTime:
        return self.clock.stopwatch.take()

    def _untimed_policy(self) -> Policy:
        player = self._player
        if player and player.native:
            return player.native
        observe = None if player and not player.observes else self._observe
        return PythonPolicy(self._config.game, self._act, observe, self._warn_of_repair, self._begin_hand)

    # The next two methods run for every decision, so each does its work inline.

    def _act(self, view: View) -> Action:
        self._call = call = self._call + NEXT_CALL
        player = self._prepare(view) if self._needs_care else self._player
        if player is None:
            return view.check_or_fold()
        if not self._scope.is_active:
            self._scope.activate()
        self._running[0] = call
        try:
            action = player.bot.act(view)
        except (Exception, SystemExit) as error:
            self._fail_with(BotError.of(error), self._hand, view)
            return view.check_or_fold()
        self._running[0] = 0
        if type(action) is not Action:
            self._fail_with(not_an_action(action), self._hand, view)
            return view.check_or_fold()
        return action

    def _observe(self, view: View) -> None:
        self._call = call = self._call + NEXT_CALL
        player = self._prepare(view) if self._needs_care else self._player
        if player is None:
            return
        if not self._scope.is_active:
            self._scope.activate()
        self._running[0] = call
        try:
            player.bot.observe(view)
        except (Exception, SystemExit) as error:
            self._fail_with(BotError.of(error), self._hand, view)
        self._running[0] = 0

    def _begin_hand(self, hand: int) -> None:
        if hand != self._hand:
            self._hand = self._random.hand = hand
            self._call = launch_call(hand, self._number)

    def _prepare(self, view: View) -> Player | None:
        """The player to call, if there is one."""
        if self._player is None and self._is_due_a_restart(self._hand):
            self.launch(self._hand)
        if self._player and not self._fails_by(self._call, self._hand, view):
            self._monitor.route_descriptors(self._number)
        return self._player

    def _fails_by(self, call: float, hand: int, view: View | None = None) -> bool:
        """Fail, if a fatal call is this one or an earlier one. A bot that is not deterministic may have skipped it."""
        if not self._fatal_calls or call < self._fatal_calls[0].call:
            return False
        fatal = self._fatal_calls.popleft()
        hand = max(hand, self._first_hand or 0)
        self._fail(fatal.cause, fatal.output, hand, view, may_restart=not is_launch(fatal.call))
        return True

    def end_block(self, next_hand: float) -> None:
        while not self._retired and self._fatal_calls and hand_of(call := self._fatal_calls[0].call) < next_hand:
            self._fails_by(call, hand_of(call))

    def _fail_with(
        self, error: PokerdojoError, hand: int, view: View | None = None, *, may_restart: bool = True
    ) -> None:
        self._running[0] = 0
        output = last_lines(self._monitor.output[self._number].tail(), getattr(error, "details", ""))
        self._fail(str(error), output, max(hand, self._first_hand or 0), view, may_restart=may_restart)

    def take_output(self, *, final: bool = False) -> bytes:
        return self._monitor.take_output(self._number, final=final)

    def close(self, *, gently: bool = False) -> None:
        self._player = None
        self._update()
