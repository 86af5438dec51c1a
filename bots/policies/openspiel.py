"""A bot for a policy of OpenSpiel's `kuhn_poker`, `leduc_poker` or `universal_poker`.

The bot replays the hand in OpenSpiel and asks the policy about the state that results, so the policy gets OpenSpiel's
own information-state strings and tensors. The opponents are dealt arbitrary unseen cards.
"""

import math
from collections.abc import Mapping, Sequence
from copy import deepcopy
from functools import cached_property
from pickle import PickleError
from typing import Any, Self

import numpy as np

from pokerdojo.bots.answers import BadAnswerError
from pokerdojo.bots.policies.translating import TranslatingBot
from pokerdojo.engine_c.game.actions import KINDS, UNSIZED, Action
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.play.action_tables import ActionTable
from pokerdojo.engine_c.play.holdings import Codes
from pokerdojo.protocol.games import load_game
from pokerdojo.protocol.openspiel import read_game_string
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.extras import missing_extra

_ALL_IN = 3
_POT_FRACTIONS = {2: 1.0, 4: 0.5}
"""The raises of `universal_poker` by their action ids, in its `fcpa` and `fchpa` abstractions."""
_MOST_STATES_TO_LIST = 3_000_000


class OpenSpielBot(TranslatingBot):
    """Plays an OpenSpiel policy."""

    def __init__(self, policy: Any, game: Any = None) -> None:
        """Make the bot. To name it on the command line, write a subclass whose `__init__` loads the policy.

        Args:
            policy: A policy from OpenSpiel's Python or C++ code, such as a solver's `average_policy()`. It may also be
                a function from a state to `{action: probability}`, or a dictionary of those by information state.
            game: The OpenSpiel game, or its string. The default is `policy.game`, which Python policies have.

        Raises:
            InputError: The game is unknown or is not poker, or the policy is none of the above.
            PokerdojoError: OpenSpiel is not installed.
        """
        if not (hasattr(policy, "action_probabilities") or callable(policy) or isinstance(policy, Mapping)):
            hint = "; pass the solver's average_policy()" * hasattr(policy, "average_policy")
            raise InputError(f"{policy!r:.60} is not an OpenSpiel policy{hint}")
        game = getattr(policy, "game", None) if game is None else game
        if game is None:
            raise InputError("this policy does not name its game; write OpenSpielBot(policy, game)")
        self._policy, self._game_string = policy, str(game)
        self._name, parameters = read_game_string(self._game_string)
        rules = load_game(self._game_string)
        self._has_every_size = rules.no_limit and parameters["bettingAbstraction"] == "fullgame"
        super().__init__(rules, translate=not self._has_every_size)
        self._deck = [int(card) for card in deck_of(rules)]
        deals_ranks_only = parameters.get("suit_isomorphism", "").lower() == "true"
        self._outcomes = {card: place // (2 if deals_ranks_only else 1) for place, card in enumerate(self._deck)}
        self._spiel_game  # noqa: B018 (report a missing OpenSpiel here, and not in the first hand)
        # A C++ solver's policy points into the solver, and does not keep it alive.
        if (type(policy).__module__, type(policy).__name__) == ("pyspiel", "Policy"):
            self._policy = self._as_table() or policy

    @cached_property
    def _spiel_game(self) -> Any:
        try:
            import pyspiel
        except ModuleNotFoundError as error:
            raise missing_extra("OpenSpielBot", "OpenSpiel", "openspiel", error) from None
        # OpenSpiel cannot read back every string that it writes: it takes a list of one number for an integer.
        name, texts = read_game_string(self._game_string)
        defaults = next(kind for kind in pyspiel.registered_games() if kind.short_name == name).parameter_specification
        readers: dict[type, Any] = {bool: lambda text: text.lower() == "true", int: int, str: str}
        return pyspiel.load_game(
            name, {key: readers[type(defaults[key])](texts[key]) for key in texts.keys() & defaults}
        )

    def _known_actions(self, state: Hand) -> Sequence[Action]:
        shown = self._made_for.hole_cards + self._made_for.board_size
        ids = self._replay(state, self._deck[:shown], self._action_ids(state)).legal_actions()
        return sorted({self._action(state, each) for each in ids}, key=lambda action: (action.kind, action.to))

    def _ask(self, state: Hand, cards: Codes) -> ActionTable:
        history = self._action_ids(state)
        rows = [self._probabilities(self._replay(state, row, history)) for row in cards.tolist()]
        ids = sorted({each for row in rows for each in row})
        weights = np.array([[row.get(each, 0.0) for each in ids] for row in rows])
        return ActionTable.of_columns(state, [self._action(state, each) for each in ids], weights)

    def _probabilities(self, spiel_state: Any) -> dict[int, float]:
        policy = self._policy
        if isinstance(policy, Mapping):
            given = policy.get(spiel_state.information_state_string(), ())
        else:
            given = getattr(policy, "action_probabilities", policy)(spiel_state)
        legal = set(spiel_state.legal_actions())
        found = {each: float(weight) for each, weight in dict(given).items() if each in legal and weight != 0}
        if not found or not all(0 < weight < math.inf for weight in found.values()):
            where = spiel_state.information_state_string()
            raise BadAnswerError(f"the policy gave {given!r:.80} for {where!r}, not probabilities of legal actions")
        return found

    def _action(self, state: Hand, action_id: int) -> Action:
        """What one of OpenSpiel's action ids means at `state`."""
        if self._name == "kuhn_poker":  # its ids are pass and bet
            return UNSIZED[action_id + (not state.can_fold)]
        if not self._made_for.no_limit or action_id < len(KINDS) - 1:
            return UNSIZED[action_id]
        if self._has_every_size:
            return Action.raise_to(action_id)
        if action_id == _ALL_IN:
            return state.nearest_legal(Action.raise_to(math.inf))
        pot_after_call = state.pot + state.bet - state.spent[state.actor or 0]
        total = math.floor(state.bet + _POT_FRACTIONS[action_id] * pot_after_call + 0.5)
        return state.nearest_legal(Action.raise_to(total))

    def _action_ids(self, state: Hand) -> list[int]:
        """The betting so far as OpenSpiel's action ids. In an abstraction, the betting must keep to it."""
        ids: list[int] = []
        replayed = Hand(self._made_for)
        for move in state.history:
            if self._name == "kuhn_poker":
                ids.append(move.action.kind - (not replayed.can_fold))
            elif not move.action.to or self._has_every_size:
                ids.append(move.action.to or int(move.action.kind))
            else:
                # Where sizes coincide, OpenSpiel offers the pot before all-in, and half the pot only beside the pot.
                exact_pot = replayed.pot + 2 * replayed.bet - replayed.spent[move.position] == move.action.to
                pot, half_pot = _POT_FRACTIONS
                ids.append(
                    pot if exact_pot else _ALL_IN if move.action == self._action(replayed, _ALL_IN) else half_pot
                )
            replayed.apply(move.action)
        return ids

    def _replay(self, state: Hand, cards: list[int], action_ids: list[int]) -> Any:
        """OpenSpiel's state after these actions, in which the actor has these hole cards and this board."""
        game = self._made_for
        unseen = [card for card in self._deck if card not in cards]
        others = unseen[: game.hole_cards * (game.players - 1)]
        first = game.hole_cards * (state.actor or 0)
        dealt = iter([*others[:first], *cards[: game.hole_cards], *others[first:], *cards[game.hole_cards :]])
        spiel_state = self._spiel_game.new_initial_state()
        for action_id in (*action_ids, None):
            while spiel_state.is_chance_node():
                spiel_state.apply_action(self._outcomes[next(dealt)])
            if action_id is not None:
                spiel_state.apply_action(action_id)
        return spiel_state

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """A copy shares the policy, which is fixed, and which OpenSpiel often cannot copy."""
        memo[id(self._policy)] = self._policy
        copy = memo[id(self)] = object.__new__(type(self))
        vars(copy).update(deepcopy(self._attributes(), memo))
        return copy

    def __getstate__(self) -> dict[str, Any]:
        """A policy that does not survive pickling goes to another process as a table."""
        import cloudpickle

        try:
            cloudpickle.loads(cloudpickle.dumps(self._policy))
        except (TypeError, RuntimeError, PickleError) as error:
            if not (table := self._as_table()):
                advice = "create it in the __init__ of a subclass of OpenSpielBot"
                raise InputError(f"this policy cannot be sent to another process ({error}); {advice}") from None
            return self._attributes() | {"_policy": table}
        return self._attributes()

    def _attributes(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "_spiel_game"}

    def _as_table(self) -> dict[str, dict[int, float]] | None:
        """The policy by information state, or None if the game is too large to list."""
        game = self._made_for
        if math.perm(len(self._deck), game.players * game.hole_cards + game.board_size) > _MOST_STATES_TO_LIST:
            return None
        table, pending = {}, [self._spiel_game.new_initial_state()]
        for _ in range(_MOST_STATES_TO_LIST):
            spiel_state = pending.pop()
            if spiel_state.is_player_node() and (key := spiel_state.information_state_string()) not in table:
                table[key] = self._probabilities(spiel_state)
            pending += map(spiel_state.child, spiel_state.legal_actions())
            if not pending:
                return table
        return None
