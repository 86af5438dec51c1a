"""Duplicate matches that keep every hand's result, and what a clone retrieved in them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.strategies.sartre import Sartre, case_base_in
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records, StateReader
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.engine_c.strategies.sartre.base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Paths, extract_cases
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.sartre.prediction import predict

SIMILARITY_EDGES = (0.1, 0.25, 0.5, 0.75, 0.999)
"""Between the bins of `MatchRecord.similarities`. The last bin is of cases with all the same features."""
_HANDS_AT_ONCE = 5_000


class Matches(NamedTuple):
    """One heads-up duplicate match of `deals` for each seed. `watch` is for a player that is a clone."""

    player: BotSpec
    opponent: BotSpec
    game: Game
    seeds: Sequence[int]
    deals: int
    watch: bool = False


class MatchRecord(NamedTuple):
    mbb: NDArray[np.float32]
    """The player's winnings by match, direction (forward, reverse) and deal."""
    unmatched: NDArray[np.int64]
    """By round, its decisions that had no exact match."""
    similarities: NDArray[np.int64]
    """By round and bin, its decisions by the similarity of the nearest case."""


def play(matches: Matches) -> MatchRecord:
    game, bins = matches.game, len(SIMILARITY_EDGES) + 1
    mbb = np.empty((len(matches.seeds), 2, matches.deals), np.float32)
    played = MatchRecord(mbb, np.zeros(game.rounds, np.int64), np.zeros((game.rounds, bins), np.int64))
    clone = matches.player.create(game)
    base = case_base_in(clone.file_for(game)) if matches.watch and isinstance(clone, Sartre) else None
    players, opponents = (
        _policies(matches.player, game, matches.seeds[0]),
        _policies(matches.opponent, game, ~matches.seeds[0]),
    )
    for match, seed in enumerate(matches.seeds):
        # Chance goes with the seat, as the cards do, so bots that play alike cancel each other's luck in both.
        keys = [derive_seed(seed, "seat", seat) for seat in range(2)]
        for seat in range(2):
            policies = [next(players), next(opponents)][:: -1 if seat else 1]
            table = TableLoop(game, policies, keys, seed, names=["0", "1"] if base else None)
            while (first := table.next_hand) < matches.deals:
                hands, values, log = table.play(min(_HANDS_AT_ONCE, matches.deals - first))
                mbb[match, seat, first : first + hands] = np.frombuffer(values)[seat::2] * 1000 / game.big_blind
                if base:
                    _count_retrievals(played, base, game, log, seat)
    return played


def _policies(spec: BotSpec, game: Game, seed: int) -> Iterator[Policy]:
    """One for each direction of each match. A bot that learns starts afresh, as in the competition."""
    while True:
        seed = derive_seed(abs(seed), "bot")
        player = spec.player(game, seed)
        yield player.policy()
        while player.native and not player.bot.adapts:
            yield player.native


def _count_retrievals(played: MatchRecord, base: CaseBase, game: Game, log: bytes, seat: int) -> None:
    for records in StateReader(log, game):
        assert isinstance(records, Records)
        ours = (records.numbers[:, None] + np.arange(2)) % 2 == seat  # the seats change places with each hand
        found = predict(base, extract_cases(records, ours, Paths(game)).cases)
        np.add.at(played.unmatched, found.round, ~found.matched)
        np.add.at(played.similarities, (found.round, np.digitize(found.similarity, SIMILARITY_EDGES)), 1)
