"""Measures how long a policy takes over its decisions."""

from math import inf
from typing import NamedTuple

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy


class ThinkingTime(NamedTuple):
    """The time that a bot took over some decisions, by the wall clock.

    Attributes:
        decisions: How many decisions were timed.
        seconds: The time of them all.
        longest: The seconds of the slowest.
    """

    decisions: int = 0
    seconds: float = 0.0
    longest: float = 0.0

    @property
    def mean(self) -> float:
        """The seconds of a decision, on average."""
        return self.seconds / self.decisions if self.decisions else 0.0

    def plus(self, other: "ThinkingTime") -> "ThinkingTime":
        """The time of these decisions and of `other` together."""
        longest = max(self.longest, other.longest)
        return ThinkingTime(self.decisions + other.decisions, self.seconds + other.seconds, longest)


class Stopwatch:
    """Times a policy in the C table loop, and replaces it once its decisions have taken `allowance` seconds in all."""

    def __init__(self, allowance: float = inf) -> None:
        self._struct = ffi.new("pd_stopwatch *", {"allowance": allowance})

    def policy(self, timed: Policy, overrun: Policy) -> Policy:
        """`overrun` makes the decision that exceeds the allowance, and all later ones."""
        self._struct.timed, self._struct.overrun = timed._struct[0], overrun._struct[0]
        policy = Policy(timed.game, lib.pd_stopwatch_policy(self._struct), self._struct, timed, overrun)
        policy.is_python = timed.is_python
        return policy

    @property
    def seconds_in_call(self) -> float | None:
        """How long the present call has lasted, or None between calls."""
        called_at = self._struct.called_at
        return float(lib.pd_seconds_now() - called_at) if called_at else None

    @property
    def allowance_left(self) -> float:
        """The seconds that were left when the present call began."""
        return float(self._struct.allowance - self._struct.seconds - self._struct.observing)

    @property
    def hand(self) -> int:
        """The number of the hand of the latest call."""
        return int(self._struct.hand)

    def exclude_so_far(self) -> None:
        """Do not count the time that the present call has taken up to this moment."""
        if self._struct.called_at:
            self._struct.called_at = lib.pd_seconds_now()

    def take(self) -> ThinkingTime:
        """The decisions since the last call."""
        struct = self._struct
        taken = ThinkingTime(struct.decisions, struct.seconds, struct.longest)
        struct.allowance -= struct.seconds
        struct.decisions = struct.seconds = struct.longest = 0
        return taken
