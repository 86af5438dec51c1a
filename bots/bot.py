"""The class that every bot is."""

import random
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pokerdojo.bots import answers
from pokerdojo.bots.blocks import Block
from pokerdojo.bots.clock import time_left
from pokerdojo.bots.hand_random import HandRandom
from pokerdojo.bots.hooks import default, overrides_later, own_method, prefer_mixins
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, Probabilities
from pokerdojo.runtime.errors import InputError, PokerdojoError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pokerdojo.engine_c.game.hand import Hand
    from pokerdojo.engine_c.play.action_tables import ActionTable
    from pokerdojo.engine_c.play.holdings import Holdings

# A mixin's members of these names are used even if the mixin is listed after `Bot`.
_YIELDING = (
    *("action_probabilities", "range_action_probabilities", "range_buckets", "describe", "explain", "usual_game"),
    *("seconds_left", "seconds_per_hand"),
)


class WrongGameError(InputError):
    """A bot was asked to play a game that it cannot."""


class NoProbabilitiesError(PokerdojoError, NotImplementedError):
    """The bot does not say how likely each of its actions is."""


class OwnMethods(NamedTuple):
    """Which ways of giving its play a bot has written itself."""

    act: bool
    probabilities: bool
    action_probabilities: bool
    range_probabilities: bool
    range_action_probabilities: bool

    @property
    def for_one_holding(self) -> bool:
        return self.probabilities or self.action_probabilities

    @property
    def for_all_holdings(self) -> bool:
        return self.range_probabilities or self.range_action_probabilities


class Bot:
    """A poker player. Write `act`, or any one of the four methods that give probabilities; the rest are optional.

    `act` and the other three are derived from that one. The constructor's arguments are the bot's options.
    """

    adapts: bool = True
    """Whether earlier hands can change its play. If so, a resumed match first shows it those hands."""
    game: Game
    """The game that it plays, set before `start`."""
    rng: random.Random
    """A generator that restarts each hand from the run's seed, set before `start`."""
    _hand_random: HandRandom
    _sizes_replace_kinds = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls._sizes_replace_kinds = overrides_later(cls, "action_probabilities", "probabilities")
        prefer_mixins(cls, _YIELDING)

    def cannot_play(self, game: Game) -> str | None:
        """The reason why the bot is not made for `game`, or None if it can play it. This is asked before `start`."""
        return None

    def start(self) -> None:
        """Called once, before the first hand."""

    def observe(self, view: View) -> None:
        """Called with every state that the seat is sent, the ends of hands included, and before `act`."""

    @default
    def act(self, view: View) -> Action:
        """Choose an action. By default, it is drawn from the bot's probabilities.

        Args:
            view: What the seat knows. It is the bot's turn.

        Returns:
            The action. The dealer moves a raise to the nearest legal size, and calls for any other illegal action.
        """
        own = self._own_methods
        if own.action_probabilities or (own.for_all_holdings and not own.probabilities):
            return strategy_at(self, view).draw(self._hand_random)
        choices = (view.check_or_fold(), Action.CALL, view.bet_or_call())
        return self._hand_random.choices(choices, self.probabilities(view))[0]

    @default
    def probabilities(self, view: View) -> Probabilities:
        """How likely the bot is to fold, call and raise.

        Args:
            view: What the seat knows. It is the bot's turn.

        Returns:
            Three weights, which are scaled to sum to 1. An illegal fold or raise is a call. A no-limit raise is the
            size of the pot, unless the bot also has `action_probabilities` to give its sizes.

        Raises:
            NoProbabilitiesError: The bot has only `act`.
        """
        return (_own_sized_strategy(self, view) or self._derived_strategy(view)).kinds

    @default
    def action_probabilities(self, view: View) -> Mapping[Action, float]:
        """How likely the bot is to take each action, with as many raise sizes as it likes.

        Args:
            view: What the seat knows. It is the bot's turn.

        Returns:
            Weights, which are scaled to sum to 1. An illegal action counts as `view.nearest_legal(action)`.

        Raises:
            NoProbabilitiesError: The bot has only `act`.
        """
        if self._own_methods.probabilities:
            return answers.read_probabilities(self, view, self.probabilities(view))
        return self._derived_strategy(view)

    @default
    def range_probabilities(self, state: "Hand", hands: "Holdings") -> "ArrayLike":
        """`probabilities` for every holding at once. `exploit` needs this or `range_action_probabilities` in hold'em.

        Args:
            state: The betting and the board. The bot is `state.actor`.
            hands: Every holding that the board leaves.

        Returns:
            A row of three weights for each row of `hands.cards`.
        """
        if self._own_methods.range_action_probabilities:
            given = self.range_action_probabilities(state, hands)
            return answers.read_range_action_probabilities(self, state, hands, given).by_kind()
        return self._derived_table(state, hands).by_kind()

    @default
    def range_action_probabilities(self, state: "Hand", hands: "Holdings") -> "Mapping[Action, ArrayLike]":
        """`action_probabilities` for every holding at once.

        Args:
            state: The betting and the board. The bot is `state.actor`.
            hands: Every holding that the board leaves.

        Returns:
            For each action, a weight for each row of `hands.cards`, or one weight for them all.
        """
        table = self._derived_table(state, hands)
        return dict(zip(table.actions, table.probabilities.T, strict=True))

    @default
    def range_buckets(self, hands: "Holdings") -> "ArrayLike | None":
        """Group the holdings that the bot plays alike, so that `exploit` asks about each group only once.

        Args:
            hands: Every holding that a board leaves.

        Returns:
            An array with an integer for each holding. Holdings with the same one must be played alike after any
            betting, on every board of that round. By default there are no buckets.
        """
        return None

    @default
    def describe(self) -> str | Iterable[Block]:
        """Paragraphs that `pokerdojo show` prints in place of the charts that it makes from the probabilities."""
        return ()

    @default
    def explain(self, view: View) -> str | Iterable[Block]:
        """Paragraphs that `pokerdojo show --state` prints as the reasons for the bot's decision at `view`."""
        return ()

    @default
    def usual_game(self, preferred: Game) -> Game:
        """The game in which a built-in or trained bot is shown when none is named. `preferred` is the default."""
        return preferred

    @default
    def seconds_left(self) -> float:
        """How much longer the present decision may take. Answer with some to spare, as a reply takes time to arrive.

        Returns:
            The seconds to the nearest limit among `--timeout`, `--time-per-hand` and `--deadline`, or infinity if
            there is none. In the constructor and in `start`, it is the seconds that are left for starting.
        """
        return time_left().call

    @default
    def seconds_per_hand(self) -> float:
        """The mean time that the bot can still afford for each hand under `--time-per-hand`.

        Returns:
            The seconds left for the seating, divided by the hands left, this one included. It is infinity if there is
            no such budget.
        """
        return time_left().per_hand

    @cached_property
    def _own_methods(self) -> OwnMethods:
        return own_methods(self)

    def _derived_strategy(self, view: View) -> ActionProbabilities:
        """The strategy of a bot that has no method of its own for one holding."""
        if not self._own_methods.for_all_holdings:
            raise NoProbabilitiesError(f"{type(self).__name__} does not give its action probabilities")
        from pokerdojo.engine_c.play.holdings import among_all_holdings

        state, hands, row = among_all_holdings(view)
        actions, probabilities = range_strategy_at(self, state, hands)
        return ActionProbabilities.of_actions(view, dict(zip(actions, probabilities[row].tolist(), strict=True)))

    def _derived_table(self, state: "Hand", hands: "Holdings") -> "ActionTable":
        """The strategy for all holdings of a bot that has no `range_action_probabilities` of its own."""
        from pokerdojo.engine_c.play.action_tables import ActionTable
        from pokerdojo.engine_c.play.holdings import view_with

        own = self._own_methods
        if own.range_probabilities and not (own.action_probabilities and state.game.no_limit):
            given = self.range_probabilities(state, hands)
            return ActionTable.of_kinds(state, answers.read_range_probabilities(self, state, hands, given))
        rows = [strategy_at(self, view_with(state, cards)) for cards in hands.with_board.tolist()]
        return ActionTable.of_rows(state, rows, None)


class NativeBot(Bot):
    """A bot whose decisions are a C policy. The table loop calls that directly, and `act` calls the same one."""

    adapts = False

    def make_policy(self, game: Game) -> Policy:
        raise NotImplementedError

    @cached_property
    def policy(self) -> Policy:
        return self.make_policy(self.game)

    def observe(self, view: View) -> None:
        self.policy.observe(view)

    @default
    def act(self, view: View) -> Action:
        return self.policy.act(view, self._hand_random.key)

    def _derived_strategy(self, view: View) -> ActionProbabilities:
        return self.policy.action_probabilities(view)

    def _derived_table(self, state: "Hand", hands: "Holdings") -> "ActionTable":
        from pokerdojo.engine_c.play.action_tables import decide_holdings

        if self._own_methods.for_one_holding or self._own_methods.range_probabilities:
            return super()._derived_table(state, hands)
        return decide_holdings(self.policy, state, hands, None)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "policy"}


def prepare(bot: Bot, game: Game, key: int) -> HandRandom:
    """Give a bot its game and its generator, which the 64-bit `key` seeds. Returns the generator."""
    generator = bot._hand_random = HandRandom(key)
    bot.game = game
    if isinstance(getattr(bot, "rng", generator), HandRandom):  # a generator of the bot's own is left alone
        bot.rng = generator
    return generator


def own_methods(bot: Bot) -> OwnMethods:
    """Which ways of giving its play the bot has written itself."""
    return OwnMethods(*(own_method(bot, name) is not None for name in OwnMethods._fields))


def strategy_at(bot: Bot, view: View) -> ActionProbabilities:
    """The bot's probability of each legal action, from whichever methods it has. The default `act` draws from this.

    If a bot has both, `probabilities` gives the kind of action and `action_probabilities` the size of a raise. But a
    subclass that adds `action_probabilities` replaces the `probabilities` that it inherits.
    """
    own = bot._own_methods
    if not own.probabilities:
        return _own_sized_strategy(bot, view) or bot._derived_strategy(view)
    if bot._sizes_replace_kinds and (sized := _own_sized_strategy(bot, view)):
        return sized
    strategy = answers.read_probabilities(bot, view, bot.probabilities(view))
    if own.action_probabilities and strategy.raises and view.game.no_limit:
        return strategy.with_sizes_of(_own_sized_strategy(bot, view) or strategy)
    return strategy


def range_strategy_at(bot: Bot, state: "Hand", hands: "Holdings") -> "ActionTable":
    """`strategy_at` for all holdings, from the fastest method that the bot has."""
    if bot._own_methods.range_action_probabilities:
        return answers.read_range_action_probabilities(bot, state, hands, bot.range_action_probabilities(state, hands))
    return bot._derived_table(state, hands)


def _own_sized_strategy(bot: Bot, view: View) -> ActionProbabilities | None:
    """What the bot's `action_probabilities` gives, or None if it has none.

    A bot that can play without that method may use the name for a helper with another argument or result.
    """
    own = bot._own_methods
    if not own.action_probabilities:
        return None
    may_be_a_helper = own.act or own.probabilities
    try:
        given = bot.action_probabilities(view)
    except Exception as error:
        if not may_be_a_helper:
            raise
        problem = f"{type(bot).__name__}.action_probabilities raised {type(error).__name__}: {error}"
        if not own.probabilities:
            raise NoProbabilitiesError(problem) from error
        warnings.warn(f"{problem}; it plays by `probabilities` alone, with pot-sized raises", stacklevel=1)
        return None
    if may_be_a_helper and not answers.maps_actions(given):
        return None
    return answers.read_action_probabilities(bot, view, given)


def known_to_adapt(bot: Bot) -> bool:
    """Whether there is evidence that earlier hands change the bot's play.

    `Bot.adapts` is True by default so that a resumed match is safe, which says nothing about a particular bot. A bot
    is known to adapt if it declares `adapts = True` itself, or overrides `observe` without declaring `adapts = False`.
    """
    declares = [vars(bot), *(vars(kind) for kind in type(bot).__mro__ if kind not in (Bot, NativeBot))]
    if any("adapts" in members for members in declares):
        return bool(bot.adapts)
    return type(bot).observe not in (Bot.observe, NativeBot.observe)
