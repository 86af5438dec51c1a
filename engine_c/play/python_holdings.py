"""Lets Python functions take a policy's place in a best response."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.actions import Action, action_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.action_tables import ActionTable
from pokerdojo.engine_c.play.holdings import AskRange, Codes, Holdings, Numbers, ask_range, range_on, state_of
from pokerdojo.engine_c.play.policy import keep_error
from pokerdojo.runtime.errors import InputError

Keys = NDArray[np.int64]
AskRows = Callable[[Hand, Codes, list[Action]], ActionTable]
"""Gives the probability of each of these actions, for each row of hole cards and board."""
MOST_BUCKETS = 10_000  # in a round; hold'em's river then keeps up to 700 MB of answers
_CLOSE = 1e-5


class PythonHoldings:
    """Asks about every board after every betting. A key is a holding's cards and its board."""

    def __init__(self, game: Game, ask: AskRange, ask_rows: AskRows) -> None:
        self.game, self._ask, self.ask_rows = game, ask, ask_rows
        self._handle = ffi.new_handle(self)
        self._classes = ffi.new("pd_classes *", (ffi.addressof(lib, "pd_classify_by_cards"), lib.pd_python_decide_keys))
        self._struct = ffi.new("pd_policy *", {"self": self._handle, "classes": self._classes})
        self._struct.decide_rows = lib.pd_python_decide_rows

    def decide(self, betting: Any, keys: Keys) -> NDArray[np.floating]:
        size, bits = sum(self.game.board_cards[: betting.round + 1]), lib.PD_BITS_A_CARD
        boards, found = keys >> 2 * bits, []
        holes = (keys[:, None] >> [0, bits]) % (1 << bits)
        for first, end in pairwise([0, *np.flatnonzero(np.diff(boards)) + 1, len(keys)]):
            board = [(int(boards[first]) >> bits * place) % (1 << bits) for place in range(size)]
            hands, probabilities = ask_range(self._ask, self.game, betting, board)
            found.append(probabilities[hands.rows_of(holes[first:end])])
        return np.concatenate(found)


class PythonBuckets(PythonHoldings):
    """Asks about each bucket once after each betting, on a board where it was seen. A key is a bucket's number."""

    def __init__(self, game: Game, ask: AskRange, ask_rows: AskRows, buckets_of: Callable[[Holdings], Keys]) -> None:
        super().__init__(game, ask, ask_rows)
        self._classes.classify = lib.pd_python_classify
        self._buckets_of = buckets_of
        self._numbers: list[dict[int, int]] = [{} for _ in range(game.rounds)]
        self._first_seen: list[list[tuple[Holdings, Keys]]] = [[] for _ in range(game.rounds)]
        self._answers: dict[bytes, NDArray[np.float32]] = {}
        self.error: BaseException | None = None
        """What `classify` raised. C lets only `decide` give up, and that comes next."""

    def classify(self, hands: Holdings) -> Keys:
        numbers, first_seen = self._numbers[hands.round], self._first_seen[hands.round]
        buckets, places = np.unique(self._buckets_of(hands), return_inverse=True)
        keys: Keys = np.array([numbers.setdefault(bucket, len(numbers)) for bucket in buckets.tolist()])[places]
        first_seen += [(hands, keys)] * (len(numbers) - len(first_seen))
        if len(numbers) > MOST_BUCKETS:
            raise InputError(f"range_buckets may make {MOST_BUCKETS:,} buckets a round, and made more")
        return keys

    def decide(self, betting: Any, keys: Keys) -> NDArray[np.floating]:
        if self.error:
            raise self.error
        first_seen, name = self._first_seen[betting.round], notation.write(lib.pd_write_betting, betting)
        answers = self._answers.get(name, np.empty((0, lib.PD_KINDS), np.float32))
        if len(answers) < len(first_seen):
            known, answers = answers, np.full((len(first_seen), lib.PD_KINDS), np.nan, np.float32)
            answers[: len(known)] = known
            for hands, its_keys in dict(first_seen[len(known) :]).items():
                _learn(answers, its_keys, ask_range(self._ask, self.game, betting, hands.board)[1], hands, name)
            self._answers[name] = answers
        return answers[keys]


def _learn(answers: NDArray[np.float32], keys: Keys, probabilities: Numbers, hands: Holdings, betting: bytes) -> None:
    new = np.isnan(answers[keys, 0])
    answers[keys[new]] = probabilities[new]
    if np.abs(answers[keys] - probabilities).max() > _CLOSE:
        where = f"after {betting.decode()} on {' '.join(map(str, hands.board))}"
        raise InputError(f"range_probabilities plays differently within one of the range_buckets, {where}")


def _classify(handle: Any, given: Any, keys: Any) -> None:
    strategy = ffi.from_handle(handle)
    found = np.frombuffer(ffi.buffer(keys, 8 * given.count), np.int64)
    try:
        board = tuple(given.board[0 : sum(strategy.game.board_cards[: given.round + 1])])
        hands = range_on(strategy.game, given.round, board)
        holes = np.frombuffer(ffi.buffer(given.holes, 2 * given.count), np.uint8).reshape(-1, 2)
        found[:] = strategy.classify(hands)[hands.rows_of(holes)]
    except BaseException as error:
        found[:], strategy.error = 0, error


def _decide(handle: Any, betting: Any, keys: Any, count: int, weights: Any) -> bool:
    probabilities = ffi.from_handle(handle).decide(betting, np.frombuffer(ffi.buffer(keys, 8 * count), np.int64))
    np.frombuffer(ffi.buffer(weights, 4 * lib.PD_KINDS * count), np.float32).reshape(-1, count)[:] = probabilities.T
    return True


def _decide_rows(handle: Any, betting: Any, cards: Any, rows: int, actions: Any, columns: int, into: Any) -> bool:
    strategy = ffi.from_handle(handle)
    game = strategy.game
    width = game.hole_cards + sum(game.board_cards[: betting.round + 1])
    given = np.frombuffer(ffi.buffer(cards, rows * width), np.uint8).reshape(rows, width)
    wanted = [action_of(action.kind, action.to if game.no_limit else 0) for action in actions[0:columns]]
    found = strategy.ask_rows(state_of(game, betting), given, wanted).probabilities
    if found.shape != (rows, columns) or (found.size and not -_CLOSE <= found.min() <= found.max() <= 1 + _CLOSE):
        raise InputError(f"a strategy must give {columns} probabilities from 0 to 1 for each of {rows:,} holdings")
    np.frombuffer(ffi.buffer(into, 8 * found.size), np.float64)[:] = found.ravel()
    return True


ffi.def_extern("pd_python_decide_rows", onerror=keep_error)(_decide_rows)
ffi.def_extern("pd_python_classify", onerror=keep_error)(_classify)
ffi.def_extern("pd_python_decide_keys", onerror=keep_error)(_decide)
