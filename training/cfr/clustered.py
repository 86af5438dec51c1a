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
from pokerdojo.training.cfr.clustering import random_deals, texture_families
from pokerdojo.training.cfr.first_round import FirstRound, Rows, in_proportion

# At first all boards share one texture, so that each lesson serves them all. A subgame doubles its textures whenever
# it has had this many lessons for each that it would then have. A lesson holds one flop, but many turns and rivers.
_LESSONS_FOR_A_FLOP_TEXTURE, _LESSONS_FOR_A_LATER_TEXTURE = 50, 20
# A line of first-round betting is trained on every flop if it is this likely, and else on fewer.
_LIKELY_LINE, _LEAST_TRAINING = 0.4, 0.06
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
        self._families = [texture_families(textures) for textures, _ in clusters]
        self.first_rounds = [FirstRound(tree, self.abstraction, learner) for learner in range(2)]
        self.subgames = [
            Subgame(tree, self.abstraction, deal, first.learner) for first in self.first_rounds for deal in first.deals
        ]
        self._stages = [stage for subgame in self.subgames for stage in subgame.stages]
        self._flops = self._list_flops()
        self._lessons = np.ones(len(self.subgames))  # earned: a subgame has one whenever this passes a whole number
        self._baselines = np.zeros((len(self.subgames), 2, self.abstraction.cells[0]))
        self._winnings = np.zeros(1)

    def tables(self) -> Iterator[NDArray[np.floating]]:
        """All that training changes."""
        yield from (self._lessons, self._baselines, self._winnings)
        yield from (table for first in self.first_rounds for table in (first.regrets, first.sums))
        yield from (table for stage in self._stages for table in (stage.regrets, stage.sums))

    @property
    def responder_winnings(self) -> float:
        """Lately, against the changing strategy, in big blinds a hand."""
        return float(self._winnings[0])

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
        return Runout(self.abstraction, self._flops[int(place * len(self._flops))].tolist())

    def iterate(self, done: int, count: int) -> None:
        iterations = range(done + 1, done + count + 1)
        with ThreadPoolExecutor(self.threads) as pool:
            for iteration, flop in zip(iterations, pool.map(self._run_out, iterations), strict=True):
                self._learn_from(flop, iteration, pool)

    def _leaders(self, lessons: int) -> Iterator[NDArray[np.int32]]:
        """For each round after the first, the leader of each texture after this many lessons."""
        for later, families in enumerate(self._families):
            earned = lessons // (_LESSONS_FOR_A_LATER_TEXTURE if later else _LESSONS_FOR_A_FLOP_TEXTURE)
            yield families[-1 if earned >= len(families) else 2 ** max(0, earned.bit_length() - 1) - 1]

    def restored(self) -> None:
        """Call after writing to `tables`."""
        for subgame, lessons in zip(self.subgames, self._lessons, strict=True):
            for stage, leaders in zip(subgame.stages, self._leaders(int(lessons)), strict=True):
                stage.leaders[:] = leaders

    def _learn_from(self, flop: Runout, iteration: int, pool: ThreadPoolExecutor) -> None:
        spreads = [first.spread() for first in self.first_rounds]
        reaches = [spreads[subgame.learner][subgame.deal] for subgame in self.subgames]
        after_deals = list(pool.map(partial(self._train, flop, iteration), range(len(reaches)), reaches))
        won = 0.0
        for first, reach in zip(self.first_rounds, spreads, strict=True):
            pairs = zip(self.subgames, after_deals, strict=True)
            own = {subgame.deal: values for subgame, values in pairs if subgame.learner == first.learner}
            won += first.learn(reach, own, sqrt(iteration), iteration**2) / 2
        self._winnings += (won - self._winnings) / min(_MEMORY, 1 + iteration // 4)

    def _train(self, flop: Runout, iteration: int, number: int, reach: Rows) -> Rows:
        """What each hand wins in a subgame. One that sits out this flop answers with its recent mean."""
        mass = reach.sum(axis=1, keepdims=True)
        share = float(np.clip((mass.prod() / _LIKELY_LINE) ** (2 / 3), _LEAST_TRAINING, 1))
        subgame, baseline, had = self.subgames[number], self._baselines[number], int(self._lessons[number])
        self._lessons[number] += share
        if (lessons := int(self._lessons[number])) == had:
            recent: Rows = baseline * mass[::-1]
            return recent
        for stage, leaders in zip(subgame.stages, self._leaders(lessons), strict=True):
            if (leaders != stage.leaders).any():
                stage.part(leaders)
        # Regrets hardly follow the size of the responder's range, or they would stand still while it shuns this line.
        ranges, key = (reach / mass).astype(np.float32), derive_seed(self.seed, "turns", iteration, number)
        values = subgame.train(flop, ranges, float(mass[1, 0] ** 0.25), (lessons / 1000) ** 2 * float(mass[0, 0]), key)
        surprise = values - baseline
        estimate: Rows = (baseline + surprise / share) * mass[::-1]
        baseline += surprise / min(50, lessons / 2)
        return estimate

    def solution(self) -> Solution:
        """The average strategy. Where that never goes, the latest one stands in."""
        solution = Solution(self.tree, self.abstraction)
        for first in self.first_rounds:
            for node, actions in first.rows.items():
                if self.tree.nodes[node].actor == first.learner:
                    solution.write(node, in_proportion(first.sums[actions]))
        for stage in self._stages:
            for nodes, rows in stage.decisions():
                sums, regrets = (table[stage.leaders, rows].swapaxes(0, 1) for table in (stage.sums, stage.regrets))
                chances = in_proportion(np.where(sums.any(axis=0), sums, regrets))
                for lane, node in enumerate(nodes):
                    solution.write(node, chances[..., lane].reshape(len(chances), -1), _STEPS_AFTER_THE_FLOP)
        return solution
