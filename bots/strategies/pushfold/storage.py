"""A `pushfold` bot's file: its lookup tables (under the key `books`), its charts, and an optional heads-up endgame."""

from itertools import pairwise
from typing import Any, NamedTuple

from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, NEXT_LOOKUP, BinnedFactor, ChartLookup, Factor, PushStrategy
from pokerdojo.runtime.files.archive import Archive


class Endgame(NamedTuple):
    """The heads-up equilibrium at each of `depths`, in big blinds.

    `push` and `call` are charts. The small blind's `value` and the `exploitability` are in big blinds per hand.
    """

    depths: list[float]
    push: list[bytes]
    call: list[bytes]
    value: list[float]
    exploitability: list[float]

    def added_to(self, strategy: PushStrategy) -> PushStrategy:
        """Heads-up, the charts of the nearest depth take over. A limp is answered by the chart for pushing."""
        depth = BinnedFactor(Factor.DEPTH, tuple((low + high) / 2 for low, high in pairwise(self.depths)))
        axes = BinnedFactor(Factor.PLAYERS, (2,)), BinnedFactor(Factor.RAISES, (0,)), depth
        charts = [*self.push, *self.call]
        return strategy.overridden_by(ChartLookup(axes, [*range(len(charts)), *[NEXT_LOOKUP] * len(charts)]), charts)


def stored(strategy: PushStrategy, endgame: Endgame | None) -> dict[str, Any]:
    import numpy as np

    def table(charts: Any) -> Any:
        return np.frombuffer(b"".join(charts), np.uint8).reshape(-1, len(HAND_CLASSES))

    lookups = [[[axis.factor.name.lower(), axis.cuts] for axis in lookup.axes] for lookup in strategy.lookups]
    cells = {f"cells_{number}": np.array(lookup.cells, np.int16) for number, lookup in enumerate(strategy.lookups)}
    contents = {"books": lookups, "charts": table(strategy.charts), **cells}
    if endgame:
        contents |= {"push": table(endgame.push), "call": table(endgame.call)}
        contents |= {name: np.array(getattr(endgame, name), float) for name in ("depths", "value", "exploitability")}
    return contents


def read_strategy(data: Archive) -> PushStrategy:
    """The stored strategy, without its endgame."""
    import numpy as np

    described, charts = data.value("books", list), _charts(data, "charts", None)
    cells = [data.array(f"cells_{number}", np.int16, [None]).tolist() for number in range(len(described))]
    try:
        axes = [
            tuple(BinnedFactor(Factor[name.upper()], tuple(map(float, cuts))) for name, cuts in lookup)
            for lookup in described
        ]
        return PushStrategy(tuple(map(ChartLookup, axes, cells)), tuple(charts))
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        raise data.damaged(f"its lookup tables are invalid ({error})") from None


def read_endgame(data: Archive) -> Endgame | None:
    import numpy as np

    if "depths" not in data:
        return None
    depths = data.array("depths", np.float64, [None]).tolist()
    if not depths or not all(low < high for low, high in pairwise([0, *depths])):
        raise data.damaged("the depths of its end game do not rise")
    value, exploitability = (
        data.array(name, np.float64, [len(depths)]).tolist() for name in ("value", "exploitability")
    )
    return Endgame(
        depths, _charts(data, "push", len(depths)), _charts(data, "call", len(depths)), value, exploitability
    )


def _charts(data: Archive, name: str, count: int | None) -> list[bytes]:
    import numpy as np

    table = data.array(name, np.uint8, [count, len(HAND_CLASSES)])
    if table.max(initial=0) > ALWAYS:
        raise data.damaged(f"{name!r} has a frequency above {ALWAYS}")
    return [row.tobytes() for row in table]
