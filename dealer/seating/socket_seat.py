"""A seat whose bot is another process, at the far end of a socket."""

from collections.abc import Iterable, Sequence

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.net.clients import Client, MatchSeat
from pokerdojo.dealer.net.connection import TooSlowError
from pokerdojo.dealer.seating.seat import Seat
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, PythonPolicy
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.runtime.errors import PokerdojoError


class SocketSeat(Seat):
    def __init__(
        self,
        spec: BotSpec,
        config: MatchConfig,
        key: int,
        earlier_faults: Sequence[FaultNote] = (),
        seconds_used: float = 0,
    ) -> None:
        super().__init__(spec, config, key, earlier_faults, seconds_used)
        self._thinking = ThinkingTime()
        self._has_bank = config.budgets.time_per_hand is not None
        self._client: Client | None = None
        self._remote: MatchSeat | None = None
        self._wire = Wire()
        self._output_of_closed_clients = b""

    def launch(self, hand: int) -> None:
        if not self._retired:
            try:
                self._client = Client(self.spec, self._config, self.key)
            except PokerdojoError as error:
                self._fail_with(error, hand, may_restart=False)

    @property
    def open_port(self) -> int | None:
        return self._client.port.number if self._client and self._client.is_open else None

    def admit(self, hand: int) -> None:
        if self._client:
            try:
                self._remote = self._client.admit(self._warn, None if self._has_bank else self._wire)
            except PokerdojoError as error:
                self._fail_with(error, hand, may_restart=False)

    def _recall(self, views: Iterable[View], hand: int) -> None:
        if remote := self._remote:
            try:
                for view in views:
                    remote.recall(view)
            except PokerdojoError as error:
                self._fail_with(error, hand)

    def policy(self) -> Policy:
        return self._wire.policy(PythonPolicy(self._config.game, self._act, self._observe, self._warn_of_repair))

    def _observe(self, view: View) -> None:
        if remote := self._remote or self._restarted(view.hand_number):
            try:
                if self._has_bank and view.my_turn and not self.spec.is_outside_program:
                    remote.tell_time(self._bank, self._config.hands - view.hand_number)
                remote.observe(view)
            except PokerdojoError as error:
                self._fail_with(error, view.hand_number, view)

    def _act(self, view: View) -> Action:
        if remote := self._remote or self._restarted(view.hand_number):
            try:
                action = self._ask(remote, view)
                if self._bank >= 0:
                    return action
            except PokerdojoError as error:
                if self._bank >= 0 or not isinstance(error, TooSlowError):
                    self._fail_with(error, view.hand_number, view)
                    return view.check_or_fold()
            self._run_out_of_time("", view)
        return view.check_or_fold()

    def _ask(self, remote: MatchSeat, view: View) -> Action:
        try:
            return remote.act(view, self._bank)
        finally:
            seconds = remote.seconds_since_state
            self._bank -= seconds
            self._thinking = self._thinking.plus(ThinkingTime(1, seconds, seconds))

    def take_thinking_time(self) -> ThinkingTime:
        taken, self._thinking = self._thinking, ThinkingTime()
        return taken.plus(self._wire.take_thinking_time())

    def _restarted(self, hand: int) -> MatchSeat | None:
        if self._is_due_a_restart(hand):
            self.launch(hand)
            self.admit(hand)
        return self._remote

    def _fail_with(
        self, error: PokerdojoError, hand: int, view: View | None = None, *, may_restart: bool = True
    ) -> None:
        if isinstance(error, PeerError) and self._client:
            error = self._client.explain(error)
        output = error.details if isinstance(error, BotError) else ""
        self._fail(str(error), output, hand, view, may_restart=may_restart and self.open_port is None)

    def end_block(self, next_hand: float) -> None:
        if self._client:
            self._client.flush()
            # A bot that is killed for its memory usually fails at its next reply, but there may be none to come.
            if self._client.used_too_much_memory():
                self._fail_with(PeerError(), int(next_hand) - 1)

    def dismiss(self) -> None:
        if self._client:
            self._client.dismiss()

    def take_output(self, *, final: bool = False) -> bytes:
        output, self._output_of_closed_clients = self._output_of_closed_clients, b""
        return output + (self._client.take_output() if self._client else b"")

    def close(self, *, gently: bool = False) -> None:
        if self._client:
            self._client.end(gently=gently)
            self._output_of_closed_clients += self._client.take_output()
        self._client = self._remote = None
