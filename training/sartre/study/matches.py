"""Duplicate matches that keep every hand's result, and what a clone retrieved in them."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.strategies.sartre import Sartre
from pokerdojo.bots.strategies.sartre.files import case_base_in
from pokerdojo.dealer.duplicate import Lineup, play_duplicate
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records, StateReader
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import extract_cases
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.sartre.prediction import predict

SIMILARITY_EDGES = (0.1, 0.25, 0.5, 0.75, 0.999)
"""The edges between the bins of `MatchRecord.similarities`. The last bin holds the exact matches."""


class Matches(NamedTuple):
    """One heads-up duplicate match of `deals` for each seed. `count_retrievals` records what a clone retrieves."""

    player: BotSpec
    opponent: BotSpec
    game: Game
    seeds: Sequence[int]
    deals: int
    count_retrievals: bool = False


class MatchRecord(NamedTuple):
    mbb: NDArray[np.float32]
    """The player's winnings by match, direction (forward, reverse) and deal."""
    unmatched: NDArray[np.int64]
    """By round, its decisions that had no exact match."""
    similarities: NDArray[np.int64]
    """By round and bin, its decisions by the similarity of the nearest case."""


def play(matches: Matches) -> MatchRecord:
    """Play the matches in this process, and return the result of every hand."""
    game, bins = matches.game, len(SIMILARITY_EDGES) + 1
    mbb = np.empty((len(matches.seeds), 2, matches.deals), np.float32)
    played = MatchRecord(mbb, np.zeros(game.rounds, np.int64), np.zeros((game.rounds, bins), np.int64))
    clone = matches.player.create(game)
    base = case_base_in(clone.file_for(game)) if matches.count_retrievals and isinstance(clone, Sartre) else None
    players, opponents = (
        _policies(matches.player, game, matches.seeds[0]),
        _policies(matches.opponent, game, ~matches.seeds[0]),
    )

    def lineup_for(seed: int, seat: int) -> Lineup:
        # Random numbers go with the seat, as the cards do, so similar bots cancel the luck of their mixing too.
        keys = [derive_seed(seed, "seat", each) for each in range(2)]
        return [next(players), next(opponents)][:: -1 if seat else 1], keys

    on_log = partial(_count_retrievals, played, base, game) if base else None
    for match, seed in enumerate(matches.seeds):
        chips = play_duplicate(game, matches.deals, seed, partial(lineup_for, seed), on_log)
        mbb[match] = chips * 1000 / game.big_blind
    return played


def _policies(spec: BotSpec, game: Game, seed: int) -> Iterator[Policy]:
    """One for each direction of each match. A bot that learns starts afresh, as in the competition."""
    while True:
        seed = derive_seed(abs(seed), "bot")
        player = spec.player(game, seed)
        yield player.policy()
        while player.native and not player.bot.adapts:
            yield player.native


def _count_retrievals(played: MatchRecord, base: CaseBase, game: Game, seat: int, log: bytes) -> None:
    for records in StateReader(log, game):
        assert isinstance(records, Records)
        ours = (records.numbers[:, None] + np.arange(2)) % 2 == seat  # the seats change places with each hand
        found = predict(base, extract_cases(records, ours, BettingPaths(game)).cases)
        np.add.at(played.unmatched, found.round, ~found.matched)
        np.add.at(played.similarities, (found.round, np.digitize(found.similarity, SIMILARITY_EDGES)), 1)
