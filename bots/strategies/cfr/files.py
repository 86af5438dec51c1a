"""A solution in a `.bot` file.

The data has `shares`, the quantised probabilities of `engine_c/src/solving/solution.h`. A clustered solution adds the
centroids `textures N` and `hands N` for each round N after the first. A no-limit solution adds `bets`, its bet
abstraction, and is of revision 2.
"""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters
from pokerdojo.engine_c.solving.solution import Solution, check_two_players
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError

_opened: WeakKeyDictionary[Archive, Solution] = WeakKeyDictionary()  # a match seats a bot many times


def file_of(solution: Solution) -> BotFile:
    """Return the file that stores a solution."""
    game = solution.tree.game
    data: dict[str, Any] = {"shares": solution.quantised}
    for round, (textures, buckets) in enumerate(solution.abstraction.clusters, 1):
        data |= {f"textures {round}": textures, f"hands {round}": buckets}
    if game.no_limit:
        data["bets"] = solution.tree.abstraction.to_json()
    return BotFile("cfr", game, Archive(data), revision=2 if game.no_limit else 1)


def solution_in(file: BotFile) -> Solution:
    """Return the solution that a file stores, or raise `StoredFileError` if its parts do not fit together."""
    game, data = file.game, file.data
    if data not in _opened:
        clusters = [
            Clusters(*(data.array(f"{name} {round}", np.float32, [None, None]) for name in ("textures", "hands")))
            for round in range(1, game.rounds if "textures 1" in data else 0)
        ]
        try:
            check_two_players(game)
            tree = BettingTree(game, BetAbstraction.from_json(data.value("bets", dict)) if game.no_limit else None)
            _opened[data] = Solution(tree, CardAbstraction(game, clusters), data.array("shares", np.uint8, [None]))
        except StoredFileError:
            raise
        except InputError as error:
            raise data.damaged(str(error)) from None
    return _opened[data]
