"""The best response from the flop on, for one flop at a time. `src/solving/best_response.h` has the method."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.cards.evaluator import simd_path, simd_paths
from pokerdojo.engine_c.cards.validation import unseen_cards
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import Numbers, holdings_of
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.engine_c.play.python_holdings import PythonHoldings
from pokerdojo.runtime.errors import InputError


class BettingLine(NamedTuple):
    """First-round betting that leads to the flop.

    Attributes:
        betting: In ACPC notation, such as `rc/`.
        responder: The position that plays the best response.
        reach: For each of the bot's holdings, the probability that it takes its actions in this betting.
    """

    betting: str
    responder: int
    reach: Numbers


def why_not_by_flops(game: Game) -> str | None:
    """Return the reason why `best_response_on_flop` cannot handle a game, or None if it can."""
    if game.no_limit or (game.players, game.hole_cards) != (2, 2):
        return "it is not a limit game for two players with two hole cards"
    if game.rounds < 2 or game.board_cards[0]:
        return "its board does not start in the second round"
    if max(game.max_raises) > lib.PD_RESPONSE_RAISES:
        return f"it allows more than {lib.PD_RESPONSE_RAISES} raises in a round"
    most = max(game.blinds) + max(game.antes) + int(np.dot(game.max_raises, game.raise_sizes))
    return "a player can run out of chips in it" if min(game.stacks) <= most else None


def best_response_on_flop(
    strategy: Policy | PythonHoldings, lines: Sequence[BettingLine], flop: Sequence[int]
) -> NDArray[np.float32]:
    """Compute the best response's counterfactual values on one flop.

    Args:
        strategy: The bot. It must treat the suits alike.
        lines: The first-round betting lines, sorted by responder.
        flop: The cards of the second round.

    Returns:
        The chips that the responder wins, summed over the bot's reach, as [line, round, holding]. The round is the one
        in which the hand ends, counted from the flop.

    Raises:
        InputError: If the game, the flop or a line is not of the kind described.
    """
    game = strategy.game
    cards = _checked_flop(game, flop)
    reach = np.array([line.reach for line in lines], np.float32).reshape(len(lines), len(holdings_of(game)))
    values = np.zeros((len(lines), game.rounds - 1, reach.shape[1]), np.float32)
    structs = ffi.new("pd_betting_line[]", len(lines))
    for line, struct, its_reach, its_values in zip(lines, structs, reach, values, strict=True):
        state = Hand(game, line.betting)
        if state.finished or state.round != 1 or state.history[-1].round or line.responder not in (0, 1):
            raise InputError(f"{line.betting!r} does not start the second round, or has no position {line.responder}")
        struct.betting, struct.responder = state._betting[0], line.responder
        struct.reach, struct.values = ffi.from_buffer("float[]", its_reach), ffi.from_buffer("float[]", its_values)
    outcome = lib.pd_best_response_on_flop(
        strategy._struct, simd_paths().index(simd_path()), structs, len(lines), cards
    )
    if outcome != lib.PD_RESPONDED:
        raise MemoryError if outcome == lib.PD_OUT_OF_MEMORY else callback_error()
    values[:, :-1] -= values[:, 1:].copy()  # C gives the hands that end in each round or later
    return values


def sample_strength_moments(game: Game, flop: Sequence[int], samples: int) -> Numbers:
    """Estimate how strong each holding will be on the last board.

    Args:
        game: A game that `best_response_on_flop` handles.
        flop: The cards of the second round. They also seed the sample.
        samples: How many ways to finish the board.

    Returns:
        The means of hand strength to the powers 0, 1, 2, 4, 8 and 16, as [holding, power]. A holding that shares a card
        with the flop has zeros.
    """
    sums = np.zeros((len(holdings_of(game)), lib.PD_STRENGTH_MOMENTS))
    seed, cards = int.from_bytes(bytes(flop), "little"), _checked_flop(game, flop)
    lib.pd_sample_strength_moments(game._struct, cards, samples, seed, ffi.from_buffer("double[]", sums))
    means: Numbers = sums / np.maximum(sums[:, :1], 1)
    return means


def _checked_flop(game: Game, flop: Sequence[int]) -> Any:
    if reason := why_not_by_flops(game):
        raise InputError(f"{game.name} cannot be taken flop by flop: {reason}")
    if len(flop) != game.board_cards[1]:
        raise InputError(f"a flop of {game.name} has {game.board_cards[1]} cards, not {len(flop)}")
    unseen_cards([DECK[card] for card in flop], 0, game.ranks, game.suits)
    return ffi.new("uint8_t[]", [*flop, 0])
