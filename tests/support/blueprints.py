"""A small no-limit game with hold'em's shape, and a coarse blueprint for it."""

from functools import cache

from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.protocol import Game
from support.paths import STORED

SHORT_DECK = Game(
    name="short",
    no_limit=True,
    players=2,
    rounds=3,
    stacks=(6, 6),
    blinds=(2, 1),
    first_players=(1, 0, 0),
    board_cards=(0, 1, 1),
    suits=2,
    ranks=4,
)


@cache
def short_deck_file():
    """Two textures and three buckets, after 100 iterations from seed 1."""
    return read_bot_file(STORED / "cfr-blueprint-v2" / "short-deck.bot")
