"""Local best response, one board at a time. `src/solving/local_best_response.h` has the method."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from pokerdojo.engine_c.cards.matchups import preflop_matchups
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import state_of, view_with
from pokerdojo.engine_c.play.policy import Policy, callback_error, keep_error
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, RaiseSpan
from pokerdojo.engine_c.play.python_holdings import AskRows
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.runtime.errors import InputError

MOST_DEALS = 500
"""On one board. With hold'em's holdings, the tables of equities then take up to 60 MB."""


class TerminalOutcome(NamedTuple):
    """One way in which the hands of a board end.

    Attributes:
        responder: The responder's position.
        round: The round of the last action.
        betting: The whole hand's, in ACPC notation.
        cards: Those of a typical hand that the responder wins so, in ACPC notation, or "" if there is none.
        chips: What the responder wins, summed over its hands.
        hands: How many of its hands end so. It is an expected number, so it need not be whole.
    """

    responder: int
    round: int
    betting: str
    cards: str
    chips: float
    hands: float


class PythonStrategy:
    """A strategy in Python that gives its probabilities.

    Args:
        game: The game that it plays.
        ask_rows: Gives the probabilities of named actions, for many holdings on one board.
        ask_view: Gives the probabilities of all actions, for one holding.
    """

    def __init__(self, game: Game, ask_rows: AskRows, ask_view: Callable[[View], ActionProbabilities]) -> None:
        self.game, self.ask_rows, self.ask_view = game, ask_rows, ask_view
        self._handle = ffi.new_handle(self)
        self._struct = ffi.new("pd_policy *", {"self": self._handle, "decide_rows": lib.pd_python_decide_rows})


class LocalResponder:
    """Plays local best response against one bot.

    Args:
        bot: Its strategy, in a game for two players.
        bets: The sizes that the responder chooses among.
        rounds: The rounds in which it chooses, counted from 0. In the others it checks or calls.
        deals: The duplicate deals on each board. Each is two hands.
        sampled: Whether `bot` draws an action where it should give probabilities.

    Raises:
        InputError: If the game does not have two players, `bets` offers every size, or a number is out of range.
    """

    def __init__(
        self,
        bot: Policy | PythonStrategy,
        bets: BetAbstraction,
        rounds: Collection[int],
        deals: int,
        *,
        sampled: bool = False,
    ) -> None:
        game = bot.game
        if game.players != 2 or not set(rounds) <= set(range(game.rounds)) or not 1 <= deals <= MOST_DEALS:
            raise InputError(f"local best response needs two players, rounds of the game, and 1 to {MOST_DEALS} deals")
        if game.no_limit and offers_every_size(bets):
            raise InputError("local best response needs a list of bet sizes, not every size")
        raise_at = lib.pd_python_raise_at if isinstance(bot, PythonStrategy) else ffi.NULL
        settings = ffi.new("pd_lbr_settings *")
        settings.game, settings.bot, settings.bets = game._struct[0], (bot._struct, sampled, raise_at), bets.struct
        settings.active_rounds, settings.deals = sum(1 << round for round in set(rounds)), deals
        equities = ffi.NULL
        if 0 in rounds and _has_holdem_cards(game):  # the table takes a second, so it is not made for scores alone
            equities = ffi.from_buffer("double[]", preflop_matchups().equity)
        settings.preflop_equity = equities
        if not (opened := lib.pd_open_lbr(settings)):
            raise MemoryError
        self._struct, self._borrowed = ffi.gc(opened, lib.pd_close_lbr), (bot, bets, equities)

    def play_board(self, seed: int) -> tuple[list[TerminalOutcome], bool]:
        """Deal one board and play its hands.

        Args:
            seed: A 64-bit seed for the cards and the bot's actions.

        Returns:
            The outcomes, and whether a sampled bot was seen to mix its actions.
        """
        out_of_memory = ffi.new("bool *")
        if not (result := lib.pd_play_lbr_board(self._struct, seed, out_of_memory)):
            raise MemoryError if out_of_memory[0] else callback_error()
        lines = ffi.unpack(result.text, result.text_length).decode().splitlines() if result.count else []
        outcomes = []
        for number, line in enumerate(lines):
            found, (betting, _, cards) = result.outcomes[number], line.partition(":")
            outcomes.append(TerminalOutcome(found.responder, found.round, betting, cards, found.chips, found.hands))
        return outcomes, bool(result.mixed)


def offers_every_size(bets: BetAbstraction) -> bool:
    """Return whether the abstraction offers every legal size anywhere."""
    masks = (mask for of_round in bets.struct.offered for of_position in of_round for mask in of_position)
    return any(mask >> lib.PD_EVERY_SIZE_BIT for mask in masks)


def _has_holdem_cards(game: Game) -> bool:
    return (game.hole_cards, game.ranks, game.suits, game.board_cards[0], game.board_size) == (2, 13, 4, 0, 5)


def _total_at(spans: Sequence[RaiseSpan], all_in: int, quantile: float) -> int:
    """The total at this quantile of the raises short of all-in, or 0 if there are none."""
    parts = [(span.least, span.sizes - (span.most == all_in), span.probability / span.sizes) for span in spans]
    left = quantile * sum(sizes * each for _, sizes, each in parts)
    for least, sizes, each in parts:
        if 0 <= left < sizes * each:
            return least + int(left / each)
        left -= sizes * each
    return 0


def _raise_at(handle: Any, betting: Any, cards: Any, quantile: float) -> int:
    bot = ffi.from_handle(handle)
    width = bot.game.hole_cards + sum(bot.game.board_cards[: betting.round + 1])
    view = view_with(state_of(bot.game, betting), list(cards[0:width]))
    return _total_at(bot.ask_view(view).raises, lib.pd_most_raise(betting), quantile)


ffi.def_extern("pd_python_raise_at", error=-1, onerror=keep_error)(_raise_at)
