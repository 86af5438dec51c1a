"""A solution or a blueprint in a `.bot` file.

A solution's data has `shares`, the quantised probabilities of `engine_c/src/solving/solution.h`. A blueprint's has
`blueprint` instead, laid out as `engine_c/src/solving/blueprint/strategy.h` says. Clustered cards add the centroids
`textures N` and `hands N` for each round N after the first. A no-limit solution and any blueprint add `bets`, the bet
abstraction, and are of revision 2.
"""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters
from pokerdojo.engine_c.solving.solution import Solution, check_two_players
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError

_opened: WeakKeyDictionary[Archive, Solution | Blueprint] = WeakKeyDictionary()  # a match seats a bot many times


def file_of(solution: Solution) -> BotFile:
    """Return the file that stores a solution."""
    game = solution.tree.game
    data = {"shares": solution.quantised} | _centroids_of(solution.abstraction)
    if game.no_limit:
        data["bets"] = solution.tree.abstraction.to_json()
    return BotFile("cfr", game, Archive(data), revision=2 if game.no_limit else 1)


def file_of_blueprint(blueprint: Blueprint) -> BotFile:
    """Return the file that stores a blueprint."""
    data = {"blueprint": blueprint.quantised, "bets": blueprint.graph.bets.to_json()} | _centroids_of(blueprint.cards)
    return BotFile("cfr", blueprint.game, Archive(data), revision=2)


def _centroids_of(cards: CardAbstraction) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for round, (textures, buckets) in enumerate(cards.clusters, 1):
        data |= {f"textures {round}": textures, f"hands {round}": buckets}
    return data


def strategy_in(file: BotFile) -> Solution | Blueprint:
    """Return what a file stores, or raise `StoredFileError` if its parts do not fit together."""
    if file.data not in _opened:
        try:
            _opened[file.data] = _read(file.game, file.data)
        except StoredFileError:
            raise
        except InputError as error:
            raise file.data.damaged(str(error)) from None
    return _opened[file.data]


def _read(game: Game, data: Archive) -> Solution | Blueprint:
    clusters = [
        Clusters(*(data.array(f"{name} {round}", np.float32, [None, None]) for name in ("textures", "hands")))
        for round in range(1, game.rounds if "textures 1" in data else 0)
    ]
    if "blueprint" in data:
        bets = BetAbstraction.from_json(data.value("bets", dict))
        return Blueprint(CardAbstraction(game, clusters), bets, data.array("blueprint", np.uint8, [None]))
    check_two_players(game)
    tree = BettingTree(game, BetAbstraction.from_json(data.value("bets", dict)) if game.no_limit else None)
    return Solution(tree, CardAbstraction(game, clusters), data.array("shares", np.uint8, [None]))
