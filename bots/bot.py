"""The class that every bot is."""

import random
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, Probabilities
from pokerdojo.runtime.errors import InputError, PokerdojoError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pokerdojo.engine_c.game.hand import Hand
    from pokerdojo.engine_c.play.holdings import Holdings


class WrongGameError(InputError):
    """A bot was asked to play a game that it cannot."""


class NoProbabilitiesError(PokerdojoError, NotImplementedError):
    """The bot does not say how likely each of its actions is."""


class Bot:
    """A poker player. Write `act`, or `probabilities` for a mixed strategy; the rest is optional.

    Before `start`, the bot is given its `game` and `rng`, a generator that the run's seed makes repeatable.
    """

    adapts: bool = True
    """Whether earlier hands can change its play. If so, a resumed match first shows it those hands."""

    game: Game
    rng: random.Random
    _hand_random: "HandRandom"

    def cannot_play(self, game: Game) -> str | None:
        """The reason, if the bot is not made for this game."""
        return None

    def start(self) -> None:
        """Called once, before the first hand."""

    def observe(self, view: View) -> None:
        """Called with every state that the seat is sent, the ends of hands included, and before `act`."""

    def act(self, view: View) -> Action:
        """What to do. By default, a draw from `probabilities`."""
        choices = (view.check_or_fold(), Action.CALL, view.bet_or_call())
        return self._hand_random.choices(choices, self.probabilities(view))[0]

    def probabilities(self, view: View) -> Probabilities:
        """How likely the bot is to fold, call and raise."""
        raise NoProbabilitiesError(f"{type(self).__name__} does not give its action probabilities")

    def range_probabilities(self, state: "Hand", hands: "Holdings") -> "ArrayLike":
        """`probabilities` for every holding at once, as a row for each of `hands.cards`; `exploit` needs it in hold'em.

        `state` has the betting and the board, and the bot is `state.actor`.
        """
        raise NoProbabilitiesError(f"{type(self).__name__} does not give its probabilities for all holdings at once")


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

    def act(self, view: View) -> Action:
        return self.policy.act(view, self._hand_random.key)

    def probabilities(self, view: View) -> Probabilities:
        return self.policy.probabilities(view)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "policy"}


def prepare(bot: Bot, game: Game, key: int) -> "HandRandom":
    """Give a bot its game and its generator, which the 64-bit `key` seeds. Returns the generator."""
    generator = bot._hand_random = HandRandom(key)
    bot.game = game
    if isinstance(getattr(bot, "rng", generator), HandRandom):  # a generator of the bot's own is left alone
        bot.rng = generator
    return generator


def known_to_adapt(bot: Bot) -> bool:
    """Whether there is evidence that earlier hands change the bot's play.

    `Bot.adapts` is True by default so that a resumed match is safe, which says nothing about a particular bot. A bot
    is known to adapt if it declares `adapts = True` itself, or overrides `observe` without declaring `adapts = False`.
    """
    declares = [vars(bot), *(vars(kind) for kind in type(bot).__mro__ if kind not in (Bot, NativeBot))]
    if any("adapts" in members for members in declares):
        return bool(bot.adapts)
    return type(bot).observe not in (Bot.observe, NativeBot.observe)


class HandRandom(random.Random):
    """Starts each hand from a state that depends only on its key and the hand's number.

    Seeding is slow beside a simple bot's decision, so it waits for the hand's first draw.
    """

    def __init__(self, key: int = 0) -> None:
        super().__init__(key)
        self.key = key
        self.hand = 0
        self._seeded_for = -1

    def _catch_up(self) -> None:
        if self._seeded_for != self.hand:
            self._seeded_for = self.hand
            self.seed(self.key << 33 | self.hand + 1)

    def random(self) -> float:
        self._catch_up()
        return super().random()

    def getrandbits(self, k: int, /) -> int:
        self._catch_up()
        return super().getrandbits(k)

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        return self.normalvariate(mu, sigma)  # `gauss` would carry a spare value into the next hand
