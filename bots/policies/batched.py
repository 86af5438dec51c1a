"""A bot for a policy that was trained on pokerdojo's observations."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.bots.answers import BadAnswerError
from pokerdojo.bots.policies.translating import TranslatingBot
from pokerdojo.engine_c.cards.cards import SUIT_NAMES
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.action_tables import ActionTable
from pokerdojo.engine_c.play.holdings import Codes, Numbers
from pokerdojo.engine_c.rl.action_space import BetsLike
from pokerdojo.engine_c.rl.encoder import Masks, ObservationEncoder, Observations, encode_holdings
from pokerdojo.protocol.games import GameLike, load_game
from pokerdojo.runtime.errors import InputError

BatchedPolicy = Callable[[Observations, Masks], ArrayLike]


class PolicyBot(TranslatingBot):
    """Plays a function from a batch of observations and masks to action probabilities."""

    encoder: ObservationEncoder
    """What makes the observations. It equals that of an environment with the same game, bets and version."""

    def __init__(
        self,
        policy: BatchedPolicy,
        game: GameLike,
        bets: BetsLike = None,
        *,
        version: int = 1,
        translate: bool = True,
        canonical_suits: bool = False,
    ) -> None:
        """Make the bot. To name it on the command line, write a subclass whose `__init__` loads the weights.

        Args:
            policy: It is given observations of shape (rows, size) and masks of shape (rows, actions). It returns
                weights in the shape of the masks. Those of illegal actions are dropped, and each row is scaled to sum
                to 1. The same observation must always get the same weights.
            game: The game that it was trained in.
            bets: The bet sizes that it was trained with.
            version: The version of the observations that it was trained on.
            translate: Whether a bet of another size is shown to the policy as a bet of its own sizes. That suits a
                policy from self-play. Pass False for one that was trained against opponents with other sizes.
            canonical_suits: Whether the suits are renamed so that isomorphic cards give one observation. An exact
                best response in hold'em needs a bot that treats the suits alike.

        Raises:
            InputError: The policy is not callable, or the game, the sizes or the version are wrong.
        """
        if not callable(policy):
            raise InputError(f"a policy is a function of (observations, masks), not {policy!r:.60}")
        self.encoder = ObservationEncoder(load_game(game), bets, version)
        super().__init__(self.encoder.game, translate)
        self._policy, self._canonical_suits = policy, canonical_suits

    def _known_actions(self, state: Hand) -> Sequence[Action]:
        return self.encoder.bets.actions(state)

    def _ask(self, state: Hand, cards: Codes) -> ActionTable:
        if self._canonical_suits:
            cards = with_canonical_suits(self.encoder.game, cards)
        actions = self.encoder.actions(state)
        mask = np.array([action is not None for action in actions])
        given = self._policy(encode_holdings(self.encoder, state, cards), np.tile(mask, (len(cards), 1)))
        return ActionTable(tuple(filter(None, actions)), self._legal_probabilities(given, len(cards), mask))

    def _legal_probabilities(self, given: ArrayLike, rows: int, mask: Masks) -> Numbers:
        names = self.encoder.action_names
        try:
            weights = np.asarray(given).astype(np.float64)
        except (TypeError, ValueError, RuntimeError) as error:
            raise BadAnswerError(f"the policy must return an array of probabilities ({error})") from None
        if weights.shape != (rows, len(names)):
            wanted = f"{(rows, len(names))}: a row for each observation, and a column for each of {', '.join(names)}"
            raise BadAnswerError(f"the policy returned the shape {weights.shape}, and not {wanted}")
        legal = weights[:, mask]
        totals = legal.sum(axis=1, keepdims=True)
        if not np.isfinite(totals).all() or legal.min() < 0:
            raise BadAnswerError(
                "the policy returned a negative, infinite or NaN value; give probabilities, not logits"
            )
        if not totals.all():
            allowed = ", ".join(name for name, is_legal in zip(names, mask, strict=True) if is_legal)
            raise BadAnswerError(f"the policy gave no probability to any legal action ({allowed}); apply the mask")
        probabilities: Numbers = legal / totals
        return probabilities


def with_canonical_suits(game: Game, cards: Codes) -> Codes:
    """Rename the suits of each row, in the order of their ranks among the hole cards and then in each round's board."""
    ranks, suits = np.divmod(cards.astype(np.int64), len(SUIT_NAMES))
    first_suit, rows = len(SUIT_NAMES) - game.suits, np.arange(len(cards))
    deal_of_column = np.repeat(np.arange(game.rounds + 1), (game.hole_cards, *game.board_cards))
    rank_sets = np.zeros((game.rounds + 1, len(cards), game.suits), np.int64)
    for column in range(cards.shape[1]):
        rank_sets[deal_of_column[column], rows, suits[:, column] - first_suit] |= 1 << ranks[:, column]
    new_suit = np.lexsort(rank_sets[::-1]).argsort(axis=1) + first_suit
    renamed: Codes = (ranks * len(SUIT_NAMES) + new_suit[rows[:, None], suits - first_suit]).astype(np.uint8)
    return renamed
