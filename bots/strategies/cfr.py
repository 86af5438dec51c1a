"""Plays a strategy that `train cfr` solved."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from pokerdojo.bots.blocks import Block, Heading, Table
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError

if TYPE_CHECKING:
    from pokerdojo.engine_c.solving.solution import Solution

_opened: "WeakKeyDictionary[Archive, Solution]" = WeakKeyDictionary()  # a match seats a bot many times


def file_of(solution: "Solution") -> BotFile:
    data: dict[str, Any] = {"shares": solution.quantised}
    for round, (textures, hands) in enumerate(solution.abstraction.clusters, 1):
        data |= {f"textures {round}": textures, f"hands {round}": hands}
    return BotFile(Cfr.kind, solution.tree.game, Archive(data))


def solution_in(file: BotFile) -> "Solution":
    import numpy as np

    from pokerdojo.engine_c.solving.betting_tree import BettingTree
    from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters
    from pokerdojo.engine_c.solving.solution import Solution

    game, data = file.game, file.data
    if data not in _opened:
        clusters = [
            Clusters(*(data.array(f"{name} {round}", np.float32, [None, None]) for name in ("textures", "hands")))
            for round in range(1, game.rounds if "textures 1" in data else 0)
        ]
        try:
            _opened[data] = Solution(
                BettingTree(game), CardAbstraction(game, clusters), data.array("shares", np.uint8, [None])
            )
        except StoredFileError:
            raise
        except InputError as error:
            raise data.damaged(str(error)) from None
    return _opened[data]


class Cfr(TrainedBot):
    """Plays close to equilibrium: a strategy solved by counterfactual regret minimisation."""

    kind = "cfr"

    def suits(self, trained_for: Game, game: Game) -> bool:
        """The size of a chip changes nothing, and nor do stacks that no hand can use up."""
        return _in_big_blinds(trained_for, game.big_blind) == _in_big_blinds(game, trained_for.big_blind)

    @property
    def solution(self) -> "Solution":
        return solution_in(self.file_for(self.game))

    def make_policy(self, game: Game) -> Policy:
        return solution_in(self.file_for(game)).policy()

    def describe(self) -> Iterator[Block]:
        abstraction = self.solution.abstraction
        if abstraction.clusters:
            yield Heading("The cards that it tells apart")
            sizes = [
                (1, abstraction.infosets[0]),
                *((len(boards), len(hands)) for boards, hands in abstraction.clusters),
            ]
            rows = [[str(round), f"{boards:,}", f"{hands:,}"] for round, (boards, hands) in enumerate(sizes, 1)]
            yield Table(["round", "board textures", "hand buckets"], rows)
        yield from probed_strategy(self)

    def explain(self, view: View) -> Iterator[Block]:
        solution = self.solution
        abstraction, node = solution.abstraction, solution.node_at(view)
        if node is None:
            yield "The solved game has no such betting, so it calls."
        elif abstraction.clusters and view.round:
            infosets = abstraction.infosets_on(view.round, view.board)
            infoset = infosets[[set(holding) for holding in abstraction.holdings].index(set(view.hole))]
            textures, buckets = map(len, abstraction.clusters[view.round - 1])
            yield (
                f"The board has texture {infoset // buckets + 1} of {textures}. The hand is in bucket "
                f"{infoset % buckets + 1} of {buckets}, counted from the weakest, as are "
                f"{(infosets == infoset).sum() - 1} "
                f"of the other {(infosets >= 0).sum() - 1:,} holdings."
            )


def _in_big_blinds(game: Game, scale: int) -> tuple[object, ...]:
    """All that matters of a game, with its amounts multiplied by the big blind of the one it is compared with."""
    most = game.big_blind + sum(size * count for size, count in zip(game.raise_sizes, game.max_raises, strict=True))
    usable = [min(stack - ante, most) for stack, ante in zip(game.stacks, game.antes, strict=True)]
    amounts = [scale * amount for amount in (*game.blinds, *game.antes, *game.raise_sizes, *usable)]
    chipless = replace(game, blinds=(0,) * game.players, raise_sizes=(0,) * game.rounds, stacks=(), antes=())
    return chipless, amounts


BOTS = {"cfr": Cfr}
