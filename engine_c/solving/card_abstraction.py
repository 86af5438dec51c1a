"""The card abstraction, which maps cards to information sets. `src/solving/card_abstraction/abstraction.h` has it."""

from collections.abc import Sequence
from itertools import combinations
from math import comb, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.cards import DECK, Cards, to_cards
from pokerdojo.engine_c.cards.suit_isomorphism import isomorphism_classes
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

BOARD_FEATURES: int = lib.PD_BOARD_FEATURES
HAND_FEATURES: int = lib.PD_HAND_FEATURES
MOST_CENTROIDS: int = lib.PD_MAX_CENTROIDS


class Clusters(NamedTuple):
    """The centroids of one round, as [centroid, feature]. In the last round only the number of buckets counts."""

    textures: NDArray[np.float32]
    buckets: NDArray[np.float32]


def cards_of(game: Game) -> list[int]:
    """Return the game's deck, in the order of the bits of a `pd_cardset`."""
    deck = lib.pd_deck(game.ranks, game.suits)
    return sorted((card for card in DECK if cardset([card]) & deck), key=lambda card: cardset([card]))


def subsets(cards: Sequence[int], size: int) -> list[tuple[int, ...]]:
    """Return the subsets of one size in colexicographic order. C numbers those of `cards_of` in that order."""
    return list(combinations(cards[::-1], size))[::-1]


def deals_in(game: Game) -> list[int]:
    """Return the number of ways to deal each round's board cards, given the board before."""
    deck = game.ranks * game.suits
    return [comb(deck - sum(game.board_cards[:round]), size) for round, size in enumerate(game.board_cards)]


def board_sequences(game: Game) -> list[int]:
    """Return, for each round, the number of ways to deal the boards of all rounds up to it."""
    return [prod(deals_in(game)[: round + 1]) for round in range(game.rounds)]


def why_not_clustered(game: Game) -> str | None:
    """Return the reason why a game's cards cannot be clustered, or None if they can."""
    if game.rounds == 1 or game.board_cards[0]:
        return "a card abstraction needs a first round with no board, and a round after it"
    unseen = game.ranks * game.suits - game.board_cards[1]
    if max(comb(unseen, size) for size in range(sum(game.board_cards[2:]) + 1)) > lib.PD_MAX_DEALS:
        return f"a card abstraction needs at most {lib.PD_MAX_DEALS:,} ways to finish the board after the second round"
    return None


class CardAbstraction:
    """Which cards a strategy tells apart.

    Args:
        game: Any game.
        clusters: The centroids of each round after the first. The first round then merges suit-isomorphic holdings.
            With none, the abstraction is exact: it tells all cards apart.

    Attributes:
        holdings: Every set of hole cards.
        holding_sets: The same, each as a `pd_cardset`.
        starting_hand: For each holding, its number among those that the first round tells apart.
        infosets: For each round, the number of information sets at one decision node.

    Raises:
        InputError: If the clusters do not fit the game.
    """

    def __init__(self, game: Game, clusters: Sequence[Clusters] = ()) -> None:
        _check_clusters(game, clusters)
        self.game, self.clusters = game, tuple(clusters)
        self.holdings = subsets(cards_of(game), game.hole_cards)
        self.holding_sets = np.array([cardset(holding) for holding in self.holdings], np.uint64)
        self.starting_hand = np.arange(len(self.holdings), dtype=np.uint16)
        for number, members in enumerate(isomorphism_classes(self.holdings) if clusters else ()):
            self.starting_hand[members] = number
        hands = int(self.starting_hand.max()) + 1
        self.infosets = [hands * boards for boards in board_sequences(game)]
        self.infosets[1 : 1 + len(clusters)] = [len(textures) * len(buckets) for textures, buckets in clusters]

        self._centroids = [[np.ascontiguousarray(rows.T, np.float32) for rows in both] for both in clusters]
        self._struct = ffi.new("pd_card_abstraction *", (game._struct[0], hands))
        self._struct.starting_hand = ffi.from_buffer("uint16_t[]", self.starting_hand)
        for round, centroids in enumerate(self._centroids, 1):
            counts = [columns.shape[1] for columns in centroids]
            self._struct.clusters[round] = (*counts, *(ffi.from_buffer("float[]", columns) for columns in centroids))

    def infosets_on(self, round: int, board: Cards) -> NDArray[np.int64]:
        """Find every holding's information set on a board.

        Args:
            round: From 0.
            board: That round's whole board, in the order dealt.

        Returns:
            The information set of each of `holdings`, or -1 for one that shares a card with the board.
        """
        infosets = np.empty(len(self.holdings), np.int64)
        sets, shown = ffi.from_buffer("pd_cardset[]", self.holding_sets), checked_board(self.game, round, board)
        lib.pd_infosets(self._struct, round, sets, len(infosets), shown, ffi.from_buffer("int64_t[]", infosets))
        return infosets


def _check_clusters(game: Game, clusters: Sequence[Clusters]) -> None:
    if clusters and (reason := why_not_clustered(game)):
        raise InputError(reason)
    if len(clusters) not in (0, game.rounds - 1):
        raise InputError(f"{game.name} needs clusters for {game.rounds - 1} rounds, not {len(clusters)}")
    for both in clusters:
        for centroids, features in zip(both, (BOARD_FEATURES, HAND_FEATURES), strict=True):
            if centroids.shape[1:] != (features,) or not 0 < len(centroids) <= MOST_CENTROIDS:
                raise InputError(f"a round has 1 to {MOST_CENTROIDS:,} textures, and as many buckets")


def checked_board(game: Game, round: int, board: Cards) -> list[int]:
    """Return a board's card codes, or raise `InputError` if that round of the game cannot show it."""
    cards = to_cards(board)
    if not 0 <= round < game.rounds or len(cards) != sum(game.board_cards[: round + 1]):
        raise InputError(f"{game.name} has no round {round} with {len(cards)} board cards")
    if len(set(cards)) < len(cards):
        raise InputError(f"a card appears twice in {''.join(map(str, cards))}")
    if cardset(cards) & ~lib.pd_deck(game.ranks, game.suits):
        raise InputError(f"the deck of {game.name} lacks some of {''.join(map(str, cards))}")
    return list(cards)


def board_features(game: Game, round: int, boards: NDArray[np.uint8]) -> NDArray[np.float32]:
    """Return the features that choose a texture, as [board, feature], for a round's `boards` as [board, card]."""
    features = np.empty((len(boards), BOARD_FEATURES), np.float32)
    for board, row in zip(boards.tolist(), features, strict=True):
        lib.pd_board_features(game._struct, round, checked_board(game, round, board), ffi.from_buffer("float[]", row))
    return features


def bucket_features(game: Game, round: int, deals: NDArray[np.uint8]) -> NDArray[np.float32]:
    """Return the features that choose a bucket, as [deal, feature]. A row of `deals` is hole cards, then the board."""
    if reason := why_not_clustered(game):
        raise InputError(reason)
    features = np.empty((len(deals), HAND_FEATURES), np.float32)
    for deal, row in zip(map(to_cards, deals.tolist()), features, strict=True):
        hole, board = cardset(deal[: game.hole_cards]), cardset(checked_board(game, round, deal[game.hole_cards :]))
        lib.pd_bucket_features(game._struct, round, hole, board, ffi.from_buffer("float[]", row))
    return features
