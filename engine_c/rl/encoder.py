"""The observations and action masks that a learner is given, in training and in play. `src/rl/encoder.h` fills them."""

from collections.abc import Mapping
from math import prod
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.action_tables import checked_rows
from pokerdojo.engine_c.rl.action_space import BetsLike, learner_bets, most_turns
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.runtime.errors import InputError

Observations = NDArray[np.float32]
Masks = NDArray[np.bool_]

VERSIONS = (1,)
"""The layouts that this release writes. Trained weights depend on theirs, so a layout never changes."""


class ObservationEncoder:
    """Turns what a seat knows into a vector of floats from 0 to 1, and numbers the seat's actions.

    Args:
        game: The game.
        bets: The no-limit raise sizes, such as `"33,75,allin"`. The default is half the pot, the pot and all-in.
        version: The version of the layout.

    Raises:
        InputError: The sizes cannot be read, or there is no such version.
    """

    game: Game
    bets: BetAbstraction
    version: int
    size: int
    """The length of an observation."""
    action_names: tuple[str, ...]
    """The meaning of each action's number: `fold`, `call`, and then the raises."""
    scale: int
    """The chips for which 1 stands. It is the most that one player can put in during a hand."""
    layout: Mapping[str, slice]
    """Where each part of an observation is."""

    def __init__(self, game: Game, bets: BetsLike = None, version: int = 1) -> None:
        if version not in VERSIONS:
            known = ", ".join(map(str, VERSIONS))
            raise InputError(f"there is no version {version!r} of the observations; this release has version {known}")
        self.game, self.bets, self.version = game, learner_bets(game, bets), version
        self.action_names = self.bets.slot_names if game.no_limit else ("fold", "call", "raise")
        self.scale, turns = _most_put_in(game), most_turns(game, self.bets)
        self._shapes = _shapes_of_parts(game, turns)
        layout, self.size = {}, 0
        for name, shape in self._shapes.items():
            layout[name] = slice(self.size, self.size + prod(shape))
            self.size = layout[name].stop
        self.layout = MappingProxyType(layout)
        self._struct = self._compile(turns)

    def _compile(self, turns: int) -> Any:
        struct, deck = ffi.new("pd_encoder *"), deck_of(self.game)
        struct.game, struct.bets = self.game._struct[0], self.bets.struct[0]
        struct.at = {name: place.start for name, place in self.layout.items()}
        struct.size, struct.action_count = self.size, len(self.action_names)
        struct.turns, struct.scale = turns, self.scale
        for index, card in enumerate(deck):
            struct.card_index[card] = index
        deals = enumerate(filter(None, self.game.board_cards))
        struct.board_offset = [deal * len(deck) for deal, cards in deals for _ in range(cards)]
        return struct

    def __reduce__(self) -> tuple[Any, ...]:
        return ObservationEncoder, (self.game, self.bets, self.version)

    def encode(self, view: View) -> tuple[Observations, Masks]:
        """Encode one seat's view.

        Args:
            view: A view of a hand of this game.

        Returns:
            The observation, and the mask of legal actions. The mask is all False unless it is the seat's turn.

        Raises:
            InputError: The view is of another game.
        """
        _check_game(self, view)
        observation, cards = np.empty(self.size, np.float32), view._view.cards
        into = ffi.from_buffer("float[]", observation)
        lib.pd_encode(self._struct, view._betting, view.position, cards.hole[view.position], cards.board, into)
        return observation, np.array([view.my_turn and action is not None for action in self.actions(view)])

    def actions(self, state: PublicState) -> tuple[Action | None, ...]:
        """List what each action's number stands for.

        Args:
            state: A hand or a view of one.

        Returns:
            For each of `action_names`, the action of the player to act, or None if the mask excludes it.
        """
        return self.bets.slots(state)

    def split(self, observations: ArrayLike) -> dict[str, NDArray[Any]]:
        """Split observations into their parts.

        Args:
            observations: An array whose last axis has the length `size`.

        Returns:
            The parts by name. Each has the leading axes of `observations`, and then its own.
        """
        given = np.asarray(observations)
        if given.shape[-1:] != (self.size,):
            raise InputError(f"an observation has {self.size} values, but this array's shape is {given.shape}")
        return {name: given[..., at].reshape(given.shape[:-1] + self._shapes[name]) for name, at in self.layout.items()}


def encode_holdings(encoder: ObservationEncoder, state: Hand, cards: ArrayLike) -> Observations:
    """The observation of the player to act, for each row of its hole cards and then the board."""
    _check_game(encoder, state)
    rows = checked_rows(state, cards)
    observations = np.empty((len(rows), encoder.size), np.float32)
    given, into = ffi.from_buffer("uint8_t[]", rows), ffi.from_buffer("float[]", observations)
    lib.pd_encode_rows(encoder._struct, state._betting, given, len(rows), into)
    return observations


def _check_game(encoder: ObservationEncoder, state: PublicState) -> None:
    if (game := state.game) is not encoder.game and game != encoder.game:
        other = game.name if game.name != encoder.game.name else "a hand with other players, stacks or blinds"
        raise InputError(f"these observations are for {encoder.game.name}, and cannot describe {other}")


def _shapes_of_parts(game: Game, turns: int) -> dict[str, tuple[int, ...]]:
    deck = game.ranks * game.suits
    return {
        "hole": (deck,),
        "board": (sum(cards > 0 for cards in game.board_cards), deck),
        "position": (game.players,),
        "round": (game.rounds,),
        "pot": (),
        "to_call": (),
        "stacks": (game.players,),
        "spent": (game.players,),
        "folded": (game.players,),
        "betting": (game.rounds, turns, game.players, lib.PD_MOVE_FEATURES),
    }


def _most_put_in(game: Game) -> int:
    if game.no_limit:
        return max(game.stacks)
    rounds = zip(game.raise_sizes, game.max_raises, strict=True)
    raised: int = sum(size * min(raises, lib.PD_ROUND_MOVES) for size, raises in rounds)
    return min(max(game.stacks), max(game.antes) + game.big_blind + raised)
