"""Games and policies for the tests of reinforcement learning."""

from dataclasses import replace

import numpy as np

from pokerdojo.protocol import load_game

HEADS_UP = "holdem.nolimit.2p.reverse_blinds"
UNEVEN = replace(load_game("holdem.nolimit.3p"), stacks=(900, 2500, 420), name="uneven")
GAMES = [
    "kuhn.limit.3p",
    "leduc.limit.2p",
    "leduc.nolimit.2p",
    "holdem.limit.2p.reverse_blinds",
    "holdem.limit.10p",
    "holdem.preflop.2p",
    HEADS_UP,
    "holdem.nolimit.6p",
    UNEVEN,
]


def name_of(game):
    return getattr(game, "name", game)


def wavy(observations, masks):
    """Mixes the legal actions in a way that depends on every value of the observation."""
    phase = observations.astype(np.float64) @ np.cos(np.arange(observations.shape[1]) ** 2.0)
    return (1.1 + np.sin(5 * phase[:, None] * np.arange(1, masks.shape[1] + 1))) * masks


def greedy(observations, masks):
    """The pure strategy that takes `wavy`'s likeliest action."""
    return np.eye(masks.shape[1])[wavy(observations, masks).argmax(axis=1)]


def greedy_action(observation, mask):
    return wavy(observation[None], mask[None]).argmax()
