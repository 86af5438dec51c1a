"""What every environment keeps between calls: its tables and its opponents."""

from contextlib import AbstractContextManager, nullcontext

from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.engine_c.rl.tables import LearnerTables
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.training.rl.opponents import Opponents, OpponentsLike

RENDER_MODES = ["ansi", "human"]


class EnvironmentState:
    """Gives `reset` one meaning in all the environments. `seed` serves the first reset, if that is given none."""

    def __init__(
        self, encoder: ObservationEncoder, count: int, opponents: OpponentsLike | None, seed: int | None
    ) -> None:
        self._encoder, self._count = encoder, count
        self._opponents = None if opponents is None else Opponents(opponents, encoder.game, count)
        self._first_seed: int | None = choose_seed(seed)
        self._tables: LearnerTables | None = None

    @property
    def tables(self) -> LearnerTables:
        """The tables, if they can be played on."""
        if self._tables is None:
            raise InputError("call reset() first")
        if self._tables.is_broken:
            raise InputError("an opponent failed in the middle of a hand; call reset()")
        return self._tables

    def restart(self, seed: int | None) -> LearnerTables:
        """Return tables that are ready for a deal. A seed starts a new match, and None goes on with this one."""
        if seed is None and self._tables and not self._tables.is_broken:
            self._tables.abandon_hands()
            return self._tables
        seed = choose_seed(self._first_seed if seed is None else seed)
        self._first_seed = self._tables = None
        seated = self._opponents.start(seed) if self._opponents else ()
        self._tables = LearnerTables(self._encoder, self._count, seed, seated)
        return self._tables

    def reporting_faults(self) -> AbstractContextManager[None]:
        """The context for any call in which an opponent may act."""
        return self._opponents.reporting_faults() if self._opponents else nullcontext()

    def render(self, mode: str | None) -> str | None:
        """The first table's hand as the dealer knows it. In the mode `human` it is printed, and not returned."""
        if mode is None:
            return None
        hand = self.tables.hand()
        text = f"hand {hand.number}: {hand.cards}, betting {hand.betting!r}, pot {hand.pot}"
        if mode == "ansi":
            return text
        print(text)
        return None

    def close(self) -> None:
        self._tables = None
        if self._opponents:
            self._opponents.close()


def checked_render_mode(mode: str | None) -> str | None:
    if mode is not None and mode not in RENDER_MODES:
        raise InputError(f"render_mode must be {' or '.join(map(repr, RENDER_MODES))}, not {mode!r}")
    return mode
