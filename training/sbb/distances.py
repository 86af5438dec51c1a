"""The two distances between teams from which novelty is computed (Bonson et al. 2016).

Equation 1, genotypic: the Jaccard distance between the sets of programs that won a bid.

Equation 2, behavioural: the normalised compression distance between two traces of play x and y,

    NCD(x, y) = (C(xy) - min(C(x), C(y))) / max(C(x), C(y)), where C is the compressed length.

Both give a matrix of shape (teams, teams), with values from 0 to 1.
"""

import bz2
from collections.abc import Sequence
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.play.cached_deals import CachedDeals, Lines, decisions_in
from pokerdojo.engine_c.strategies.sbb import Program, Team, compare_lines
from pokerdojo.runtime.workers.pool import Workers

Compressor = Literal["delta", "bz2"]
Matrix = NDArray[np.float64]

_NCD_SCALE = 1.2  # the author's allowance for a real compressor, whose NCD can exceed 1
_LABEL_BITS, _DECISION_BITS = 12, 4


def program_distances(teams: Sequence[Team], active: Sequence[int]) -> Matrix:
    """Equation 1: the Jaccard distance between the sets of programs that have won a bid."""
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


def compression_distances(lines: Lines, deals: CachedDeals, compressor: Compressor, workers: Workers) -> Matrix:
    """Equation 2, for teams that played the same deals. Teams with identical traces are at distance 0."""
    decisions, whole = compare_lines(lines)
    hands = lines.shape[1]
    if compressor == "delta":
        single, joint = _delta_lengths(decisions, whole, hands)
    else:
        single, joint = _bz2_lengths(traces(lines, deals), workers)
    distances = (joint - np.minimum.outer(single, single)) / np.maximum.outer(single, single)
    return np.where(whole == hands, 0.0, np.clip(distances / _NCD_SCALE, 0, 1))


def _delta_lengths(decisions: NDArray[np.int64], whole: NDArray[np.int64], hands: int) -> tuple[Matrix, Matrix]:
    """C(x) and C(xy) in bits under a delta code designed here, computed without encoding anything.

    A single trace costs a label and the decisions for each hand. A second trace of the same deals adds only the hands
    in which it differs: a label for the point where the two diverge, and its decisions from there on.
    """
    own = decisions.diagonal().astype(np.float64)
    single = _LABEL_BITS * hands + _DECISION_BITS * own
    joint = single[:, None] + _DECISION_BITS * (own - decisions) + _LABEL_BITS * (hands - whole)
    return single, joint


def traces(lines: Lines, deals: CachedDeals) -> list[bytes]:
    """Each team's trace as text.

    It has each hand's number and seat, and then for each decision the terciles of strength and potential, and the
    action.
    """
    rounds, kinds = decisions_in(lines)
    thirds = np.minimum(deals.card_values * 3, 2).astype(np.uint8)[np.arange(len(deals))[:, None], rounds] + ord("0")
    steps = np.concatenate([thirds, np.frombuffer(b"fcr", np.uint8)[kinds][..., None]], axis=-1)
    steps[kinds < 0] = 0
    names = np.array([f"{hand}{'AB'[seat]}" for hand, seat in enumerate(deals.layouts[:, -1].tolist())], np.bytes_)
    labels = names.view(np.uint8).reshape(len(deals), -1)
    return [np.hstack([labels, team.reshape(len(deals), -1)]).tobytes().replace(b"\0", b"") for team in steps]


def _bz2_lengths(texts: list[bytes], workers: Workers) -> tuple[Matrix, Matrix]:
    joint = np.zeros((len(texts), len(texts)))
    for row, lengths in enumerate(workers.map(partial(_with_each_earlier, texts), range(len(texts)))):
        joint[row, :row] = joint[:row, row] = lengths
    return np.array([len(bz2.compress(text)) for text in texts], np.float64), joint


def _with_each_earlier(texts: list[bytes], row: int) -> list[int]:
    return [len(bz2.compress(earlier + texts[row])) for earlier in texts[:row]]
