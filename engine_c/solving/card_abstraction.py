"""Which cards a strategy tells apart. Those that it does not share a cell."""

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
MOST_CENTRES: int = lib.PD_MAX_CENTRES


class Clusters(NamedTuple):
    """The typical boards and hands of one round, a row for each. In the last round only the hands' number counts."""

    textures: NDArray[np.float32]
    hands: NDArray[np.float32]


def cards_of(game: Game) -> list[int]:
    """The game's deck, in the order of the bits of a set of cards."""
    deck = lib.pd_deck(game.ranks, game.suits)
    return sorted((card for card in DECK if cardset([card]) & deck), key=lambda card: cardset([card]))


def subsets(cards: Sequence[int], size: int) -> list[tuple[int, ...]]:
    """In the order in which C numbers them, given `cards` in that of `cards_of`."""
    return list(combinations(cards[::-1], size))[::-1]


def deals_in(game: Game) -> list[int]:
    """The ways to deal each round's board cards, given those before."""
    deck = game.ranks * game.suits
    return [comb(deck - sum(game.board_cards[:round]), size) for round, size in enumerate(game.board_cards)]


def why_not_clustered(game: Game) -> str | None:
    if game.rounds == 1 or game.board_cards[0]:
        return "an abstraction needs a first round with no board, and a round after it"
    unseen = game.ranks * game.suits - game.board_cards[1]
    if max(comb(unseen, size) for size in range(sum(game.board_cards[2:]) + 1)) > lib.PD_MAX_DEALS:
        return f"an abstraction needs at most {lib.PD_MAX_DEALS:,} ways to finish the board after the second round"
    return None


class Abstraction:
    """Exact, or else given `clusters` for each round but the first, in which hands that differ only in suits merge."""

    def __init__(self, game: Game, clusters: Sequence[Clusters] = ()) -> None:
        _check_clusters(game, clusters)
        self.game, self.clusters = game, tuple(clusters)
        self.holdings = subsets(cards_of(game), game.hole_cards)
        sets = [cardset(holding) for holding in self.holdings]
        self._sets = np.array(sets, np.uint64)
        self.starting_hand = np.argsort(np.argsort(self._sets)).astype(np.uint16)
        for number, members in enumerate(isomorphism_classes(self.holdings) if clusters else ()):
            self.starting_hand[members] = number
        hands = int(self.starting_hand.max()) + 1
        self.cells = [hands * prod(deals_in(game)[: round + 1]) for round in range(game.rounds)]
        self.cells[1 : 1 + len(clusters)] = [len(textures) * len(buckets) for textures, buckets in clusters]

        self._centres = [[np.ascontiguousarray(rows.T, np.float32) for rows in both] for both in clusters]
        self._struct = ffi.new("pd_abstraction *", (game._struct[0], hands))
        self._struct.starting_hand = ffi.from_buffer("uint16_t[]", self.starting_hand)
        for round, centres in enumerate(self._centres, 1):
            counts = [columns.shape[1] for columns in centres]
            self._struct.clusters[round] = (*counts, *(ffi.from_buffer("float[]", columns) for columns in centres))

    def cells_on(self, round: int, board: Cards) -> NDArray[np.int64]:
        """The cell of each of `holdings`, or -1 if it shares a card with the board, which is in the order dealt."""
        cells = np.empty(len(self._sets), np.int64)
        sets, shown = ffi.from_buffer("pd_cardset[]", self._sets), checked_board(self.game, round, board)
        lib.pd_cells(self._struct, round, sets, len(cells), shown, ffi.from_buffer("int64_t[]", cells))
        return cells


def _check_clusters(game: Game, clusters: Sequence[Clusters]) -> None:
    if clusters and (reason := why_not_clustered(game)):
        raise InputError(reason)
    if len(clusters) not in (0, game.rounds - 1):
        raise InputError(f"{game.name} needs clusters for {game.rounds - 1} rounds, not {len(clusters)}")
    for both in clusters:
        for centres, features in zip(both, (BOARD_FEATURES, HAND_FEATURES), strict=True):
            if centres.shape[1:] != (features,) or not 0 < len(centres) <= MOST_CENTRES:
                raise InputError(f"a round has 1 to {MOST_CENTRES:,} textures, and as many buckets")


def checked_board(game: Game, round: int, board: Cards) -> list[int]:
    cards = to_cards(board)
    if not 0 <= round < game.rounds or len(cards) != sum(game.board_cards[: round + 1]):
        raise InputError(f"{game.name} has no round {round} with {len(cards)} board cards")
    if cardset(cards) & ~lib.pd_deck(game.ranks, game.suits):
        raise InputError(f"the deck of {game.name} lacks some of {''.join(map(str, cards))}")
    return list(cards)


def describe_boards(game: Game, round: int, boards: NDArray[np.uint8]) -> NDArray[np.float32]:
    """A row of features for each row of cards."""
    features = np.empty((len(boards), BOARD_FEATURES), np.float32)
    for board, row in zip(boards.tolist(), features, strict=True):
        lib.pd_describe_board(game._struct, round, checked_board(game, round, board), ffi.from_buffer("float[]", row))
    return features


def describe_hands(game: Game, round: int, deals: NDArray[np.uint8]) -> NDArray[np.float32]:
    """A row of features for each row of hole cards followed by a board."""
    if reason := why_not_clustered(game):
        raise InputError(reason)
    features = np.empty((len(deals), HAND_FEATURES), np.float32)
    for deal, row in zip(map(to_cards, deals.tolist()), features, strict=True):
        hole, board = cardset(deal[: game.hole_cards]), cardset(checked_board(game, round, deal[game.hole_cards :]))
        lib.pd_describe_hand(game._struct, round, hole, board, ffi.from_buffer("float[]", row))
    return features
