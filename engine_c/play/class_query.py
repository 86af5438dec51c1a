"""Asks a C policy about all holdings through its `pd_classes`, and remembers the classes of the boards that it meets.

Classifying a flop can take tens of milliseconds, and a match deals each flop again under other suits. A policy with
classes treats the suits alike, so the classes of a flop are kept once for each class of suit isomorphism.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.suit_isomorphism import SuitPermutation, permute_suits, suit_permutations
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.action_tables import ActionTable, decide_action_rows, legal_kind_rows
from pokerdojo.engine_c.play.holdings import holdings_of
from pokerdojo.engine_c.play.policy import Policy, callback_error

_FLOP_ROUND = 1
_FLOPS_KEPT = 2_048
"""Hold'em has 1,755 flops that differ in more than their suits. They take 19 MB."""

Keys = NDArray[np.uint64]
Indices = NDArray[np.intp]


class ClassQuery:
    """A policy that `has_classes`, in a game with two hole cards."""

    def __init__(self, policy: Policy) -> None:
        if not policy.has_classes or policy.game.hole_cards != 2:
            raise ValueError("only a policy with classes, in a game of two hole cards, can be asked by class")
        self._policy, self._game = policy, policy.game
        self._holdings = holdings_of(policy.game)
        self._permuted = {each: self._permuted_holdings(each) for each in suit_permutations(deck_of(policy.game))}
        self._flop_keys = lru_cache(_FLOPS_KEPT)(self._classify)
        self._keys = lru_cache(1)(self._find_keys)  # a round's decisions come one after another

    def table(self, state: Hand, board: tuple[int, ...], holdings: Indices) -> ActionTable:
        """The policy's probability of each action that it takes.

        Args:
            state: The betting.
            board: As many cards as that round shows.
            holdings: Indices into `holdings_of`, for the holdings to ask about. None may share a card with the board.

        Returns:
            A row for each of those holdings.

        Raises:
            TooManySizesError: The policy raises to too many sizes to list.
        """
        self._policy.check_game(state._game)
        keys, first, inverse = np.unique(self._keys(state.round, board)[holdings], True, True)
        if self._game.no_limit:  # the classes give only kinds of action, so one holding of each is asked for sizes
            rows = np.hstack([self._holdings[holdings[first]], np.tile(np.array(board, np.uint8), (len(keys), 1))])
            actions, probabilities = decide_action_rows(self._policy, state, rows, None)
        else:
            policy, weights = self._policy._struct, np.zeros((lib.PD_KINDS, len(keys)), np.float32)
            given, into = ffi.from_buffer("uint64_t[]", keys), ffi.from_buffer("float[]", weights)
            if not policy.classes.decide(policy.self, state._betting, given, len(keys), into):
                raise callback_error()
            actions, probabilities = ActionTable.of_kinds(state, legal_kind_rows(state, weights.T))
        return ActionTable(actions, probabilities[inverse])

    def _find_keys(self, round: int, board: tuple[int, ...]) -> Keys:
        if len(board) != sum(self._game.board_cards[: round + 1]):
            raise ValueError(f"round {round} has no board of {len(board)} cards")
        if round > _FLOP_ROUND or self._game.board_cards[0]:
            return self._classify(round, board)
        canonical, permutation = min((sorted(permute_suits(board, each)), each) for each in self._permuted)
        return self._flop_keys(round, tuple(canonical))[self._permuted[permutation]]

    def _classify(self, round: int, board: tuple[int, ...]) -> Keys:
        """The key of each of `holdings_of`, with 0 for those that share a card with the board."""
        policy, ranking = self._policy._struct, ffi.new("pd_ranking *")
        lib.pd_rank_range(ranking, self._game._struct, round, [*board, 0])
        ranked, keys = np.empty(ranking.range.count, np.uint64), np.zeros(len(self._holdings), np.uint64)
        policy.classes.classify(policy.self, ffi.addressof(ranking.range), ffi.from_buffer("uint64_t[]", ranked))
        keys[np.frombuffer(ffi.buffer(ranking.number), np.uint16, len(ranked))] = ranked
        return keys

    def _permuted_holdings(self, permutation: SuitPermutation) -> Indices:
        """The index that each holding has once its suits are permuted."""
        cards = np.array(permute_suits(range(lib.PD_DECK), permutation))[self._holdings]
        digits = np.array([lib.PD_DECK, 1])
        return np.asarray(np.searchsorted(self._holdings @ digits, np.sort(cards, axis=1)[:, ::-1] @ digits))
