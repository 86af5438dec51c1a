"""`train cfr`: chooses between solving a game whole and solving it over clusters, and runs the solver."""

import os
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr import file_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.card_abstraction import MOST_CENTRES, why_not_clustered
from pokerdojo.engine_c.solving.discounted_cfr import DiscountedCfr, whole_cost
from pokerdojo.engine_c.solving.limit_tree import LimitTree, UnsolvableError
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.cfr.cfr_br import CfrBr, clustered_bytes
from pokerdojo.training.cfr.clustering import find_clusters
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option

_USUAL_TEXTURES, _USUAL_BUCKETS = (96, 128, 128), (128, 96, 28)
_SMALL_GAME = 10**9  # multiplications in an iteration
_WORK_IN_A_STEP = 2 * 10**9
_FLOPS_IN_A_STEP = 10
_MOST_BYTES = 16 << 30  # beyond this, the strategy would not fit in a .bot file


class CfrOptions(Options):
    game: Game = option(DEFAULT_GAME, "A two-player limit game: a file, or a name from `pokerdojo games`.")
    abstraction: Literal["auto", "none", "clusters"] = option(
        "auto", "Tell all cards apart, or cluster them. By default, only a large game is clustered."
    )
    textures: tuple[int, ...] = option(
        (),
        "Kinds of board: one number, or one for each round after the first. By default 96 128 128.",
        least=1,
        most=MOST_CENTRES,
    )
    buckets: tuple[int, ...] = option(
        (), "Kinds of hand on each kind of board, given likewise. By default 128 96 28.", least=1, most=MOST_CENTRES
    )


class CfrTrainer(Trainer[CfrOptions]):
    """Solve a two-player limit game: a small one whole, and hold'em over clusters of boards and hands."""

    name = "cfr"
    unit = "iterations"
    default_count = 1000
    panels = (
        Panel("exploitability (mbb a hand)", ["exploitability_mbb"], logarithmic=True),
        Panel("the responder wins (mbb a hand)", ["responder_mbb"], logarithmic=True),
    )

    solver: DiscountedCfr | CfrBr

    def start(self) -> None:
        options, game = self.options, self.options.game
        tree = LimitTree(game)
        needed, self._work = whole_cost(tree)
        reason = why_not_clustered(game)
        sized = bool(options.textures or options.buckets)
        if options.abstraction == "none" and sized:
            raise InputError("--textures and --buckets size an abstraction, so they do not go with --abstraction none")
        if options.abstraction == "none" or (
            options.abstraction == "auto" and not sized and (reason or self._work <= _SMALL_GAME)
        ):
            _check_memory(f"{game.name} is too large to solve whole", needed, reason or "try --abstraction clusters")
            self.solver = DiscountedCfr(tree)
            return
        if reason:
            raise UnsolvableError(f"{game.name} cannot be clustered: {reason}")
        textures = _for_each_round(game, "--textures", options.textures, _USUAL_TEXTURES)
        buckets = _for_each_round(game, "--buckets", options.buckets, _USUAL_BUCKETS)
        needed = clustered_bytes(tree, textures, buckets)
        _check_memory(f"this abstraction of {game.name} is too large", needed, "give fewer --textures or --buckets")
        clusters = find_clusters(game, textures, buckets, self.rng("clusters"))
        self.solver = CfrBr(tree, clusters, self.seed, self.workers.local_count)

    def stride(self, done: int) -> int:
        if isinstance(self.solver, CfrBr):
            return _FLOPS_IN_A_STEP
        return max(1, min(max(10, done // 10), _WORK_IN_A_STEP // self._work))

    def advance(self, done: int, count: int) -> Figures:
        self.solver.iterate(done, count)
        if isinstance(self.solver, CfrBr):
            return {"responder_mbb": 1000 * self.solver.responder_winnings}
        best = [self.solver.value(position, best_response=True) for position in range(2)]
        return {"exploitability_mbb": 500 * sum(best), "position_0_mbb": 1000 * self.solver.value(0)}

    def state(self) -> Mapping[str, Any]:
        return {f"table {number}": table for number, table in enumerate(self.solver.tables())}

    def restore(self, state: Archive) -> None:
        for name, table in self.state().items():
            table[:] = state.array(name, table.dtype.type, table.shape)
        if isinstance(self.solver, CfrBr):
            self.solver.restored()

    def result(self) -> BotFile:
        return file_of(self.solver.solution())

    def summary(self) -> Iterator[Block]:
        if isinstance(self.solver, CfrBr):
            yield (
                "The responder's figure is against the strategy in training, which is weaker than the average that "
                "was saved. `pokerdojo exploit` measures the saved one."
            )


def _for_each_round(game: Game, flag: str, given: tuple[int, ...], usual: tuple[int, ...]) -> tuple[int, ...]:
    rounds = game.rounds - 1
    if len(given) not in (0, 1, rounds):
        wanted = f"one number, or one for each of the {rounds} rounds after the first"
        raise InputError(f"{flag} takes {wanted}, not {len(given)}")
    return (given * rounds)[:rounds] if given else usual[-rounds:]


def _check_memory(problem: str, needed: int, advice: str) -> None:
    allowed = min(_MOST_BYTES, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2)
    if needed > allowed:
        sizes = f"it needs {needed / 1e9:,.1f} GB of memory, and may take {allowed / 1e9:,.1f}"
        raise UnsolvableError(f"{problem}: {sizes}; {advice}")


TRAINER = CfrTrainer
