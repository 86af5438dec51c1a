"""The form in which a chart gives its figures for a CSV file."""

from math import isfinite

CsvRow = dict[str, str | float | None]
_DIGITS = 9  # more would show the rounding error of long sums


def csv_number(value: float | None) -> float | None:
    """`value` as a plain number, or None, which is an empty cell, if it is missing or not finite."""
    if value is None or not isfinite(value):
        return None
    rounded = float(f"{value:.{_DIGITS}g}")
    return int(value) if float(value).is_integer() else rounded
