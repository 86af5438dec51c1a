"""Plays before the flop from a table, such as the one published for Cepheus (Bowling et al., 2015)."""

import os
import warnings
from collections.abc import Iterator
from pathlib import Path

from pokerdojo.bots.blocks import Block, Heading
from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.player import Player
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.bots.strategies.cepheus.preflop_table import (
    BETTINGS,
    PUBLISHED_AT,
    default_table,
    read_preflop_table,
    table_of,
)
from pokerdojo.bots.strategies.cfr import Cfr
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import is_preflop_only
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.cepheus import table_policy
from pokerdojo.engine_c.strategies.rule_based import always_call
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError, InputWarning

_OWN = "own"


class Cepheus(Cfr):
    """Plays pre-flop from Cepheus's table, then as cfr. Until `pokerdojo fetch cepheus`, it is the same player as cfr.

    The University of Alberta states no licence for that table, so it is not included. table=PATH names another table,
    table=own plays without one, and later=FILE.bot replaces the shipped cfr.
    """

    def __init__(self, table: Path | None = None, later: Path | None = None) -> None:
        self.table = default_table() if table is None else None if os.fspath(table) == _OWN else Path(table)
        self.later = later
        self._lacks_table = table is None and self.table is None
        self._probabilities = read_preflop_table(self.table).probabilities if self.table else None
        if later is not None:
            file = read_bot_file(later)
            if file.kind != self.kind:
                raise InputError(f"later must be a file from `train cfr`, and {later} holds a {file.kind:.40} bot")
            self.using(file)

    def cannot_play(self, game: Game) -> str | None:
        reason = self._why_not_this_game(game)
        if self._lacks_table and not reason:
            notice = "cepheus is playing without Cepheus's table, so it is the same player as cfr"
            warnings.warn(f"{notice}; `pokerdojo fetch cepheus` downloads the table", InputWarning, stacklevel=1)
        return reason

    def _why_not_this_game(self, game: Game) -> str | None:
        if _ends_before_the_flop(game):
            return None if self._probabilities else super().cannot_play(load_game())
        return super().cannot_play(game) if self.suits(load_game(), game) else "it plays heads-up limit hold'em only"

    def make_policy(self, game: Game) -> Policy:
        if _ends_before_the_flop(game):  # past the table's four bets it calls
            probabilities = self._probabilities or table_of(self._as_cfr()).probabilities
            return table_policy([probabilities[betting] for betting in BETTINGS], always_call(game))
        later = super().make_policy(game)
        return (
            table_policy([self._probabilities[betting] for betting in BETTINGS], later)
            if self._probabilities
            else later
        )

    def _as_cfr(self) -> Bot:
        return Player(Cfr().using(self.file_for(load_game())), load_game(), 0).bot

    def describe(self) -> Iterator[Block]:
        yield Heading("The table in use")
        if self.table:
            yield f"Before the flop it plays from {self.table}. The rest describes cfr, apart from the charts."
        else:
            yield f"Our own solution, so this is the same player as cfr. Cepheus's table is at {PUBLISHED_AT}."
        yield from probed_strategy(self) if _ends_before_the_flop(self.game) else super().describe()

    def explain(self, view: View) -> Iterator[Block]:
        if self.table and view.round == 0:
            yield f"This is a row of the table {self.table}."
        elif not _ends_before_the_flop(self.game):
            yield from super().explain(view)


def _ends_before_the_flop(game: Game) -> bool:
    """Whether the game is the pre-flop round of heads-up limit hold'em alone, with any cap on raises."""
    opening = len(game.blinds) == 2 and game.blinds[0] == 2 * game.blinds[1] == game.raise_sizes[0]
    return is_preflop_only(game) and opening and game.first_players[0] == 1


BOTS = {"cepheus": Cepheus}
