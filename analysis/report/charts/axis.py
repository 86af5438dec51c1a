"""An axis: the range that holds some values, and round numbers to mark on it."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, isfinite, log10
from typing import NamedTuple

_MAX_STEPS = 5


class Tick(NamedTuple):
    percent: float
    label: str


class Reference(NamedTuple):
    """A labelled line across a chart at one value, such as a paper's figure."""

    label: str
    value: float


class Axis:
    """An axis whose range covers `values`, ignoring those that it cannot show, such as infinity.

    With `padded`, the range is widened to end on round numbers.
    """

    def __init__(self, values: Iterable[float], *, logarithmic: bool = False, padded: bool = True) -> None:
        self._logarithmic = logarithmic
        shown = [self._scaled(value) for value in values if self.shows(value)]
        low, high = min(shown, default=0.0), max(shown, default=0.0)
        if high - low <= 1e-9 * abs(high):
            margin = max(1, abs(high) / 10)
            low, high = low - margin, high + margin
        self._step = _round_step((high - low) / _MAX_STEPS)
        if logarithmic:
            self._step = ceil(self._step)
        if padded or (logarithmic and high - low < 2):
            low, high = floor(low / self._step) * self._step, ceil(high / self._step) * self._step
        self._low, self._high = low, high

    def shows(self, value: float) -> bool:
        return isfinite(value) and (value > 0 or not self._logarithmic)

    def percent(self, value: float) -> float:
        """How far along the axis `value` lies. One beyond its range is put at the nearer end."""
        along = (self._scaled(value) - self._low) / (self._high - self._low)
        return round(100 * min(1.0, max(0.0, along)), 2)

    @property
    def ticks(self) -> list[Tick]:
        steps = range(ceil(self._low / self._step - 1e-9), floor(self._high / self._step + 1e-9) + 1)
        values = [10.0 ** (step * self._step) if self._logarithmic else step * self._step for step in steps]
        return [Tick(self.percent(value), _label(value)) for value in values]

    def _scaled(self, value: float) -> float:
        return log10(max(value, 1e-300)) if self._logarithmic else float(value)


def extents(values: Sequence[float], half_widths: Sequence[float]) -> Iterable[float]:
    """Each value and both ends of its interval, which an axis must cover."""
    for value, half in zip(values, half_widths, strict=True):
        yield from (value - half, value, value + half)


def _round_step(least: float) -> float:
    power = 10.0 ** floor(log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def _label(value: float) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:.6g}{suffix}"
    return f"{value:z.6g}"
