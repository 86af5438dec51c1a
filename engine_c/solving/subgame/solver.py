"""The subgame solver. `src/solving/subgame/subgame.h` has the algorithm, and `discounts.py` its schedule.

Arrays by holding have 1,326 entries, in the order of `Range.weights`. An EV is in chips: the share of the pot plus
later winnings, so that a fold is worth 0 and the two players' EVs sum to the pot.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.cards.cards import Cards
from pokerdojo.engine_c.cards.evaluator import simd_path, simd_paths
from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Range, Weights, unblocked_weights
from pokerdojo.engine_c.cards.validation import cardset, whole_number
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import DECISION, BettingTree, TreeTooLargeError
from pokerdojo.engine_c.solving.subgame import inputs
from pokerdojo.engine_c.solving.subgame.discounts import discounts_after
from pokerdojo.engine_c.solving.subgame.gadget import Gadget, GadgetChoice
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.memory import available_memory, format_bytes

_HOLDINGS = len(HOLDING_CARDS)
_MOST_THREADS = 1 << 16
# Card removal subtracts in single precision. Where it leaves less than this share of a range, rounding errors dominate.
_LEAST_UNBLOCKED = 1e-3


class SubgameSolver:
    """Discounted CFR for one subgame. Results do not depend on the number of threads or on the vector path.

    One solver must not be called from two Python threads at once.

    Args:
        state: A two-player hand or view with a player to act. Each later round must deal one card. Hole cards are
            not used.
        ranges: The range of each position. Holdings that the board or the deck rules out are dropped.
        abstraction: The bet sizes.
        gadget: Makes a re-solve safe against one player's change of range.
        threads: The most threads to use. They share out the next card, so the last round takes one.
        memory: The most bytes to allocate. The default is what the machine has available.

    Attributes:
        tree: The betting tree, whose node numbers the methods take.
        bytes: The memory in use.
        iterations: The number of iterations so far.

    Raises:
        TreeTooLargeError: If the solver would need more memory. Nothing large has been allocated by then.
        InputError: If the state cannot be solved, or the ranges are malformed, empty or cannot be dealt together.
    """

    def __init__(
        self,
        state: PublicState,
        ranges: Sequence[Range | ArrayLike],
        abstraction: BetAbstraction,
        *,
        gadget: Gadget | None = None,
        threads: int = 1,
        memory: int | None = None,
    ) -> None:
        self._unseen = inputs.unseen_at(state)
        self._game, self._board = state.game, state.board
        if len(ranges) != 2:
            raise InputError(f"the solver needs two ranges, not {len(ranges)}")
        self.tree = BettingTree(state, abstraction)
        self.iterations = 0
        self._gadget: GadgetChoice | None = None
        symmetric = self._set_ranges(ranges, gadget)
        config = {
            "tree": self.tree.struct,
            "deck": self._unseen | cardset(self._board),
            "board": cardset(self._board),
            "in_range": [ffi.from_buffer("bool[]", row) for row in self._in_range],
            "suit_labels": inputs.suit_labels(symmetric),
            "threads": whole_number("threads", threads, 1, _MOST_THREADS),
            "simd": simd_paths().index(simd_path()),
        }
        self._allocate(config, available_memory() if memory is None else memory)

    def _set_ranges(self, ranges: Sequence[Range | ArrayLike], gadget: Gadget | None) -> list[Weights]:
        """Scale each range to a mean weight of 1. Return the arrays whose symmetries the solver may use."""
        fixed = np.array([inputs.live_weights(hands, self._unseen) for hands in ranges])
        optional = np.zeros_like(fixed)
        if gadget:
            player = whole_number("a gadget's player", gadget.player, 0, 1)
            optional[player] = inputs.live_weights(gadget.hands, self._unseen)
        largest = np.array([[inputs.scale_of(row, position)] for position, row in enumerate(fixed + optional)])
        fixed, optional = inputs.without_negligible(fixed / largest), inputs.without_negligible(optional / largest)
        whole = fixed + optional
        self._in_range = whole > 0
        mean = whole.sum(axis=1, keepdims=True) / self._in_range.sum(axis=1, keepdims=True)
        self._fixed, optional = fixed / mean, optional / mean
        self._deal_weight = float(whole[0] @ unblocked_weights(whole[1])) / float(mean.prod())
        if self._deal_weight < _LEAST_UNBLOCKED * self._in_range.sum(axis=1).prod():
            raise InputError("the ranges cannot be dealt together: their hands (nearly) always share a card")
        if not gadget:
            return [*self._fixed]
        values = gadget.checked_values(optional[player])
        alternatives = (values - self._invested(0)[player]) * unblocked_weights(self._fixed[1 - player])
        self._gadget = GadgetChoice(player, optional[player], alternatives)
        return [*self._fixed, optional[player], values]

    def _allocate(self, config: dict[str, Any], allowed: int) -> None:
        if not (solver := lib.pd_plan_subgame(ffi.new("pd_subgame_config *", config))):
            raise MemoryError
        self._solver = ffi.gc(solver, lib.pd_free_subgame)
        self.bytes: int = lib.pd_subgame_bytes(solver)
        if self.bytes > allowed:
            raise self._too_large(f"{format_bytes(allowed)} is available")
        try:
            self._memory = np.zeros(self.bytes, np.uint8)
        except MemoryError:
            raise self._too_large("this process may not take that much") from None
        lib.pd_start_subgame(solver, ffi.from_buffer(self._memory))

    def _too_large(self, limit: str) -> TreeTooLargeError:
        cut = "fewer bet or raise sizes (above all on the river), a smaller stack, " if self._game.no_limit else ""
        return TreeTooLargeError(
            f"the tree is too large: its {len(self.tree.decisions()):,} decision nodes need "
            f"{format_bytes(self.bytes)} of memory, and {limit}; use {cut}narrower ranges or a later round"
        )

    def iterate(self, iterations: int = 1, *, card_groups: int = 1) -> None:
        """Run more iterations. After a `KeyboardInterrupt` the solver is still valid, and can answer or go on.

        Args:
            iterations: How many. Each updates both players in turn.
            card_groups: Above 1, the cards that may come next are split into this many groups, and the iterations
                take the groups in turn. This public chance sampling reaches a rough solution sooner, but not a precise
                one. It is ignored where a group would have fewer than four cards.
        """
        gadget, groups = self._gadget, whole_number("card_groups", card_groups, 1, lib.PD_DECK)
        for _ in range(whole_number("iterations", iterations, 0, 2**63)):
            discounts, sample = discounts_after(self.iterations), (groups, self.iterations % groups)
            for player in (0, 1):
                reach = self._fixed[1 - player]
                if gadget and gadget.player != player:
                    reach = reach + gadget.weights * gadget.current
                    gadget.update_average(discounts.average)
                values = self._pass(lib.PD_PASS_TRAIN, player, reach, discounts, sample)
                if gadget and gadget.player == player:
                    gadget.update_regrets(values.astype(np.float64))
            self.iterations += 1

    def exploitability(self) -> float:
        """Return the mean of what the two best responses gain against the average strategies, in chips."""
        reach, gadget, total = self.reach(0), self._gadget, 0.0
        for player in (0, 1):
            values = self._pass(lib.PD_PASS_BEST_RESPONSE, player, reach[1 - player])
            total += float(self._fixed[player] @ values)
            if gadget and gadget.player == player:
                staying_out = gadget.weights * (1 - gadget.average)
                best = np.maximum(values, gadget.alternatives)
                total += float(gadget.weights @ best - staying_out @ gadget.alternatives)
        return max(total, 0.0) / (2 * self._deal_weight)

    def ev(self) -> tuple[float, float]:
        """Return each position's EV when both play their average strategies."""
        reach = self.reach(0)
        payoff = reach[0] @ self._pass(lib.PD_PASS_AVERAGE, 0, reach[1]) / (reach[0] @ unblocked_weights(reach[1]))
        invested = self._invested(0)
        return invested[0] + float(payoff), invested[1] - float(payoff)

    def strategy(self, node: int = 0, dealt: Cards = ()) -> Weights:
        """Return the average strategy at a decision.

        Args:
            node: A decision of `tree`.
            dealt: The cards dealt between the root and that node, in order.

        Returns:
            A row by holding for each of `tree.actions(node)`. Holdings that the actor cannot have are all zero.
        """
        cards = self._dealt_before(node, dealt)
        probabilities = np.zeros((self.tree.nodes[node].child_count, _HOLDINGS), np.float32)
        lib.pd_subgame_strategy(self._solver, node, cards, ffi.from_buffer("float[]", probabilities))
        total = probabilities.sum(axis=0, dtype=np.float64)
        return np.asarray(probabilities / np.where(total > 0, total, 1))

    def reach(self, node: int = 0, dealt: Cards = ()) -> Weights:
        """Return both ranges at a decision: the starting weights times the probabilities of the player's own actions.

        Args:
            node: A decision of `tree`.
            dealt: The cards dealt between the root and that node, in order.

        Returns:
            A row by holding for each position. The starting weights are scaled to a mean of 1 over each range.
        """
        cards, nodes = self._dealt_before(node, dealt), self.tree.nodes
        reach: Weights = self._fixed.copy()
        if gadget := self._gadget:
            reach[gadget.player] += gadget.weights * gadget.average
        for card in cards:
            reach[:, np.any(np.equal(HOLDING_CARDS, card), axis=1)] = 0
        while (parent := nodes[node].parent) >= 0:
            if nodes[parent].type == DECISION:
                strategy = self.strategy(parent, cards[: nodes[parent].round - nodes[0].round])
                reach[nodes[parent].actor] *= strategy[self.tree.children(parent).index(node)]
            node = parent
        return reach

    def values(
        self, player: int, nodes: Sequence[int] = (0,), dealt: Cards = (), *, best_response: bool = False
    ) -> list[Weights]:
        """Return the EV of each of a player's hands at some decisions. One call costs about half an iteration.

        Args:
            player: The position whose hands are valued.
            nodes: Decisions of `tree`, all in one round.
            dealt: The cards dealt between the root and that round, in order.
            best_response: Whether the player goes on with a best response, and not with the average strategy.

        Returns:
            An array for each node. Its first row by holding is the EV at the node. Where the player is to act, a row
            for each action follows. An entry is NaN if the player cannot have that hand, or never meets an opponent.
        """
        player, tree = whole_number("player", player, 0, 1), self.tree
        cards = {self._dealt_before(node, dealt) for node in nodes}
        if not cards:
            return []
        groups = [[node, *(tree.children(node) if tree.nodes[node].actor == player else ())] for node in nodes]
        wanted = sorted({node for group in groups for node in group})
        row_of_node = np.full(len(tree), -1, np.int32)
        row_of_node[wanted] = range(len(wanted))
        found = np.full((len(wanted), _HOLDINGS), np.nan, np.float32)
        codes = ffi.new("uint8_t[]", list(cards.pop()))
        buffers = ffi.from_buffer("int32_t[]", row_of_node), ffi.from_buffer("float[]", found)
        probe = ffi.new("pd_subgame_probe *", (codes, len(codes), *buffers))
        mode = lib.PD_PASS_BEST_RESPONSE if best_response else lib.PD_PASS_AVERAGE
        self._pass(mode, player, self.reach(0)[1 - player], probe=probe)

        results = []
        for node, group in zip(nodes, groups, strict=True):
            opponent = self.reach(node, bytes(codes))[1 - player]
            met = unblocked_weights(opponent)
            met = np.where(met > _LEAST_UNBLOCKED * opponent.sum(), met, np.nan)
            results.append(found[row_of_node[group]] / met + self._invested(node)[player])
        return results

    def _pass(
        self,
        mode: int,
        player: int,
        reach: Weights,
        discounts: Sequence[float] = (0, 0, 0),
        sample: tuple[int, int] = (1, 0),
        probe: Any = ffi.NULL,
    ) -> NDArray[np.float32]:
        values = np.zeros(_HOLDINGS, np.float32)
        buffers = ffi.from_buffer("float[]", reach.astype(np.float32)), ffi.from_buffer("float[]", values)
        fields = (mode, player, *discounts, *buffers, probe, *sample)
        lib.pd_run_subgame_pass(self._solver, ffi.new("pd_subgame_pass *", fields))
        return values

    def _invested(self, node: int) -> list[int]:
        """Return the chips that each position has put into the pot at a node, antes included."""
        antes = map(min, self._game.antes, self._game.stacks)
        return [spent + ante for spent, ante in zip(self.tree.spent(node), antes, strict=True)]

    def _dealt_before(self, node: int, dealt: Cards) -> bytes:
        at = self.tree.nodes[whole_number("node", node, 0, len(self.tree) - 1)]
        if at.type != DECISION:
            raise InputError(f"node {node} is not a decision")
        return inputs.dealt_cards(self._game, self._board, dealt, at.round - self.tree.nodes[0].round)
