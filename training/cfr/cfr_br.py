"""Solves a large game over clusters of cards, against a responder that sees the cards as they are."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import comb, sqrt

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.solving.card_abstraction import Abstraction, Clusters, cards_of, describe_boards
from pokerdojo.engine_c.solving.cfr_br import Runout, Stage, Subgame
from pokerdojo.engine_c.solving.limit_tree import LimitTree
from pokerdojo.engine_c.solving.solution import Solution
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.cfr.clustering import random_deals, texture_families
from pokerdojo.training.cfr.first_round import FirstRound, Rows, in_proportion
from pokerdojo.training.cfr.lines import Lines

# At first all boards share one texture, so that each lesson serves them all. A subgame doubles its textures whenever
# it has had this many lessons for each that it would then have. A lesson holds one flop, but many turns and rivers.
_LESSONS_FOR_A_FLOP_TEXTURE, _LESSONS_FOR_A_LATER_TEXTURE = 50, 20
_MOST_FLOPS = 30_000
_GOLDEN_RATIO = (sqrt(5) - 1) / 2
_FEWEST_STEPS, _MOST_STEPS, _STEPS_AT_FULL_REACH = 2, 32, 40
_MEMORY = 500  # iterations, for the running mean of what the responder wins


def clustered_bytes(tree: LimitTree, textures: Sequence[int], buckets: Sequence[int]) -> int:
    """About what training needs: a regret, a sum and a checkpoint's copies of both, for each action and cell."""
    cells = [0, *(boards * hands for boards, hands in zip(textures, buckets, strict=True))]
    return 32 * sum(cells[node.round] for node in tree.nodes)


class CfrBr:
    def __init__(self, tree: LimitTree, clusters: Sequence[Clusters], seed: int, threads: int) -> None:
        self.tree, self.seed, self.threads = tree, seed, threads
        self.abstraction = Abstraction(tree.game, clusters)
        self._families = [texture_families(textures) for textures, _ in clusters]
        self.first_rounds = [FirstRound(tree, self.abstraction, learner) for learner in range(2)]
        self.lines = [Lines(len(first.deals), len(first.prior)) for first in self.first_rounds]
        self.subgames = [
            [Subgame(tree, self.abstraction, deal, first.learner) for deal in first.deals]
            for first in self.first_rounds
        ]
        self._stages = [stage for subgames in self.subgames for subgame in subgames for stage in subgame.stages]
        self._flops = self._list_flops()
        self._winnings = np.zeros(1)

    def tables(self) -> Iterator[NDArray[np.floating]]:
        """All that training changes."""
        yield self._winnings
        yield from (table for lines in self.lines for table in lines.tables())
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
        for subgames, lines in zip(self.subgames, self.lines, strict=True):
            for subgame, lessons in zip(subgames, lines.earned, strict=True):
                for stage, leaders in zip(subgame.stages, self._leaders(int(lessons)), strict=True):
                    stage.leaders[:] = leaders

    def _learn_from(self, flop: Runout, iteration: int, pool: ThreadPoolExecutor) -> None:
        spreads = [first.spread() for first in self.first_rounds]
        started = []
        for reach, subgames, lines in zip(spreads, self.subgames, self.lines, strict=True):
            chosen = lines.choose([reach[subgame.deal].sum(axis=1).prod() for subgame in subgames])
            started.append(
                {
                    line: pool.submit(self._train, subgames[line], int(lines.earned[line]), flop, reach)
                    for line in chosen
                }
            )
        endings = [
            first.endings(reach, lines.estimate({line: lesson.result() for line, lesson in lessons.items()}))
            for first, reach, lines, lessons in zip(self.first_rounds, spreads, self.lines, started, strict=True)
        ]
        won = 0.0
        for first, reach, own, mirrored in zip(self.first_rounds, spreads, endings, endings[::-1], strict=True):
            won += first.learn(reach, own, mirrored, iteration, iteration**3) / 2
        self._winnings += (won - self._winnings) / min(_MEMORY, 1 + iteration // 4)

    def _train(self, subgame: Subgame, lessons: int, flop: Runout, reach: Mapping[int, Rows]) -> Rows:
        """What each hand wins in a subgame, given that the other player is in it."""
        for stage, leaders in zip(subgame.stages, self._leaders(lessons), strict=True):
            if (leaders != stage.leaders).any():
                stage.part(leaders)
        mass = reach[subgame.deal].sum(axis=1)
        ranges = (reach[subgame.deal] / mass[:, None]).astype(np.float32)
        # Regrets hardly follow the size of the responder's range, or they would stand still while it shuns this line.
        weights = sqrt(sqrt(mass[1])), (lessons / 1000) ** 2 * float(mass[0])
        key = derive_seed(self.seed, "turns", subgame.learner, subgame.deal, lessons)
        return subgame.train(flop, ranges, *weights, key).astype(np.float64)

    def solution(self) -> Solution:
        """The average strategy. Where that never goes, the latest one stands in."""
        solution = Solution(self.tree, self.abstraction)
        for first in self.first_rounds:
            for node, actions in first.rows.items():
                if self.tree.nodes[node].actor == first.learner:
                    solution.write(node, in_proportion(first.sums[actions]))
        for stage in self._stages:
            widest = _widest_ranges(stage)
            for nodes, rows in stage.decisions():
                sums, regrets = (table[stage.leaders, rows].swapaxes(0, 1) for table in (stage.sums, stage.regrets))
                chances = in_proportion(np.where(sums.any(axis=0), sums, regrets))
                steps = _steps_worth_storing(sums.sum(axis=0) / widest[:, None, None])
                for lane, node in enumerate(nodes):
                    solution.write(node, chances[..., lane].reshape(len(chances), -1), steps[..., lane].ravel())
        return solution


def _widest_ranges(stage: Stage) -> NDArray[np.float32]:
    """For each texture, the mean reach of a bucket at the decision that the most of them come to."""
    widest = np.full(len(stage.leaders), 1e-30, np.float32)
    for _, rows in stage.decisions():
        widest = np.maximum(widest, stage.sums[stage.leaders, rows].sum(axis=1).mean(axis=1).max(axis=1))
    return widest


def _steps_worth_storing(reach: NDArray[np.floating]) -> NDArray[np.floating]:
    """Most of a file would be the noise in cells that the strategy hardly ever reaches, so those are rounded most."""
    wanted = np.clip(_STEPS_AT_FULL_REACH * np.sqrt(reach), _FEWEST_STEPS, _MOST_STEPS)
    steps: NDArray[np.floating] = np.exp2(np.rint(np.log2(wanted)))
    return steps
