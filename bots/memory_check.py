"""Looks for evidence that a bot's `act` learns from earlier calls, though the bot does not say that it adapts.

The same decisions are put to the bot twice, with the same seeds for `self.rng`. Different actions then come either
from memory or from a generator of the bot's own. Memory is the verdict only if an attribute of the bot has changed,
and no generator that can be seen has moved. So the check can miss a bot that adapts, but seldom accuses one that mixes.
"""

import pickle
import random
from collections.abc import Sequence
from inspect import unwrap
from time import process_time

import numpy as np

from pokerdojo.bots.description import live_through
from pokerdojo.bots.hand_random import HandRandom
from pokerdojo.bots.player import Player
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View

_SECONDS_A_PASS = 3.0
_GENERATORS = (random.Random, np.random.Generator, np.random.RandomState)


def find_memory(player: Player, views: Sequence[View]) -> str | None:
    """Describe how a fresh player's actions depend on earlier calls, or return None if that was not seen.

    The views must have different hand numbers, so that the bot's generator restarts for each.
    """
    attributes, generators = _attributes(player), _generator_states(player)
    first, deadline = [], process_time() + _SECONDS_A_PASS
    for view in views:
        first.append(_act(player, view))
        if process_time() > deadline:
            break
    unlike = next((view for view, action in zip(views, first, strict=False) if _act(player, view) != action), None)
    changed = [name for name, value in _attributes(player).items() if attributes.get(name) != value]
    if unlike is None or not changed or _generator_states(player) != generators:
        return None
    return f"`act` changes its attribute `{changed[0]}`, and later acts differently at {unlike}"


def _act(player: Player, view: View) -> Action:
    live_through(player, view)
    return view.nearest_legal(player.act(view))


def _attributes(player: Player) -> dict[str, bytes]:
    """The bot's attributes, pickled, other than generators and what cannot be pickled."""
    found = {}
    for name, value in vars(player.bot).items():
        if not isinstance(value, _GENERATORS) and name not in ("game", "_own_methods", "policy"):
            try:
                found[name] = pickle.dumps(value)
            except Exception:  # a user's object may raise anything
                continue
    return found


def _generator_states(player: Player) -> list[bytes]:
    """The states of the global generators, and of any in the bot, its class or the module of its `act`."""
    kind = type(player.bot)
    namespaces = vars(player.bot), vars(kind), getattr(unwrap(kind.act), "__globals__", {})
    own = [value for names in namespaces for value in names.values() if isinstance(value, _GENERATORS)]
    visible = [one for one in own if not isinstance(one, HandRandom | random.SystemRandom)]
    return list(map(pickle.dumps, [random.getstate(), np.random.get_state(), *visible]))
