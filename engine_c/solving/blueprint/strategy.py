"""A trained blueprint. `src/solving/blueprint/strategy.h` has the layout, and `translation.h` says how it plays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.matchups import HOLDINGS
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.blueprint.betting_graph import BettingGraph
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, checked_board
from pokerdojo.runtime.errors import InputError


class Blueprint:
    """A strategy for every seat of a game, within a card abstraction and a bet abstraction.

    Args:
        cards: The card abstraction, which has the game. If it is exact, the betting has perfect recall too.
        bets: The bet sizes.
        quantised: The stored probabilities. Without them it always calls, until a solver stores its average here.

    Raises:
        InputError: If the game is too large, or `quantised` has the wrong size.
    """

    def __init__(
        self, cards: CardAbstraction, bets: BetAbstraction, quantised: NDArray[np.uint8] | None = None
    ) -> None:
        self.game, self.cards = cards.game, cards
        self.graph = BettingGraph(self.game, bets, perfect_recall=not cards.clusters)
        self._layout = self.graph.layout(cards.infosets, with_calls=False)
        size = int(self._layout[-1])
        self.quantised = np.zeros(size, np.uint8) if quantised is None else np.ascontiguousarray(quantised, np.uint8)
        if self.quantised.shape != (size,):
            raise InputError(f"its strategy has {self.quantised.size:,} bytes, and its abstractions need {size:,}")
        if not (flops := lib.pd_open_flop_cache()):
            raise MemoryError
        self._flops = ffi.gc(flops, lib.pd_close_flop_cache)
        layout, table = ffi.from_buffer("uint32_t[]", self._layout), ffi.from_buffer("uint8_t[]", self.quantised)
        fields = (self.graph._struct, cards._struct, self._flops, cards.infosets, layout, table)
        self._struct = ffi.new("pd_blueprint *", fields)

    def policy(self) -> Policy:
        """Return a C policy that plays this strategy. Each seat needs its own."""
        player = ffi.new("pd_blueprint_player *", {"blueprint": self._struct})
        return Policy(self.game, lib.pd_blueprint_policy(player), self, player)

    def reach(
        self, state: PublicState, board: Sequence[int], round: int, viewer: int, position: int
    ) -> NDArray[np.float64]:
        """Find how likely each two-card holding is to act as one player did in a round.

        Args:
            state: A state of a game of this shape, in that round or later.
            board: The community cards, at least as far as that round.
            round: From 0.
            viewer: The position of the player who translates the bets.
            position: The position of the player who acted.

        Returns:
            1,326 probabilities in the order of `HOLDINGS`. Those of blocked holdings mean nothing.
        """
        game = state.game
        self.policy().check_game(game)
        if game.hole_cards != 2 or not 0 <= round <= state.round:
            raise InputError(f"{state.betting!r} in {game.name} has no round {round} with two-card holdings")
        shown = checked_board(game, round, board[: sum(game.board_cards[: round + 1])])
        reach = np.empty(len(HOLDINGS))
        into = ffi.from_buffer("double[]", reach)
        lib.pd_blueprint_reach(self._struct, state._betting, [*shown, 0], round, viewer, position, into)
        return reach
