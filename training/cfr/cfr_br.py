"""CFR-BR: solves a large limit game within a card abstraction, against a best response that is not confined to it.

Johanson, Bard, Burch and Bowling (2012), "Finding Optimal Abstract Strategies in Extensive-Form Games". Plain CFR finds
an equilibrium of the abstract game. CFR-BR aims at the abstract strategy that is least exploitable in the real game.

Each seat is the learner in one game, and the responder in the other. Iteration t samples one flop, and in each game:

1. finds both players' reach probabilities through the first round (`trunk.py`);
2. updates some of the subgames that follow, against a best response (`engine_c/src/solving/cfr_br/subgame.h`), and
   estimates the values of the rest (`subgame_sampling.py`);
3. updates the trunk from those counterfactual values, with weight t for the regrets and t^3 for the average strategy.

A subgame's n-th update has weight n^2 in its average strategy. Reach probabilities and values are arrays of
[player, starting hand], and values are in big blinds.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import comb, sqrt

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr.files import file_of
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters, board_features, cards_of
from pokerdojo.engine_c.solving.cfr_br import Runout, Subgame, SubgameRound, children_call_first
from pokerdojo.engine_c.solving.solution import Solution
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.cfr.clustering import random_deals, texture_hierarchy
from pokerdojo.training.cfr.solver import Tables, load_tables
from pokerdojo.training.cfr.subgame_sampling import SubgameSampler
from pokerdojo.training.cfr.trunk import ByPlayer, Trunk, regret_matching
from pokerdojo.training.core.method import Figures

# Training starts with all textures in one cluster, so that each update serves them all. A subgame doubles its clusters
# once it has had this many updates for each that it would then have. An update has one flop, but many later boards.
_UPDATES_FOR_A_FLOP_CLUSTER, _UPDATES_FOR_A_LATER_CLUSTER = 50, 20
_TRUNK_GAMMA, _SUBGAME_GAMMA = 3, 2  # update n has weight n^gamma in the average strategy
_UPDATES_AT_UNIT_WEIGHT = 1000  # keeps a subgame's strategy sums within the range of single precision
_MOST_FLOPS = 30_000
_GOLDEN_RATIO = (sqrt(5) - 1) / 2
_FEWEST_LEVELS, _MOST_LEVELS, _LEVELS_AT_FULL_REACH = 2, 32, 40
_AVERAGING_ITERATIONS = 500  # for the running mean of what the responder wins
_ITERATIONS_A_STRIDE = 10
_FIRST_SUBGAME_TABLE = 11


class CfrBr:
    """A `Solver` for large limit games.

    Args:
        tree: The betting tree of a two-player limit game.
        clusters: The centroids of each round after the first.
        seed: It chooses the flops and the turn cards.
        threads: How many subgames to update at once. The result does not depend on it.
    """

    def __init__(self, tree: BettingTree, clusters: Sequence[Clusters], seed: int, threads: int) -> None:
        self.tree, self.seed, self.threads = tree, seed, threads
        self.abstraction = CardAbstraction(tree.game, clusters)
        self._hierarchies = [texture_hierarchy(textures) for textures, _ in clusters]
        self.trunks = [Trunk(tree, self.abstraction, learner) for learner in range(2)]
        self.samplers = [SubgameSampler(len(trunk.subgame_roots), len(trunk.prior)) for trunk in self.trunks]
        self.subgames = [
            [Subgame(tree, self.abstraction, root, trunk.learner) for root in trunk.subgame_roots]
            for trunk in self.trunks
        ]
        self._rounds = [tables for subgames in self.subgames for subgame in subgames for tables in subgame.rounds]
        self._flops = self._list_flops()
        self._responder_value = np.zeros(1)

    def tables(self) -> Tables:
        tables: dict[str, NDArray[np.floating]] = {
            "table 0": self._responder_value,
            "table 1": self.samplers[0].updates,
            "table 2": self.samplers[0].means,
            "table 3": self.samplers[0].moments,
            "table 4": self.samplers[1].updates,
            "table 5": self.samplers[1].means,
            "table 6": self.samplers[1].moments,
            "table 7": self.trunks[0].regrets,
            "table 8": self.trunks[0].strategy_sum,
            "table 9": self.trunks[1].regrets,
            "table 10": self.trunks[1].strategy_sum,
        }
        # The rest go by learner, then by subgame in the order of `Trunk.subgame_roots`, and then by round.
        for number, subgame_round in enumerate(self._rounds):
            tables[f"table {_FIRST_SUBGAME_TABLE + 2 * number}"] = subgame_round.regrets
            tables[f"table {_FIRST_SUBGAME_TABLE + 2 * number + 1}"] = subgame_round.strategy_sum
        return tables

    def restore(self, checkpoint: Archive) -> None:
        load_tables(self.tables(), checkpoint)
        for subgames, sampler in zip(self.subgames, self.samplers, strict=True):
            for subgame, updates in zip(subgames, sampler.updates, strict=True):
                for tables, representatives in zip(subgame.rounds, self._representatives(int(updates)), strict=True):
                    tables.representatives[:] = representatives

    def stride(self, done: int) -> int:
        return _ITERATIONS_A_STRIDE

    def iterate(self, done: int, count: int) -> Figures:
        iterations = range(done + 1, done + count + 1)
        with ThreadPoolExecutor(self.threads) as pool:
            for iteration, flop in zip(iterations, pool.map(self._sample_flop, iterations), strict=True):
                self._update(flop, iteration, pool)
        return {"responder_mbb": 1000 * float(self._responder_value[0])}

    def summary(self) -> Iterator[Block]:
        yield (
            "The responder's figure is against the current strategy, which is weaker than the average strategy that "
            "was saved. `pokerdojo exploit` measures the saved one."
        )

    def _list_flops(self) -> NDArray[np.uint8]:
        """The flops in order of texture, so that evenly spread samples of the list are stratified by texture."""
        game = self.tree.game
        deck, size = cards_of(game), game.board_cards[1]
        if comb(len(deck), size) <= _MOST_FLOPS:
            flops = np.array(list(combinations(sorted(deck), size)), np.uint8)
        else:
            flops = random_deals(game, size, _MOST_FLOPS, np.random.default_rng(derive_seed(self.seed, "flops")))
        features = board_features(game, 1, flops)
        distances = [np.square(features - centroid).sum(axis=1) for centroid in self.abstraction.clusters[0].textures]
        return flops[np.lexsort((*features.T[::-1], np.argmin(distances, axis=0)))]

    def _sample_flop(self, iteration: int) -> Runout:
        """Multiples of the golden ratio are a low-discrepancy sequence: any run of them covers the list evenly."""
        place = (derive_seed(self.seed, "first flop") / 2**64 + iteration * _GOLDEN_RATIO) % 1
        return Runout(self.abstraction, self._flops[int(place * len(self._flops))].tolist())

    def _representatives(self, updates: int) -> Iterator[NDArray[np.int32]]:
        """For each round after the first, each texture's representative in a subgame that has had this many updates."""
        for after_the_flop, hierarchy in enumerate(self._hierarchies):
            allowed = updates // (_UPDATES_FOR_A_LATER_CLUSTER if after_the_flop else _UPDATES_FOR_A_FLOP_CLUSTER)
            clusters = len(hierarchy) if allowed >= len(hierarchy) else 2 ** max(0, allowed.bit_length() - 1)
            yield hierarchy[clusters - 1]

    def _update(self, flop: Runout, iteration: int, pool: ThreadPoolExecutor) -> None:
        reaches = [trunk.reach_probabilities() for trunk in self.trunks]
        started = []
        for reach, subgames, sampler in zip(reaches, self.subgames, self.samplers, strict=True):
            futures = {}
            for number in sampler.choose([reach[subgame.root].sum(axis=1).prod() for subgame in subgames]):
                subgame, updates = subgames[number], int(sampler.updates[number])
                futures[number] = pool.submit(self._update_subgame, subgame, updates, flop, reach[subgame.root])
            started.append(futures)
        leaves = [
            trunk.leaf_values(reach, sampler.estimate({number: future.result() for number, future in futures.items()}))
            for trunk, reach, sampler, futures in zip(self.trunks, reaches, self.samplers, started, strict=True)
        ]
        won = 0.0
        for trunk, reach, own, other in zip(self.trunks, reaches, leaves, leaves[::-1], strict=True):
            won += trunk.update(reach, own, other, iteration, iteration**_TRUNK_GAMMA) / 2
        self._responder_value += (won - self._responder_value) / min(_AVERAGING_ITERATIONS, 1 + iteration // 4)

    def _update_subgame(self, subgame: Subgame, updates: int, flop: Runout, reach: ByPlayer) -> ByPlayer:
        """Update one subgame, and return what each hand wins in it given that the other player gets there."""
        for tables, representatives in zip(subgame.rounds, self._representatives(updates), strict=True):
            if (representatives != tables.representatives).any():
                tables.split_textures(representatives)
        learner_reach, responder_reach = totals = reach.sum(axis=1)
        ranges = (reach / totals[:, None]).astype(np.float32)
        # Scale regrets by reach^(1/4), not by reach, so that subgames which the responder avoids keep learning.
        regret_weight = sqrt(sqrt(responder_reach))
        strategy_weight = (updates / _UPDATES_AT_UNIT_WEIGHT) ** _SUBGAME_GAMMA * float(learner_reach)
        seed = derive_seed(self.seed, "turns", subgame.learner, subgame.root, updates)
        return subgame.update(flop, ranges, regret_weight, strategy_weight, seed).astype(np.float64)

    def bot_file(self) -> BotFile:
        """The average strategy. An information set that it never reaches gets the current strategy."""
        solution = Solution(self.tree, self.abstraction)
        for trunk in self.trunks:
            for node, actions in trunk.rows.items():
                if self.tree.nodes[node].actor == trunk.learner:
                    solution.write(node, self._in_tree_order(node, regret_matching(trunk.strategy_sum[actions])))
        for tables in self._rounds:
            full_reach = _full_reach(tables)
            for nodes, rows in tables.decisions():
                strategy_sum = tables.strategy_sum[tables.representatives, rows].swapaxes(0, 1)
                regrets = tables.regrets[tables.representatives, rows].swapaxes(0, 1)
                strategy = regret_matching(np.where(strategy_sum.any(axis=0), strategy_sum, regrets))
                levels = _quantisation_levels(strategy_sum.sum(axis=0) / full_reach[:, None, None])
                for lane, node in enumerate(nodes):
                    by_infoset = strategy[..., lane].reshape(len(strategy), -1)
                    solution.write(node, self._in_tree_order(node, by_infoset), levels[..., lane].ravel())
        return file_of(solution)

    def _in_tree_order(self, node: int, strategy: NDArray[np.floating]) -> NDArray[np.floating]:
        return strategy[np.argsort(children_call_first(self.tree, node))]


def _full_reach(tables: SubgameRound) -> NDArray[np.float32]:
    """For each texture, the mean strategy sum of a bucket at the round's most often reached decision."""
    largest = np.full(len(tables.representatives), 1e-30, np.float32)
    for _, rows in tables.decisions():
        by_bucket = tables.strategy_sum[tables.representatives, rows].sum(axis=1)
        largest = np.maximum(largest, by_bucket.mean(axis=1).max(axis=1))
    return largest


def _quantisation_levels(reach: NDArray[np.floating]) -> NDArray[np.floating]:
    """Rarely reached information sets are rounded most coarsely. Their noise would otherwise fill most of the file."""
    wanted = np.clip(_LEVELS_AT_FULL_REACH * np.sqrt(reach), _FEWEST_LEVELS, _MOST_LEVELS)
    levels: NDArray[np.floating] = np.exp2(np.rint(np.log2(wanted)))
    return levels
