"""Solves a large game over clusters of cards, against a responder that sees the cards as they are."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations
from math import comb, sqrt

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cfr.abstraction import Abstraction, Clusters, cards_of, describe_boards
from pokerdojo.engine_c.cfr.solution import Solution
from pokerdojo.engine_c.cfr.subgame import Runout, Subgame
from pokerdojo.engine_c.cfr.tree import Tree
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.cfr.clustering import random_deals
from pokerdojo.training.cfr.first_round import FirstRound, Rows, in_proportion

# At first all boards share one texture, whose lessons then start off every texture.
WARM_UP = 200
_INHERITED = 1.0
_REGRET_POWER, _SUM_POWER = 1.0, 2.0
# A line of first-round betting is trained on every flop if it is this likely, and else on fewer.
_LIKELY_LINE, _LEAST_TRAINING = 0.25, 0.1
_MOST_FLOPS = 30_000
_GOLDEN_RATIO = (sqrt(5) - 1) / 2
_STEPS_AFTER_THE_FLOP = 32  # probabilities are rounded to multiples of one over this, which halves the file
_MEMORY = 500  # iterations, for the running mean of what the responder wins


def clustered_bytes(tree: Tree, textures: Sequence[int], buckets: Sequence[int]) -> int:
    """About what training needs: a regret, a sum and a checkpoint's copies of both, for each action and cell."""
    cells = [0, *(boards * hands for boards, hands in zip(textures, buckets, strict=True))]
    return 20 * sum(cells[node.round] for node in tree.nodes)


class ClusteredGame:
    def __init__(self, tree: Tree, clusters: Sequence[Clusters], seed: int, threads: int) -> None:
        self.tree, self.seed, self.threads = tree, seed, threads
        self.abstraction = Abstraction(tree.game, clusters)
        self._one_texture = Abstraction(tree.game, [Clusters(boards[:1], hands) for boards, hands in clusters])
        self.first_rounds = [FirstRound(tree, self.abstraction, learner) for learner in range(2)]
        self.subgames = [
            Subgame(tree, self.abstraction, deal, first.learner) for first in self.first_rounds for deal in first.deals
        ]
        self._stages = [stage for subgame in self.subgames for stage in subgame.stages]
        self._flops = self._list_flops()
        self._owed = np.ones(len(self.subgames))  # a subgame is trained whenever this reaches one
        self._baselines = np.zeros((len(self.subgames), 2, self.abstraction.cells[0]))
        self._progress = np.zeros(2)  # the iterations done, and the running mean

    def tables(self) -> Iterator[NDArray[np.floating]]:
        """All that training changes."""
        yield from (self._owed, self._baselines, self._progress)
        yield from (table for first in self.first_rounds for table in (first.regrets, first.sums))
        yield from (table for stage in self._stages for table in (stage.regrets, stage.sums))

    @property
    def responder_winnings(self) -> float:
        """Lately, against the changing strategy, in big blinds a hand."""
        return float(self._progress[1])

    def _list_flops(self) -> NDArray[np.uint8]:
        """In order of texture, so that even steps through them meet every texture at even intervals."""
        game = self.tree.game
        deck, size = cards_of(game), game.board_cards[1]
        if comb(len(deck), size) <= _MOST_FLOPS:
            flops = np.array(list(combinations(sorted(deck), size)), np.uint8)
        else:
            flops = random_deals(game, size, _MOST_FLOPS, np.random.default_rng(derive_seed(self.seed, "flops")))
        features = describe_boards(game, 1, flops)
        distances = [np.square(features - centre).sum(axis=1) for centre in self.abstraction.clusters[0].textures]
        return flops[np.lexsort((*features.T[::-1], np.argmin(distances, axis=0)))]

    def _run_out(self, iteration: int) -> Runout:
        place = (derive_seed(self.seed, "first flop") / 2**64 + iteration * _GOLDEN_RATIO) % 1
        abstraction = self._one_texture if iteration <= WARM_UP else self.abstraction
        return Runout(abstraction, self._flops[int(place * len(self._flops))].tolist())

    def iterate(self, done: int, count: int) -> None:
        iterations = range(done + 1, done + count + 1)
        with ThreadPoolExecutor(self.threads) as pool:
            for iteration, flop in zip(iterations, pool.map(self._run_out, iterations), strict=True):
                if iteration == WARM_UP + 1:
                    self._part_textures()
                self._learn_from(flop, iteration, pool)

    def _part_textures(self) -> None:
        for stage in self._stages:
            stage.regrets[:] = stage.regrets[0] * (_INHERITED / sqrt(len(stage.regrets)))
            stage.sums[:] = stage.sums[0] / len(stage.sums)

    def _learn_from(self, flop: Runout, iteration: int, pool: ThreadPoolExecutor) -> None:
        weights = (iteration / 1000) ** _REGRET_POWER, (iteration / 1000) ** _SUM_POWER
        spreads = [first.spread() for first in self.first_rounds]
        reaches = [spreads[subgame.learner][subgame.deal] for subgame in self.subgames]
        after_deals = list(pool.map(partial(self._train, flop, iteration, weights), range(len(reaches)), reaches))
        won = 0.0
        for first, reach in zip(self.first_rounds, spreads, strict=True):
            pairs = zip(self.subgames, after_deals, strict=True)
            own = {subgame.deal: values for subgame, values in pairs if subgame.learner == first.learner}
            won += first.learn(reach, own, *weights) / 2
        memory = min(_MEMORY, 1 + iteration // 4)
        self._progress[:] = iteration, self._progress[1] + (won - self._progress[1]) / memory

    def _train(self, flop: Runout, iteration: int, weights: tuple[float, float], number: int, reach: Rows) -> Rows:
        """What each hand wins in a subgame. One that sits out this flop answers with its recent mean."""
        mass = reach.sum(axis=1, keepdims=True)
        share = float(np.clip(mass.prod() / _LIKELY_LINE, _LEAST_TRAINING, 1))
        baseline = self._baselines[number]
        self._owed[number] += share
        if self._owed[number] < 1:
            recent: Rows = baseline * mass[::-1]
            return recent
        self._owed[number] -= 1
        key = derive_seed(self.seed, "turns", iteration, number)
        values = self.subgames[number].train(
            flop, reach.astype(np.float32), weights[0] / share, weights[1] / share, key
        )
        surprise = values / mass[::-1] - baseline
        estimate: Rows = (baseline + surprise / share) * mass[::-1]
        baseline += surprise / min(50, 1 + iteration * share / 4)
        return estimate

    def solution(self) -> Solution:
        """The average strategy. Where that never goes, the latest one stands in."""
        solution = Solution(self.tree, self.abstraction)
        for first in self.first_rounds:
            for node, actions in first.rows.items():
                if self.tree.nodes[node].actor == first.learner:
                    solution.write(node, in_proportion(first.sums[actions]))
        textures = slice(None) if self._progress[0] > WARM_UP else [0]
        for stage in self._stages:
            for nodes, rows in stage.decisions():
                sums, regrets = (table[textures, rows].swapaxes(0, 1) for table in (stage.sums, stage.regrets))
                chances = in_proportion(np.where(sums.any(axis=0), sums, regrets))
                chances = np.broadcast_to(chances, (len(chances), len(stage.sums), *chances.shape[2:]))
                for lane, node in enumerate(nodes):
                    solution.write(node, chances[..., lane].reshape(len(chances), -1), _STEPS_AFTER_THE_FLOP)
        return solution
