"""Plays before the flop from a table, such as the one published for Cepheus (Bowling et al., 2015)."""

import os
from collections.abc import Iterator
from pathlib import Path

from pokerdojo.bots.blocks import Block, Heading
from pokerdojo.bots.bot_file import read_bot_file
from pokerdojo.bots.preflop_table import BETTINGS, PUBLISHED_AT, default_table, read_preflop_table
from pokerdojo.bots.strategies.cfr import Cfr
from pokerdojo.engine_c.game import Game
from pokerdojo.engine_c.policy import Policy
from pokerdojo.engine_c.preflop_table import table_policy
from pokerdojo.engine_c.view import View
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError

_OWN = "own"


class Cepheus(Cfr):
    """Plays pre-flop from a table, then as cfr. Until you give it Cepheus's table, it is the same player as cfr.

    The University of Alberta states no licence for that table, so it is not included. Save the eight *Preflop.js files
    from poker.srv.ualberta.ca/preflop in a folder, and name it with table=PATH. To make it the default, call the folder
    ~/.config/pokerdojo/cepheus. table=own ignores that default, and later=FILE.bot replaces the shipped cfr.
    """

    def __init__(self, table: Path | None = None, later: Path | None = None) -> None:
        self.table = default_table() if table is None else None if os.fspath(table) == _OWN else Path(table)
        self.later = later
        self._shares = read_preflop_table(self.table).shares if self.table else None
        if later is not None:
            file = read_bot_file(later)
            if file.kind != self.kind:
                raise InputError(f"later must be a file from `train cfr`, and {later} holds a {file.kind:.40} bot")
            self.using(file)

    def cannot_play(self, game: Game) -> str | None:
        return super().cannot_play(game) if self.suits(load_game(), game) else "it plays heads-up limit hold'em only"

    def make_policy(self, game: Game) -> Policy:
        later = super().make_policy(game)
        return table_policy([self._shares[betting] for betting in BETTINGS], later) if self._shares else later

    def describe(self) -> Iterator[Block]:
        yield Heading("The table in use")
        if self.table:
            yield f"Before the flop it plays from {self.table}. The rest describes cfr, apart from the charts."
        else:
            yield f"Our own solution, so this is the same player as cfr. Cepheus's table is at {PUBLISHED_AT}."
        yield from super().describe()

    def explain(self, view: View) -> Iterator[Block]:
        if self.table and view.round == 0:
            yield f"This is a row of the table {self.table}."
        else:
            yield from super().explain(view)


BOTS = {"cepheus": Cepheus}
