"""One seat of a match, and what becomes of it when its bot fails."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig, OnFault
from pokerdojo.dealer.net.remote import describe_repair
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.betting import table_line_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.seeds import derive_seed

MOST_RESTARTS = 10
_LONGEST_CAUSE, _LONGEST_OUTPUT = 500, 2_000


class StopSeatingError(Exception):
    """A bot failed, and `on_fault` is `stop`."""


def fault_note(hand: int, label: str, cause: str, output: str, then: OnFault, view: View | None = None) -> FaultNote:
    state, table = str(view) if view else "", table_line_of(view).decode() if view and view.level else ""
    return FaultNote(hand, label, cause[:_LONGEST_CAUSE], output[-_LONGEST_OUTPUT:], then, state, table)


def seat_key(seed: int, seating: int, seat: int) -> int:
    """The 64-bit seed of a bot's random draws, given its match's seed. The seating and the seat count from 0."""
    return derive_seed(seed, "bot", seating, seat)


class Seat(ABC):
    """A bot that fails checks or folds to the end of that hand, so a crash never takes back a bad position.

    `key` seeds the bot's random draws. `earlier_faults` are those of this bot before the seating was resumed, and
    `seconds_used` is its thinking time until then.
    """

    def __init__(
        self,
        spec: BotSpec,
        config: MatchConfig,
        key: int,
        earlier_faults: Sequence[FaultNote] = (),
        seconds_used: float = 0,
    ) -> None:
        self.spec, self.key = spec, key
        self._config = config
        self._bank = config.budgets.bank(config.hands) - seconds_used
        """The seconds left for the seating, as of the last `take_thinking_time` or later."""
        self._failed_in = max((fault.hand for fault in earlier_faults), default=-1)
        self._restarts = sum(fault.then == "restart" for fault in earlier_faults)
        self._retired = any(fault.then == "fold" for fault in earlier_faults)
        self.faults: list[FaultNote] = []
        self.warning_count = 0
        self.first_warning = ""

    @abstractmethod
    def launch(self, hand: int) -> None:
        """Start the bot, for hand number `hand`. A program is not waited for, so that all can start at once."""

    @abstractmethod
    def policy(self) -> Policy:
        """The seat as the C table loop sees it."""

    @abstractmethod
    def take_output(self, *, final: bool = False) -> bytes:
        """The whole lines that the bot has printed since the last call. With `final`, an unfinished line too."""

    @abstractmethod
    def take_thinking_time(self) -> ThinkingTime:
        """The bot's decisions since the last call."""

    @abstractmethod
    def _recall(self, views: Iterable[View], hand: int) -> None: ...

    @abstractmethod
    def close(self, *, gently: bool = False) -> None:
        """Remove the bot. With `gently`, a program is given time to exit by itself."""

    @property
    def open_port(self) -> int | None:
        """The port at which the seat waits for someone else's program, if it does."""
        return None

    def admit(self, hand: int) -> None:  # noqa: B027 (optional)
        """Wait until the launched bot is ready."""

    def end_block(self, next_hand: float) -> None:  # noqa: B027 (optional)
        """Called between blocks of hands, when all the hands before `next_hand` have been played."""

    def dismiss(self) -> None:  # noqa: B027 (optional)
        """Tell the bot that the match is over."""

    def recall(self, views: Iterable[View], hand: int) -> None:
        """Show the bot the hands before `hand`. A bot that was restarted saw only those after its fault."""
        first = self._failed_in + 1
        self._recall((view for view in views if view.hand_number >= first), hand)

    def _is_due_a_restart(self, hand: int) -> bool:
        return not self._retired and hand > self._failed_in

    def _fail(self, cause: str, output: str, hand: int, view: View | None, *, may_restart: bool = True) -> None:
        then: OnFault = self._config.on_fault
        if then == "restart" and (not may_restart or self._restarts >= MOST_RESTARTS):
            then = "fold"
        self.faults.append(fault_note(hand, self.spec.label, cause, output, then, view))
        self.close()
        self._failed_in = hand
        self._restarts += 1
        self._retired = then != "restart"
        if then == "stop":
            raise StopSeatingError

    def _run_out_of_time(self, output: str, view: View) -> None:
        """A restart would not bring the time back."""
        cause = self._config.budgets.describe_overrun(self._config.hands)
        self._fail(cause, output, view.hand_number, view, may_restart=False)

    def _warn(self, warning: str) -> None:
        self.warning_count += 1
        self.first_warning = self.first_warning or warning

    def _warn_of_repair(self, view: View, action: Action) -> None:
        self._warn(f"{describe_repair(view, action)} (hand {view.hand_number}, {action} after {view.betting!r})")
