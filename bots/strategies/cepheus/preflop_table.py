"""A pre-flop strategy for heads-up limit hold'em as a table, and the two forms in which Cepheus's is published."""

import csv
import io
import json
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.blocks import ACTIONS, HandChart
from pokerdojo.bots.bot import Bot
from pokerdojo.bots.probing import preflop_chart
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, hand_class
from pokerdojo.engine_c.play.probabilities import Probabilities
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import read_text

BETTINGS = ("", "c", "r", "cr", "rr", "crr", "rrr", "crrr")
"""Every decision before the flop, under a cap of four bets."""
PUBLISHED_AT = "poker.srv.ualberta.ca/preflop"

_COLUMNS = ("betting", "hand", *ACTIONS)
_SUM_TOLERANCE = 0.0016  # the rounding error of three probabilities that are each given to three decimals
_CLASS_BY_NAME = {name.lower(): number for number, name in enumerate(HAND_CLASSES)}
_PUBLISHED_NAME = re.compile(r"(initial|[cr]+)preflop\.js", re.IGNORECASE)


@dataclass(frozen=True)
class PreflopTable:
    """`probabilities[betting][hand]` is the probability of a fold, a call and a raise.

    Hands are in `HAND_CLASSES` order.
    """

    probabilities: Mapping[str, tuple[Probabilities, ...]]

    def reach(self, betting: str) -> list[float]:
        """For each hand, the reach probability of the player to act: the product of its own actions' probabilities."""
        own = [(betting[:at], "fcr".index(betting[at])) for at in range(len(betting) % 2, len(betting), 2)]
        return [
            prod(self.probabilities[before][hand][kind] for before, kind in own) for hand in range(len(HAND_CLASSES))
        ]

    def frequencies(self, betting: str) -> Probabilities:
        """How often each action is taken there, with hands weighted by their combinations and their reach."""
        fold, call, raise_ = HandChart(betting, self.probabilities[betting], reach=self.reach(betting)).frequencies
        return fold, call, raise_


class _TableRow(NamedTuple):
    place: str
    betting: str
    hand: str
    probabilities: list[object]


def installed_table() -> Path:
    """The folder that `pokerdojo fetch cepheus` fills. It may not exist."""
    return Path(os.environ.get("XDG_CONFIG_HOME") or "~/.config").expanduser() / "pokerdojo" / "cepheus"


def default_table() -> Path | None:
    """The table that `POKERDOJO_CEPHEUS` names or the user's configuration folder holds, if there is one."""
    if named := os.environ.get("POKERDOJO_CEPHEUS"):
        return Path(named).expanduser()
    folder = installed_table()
    return next((path for path in (folder, folder.with_suffix(".csv")) if os.access(path, os.F_OK)), None)


def table_of(bot: Bot) -> PreflopTable:
    """A started bot's pre-flop strategy in heads-up limit hold'em. A hand with no reach probability is given a call."""
    rows = {betting: (row or (0, 1, 0) for row in preflop_chart(bot, betting).probabilities) for betting in BETTINGS}
    return PreflopTable({betting: tuple((f, c, r) for f, c, r in each) for betting, each in rows.items()})


def read_preflop_table(path: str | os.PathLike[str]) -> PreflopTable:
    """Read a folder of the University of Alberta's `*Preflop.js` files, or a CSV file."""
    path = Path(path).expanduser()
    if path.suffix.lower() == ".js" and not path.is_dir():
        raise InputError(f"{path} holds only one decision; give the folder that has all the *Preflop.js files")
    found: dict[tuple[str, int], Probabilities] = {}
    for row in _published_rows(path) if path.is_dir() else _csv_rows(path):
        if row.betting not in BETTINGS:
            known = ", ".join(BETTINGS[1:])
            raise InputError(f"{row.place}: the betting must be empty or one of {known}, not {row.betting!r:.40}")
        hand = _hand(row)
        if (row.betting, hand) in found:
            raise InputError(f"{row.place}: {HAND_CLASSES[hand]} {_when(row.betting)} is given twice")
        found[row.betting, hand] = _row_probabilities(row, f"{row.place}: {HAND_CLASSES[hand]} {_when(row.betting)}")
    for betting in BETTINGS:
        if missing := [name for hand, name in enumerate(HAND_CLASSES) if (betting, hand) not in found]:
            more = f" and {len(missing) - 5} more hands" if len(missing) > 5 else ""
            raise InputError(f"{path} has no row for {', '.join(missing[:5])}{more} {_when(betting)}")
    hands = range(len(HAND_CLASSES))
    return PreflopTable({betting: tuple(found[betting, hand] for hand in hands) for betting in BETTINGS})


def _when(betting: str) -> str:
    return f"after the betting {betting!r}" if betting else "at the first action"


def _hand(row: _TableRow) -> int:
    """A class such as `AKs`, with its ranks in either order, or two cards such as `KcAc`."""
    name = row.hand.lower()
    for spelling in (name, name[1::-1] + name[2:]):
        if spelling in _CLASS_BY_NAME:
            return _CLASS_BY_NAME[spelling]
    try:
        return hand_class(name)
    except InputError:
        raise InputError(f"{row.place}: {row.hand!r:.40} is not a hand such as AA, AKs, AKo or AcKd") from None


def _row_probabilities(row: _TableRow, subject: str) -> Probabilities:
    probabilities = []
    for action, given in zip(ACTIONS, row.probabilities, strict=True):
        text = str(given).strip().replace(",", ".") or "0"
        try:
            probabilities.append(float(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
        except ValueError:
            raise InputError(f"{subject} has {given!r:.40} for {action}, which is not a number") from None
        if not 0 <= probabilities[-1] <= 1:
            raise InputError(f"{subject} has {text:.40} for {action}, which is not a probability from 0 to 1")
    total = sum(probabilities)
    if abs(total - 1) > _SUM_TOLERANCE:
        raise InputError(f"{subject} has probabilities that sum to {total:.6g}, not to 1")
    return probabilities[0] / total, probabilities[1] / total, probabilities[2] / total


def _published_rows(folder: Path) -> Iterator[_TableRow]:
    try:
        names = {path: _PUBLISHED_NAME.fullmatch(path.name) for path in sorted(folder.iterdir())}
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from error
    files = {name[1].lower().removeprefix("initial"): path for path, name in names.items() if name}
    if missing := [f"{betting or 'initial'}Preflop.js" for betting in BETTINGS if betting not in files]:
        raise InputError(f"the folder {folder} lacks {', '.join(missing)}")
    for betting in BETTINGS:
        for number, entry in enumerate(_entries(files[betting]), 1):
            place = f"{files[betting]}, entry {number}"
            if not isinstance(entry, dict) or not {"cards", *ACTIONS} <= entry.keys():
                raise InputError(f"{place} must have cards, fold, call and raise")
            yield _TableRow(place, betting, str(entry["cards"]), [entry[action] for action in ACTIONS])


def _entries(path: Path) -> list[object]:
    """The file is `var name = ` and then JSON, so nothing in it needs to be run."""
    text = read_text(path)
    try:
        entries = json.JSONDecoder().raw_decode(text, max(text.find("{"), 0))[0]["data"]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno} is damaged or cut short: {error.msg}") from None
    except (KeyError, TypeError, ValueError, RecursionError):
        entries = None
    if not isinstance(entries, list):
        raise InputError(f'{path} is not a published table: it has no list called "data"')
    return entries


def _csv_rows(path: Path) -> Iterator[_TableRow]:
    lines = _csv_lines(path)
    lowered = ([cell.lower() for cell in cells] for _, cells in lines)
    headings = next((cells for cells in lowered if len(set(cells) & set(_COLUMNS)) > 1), [])  # past any title
    if missing := [name for name in _COLUMNS if name not in headings]:
        raise InputError(f"{path} lacks the column {missing[0]!r}: its headings must be {', '.join(_COLUMNS)}")
    for number, cells in lines:
        if any(cells[len(headings) :]):
            raise InputError(f"{path}, line {number} has {len(cells)} cells, but there are {len(headings)} columns")
        betting, hand, *probabilities = ((cells + [""] * len(headings))[headings.index(name)] for name in _COLUMNS)
        yield _TableRow(f"{path}, line {number}", betting.lower(), hand, list(probabilities))


def _csv_lines(path: Path) -> Iterator[tuple[int, list[str]]]:
    """The lines with their numbers, leaving out blank lines, comments and a spreadsheet's `sep=` line."""
    text = re.sub(r'(?im)^"?(#|sep=).*', "", read_text(path))
    headings = "".join(re.findall(r"(?im)^.*\bbetting\b.*", text))
    reader = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=headings.count), skipinitialspace=True)
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num} is not CSV: {error}") from None
