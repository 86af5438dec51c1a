"""Push-or-fold strategies as data, and the C policy that plays them. `pushfold.h` describes the layout."""

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

ALWAYS: int = lib.PD_ALWAYS
"""A chart's byte for a hand that always moves all in. A hand with 0 never does."""
NEXT_LOOKUP = -1


class Factor(IntEnum):
    """A feature of a decision that a strategy may depend on. `pushfold.h` defines each."""

    RAISES = lib.PD_RAISES
    ENTERED = lib.PD_ENTERED
    LEVEL = lib.PD_LEVEL
    PLAYERS = lib.PD_PLAYERS
    BEHIND = lib.PD_BEHIND
    LATE = lib.PD_LATE
    M = lib.PD_M
    EFFECTIVE_M = lib.PD_EFFECTIVE_M
    DEPTH = lib.PD_DEPTH
    CHIP_LEAD = lib.PD_CHIP_LEAD
    PRICE = lib.PD_PRICE
    KEY_NUMBER = lib.PD_KEY_NUMBER

    def measure(self, view: View) -> float:
        return float(lib.pd_factor_value(view._view, self))


class BinnedFactor(NamedTuple):
    """A factor divided into bins. Each cut is the highest value of its bin, and the last bin is unbounded."""

    factor: Factor
    cuts: tuple[float, ...]

    @property
    def bins(self) -> int:
        return len(self.cuts) + 1


class ChartLookup(NamedTuple):
    """A table with a chart's index, or `NEXT_LOOKUP`, for each combination of bins. The last axis varies fastest."""

    axes: tuple[BinnedFactor, ...]
    cells: Sequence[int]


@dataclass(frozen=True)
class PushStrategy:
    """The first of `lookups` that names a chart decides. A chart has a push frequency for each of `HAND_CLASSES`."""

    lookups: tuple[ChartLookup, ...]
    charts: tuple[bytes, ...]

    def __post_init__(self) -> None:
        if any(len(chart) != lib.PD_HAND_CLASSES or max(chart) > ALWAYS for chart in self.charts):
            raise InputError(f"a chart needs a frequency from 0 to {ALWAYS} for each of {lib.PD_HAND_CLASSES} hands")
        for axes, cells in self.lookups:
            if len(axes) > lib.PD_MAX_AXES or any(len(axis.cuts) > lib.PD_MAX_CUTS for axis in axes):
                raise InputError(f"a lookup table has at most {lib.PD_MAX_AXES} axes, of {lib.PD_MAX_CUTS} cuts")
            if not all(low < high for axis in axes for low, high in pairwise((-math.inf, *axis.cuts))):
                raise InputError("the cuts of an axis must rise")
            if len(cells) != math.prod(axis.bins for axis in axes):
                raise InputError("a lookup table needs a cell for each combination of its bins")
            if min(cells) < NEXT_LOOKUP or max(cells) >= min(len(self.charts), 2**15):
                raise InputError("a lookup table names a chart that is not there")
        if not self.lookups or min(self.lookups[-1].cells) == NEXT_LOOKUP:
            raise InputError("the last lookup table must name a chart in every cell")

    def overridden_by(self, lookup: ChartLookup, charts: Sequence[bytes]) -> "PushStrategy":
        """This strategy, except where `lookup` names one of `charts`."""
        cells = [cell if cell == NEXT_LOOKUP else len(self.charts) + cell for cell in lookup.cells]
        return PushStrategy((ChartLookup(lookup.axes, cells), *self.lookups), (*self.charts, *charts))

    def chart_for(self, view: View) -> bytes:
        chart: bytes = self.charts[lib.pd_chart_for(self._memory[0], view._view)]
        return chart

    def policy(self, game: Game) -> Policy:
        if (game.no_limit, game.hole_cards) != (True, 2):
            raise InputError(f"moving all in needs no-limit and two hole cards, which {game.name} lacks")
        return Policy(game, lib.pd_push_or_fold(self._memory[0]), self._memory)

    @cached_property
    def _memory(self) -> tuple[Any, ...]:
        """The C struct, and then all that it points into."""
        cells = [ffi.from_buffer("int16_t[]", array("h", lookup.cells)) for lookup in self.lookups]
        axes = [[(axis.factor, len(axis.cuts), axis.cuts) for axis in lookup.axes] for lookup in self.lookups]
        lookups = ffi.new("pd_chart_lookup[]", [(len(each), each, its) for each, its in zip(axes, cells, strict=True)])
        charts = ffi.from_buffer("uint8_t[]", b"".join(self.charts))
        return ffi.new("pd_push_strategy *", (lookups, charts)), lookups, cells, charts

    def __getstate__(self) -> dict[str, Any]:
        return {"lookups": self.lookups, "charts": self.charts}
