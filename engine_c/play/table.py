"""Plays a sequence of ACPC deals in the C table loop."""

from collections.abc import Sequence
from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.runtime.errors import InputError

_LOG_BYTES = 1 << 22


class Played(NamedTuple):
    """Some hands. `values` holds doubles, a row for each hand with a column for each seat."""

    hands: int
    values: bytes
    log: bytes


class TableLoop:
    """Seats that play the deals of one seed, from `first_hand` on. With `names`, it also writes their log lines.

    The deals are the reference dealer's, from the seed's low 32 bits. With `secure_deal` they come from ChaCha20, whose
    key is the whole seed as 32 little-endian bytes.
    """

    def __init__(
        self,
        game: Game,
        policies: Sequence[Policy],
        keys: Sequence[int],
        seed: int,
        *,
        names: Sequence[str] | None = None,
        first_hand: int = 0,
        fixed_seats: bool = False,
        secure_deal: bool = False,
    ) -> None:
        if {len(policies), len(keys), game.players if names is None else len(names)} != {game.players}:
            raise InputError(f"{game.name} needs {game.players} players, not {len(policies)}")
        self._policies = tuple(policies)
        self._error: BaseException | None = None
        self._names = [ffi.new("char[]", name.encode("utf-8", "surrogateescape")) for name in names or ()]
        self._log = ffi.new("char[]", _LOG_BYTES + sum(map(len, self._names))) if names else None
        self._table = table = ffi.new("pd_table *")
        table.game = game._struct[0]
        table.fixed_seats = fixed_seats
        table.hand = first_hand
        table.names = self._names
        for seat, (policy, key) in enumerate(zip(policies, keys, strict=True)):
            policy.check_game(game)
            table.seats[seat] = policy._struct[0], key
        table.secure_deal = secure_deal
        if secure_deal:
            table.deal_key = [(seed >> 32 * word) % 2**32 for word in range(lib.PD_CHACHA_KEY_WORDS)]
        else:
            lib.pd_seed_shuffler(ffi.addressof(table.shuffler), seed % 2**32)
            lib.pd_skip_hands(ffi.addressof(table.shuffler), game._struct, first_hand)

    @property
    def next_hand(self) -> int:
        return int(self._table.hand)

    def play(self, most: int) -> Played:
        """Play at least one hand and at most `most`.

        When a policy raises, the hands finished before it are returned first, and the next call raises.
        """
        table = self._table
        if not 0 < most <= MAX_HANDS - table.hand:
            raise InputError(f"a table plays 1 to {MAX_HANDS} hands, not {table.hand + most}")
        values = ffi.new("double[]", most * table.game.players)
        log = self._log
        play = lib.pd_play_python_hands if all(policy.is_python for policy in self._policies) else lib.pd_play_hands
        hands = play(table, most, values, log or ffi.NULL, len(log) if log else 0)
        if table.abandoned and not self._error:
            self._error = callback_error()
        if self._error and not hands:
            raise self._error
        size = hands * table.game.players * ffi.sizeof("double")
        return Played(hands, ffi.buffer(values, size)[:], ffi.unpack(log, table.log_size) if log else b"")
