"""The one addition that tournaments make to the ACPC protocol: a comment before each hand, which gives its game."""

import re

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.betting import table_line_of
from pokerdojo.engine_c.game.game import GameError, TournamentGame
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.messages import END_OF_LINE
from pokerdojo.protocol.games import SIT_AND_GO

TABLE_MARK = b"#pokerdojo table "
VERSION = 1
_FIELD = re.compile(rb"(\w+)=(\d{1,10}(?:\|\d{1,10})*)(?!\S)")


def announcement(view: View) -> bytes:
    """What a dealer sends just before this state: the table line if a tournament's hand begins, and else nothing."""
    return table_line_of(view) + END_OF_LINE if view.level and not view.betting else b""


def read_table_line(line: bytes) -> TournamentGame:
    """The game that a table line describes. Fields that this release does not know are ignored."""
    fields = {key.decode(): tuple(map(int, numbers.split(b"|"))) for key, numbers in _FIELD.findall(line)}
    try:
        if (version := fields["version"][0]) > VERSION:
            raise NotationError(f"a table line of version {version}, from a newer pokerdojo; please upgrade")
        return TournamentGame(
            name=SIT_AND_GO.name,
            no_limit=True,
            rounds=SIT_AND_GO.rounds,
            board_cards=SIT_AND_GO.board_cards,
            players=len(fields["seats"]),
            first_players=(fields["first"][0], 0, 0, 0),
            stacks=fields["stacks"],
            blinds=fields["blinds"],
            antes=fields["antes"],
            seats=fields["seats"],
            level=fields["level"][0],
            tournament=fields["tournament"][0],
        )
    except KeyError as error:
        raise NotationError(f"a table line whose {error} is missing or unreadable") from None
    except GameError as error:
        raise NotationError(f"a table line that cannot be played: {error}") from None
