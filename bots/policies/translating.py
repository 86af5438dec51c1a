"""What the bots for imported policies share: one batch for all holdings, and the translation of unknown bets.

`engine_c/rl/translation.py` has the formula.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from pokerdojo.bots.bot import Bot
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.action_tables import ActionTable
from pokerdojo.engine_c.play.holdings import Codes, Holdings, Numbers
from pokerdojo.engine_c.rl.translation import Translation, real_action, translate_betting

_REMEMBERED_BETTINGS = 1024
_REMEMBERED_ANSWERS = 256
"""Local best response tries dozens of bet sizes, which translate to the same few states."""


class TranslatingBot(Bot):
    """Plays a fixed policy for one game. A subclass writes `_ask` and `_known_actions`.

    Args:
        game: The game that the policy was made for.
        translate: Whether the policy must only be asked about betting that keeps to its own actions.
    """

    adapts = False

    def __init__(self, game: Game, translate: bool) -> None:
        self._made_for, self._translates = game, translate and game.no_limit

    def _ask(self, state: Hand, cards: Codes) -> ActionTable:
        """The policy at `state`, for each row of the actor's hole cards and then the board. Each row sums to 1."""
        raise NotImplementedError

    def _known_actions(self, state: Hand) -> Sequence[Action]:
        """The legal actions that the policy chooses from, with the raises from the smallest."""
        raise NotImplementedError

    def cannot_play(self, game: Game) -> str | None:
        if "_made_for" not in vars(self):
            return "its __init__ must call super().__init__(policy, game)"
        if game == self._made_for:
            return None
        if game.name == self._made_for.name:
            return "its policy is for another game of that name"
        return f"its policy is for {self._made_for.name}; name that game with --game"

    def action_probabilities(self, view: View) -> Mapping[Action, float]:
        cards = np.array([[*view.hole, *view.board]], np.uint8)
        columns = self._strategy(Hand(view.game, view.betting), cards, remember=False)
        return {action: float(column[0]) for action, column in columns.items()}

    def range_action_probabilities(self, state: Hand, hands: Holdings) -> Mapping[Action, Numbers]:
        return self._strategy(state, hands.with_board, remember=True)

    def _strategy(self, real: Hand, cards: Codes, remember: bool) -> dict[Action, Numbers]:
        if not self._translates:
            table = self._ask(real, cards)
            return dict(zip(table.actions, table.probabilities.T, strict=True))
        game = real.game
        answers = self._memory.answers if remember else {}

        def ask(state: Hand) -> ActionTable:
            rows = cards[:, : game.hole_cards + sum(game.board_cards[: state.round + 1])]
            # The whole board is in the key, as it decides which holdings the rows are.
            key = state.betting, cards[0, game.hole_cards :].tobytes()
            if key not in answers:
                if len(answers) == _REMEMBERED_ANSWERS:
                    del answers[next(iter(answers))]
                answers[key] = self._ask(state, rows)
            return answers[key]

        translations = self._memory.translations(game, real.betting)
        weights = np.repeat([[each.probability] for each in translations], len(cards), axis=1)
        if len(translations) > 1:
            reach = np.ones_like(weights)
            for row, each in zip(reach, translations, strict=True):
                for state, action in each.own_moves:
                    row *= ask(state).only([action]).probabilities[:, 0]
            # A holding that the policy never plays this way still needs an answer.
            weights = np.where(reach.any(axis=0), weights * reach, weights)
        columns: dict[Action, Numbers] = defaultdict(lambda: np.zeros(len(cards)))
        for each, weight in zip(translations, weights / weights.sum(axis=0), strict=True):
            if each.state is None:
                columns[Action.CALL] += weight
                continue
            table = ask(each.state)
            for action, column in zip(table.actions, table.probabilities.T, strict=True):
                columns[real_action(each.state, real, action)] += weight * column
        return dict(columns)

    @cached_property
    def _memory(self) -> "_TranslationMemory":
        return _TranslationMemory(self)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_memory"}


def has_one_strategy(bot: Bot) -> bool:
    """Whether the bot's methods all come from one imported policy, so that they need not be checked for agreement."""
    inherited = ("probabilities", "action_probabilities", "range_probabilities", "range_action_probabilities")
    return all(getattr(type(bot), name) is getattr(TranslatingBot, name) for name in inherited)


class _TranslationMemory:
    """Work that a bot need not repeat. A copy of the bot starts without it."""

    def __init__(self, bot: TranslatingBot) -> None:
        @lru_cache(maxsize=_REMEMBERED_BETTINGS)
        def translations(game: Game, betting: str) -> list[Translation]:
            return translate_betting(Hand(game, betting), bot._known_actions)

        self.translations = translations
        self.answers: dict[tuple[str, bytes], ActionTable] = {}
