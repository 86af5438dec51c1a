"""Collects cases from logs, or from matches that an expert bot plays for the purpose."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, read_batches
from pokerdojo.analysis.logs.batch import clean_name
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.casino import with_acpc_rules
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.sartre.case_base import read_cases, stored_cases
from pokerdojo.engine_c.strategies.sartre.cases import CASE, Cases, are_equivalent, extract_cases
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.wording import counted
from pokerdojo.runtime.workers.pool import Workers

_FIRST_MATCH, _LONGEST_MATCH = 2_500, 40_000
_NAMES_LISTED = 40
_USUAL_BIG_BLINDS = 100
HIDDEN = "the player's cards are hidden"
_REASONS = {
    "hidden": HIDDEN,
    "unreplayable": "the rules refuse the betting or the cards",
    "illegal": "stacks or the cap on raises made the betting differ from this game's",
}


def expert_names(game: Game) -> list[str]:
    return [f"expert-{seat + 1}" for seat in range(game.players)]


def expert_hands(
    expert: BotSpec, against: Sequence[BotSpec], game: Game, seed: int, workers: Workers
) -> Iterator[Batch]:
    """An endless series of matches. The other seats go to the opponents in turn, or to copies of the expert."""
    names, others = expert_names(game), game.players - 1
    for match in count():
        if against:
            opponents = (against[(match * others + seat) % len(against)] for seat in range(others))
            bots = [replace(expert, label=names[0]), *(replace(bot, label="opponent") for bot in opponents)]
        else:
            bots = [replace(expert, label=name) for name in names]
        doublings = min(match // max(len(against), 1), 20)
        with TemporaryDirectory(prefix="pokerdojo-") as folder:
            logs = play_match(
                bots,
                game=game,
                hands=min(_FIRST_MATCH << doublings, _LONGEST_MATCH // max(len(against), 1)),
                seed=derive_seed(seed, match),
                out=Path(folder),
                in_process=all(bot.factory for bot in bots),
                duplicate=False,
                workers=workers,
            ).logs
            batches = list(read_batches(logs, game=game))
        yield from batches


def skip_hands_read(batches: Iterator[Batch], seats: int) -> Iterator[Batch]:
    """Skip the hands that a resumed run has read, which had this many players in all."""
    for batch in batches:
        done = max(seats, 0) // batch.game.players
        if done < len(batch):
            yield batch[done:] if done else batch
        seats -= len(batch) * batch.game.players


def _game_to_learn(batch: Batch) -> Game:
    """A hand history states no cap on raises, so its stakes are matched to a built-in game if there is one."""
    if not batch.source.format.standalone_hands:
        return batch.game
    game = with_acpc_rules(batch.game)
    built_in = (each for each in GAMES.values() if each.players == game.players and are_equivalent(game, each))
    stacks = (_USUAL_BIG_BLINDS * game.big_blind,) * game.players if game.no_limit else ()
    return next(built_in, replace(game, stacks=stacks))


def has_limit_hands(logs: Sequence[Path], players: Sequence[str], stack: int | None) -> bool:
    """Whether these players have any limit hand in the logs. A pipe can be read only once, so it is not searched."""
    batches = read_batches(files, stack=stack) if (files := [log for log in logs if not log.is_fifo()]) else ()
    return any(not batch.game.no_limit and set(players) & set(batch.names) for batch in batches)


class CaseCollector:
    """The cases of the chosen players, in the order read, with a fraction of their hands held out for testing."""

    def __init__(self, players: Sequence[str], game: Game | None, held_out: float, seed: int) -> None:
        self.players = list(dict.fromkeys(map(clean_name, players)))
        self.paths = BettingPaths(game) if game else None
        self.limit_only = False
        """Whether no-limit hands are skipped while the game is still unknown."""
        self.takes_larger_tables = False
        """Whether a no-limit hand with more players than the game has makes its table size the game's."""
        self.count = 0
        self.hands: Counter[str] = Counter()
        """The number of hands of every player in the logs, whether chosen or not."""
        self.skipped: Counter[str] = Counter()
        self._held_out, self._seed = held_out, seed
        self._rows, self._held = [np.empty(0, CASE)], [np.empty(0, bool)]

    def add(self, batch: Batch) -> None:
        self.hands.update(dict(zip(batch.names, np.bincount(batch.players.ravel()).tolist(), strict=True)))
        wanted = np.array([name in self.players for name in batch.names])[batch.players]
        if not wanted.any():
            return
        if self.paths is None and not (batch.game.no_limit and self.limit_only):
            self.paths = BettingPaths(_game_to_learn(batch))
        if reason := self._why_skipped(batch):
            self.skipped[reason] += int(wanted.any(axis=1).sum())
            return
        assert self.paths
        if batch.game.players > self.paths.game.players:
            self.paths.game = _game_to_learn(batch)
        cases, row, position, skipped = extract_cases(batch.records, wanted, self.paths)
        self.skipped.update({_REASONS[reason]: hands for reason, hands in skipped.items()})
        self._rows.append(cases.rows)
        self._held.append(
            self._split_values(batch.records.numbers[row], batch.records.holes[row, position]) < self._held_out
        )
        self.count += len(cases)

    def _why_skipped(self, batch: Batch) -> str | None:
        game = self.paths.game if self.paths else None
        if game and are_equivalent(batch.game, game):
            fits = self.takes_larger_tables or batch.game.players <= game.players
            return None if fits else f"they have more players than {game.name}"
        if batch.game.no_limit and not (game and game.no_limit):
            return "they are no-limit, and a clone learns from those only with a no-limit --game"
        if game and game.no_limit and not batch.game.no_limit:
            return "they are limit"
        if batch.source.format.standalone_hands:
            return "their number of players, blinds or antes differ from those of the game being learnt"
        return f"they are of another game, {batch.game.name}"

    def _split_values(self, numbers: NDArray[np.uint32], holes: NDArray[np.uint8]) -> NDArray[np.float64]:
        """A hash in [0, 1) for the held-out split. It is equal for a hand's decisions and for its duplicate's."""
        bits = numbers.astype(np.uint64) + np.uint64(self._seed)
        for column in (0, *holes.T, 0):
            bits = (bits ^ bits >> np.uint64(29) ^ column) * np.uint64(0xBF58476D1CE4E5B9)
        return bits / 2.0**64

    def include(self, cases: Cases) -> None:
        """Start from the cases of an earlier case base. None is held out."""
        self.paths = cases.paths.select(range(len(cases.paths.texts)))
        self._rows, self._held, self.count = [cases.rows], [np.zeros(len(cases), bool)], len(cases)

    def first(self, count: int) -> tuple[Cases, NDArray[np.bool_]]:
        """The first `count` cases, and a mask of those that are held out."""
        assert self.paths
        self._rows, self._held = [np.concatenate(self._rows)], [np.concatenate(self._held)]
        return Cases(self.paths, self._rows[0][:count]), self._held[0][:count]

    @property
    def skips(self) -> list[str]:
        return [f"Skipped {counted(hands, 'hand')}: {reason}." for reason, hands in self.skipped.items()]

    def check_players(self) -> None:
        """Once all logs are read, refuse a missing or unknown `--player`, and list the names found."""
        names = [name for name, _ in self.hands.most_common()]
        more = f" and {len(names) - _NAMES_LISTED:,} more" if len(names) > _NAMES_LISTED else ""
        found = f"The logs have {', '.join(names[:_NAMES_LISTED])}{more}."
        if not self.players:
            raise InputError(f"say whom to clone with --player NAME. {found}")
        if unknown := [name for name in self.players if name not in self.hands]:
            raise InputError(f"no player is called {' or '.join(map(repr, unknown))}. {found}")

    def state(self) -> dict[str, Any]:
        cases, held = self.first(self.count)
        counts = {"hands": self.hands, "skipped": self.skipped}
        return {**stored_cases(cases), "held": held, "game": cases.game.__getstate__(), **counts}

    def restore(self, state: Archive) -> None:
        self.include(read_cases(state, Game(**state.value("game", dict))))
        self._held = [state.array("held", np.bool_, [self.count])]
        self.hands, self.skipped = Counter(state.value("hands", dict)), Counter(state.value("skipped", dict))
