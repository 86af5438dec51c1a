"""Writes hands of any format as an ACPC log, with a game file beside it for each game that is not built in."""

import pickle
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from math import gcd
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from pokerdojo.analysis.logs.batch import Batch, Lineup
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.casino import CasinoGame, with_acpc_rules
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, GameError
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.engine_c.histories.replay import HistoryReplayer, stated_moves
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.protocol.acpc.log import format_score, safe_name
from pokerdojo.protocol.acpc.log_reading import built_in_name
from pokerdojo.protocol.histories.model import UNIT
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite, write_atomically

_MOST_GAME_FILES = 20
_USE_PHH = "convert to .phhs instead"


class _LogHand(NamedTuple):
    """A hand under the ACPC's rules. `game` is an index, and `chip` is in millionths of the file's unit."""

    game: int
    chip: int
    number: int
    standalone: bool
    betting: str
    cards: str
    values: list[float]
    names: Lineup


class AcpcLogWriter:
    """Starts a new match wherever the game changes or the hand numbers start again.

    A log counts whole chips of one size, which is known only once every hand has been seen. So the hands wait in a
    temporary file, and are scaled on the way out.
    """

    def __init__(self, path: Path, findings: ReadFindings) -> None:
        self.game_files: dict[Game, Path] = {}
        self._path, self._findings = path, findings
        self._stem = "_".join(safe_name(path.stem).split())
        self._games: dict[Game, int] = {}
        self._names: dict[str, str] = {}
        self._written_names: set[str] = set()
        self._replayer = HistoryReplayer()

    def lines(self, hands: Iterable[tuple[Batch, int]]) -> Iterator[str]:
        with TemporaryFile() as spool:
            chip, count = UNIT, 0
            for batch, row in hands:
                hand = self._under_acpc_rules(batch, row)
                pickle.dump(tuple(hand), spool)
                chip, count = gcd(chip, hand.chip), count + 1
            if chip != UNIT:
                self._findings.add("changes of unit", f"A log has whole chips, so 1 chip stands for {chip / UNIT:g}.")
            spool.seek(0)
            yield from self._matches((_LogHand(*pickle.load(spool)) for _ in range(count)), chip)

    def _under_acpc_rules(self, batch: Batch, row: int) -> _LogHand:
        records = batch.records
        hand = records.hand(row)
        assert hand is not None
        game, betting, cards = hand.game, hand.betting, hand.cards
        if any(game.antes):
            raise GameError(f"{batch.where(row)}: an ACPC log cannot hold a hand with antes; {_USE_PHH}", "antes")
        if isinstance(game, CasinoGame):
            # A game definition cannot have a blind that is larger than the stack.
            game = replace(with_acpc_rules(game), blinds=tuple(map(min, game.blinds, game.stacks)))
            replayed = self._replayer.replay(game, game.stacks, stated_moves(hand), chip=batch.chip)
            betting = betting if replayed.objection else replayed.betting
            if (mucked := int(records.mucked[row])) and not _cards_decide(hand):
                cards = _without_mucked(cards, mucked)
            self._warn_of_losses(batch, row, replayed.objection, game.big_blind != batch.game.big_blind)
        if self._games.setdefault(game, len(self._games)) == _MOST_GAME_FILES * 5:
            raise _too_many_games()
        return _LogHand(
            self._games[game],
            round(batch.chip * UNIT),
            _number(batch, row),
            batch.source.format.standalone_hands,
            betting,
            cards,
            records.values[row].tolist(),
            batch.lineup(row),
        )

    def _warn_of_losses(self, batch: Batch, row: int, objection: str, other_big_blind: bool) -> None:
        records, where, label = batch.records, batch.where(row), batch.label(row)
        if records.rakes[row]:
            objection = objection or "it was raked"
        if records.runs[row] > 1 or records.cashed_out[row]:
            objection = objection or "its pot was not won on one board"
        if objection:
            kept = "The values are kept, but a reader of the log will find that they break its rules."
            self._findings.add("hands against the ACPC's rules", f"{where}: in the ACPC's terms, {objection}. {kept}")
        if other_big_blind and not self._findings.counts["changes of big blind"]:
            self._findings.add("changes of big blind", f"{where}: a log's rates will be in the largest blind posted.")
        if label != str(_number(batch, row)) and not self._findings.counts["changed numbers"]:
            change = f"hand {label[:40]} is written as {_number(batch, row)}"
            self._findings.add("changed numbers", f"A log's hand numbers have 32 bits, so {change}, and so on.")

    def _matches(self, hands: Iterable[_LogHand], chip: int) -> Iterator[str]:
        games = list(self._games)
        game, number, totals = None, 0, defaultdict[str, float](float)
        for hand in hands:
            scale = hand.chip // chip
            scaled = _scaled(games[hand.game], scale)
            if scaled != game or hand.number < number or (hand.number == number and hand.standalone):
                yield _score(totals, game)
                game, totals = scaled, defaultdict(float)
                yield self._header(game)
            number, names = hand.number, list(map(self._name, hand.names))
            values = [value * scale for value in hand.values]
            for name, value in zip(names, values, strict=True):
                totals[name] += value
            betting = _scaled_betting(hand.betting, scale)
            yield f"STATE:{number}:{betting}:{hand.cards}:{'|'.join(map(format_chips, values))}:{'|'.join(names)}\n"
        yield _score(totals, game)

    def _header(self, game: Game) -> str:
        """It stops before the number of hands and the seed, which are not known."""
        name = built_in_name(game)
        if name is None and game not in self.game_files:
            if len(self.game_files) == _MOST_GAME_FILES:
                raise _too_many_games()
            count = f".{len(self.game_files) + 1}" if self.game_files else ""
            self.game_files[game] = self._path.with_name(f"{self._stem}{count}.game")
        return f"# name/game/hands/seed {self._stem} {f'{name}.game' if name else self.game_files[game].name}\n"

    def _name(self, name: str) -> str:
        if name not in self._names:
            safe = safe_name(name)
            while safe in self._written_names:
                safe += "_"
            self._names[name] = safe
            self._written_names.add(safe)
            if safe != name:
                self._findings.add("changed names", f"The name {name} is written as {safe}, to suit a log's lines.")
        return self._names[name]

    def write_game_files(self, overwrite: bool) -> None:
        for path in () if overwrite else self.game_files.values():
            refuse_overwrite(path)
        for game, path in self.game_files.items():
            write_atomically(path, format_game(game))


def _number(batch: Batch, row: int) -> int:
    label = batch.label(row)
    return int(label[-32:]) % 2**32 if label.isascii() and label.isdigit() else int(batch.records.numbers[row])


def _too_many_games() -> InputError:
    return InputError(
        f"these hands have over {_MOST_GAME_FILES} different sets of stacks and blinds, "
        f"and an ACPC log needs a game file for each; {_USE_PHH}"
    )


def _cards_decide(hand: Hand) -> bool:
    """Whether the result would be the same if nobody had mucked."""
    with suppress(NotationError):  # the board is unknown
        return Hand(hand.game, hand.betting, hand.cards).payoffs == hand.payoffs
    return False


def _without_mucked(cards: str, mucked: int) -> str:
    """A log cannot say that a player mucked, so cards that would have won are hidden."""
    holes, slash, board = cards.partition("/")
    shown = ("" if mucked >> position & 1 else hole for position, hole in enumerate(holes.split("|")))
    return "|".join(shown) + slash + board


@lru_cache(maxsize=256)
def _scaled(game: Game, scale: int) -> Game:
    return replace(
        game,
        blinds=tuple(blind * scale for blind in game.blinds),
        stacks=tuple(min(stack * scale, UNBOUNDED) for stack in game.stacks),
        raise_sizes=tuple(size * scale for size in game.raise_sizes),
    )


def _scaled_betting(betting: str, scale: int) -> str:
    return betting if scale == 1 else re.sub(r"\d+", lambda size: str(int(size[0]) * scale), betting)


def _score(totals: dict[str, float], game: Game | None) -> str:
    """A match has a score only if the same players sat throughout."""
    return format_score(list(totals.values()), list(totals)) if game and len(totals) == game.players else ""
