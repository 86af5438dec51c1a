"""Duplicate play in the calling process, for trainers and studies that need the result of every hand.

One player takes each seat in turn, over the same deals. Unlike `play_match`, this has no workers, no files and no
fault handling, and it seats policies directly, so it costs almost nothing to start.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.table import TableLoop

_HANDS_PER_BLOCK = 5_000
"""This bounds the size of the log that `on_log` is given at one time."""

Lineup = tuple[Sequence[Policy], Sequence[int]]
"""The policy in each seat, and the key from which each seat draws its random numbers."""


def play_duplicate(
    game: Game,
    deals: int,
    seed: int,
    lineup_for: Callable[[int], Lineup],
    on_log: Callable[[int, bytes], None] | None = None,
) -> NDArray[np.float64]:
    """Play the same deals once with the player in each seat.

    Args:
        game: The game to play.
        deals: The number of hands in each seating.
        seed: Decides the cards.
        lineup_for: Given the player's seat, returns the lineup of that seating. It is called just before the
            seating is played, and must return a fresh policy for any bot that adapts.
        on_log: If given, it is called with the player's seat and the ACPC log lines of each block of hands.

    Returns:
        The chips that the player won, with shape (seats, deals).
    """
    chips = np.empty((game.players, deals))
    names = [str(seat) for seat in range(game.players)] if on_log else None
    for seat in range(game.players):
        table = TableLoop(game, *lineup_for(seat), seed, names=names)
        while (first := table.next_hand) < deals:
            played = table.play(min(_HANDS_PER_BLOCK, deals - first))
            chips[seat, first : first + played.hands] = np.frombuffer(played.values)[seat :: game.players]
            if on_log:
                on_log(seat, played.log)
    return chips
