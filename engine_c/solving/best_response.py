"""The best response from the flop on, for one flop at a time."""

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
    """A first round that both players see out. `reach` is the chance that the bot plays so with each holding."""

    betting: str
    responder: int
    reach: Numbers


def stakes_of(end: Hand, position: int) -> tuple[float, float]:
    """What the position wins whatever the cards, and what it wins besides with the better hand."""
    if not end.finished or end._game.players != 2 or position not in (0, 1):
        raise InputError(f"{end} is not the end of a hand between two players")
    stakes = lib.pd_ending_of(end._betting, position)
    return stakes.base, stakes.stake


def why_not_by_flops(game: Game) -> str | None:
    """The reason, if `respond` cannot walk this game."""
    if game.no_limit or (game.players, game.hole_cards) != (2, 2):
        return "it is not a limit game for two players with two hole cards"
    if game.rounds < 2 or game.board_cards[0]:
        return "its board does not start in the second round"
    if max(game.max_raises) > lib.PD_RESPONSE_RAISES:
        return f"it allows more than {lib.PD_RESPONSE_RAISES} raises in a round"
    most = max(game.blinds) + max(game.antes) + int(np.dot(game.max_raises, game.raise_sizes))
    return "a player can run out of chips in it" if min(game.stacks) <= most else None


def respond(
    strategy: Policy | PythonHoldings, lines: Sequence[BettingLine], flop: Sequence[int]
) -> NDArray[np.float32]:
    """The chips that the responder wins, summed over the bot's reach, by line, round and holding.

    The rounds are those in which the hand can end, from the second on. Lines go in order of responder.
    """
    game = strategy.game
    cards = _checked_flop(game, flop)
    reach = np.array([line.reach for line in lines], np.float32).reshape(len(lines), len(holdings_of(game)))
    values = np.zeros((len(lines), game.rounds - 1, reach.shape[1]), np.float32)
    structs = ffi.new("pd_line[]", len(lines))
    for line, struct, its_reach, its_values in zip(lines, structs, reach, values, strict=True):
        state = Hand(game, line.betting)
        if state.finished or state.round != 1 or state.history[-1].round or line.responder not in (0, 1):
            raise InputError(f"{line.betting!r} does not start the second round, or has no position {line.responder}")
        struct.betting, struct.responder = state._betting[0], line.responder
        struct.reach, struct.values = ffi.from_buffer("float[]", its_reach), ffi.from_buffer("float[]", its_values)
    outcome = lib.pd_respond(strategy._struct, simd_paths().index(simd_path()), structs, len(lines), cards)
    if outcome != lib.PD_RESPONDED:
        raise MemoryError if outcome == lib.PD_OUT_OF_MEMORY else callback_error()
    values[:, :-1] -= values[:, 1:].copy()
    return values


def sample_prospects(game: Game, flop: Sequence[int], samples: int) -> Numbers:
    """For each holding, the means of some powers of its strength on the last board; 0 if the flop has its card."""
    sums = np.zeros((len(holdings_of(game)), lib.PD_PROSPECTS))
    seed = int.from_bytes(bytes(flop), "little")
    lib.pd_sample_prospects(game._struct, _checked_flop(game, flop), samples, seed, ffi.from_buffer("double[]", sums))
    means: Numbers = sums / np.maximum(sums[:, :1], 1)
    return means


def _checked_flop(game: Game, flop: Sequence[int]) -> Any:
    if reason := why_not_by_flops(game):
        raise InputError(f"{game.name} cannot be taken flop by flop: {reason}")
    if len(flop) != game.board_cards[1]:
        raise InputError(f"a flop of {game.name} has {game.board_cards[1]} cards, not {len(flop)}")
    unseen_cards([DECK[card] for card in flop], 0, game.ranks, game.suits)
    return ffi.new("uint8_t[]", [*flop, 0])
