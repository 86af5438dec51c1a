"""The limits on each bot's time and memory."""

import re
from dataclasses import dataclass
from math import inf

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.memory import format_bytes
from pokerdojo.runtime.workers import memory_watch

DEFAULT_TIMEOUT = 30.0
_MAX_SECONDS = 10**9
_SIZE = re.compile(r"\s*(\d{1,18}(?:\.\d{1,9})?)\s*(?:([kmgt])(i?)b?)?\s*", re.ASCII | re.IGNORECASE)
_LEAST_MEMORY, _MOST_MEMORY = 10**6, 10**13


def parse_memory(size: str | float | None) -> int | None:
    """The bytes in a size such as `500MB`, `2G` or `1.5GiB`. A bare number counts megabytes."""
    if size is None:
        return None
    if found := _SIZE.fullmatch(str(size)):
        number, unit, is_binary = found.groups()
        count = int(float(number) * (1024 if is_binary else 1000) ** " kmgt".index((unit or "m").lower()))
        if _LEAST_MEMORY <= count <= _MOST_MEMORY:
            return count
    raise InputError(f"--memory takes a size from 1MB to 10TB, such as 500MB, or a number of MB, not {size!r:.40}")


@dataclass(frozen=True)
class Budgets:
    """What a bot may use in one seating.

    Attributes:
        timeout: The seconds for each reply.
        startup_timeout: The seconds to load and start. By default it is `timeout`.
        time_per_hand: The mean seconds for a hand. As in the ACPC, a bot may spend this times the seating's number of
            hands, and may divide that among the hands as it likes.
        memory: The bytes that all of a bot's processes may keep resident together.
    """

    timeout: float = DEFAULT_TIMEOUT
    startup_timeout: float | None = None
    time_per_hand: float | None = None
    memory: int | None = None

    def __post_init__(self) -> None:
        limits = {
            "timeout": self.timeout,
            "start-up timeout": self.startup_timeout,
            "time per hand": self.time_per_hand,
        }
        for name, seconds in limits.items():
            if seconds is not None and not 0 < seconds <= _MAX_SECONDS:
                raise InputError(f"the {name} must be a number of seconds above zero, not {seconds}")
        if self.memory and not memory_watch.is_supported():
            raise InputError("--memory needs the /proc of Linux; elsewhere, set a limit with --wrap")

    @property
    def startup(self) -> float:
        """The seconds to load and start."""
        return self.startup_timeout or self.timeout

    def bank(self, hands: int) -> float:
        """The seconds for a whole seating of this many hands."""
        return self.time_per_hand * hands if self.time_per_hand else inf

    def describe_limit(self, *, starting: bool = False) -> str:
        """The limit on a reply or on starting, to follow the words of a fault."""
        if starting and self.startup_timeout:
            return f"(the limit is {self.startup:g} s; see --startup-timeout)"
        return f"(the limit is {self.timeout:g} s; see --timeout)"

    def describe_overrun(self, hands: int) -> str:
        """The fault of a bot that has used all of `bank(hands)`."""
        limit = f"{self.time_per_hand:g} s a hand, or {self.bank(hands):g} s for the seating"
        return f"ran out of time (the limit is {limit}; see --time-per-hand)"

    def describe_excess(self) -> str:
        """The fault of a bot that has used more than `memory`."""
        return f"used too much memory (the limit is {format_bytes(self.memory or 0)}; see --memory)"
