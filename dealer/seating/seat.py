"""One seat of a match, and what becomes of it when its bot fails."""

from collections.abc import Iterable, Sequence

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import BotError, Player, Stalled
from pokerdojo.dealer.config import MatchConfig, OnFault
from pokerdojo.dealer.net.clients import Client, MatchSeat
from pokerdojo.dealer.net.remote import describe_repair
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, PythonPolicy
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.runtime.errors import PokerdojoError

MOST_RESTARTS = 10
_FAILURES = (PokerdojoError, Stalled)


class StopSeatingError(Exception):
    """A bot failed, and the fault policy is to stop."""


class Seat:
    """A bot that fails checks or folds to the end of that hand, so a crash never takes back a bad position."""

    def __init__(self, spec: BotSpec, config: MatchConfig, key: int, earlier_faults: Sequence[FaultNote] = ()) -> None:
        self.spec, self.key = spec, key
        self._config = config
        self.client: Client | None = None
        self._occupant: Player | MatchSeat | None = None
        self._wire: Wire | None = None if config.in_process else Wire()
        self._failed_in: int | None = None
        self._restarts = sum(fault.then == "restart" for fault in earlier_faults)
        self._retired = any(fault.then == "fold" for fault in earlier_faults)
        self.faults: list[FaultNote] = []
        self.warning_count = 0
        self.first_warning = ""
        self._output = b""

    def launch(self, hand: int) -> None:
        """Start the bot without waiting for it, so that all can start at once."""
        if self._retired:
            return
        try:
            if self._config.in_process:
                self._occupant = self.spec.player(self._config.game, self.key)
            else:
                self.client = Client(self.spec, self._config, self.key)
        except _FAILURES as error:
            self._fail(error, hand, may_restart=False)

    def admit(self, hand: int) -> None:
        if self.client and not self._retired:
            try:
                self._occupant = self.client.admit(self._warn, self._wire)
            except _FAILURES as error:
                self._fail(error, hand, may_restart=False)

    def recall(self, views: Iterable[View], hand: int) -> None:
        try:
            for view in views:
                if self._occupant:
                    self._occupant.recall(view)
        except _FAILURES as error:
            self._fail(error, hand)

    def policy(self) -> Policy:
        player = self._occupant if isinstance(self._occupant, Player) else None
        if player and player.native:
            return player.native
        observe = None if player and not player.observes else self._observe
        policy = PythonPolicy(self._config.game, self._act, observe, self._warn_of_repair)
        return self._wire.policy(policy) if self._wire else policy

    def _observe(self, view: View) -> None:
        if occupant := self._occupant or self._restarted(view):
            try:
                occupant.observe(view)
            except _FAILURES as error:
                self._fail(error, view.hand_number)

    def _act(self, view: View) -> Action:
        if occupant := self._occupant or self._restarted(view):
            try:
                return occupant.act(view)
            except _FAILURES as error:
                self._fail(error, view.hand_number)
        return view.check_or_fold()

    def _restarted(self, view: View) -> Player | MatchSeat | None:
        if view.hand_number != self._failed_in:
            self.launch(view.hand_number)
            self.admit(view.hand_number)
        return self._occupant

    def _fail(self, error: BaseException, hand: int, *, may_restart: bool = True) -> None:
        if isinstance(error, Stalled):
            cause = f"did not answer in time (the limit is {self._config.timeout:g} s; see --timeout)"
            error = BotError(cause, BotError.of(error).details)
        elif isinstance(error, PeerError) and self.client:
            error = self.client.explain(error)
        then: OnFault = self._config.on_fault
        is_open = self.client is not None and self.client.is_open
        if then == "restart" and (is_open or not may_restart or self._restarts >= MOST_RESTARTS):
            then = "fold"
        details = error.details if isinstance(error, BotError) else ""
        self.faults.append(FaultNote(hand, self.spec.label, str(error)[:500], details[-2_000:], then))
        self.close()
        self._occupant, self._failed_in = None, hand
        self._restarts += 1
        self._retired = then != "restart"
        if then == "stop":
            raise StopSeatingError

    def _warn(self, warning: str) -> None:
        self.warning_count += 1
        self.first_warning = self.first_warning or warning

    def _warn_of_repair(self, view: View, action: Action) -> None:
        self._warn(f"{describe_repair(view, action)} (hand {view.hand_number}, {action} after {view.betting!r})")

    def take_output(self) -> bytes:
        output, self._output = self._output, b""
        return output + (self.client.take_output() if self.client else b"")

    def close(self, *, gently: bool = False) -> None:
        if self.client:
            self.client.end(gently=gently)
            self._output += self.client.take_output()
            self.client = None
