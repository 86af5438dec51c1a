"""How unlike each two teams are: in the programs that they use, and in how they play."""

import bz2
from collections.abc import Sequence
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.play.cached_deals import Lines, ReadDeals, decisions_in
from pokerdojo.engine_c.strategies.sbb import Program, Team, compare_lines
from pokerdojo.runtime.workers.pool import Workers

Compressor = Literal["delta", "bz2"]
Matrix = NDArray[np.float64]

_NCD_SCALE = 1.2  # the author's allowance for a real compressor, whose NCD can exceed 1
_LABEL_BITS, _DECISION_BITS = 12, 4


def program_distances(teams: Sequence[Team], active: Sequence[int]) -> Matrix:
    """Equation 1: the Jaccard distance between the sets of programs that have won a bidding."""
    columns: dict[Program, int] = {}
    used = [
        [columns.setdefault(program, len(columns)) for place, program in enumerate(team) if bits >> place & 1]
        for team, bits in zip(teams, active, strict=True)
    ]
    members = np.zeros((len(teams), len(columns)), np.float32)
    for row, places in zip(members, used, strict=True):
        row[places] = 1
    shared = (members @ members.T).astype(np.float64)
    either = shared.diagonal()[:, None] + shared.diagonal() - shared
    distances: Matrix = 1 - np.divide(shared, either, out=np.ones_like(shared), where=either > 0)
    return distances


def compression_distances(lines: Lines, deals: ReadDeals, compressor: Compressor, workers: Workers) -> Matrix:
    """Equation 2, for teams that played the same deals. Teams that played them alike are at no distance."""
    decisions, whole = compare_lines(lines)
    hands = lines.shape[1]
    if compressor == "delta":
        alone, together = _delta_lengths(decisions, whole, hands)
    else:
        alone, together = _bz2_lengths(traces(lines, deals), workers)
    distances = (together - np.minimum.outer(alone, alone)) / np.maximum.outer(alone, alone)
    return np.where(whole == hands, 0.0, np.clip(distances / _NCD_SCALE, 0, 1))


def _delta_lengths(decisions: NDArray[np.int64], whole: NDArray[np.int64], hands: int) -> tuple[Matrix, Matrix]:
    """The bits of a code designed here for traces of the same deals, found without writing it out.

    One trace is each hand's label and decisions. A second trace adds only the hands in which it differs: for each,
    a label for the place where the two part, and its decisions from there on.
    """
    own = decisions.diagonal().astype(np.float64)
    alone = _LABEL_BITS * hands + _DECISION_BITS * own
    together = alone[:, None] + _DECISION_BITS * (own - decisions) + _LABEL_BITS * (hands - whole)
    return alone, together


def traces(lines: Lines, deals: ReadDeals) -> list[bytes]:
    """For each hand, its number and the seat; then for each decision, the thirds of strength and potential it is in,
    and the action."""
    rounds, kinds = decisions_in(lines)
    thirds = np.minimum(deals.readings * 3, 2).astype(np.uint8)[np.arange(len(deals))[:, None], rounds] + ord("0")
    steps = np.concatenate([thirds, np.frombuffer(b"fcr", np.uint8)[kinds][..., None]], axis=-1)
    steps[kinds < 0] = 0
    names = np.array([f"{hand}{'AB'[seat]}" for hand, seat in enumerate(deals.layouts[:, -1].tolist())], np.bytes_)
    labels = names.view(np.uint8).reshape(len(deals), -1)
    return [np.hstack([labels, team.reshape(len(deals), -1)]).tobytes().replace(b"\0", b"") for team in steps]


def _bz2_lengths(texts: list[bytes], workers: Workers) -> tuple[Matrix, Matrix]:
    together = np.zeros((len(texts), len(texts)))
    for row, lengths in enumerate(workers.map(partial(_with_each_earlier, texts), range(len(texts)))):
        together[row, :row] = together[:row, row] = lengths
    return np.array([len(bz2.compress(text)) for text in texts], np.float64), together


def _with_each_earlier(texts: list[bytes], row: int) -> list[int]:
    return [len(bz2.compress(earlier + texts[row])) for earlier in texts[:row]]
