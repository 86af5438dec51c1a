"""The tables behind every environment for reinforcement learning. `src/rl/tables.h` has their rules."""

from collections.abc import Sequence
from operator import index
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.actions import IllegalActionError
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.engine_c.rl.encoder import Masks, ObservationEncoder, Observations
from pokerdojo.runtime.errors import InputError

Opponent = tuple[Policy, int]
"""A policy, and the key of its random draws."""

_FLOATS, _BOOLS = ffi.typeof("float[]"), ffi.typeof("bool[]")
_TIMESTEP_TYPES = tuple(ffi.typeof(f"{kind}[]") for kind in ("float", "bool", "double", "bool", "int64_t", "int64_t"))


class Timestep(NamedTuple):
    """The decision that each table waits for, and the results of the hands that just ended. A row is a table."""

    observations: Observations
    """What the seat to act knows. Where a hand just ended, this is the first decision of the next hand."""
    masks: Masks
    """The legal actions of the seat to act."""
    rewards: NDArray[np.float64]
    """The big blinds that each seat won in the hand that just ended, or zeros. A column is a seat."""
    dones: NDArray[np.bool_]
    """Whether a hand just ended."""
    seats: NDArray[np.int64]
    """The seat to act."""
    hands: NDArray[np.int64]
    """The number of the hand that the observation belongs to. A match with the same seed deals it the same cards."""


class LearnerTables:
    """Tables that share the deals of one seed. A table has no hand until it is dealt one.

    Args:
        encoder: The game, the actions and the observations.
        count: The number of tables.
        seed: Decides the cards, as in a match.
        opponents: For each table, the opponents in seats 1 and up. Without any, the learner decides for every seat.
    """

    def __init__(
        self, encoder: ObservationEncoder, count: int, seed: int, opponents: Sequence[Sequence[Opponent]] = ()
    ) -> None:
        self.encoder, self.count, self._opponents = encoder, count, opponents
        self._tables = ffi.new("pd_rl_table[]", count)
        self._first_game = self._tables[0].betting.game  # it has no players until the first deal
        self._struct = ffi.new("pd_rl_tables *", {"encoder": encoder._struct, "count": count, "tables": self._tables})
        self._rewards = ffi.new("double[]", encoder.game.players)
        self.is_broken = False
        """Whether an opponent failed, which leaves its table in the middle of a hand."""
        lib.pd_seed_shuffler(ffi.addressof(self._struct.shuffler), seed % 2**32)
        if opponents:
            if [len(table) for table in opponents] != [encoder.game.players - 1] * count:
                raise InputError(f"each table of {encoder.game.name} needs {encoder.game.players - 1} opponents")
            seated = [opponent for table in opponents for opponent in table]
            for policy, _ in seated:
                policy.check_game(encoder.game)
            self._seats = ffi.new("pd_seat[]", [(policy._struct[0], key) for policy, key in seated])
            self._struct.opponents = self._seats

    def step_all(self, actions: ArrayLike | None) -> Timestep:
        """Take an action at every table, and deal again where a hand ends. With None, deal at every table.

        Raises:
            IllegalActionError: An action is illegal. No table has then changed.
        """
        chosen = ffi.NULL if actions is None else self._checked_actions(actions)
        count, encoder = self.count, self.encoder
        step = Timestep(
            np.empty((count, encoder.size), np.float32),
            np.empty((count, len(encoder.action_names)), np.bool_),
            np.empty((count, encoder.game.players)),
            np.empty(count, np.bool_),
            np.empty(count, np.int64),
            np.empty(count, np.int64),
        )
        into = ffi.new("pd_timestep *", list(map(ffi.from_buffer, _TIMESTEP_TYPES, step)))
        if not lib.pd_rl_step(self._struct, chosen, into):
            raise self._opponent_error()
        return step

    def _checked_actions(self, actions: ArrayLike) -> Any:
        given = np.asarray(actions)
        if given.shape != (self.count,) or given.dtype.kind not in "iu":
            found = f"an array of {given.dtype} with the shape {given.shape}"
            raise InputError(f"give one integer action for each of the {self.count:,} tables, not {found}")
        chosen = ffi.from_buffer("int64_t[]", np.ascontiguousarray(given, np.int64))
        if (table := lib.pd_rl_find_illegal(self._struct, chosen)) < self.count:
            raise self._refusal(table, int(given[table]))
        return chosen

    def abandon_hands(self) -> None:
        """Check or fold every hand to its end, so that opponents see whole hands, as they do in a match."""
        for number, table in enumerate(self._tables if self._opponents else ()):
            while table.legal:
                action = lib.PD_FOLD if table.legal >> lib.PD_FOLD & 1 else lib.PD_CALL
                if not lib.pd_rl_play(self._struct, number, action, self._rewards):
                    raise self._opponent_error()

    def deal(self) -> None:
        """Start the next hand at the first table."""
        if not lib.pd_rl_deal(self._struct, 0):
            raise self._opponent_error()

    def play(self, action: Any) -> list[float] | None:
        """Take an action at the first table. If the hand ends, return each seat's reward.

        Raises:
            IllegalActionError: The action is illegal. The table has then not changed.
        """
        table = self._tables[0]
        try:
            number = index(action)
        except TypeError:
            raise self._refusal(0, action) from None
        if number < 0 or not table.legal >> number & 1:
            raise self._refusal(0, number)
        if not lib.pd_rl_play(self._struct, 0, number, self._rewards):
            raise self._opponent_error()
        return None if table.legal else list(self._rewards)

    def observe(self, seat: int) -> tuple[Observations, NDArray[np.int8]]:
        """What a seat of the first table sees, and its mask in the type that Gymnasium's spaces take."""
        if not 0 <= seat < self._first_game.players:
            raise InputError(f"no hand has been dealt to seat {seat}")
        observation, mask = np.empty(self.encoder.size, np.float32), np.empty(len(self.encoder.action_names), np.int8)
        lib.pd_rl_observe(self._struct, 0, seat, ffi.from_buffer(_FLOATS, observation), ffi.from_buffer(_BOOLS, mask))
        return observation, mask

    @property
    def seat_to_act(self) -> int:
        """The seat for which the learner decides next at the first table."""
        seat: int = self._tables[0].seat
        return seat

    def legal_actions(self, table: int = 0) -> list[int]:
        """The numbers of the actions that the learner may take. A hand that is settled has none."""
        legal = self._tables[table].legal
        return [number for number in range(legal.bit_length()) if legal >> number & 1]

    def hand(self, table: int = 0) -> Hand:
        """A copy of a table's hand, with every player's cards."""
        if not 0 <= table < self.count:
            raise InputError(f"the table must be 0 to {self.count - 1}, not {table}")
        found = self._tables[table]
        hand = Hand(self.encoder.game, number=found.hand)
        hand._betting[0], hand._deal[0] = found.betting, found.deal
        return hand

    def _refusal(self, table: int, action: object) -> IllegalActionError:
        names, where = self.encoder.action_names, f" at table {table}" * (self.count > 1)
        legal = ", ".join(f"{number} ({names[number]})" for number in self.legal_actions(table))
        if not legal:
            return IllegalActionError(f"no action can be taken{where}, since the hand is over; call reset()")
        name = f" ({names[action]})" if isinstance(action, int) and 0 <= action < len(names) else ""
        after = f"after {betting!r}" if (betting := self.hand(table).betting) else "at the start of the hand"
        return IllegalActionError(f"action {action!r:.40}{name} is illegal{where} {after}; the legal ones are {legal}")

    def _opponent_error(self) -> BaseException:
        self.is_broken = True
        return callback_error()

    def __getstate__(self) -> tuple[Any, ...]:
        if self._opponents:
            raise InputError("an environment with opponents cannot be copied or pickled once it has been reset")
        shuffler = ffi.buffer(ffi.addressof(self._struct.shuffler))[:]
        return self.encoder, self.count, self._struct.next_hand, shuffler, ffi.buffer(self._tables)[:]

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        encoder, count, next_hand, shuffler, tables = state
        LearnerTables.__init__(self, encoder, count, seed=0)
        self._struct.next_hand = next_hand
        ffi.buffer(ffi.addressof(self._struct.shuffler))[:] = shuffler
        ffi.buffer(self._tables)[:] = tables
