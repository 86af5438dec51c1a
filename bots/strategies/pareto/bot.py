"""Plays the sparse networks that `train pareto` evolves (Noble, 2002)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pokerdojo.bots.blocks import Block, Heading, Table
from pokerdojo.bots.bot import NativeBot
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.strategies.pareto import (
    CONNECTION,
    CONNECTIONS,
    TARGETS,
    Genes,
    NetworkPolicy,
    Networks,
    input_meanings,
    source_names,
    why_invalid,
)
from pokerdojo.engine_c.strategies.regular import why_not_limit_holdem
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive

FULL_TABLE = "holdem.limit.10p"
_FIELDS: dict[str, Any] = {"source": np.int32, "target": np.int32, "weight": np.float32}


def population_arrays(population: Genes) -> dict[str, Any]:
    """The arrays that store a population."""
    return {field: np.ascontiguousarray(population[field]) for field in _FIELDS}


def read_population(stored: Archive) -> Genes:
    size = len(stored.array("source", np.int32, [None, 2, CONNECTIONS]))
    population = np.empty((size, 2, CONNECTIONS), CONNECTION)
    for field, kind in _FIELDS.items():
        population[field] = stored.array(field, kind, population.shape)
    if fault := why_invalid(population) or (not size and "it holds no networks"):
        raise stored.damaged(fault)
    return population


class NetworkBot(NativeBot):
    """Plays one pair of networks. It adapts, because some of its inputs are statistics on each opponent's play."""

    adapts = True
    policy: NetworkPolicy

    def genes(self, game: Game) -> Genes:
        raise NotImplementedError

    def make_policy(self, game: Game) -> NetworkPolicy:
        return NetworkPolicy(game, Networks(self.genes(game)))

    def describe(self) -> Iterator[Block]:
        yield "A stored weight w is shown as it is applied, w / (1 - |w|). The largest output is the action."
        for postflop, title in ((False, "Before the flop"), (True, "After the flop")):
            sources, meanings = source_names(postflop), input_meanings(postflop)
            links = [
                (target, weight / (1 - abs(weight)), sources[source])
                for source, target, weight in self._connections(postflop)
            ]
            links.sort(key=lambda link: (link[0], -abs(link[1])))
            rows = [[TARGETS[to], name, meanings.get(name, ""), f"{weight:+z.2f}"] for to, weight, name in links]
            yield Heading(title)
            yield Table(["to", "from", "meaning", "weight"], rows, text_columns=3)
        yield from probed_strategy(self)

    def explain(self, view: View) -> Iterator[Block]:
        inputs, activations = self.policy.forward_pass(view)
        postflop = view.round > 0
        connected, meanings = {source for source, _, _ in self._connections(postflop)}, input_meanings(postflop)
        live = [name for number, name in enumerate(inputs) if number in connected and inputs[name]]
        rows = [[name, meanings[name], f"{inputs[name]:.3f}"] for name in live]
        yield Table(["input", "meaning", "value"], rows, text_columns=2)
        yield "Its other inputs are 0 or not connected."
        yield Table(list(activations), [[f"{level:z.3f}" for level in activations.values()]], text_columns=0)

    def _connections(self, postflop: bool) -> list[tuple[int, int, float]]:
        return list(self.genes(self.game)[int(postflop)].tolist())


class Pareto(NetworkBot, TrainedBot):
    """Two sparse networks, evolved for a table of limit hold'em (Noble, 2002). It plays any table of 2 to 10.

    Its file holds the whole last population, best first, and `member` picks one.
    """

    kind = "pareto"

    def __init__(self, member: int = 1) -> None:
        self.member = member

    def suits(self, trained_for: Game, game: Game) -> bool:
        """A user's file plays any table. Of the shipped ones, the three-player file plays tables of up to five."""
        if why_not_limit_holdem(game):
            return False
        return self._given is not None or (trained_for.players <= 5) == (game.players <= 5)

    def cannot_play(self, game: Game) -> str | None:
        return why_not_limit_holdem(game) or super().cannot_play(game)

    def usual_game(self, preferred: Game) -> Game:
        return super().usual_game(GAMES[FULL_TABLE])

    def genes(self, game: Game) -> Genes:
        population = read_population(self.file_for(game).data)
        if not 1 <= self.member <= len(population):
            raise InputError(f"member must be 1 to {len(population)}, not {self.member}")
        genes: Genes = population[self.member - 1]
        return genes


BOTS = {"pareto": Pareto}
