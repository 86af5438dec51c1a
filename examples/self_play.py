"""Learns Leduc by self-play with numpy alone, and plays what it learned.

    python self_play.py
    pokerdojo exploit self_play.py --game leduc.limit.2p

The learner is an actor-critic with one hidden layer. Plain policy gradients go round in circles in poker. An entropy
bonus damps the circles, so it starts large and shrinks.
"""

import argparse
from functools import partial
from pathlib import Path

import numpy as np

from pokerdojo.bots import PolicyBot

GAME = "leduc.limit.2p"
WEIGHTS = Path("self_play.npz")
TABLES, HIDDEN = 512, 64
LEARNING_RATES, ENTROPY_BONUSES = (0.02, 0.001), (0.8, 0.25)  # at the start and at the end


def forward(weights, observations, masks):
    """The action probabilities, the estimated reward, and the hidden layer."""
    hidden = np.maximum(observations @ weights["w1"] + weights["b1"], 0)
    outputs = hidden @ weights["w2"] + weights["b2"]
    logits = np.where(masks, outputs[:, :-1], -np.inf)
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True), outputs[:, -1], hidden


def policy(weights, observations, masks):
    return forward(weights, observations, masks)[0]


class SelfPlay(PolicyBot):
    """A small network that learned Leduc by self-play."""

    def __init__(self, weights: Path = WEIGHTS):
        super().__init__(partial(policy, dict(np.load(weights))), GAME)


def play_hands(env, weights, rng):
    """One hand at each table. Returns each decision's observation, mask and action, and what its seat won."""
    step, decisions = env.reset(), []
    playing, won = np.ones(TABLES, bool), np.zeros_like(step.rewards)
    while playing.any():
        tables = np.flatnonzero(playing)
        observations, masks = step.observations[tables], step.masks[tables]
        odds = policy(weights, observations, masks)
        actions = np.ones(TABLES, int)  # the other tables call, which is always legal
        actions[tables] = (odds / rng.exponential(size=odds.shape)).argmax(axis=1)  # a draw from each row
        decisions.append((observations, masks, actions[tables], tables, step.seats[tables]))
        step = env.step(actions)
        won[tables] = step.rewards[tables]
        playing &= ~step.dones
    observations, masks, actions, tables, seats = map(np.concatenate, zip(*decisions, strict=True))
    return observations, masks, actions, won[tables, seats].astype(np.float32)


def gradient(weights, observations, masks, actions, rewards, entropy_bonus):
    """The direction that raises the reward and the entropy, and lowers the critic's squared error."""
    probabilities, values, hidden = forward(weights, observations, masks)
    advantages = (rewards - values)[:, None]
    logs = np.log(probabilities + 1e-12)
    chosen = np.eye(masks.shape[1], dtype=np.float32)[actions]
    to_entropy = probabilities * ((probabilities * logs).sum(axis=1, keepdims=True) - logs)
    to_logits = advantages * (chosen - probabilities) + entropy_bonus * to_entropy
    to_outputs = np.hstack([to_logits, 0.2 * advantages]) / len(actions)
    to_hidden = to_outputs @ weights["w2"].T * (hidden > 0)
    first, second = observations.T @ to_hidden, hidden.T @ to_outputs
    return {"w1": first, "b1": to_hidden.sum(axis=0), "w2": second, "b2": to_outputs.sum(axis=0)}


def train(updates, seed):
    from pokerdojo.training import VectorEnv  # imported here, as an exported entry has no `training`

    env, rng = VectorEnv(GAME, TABLES, seed=seed), np.random.default_rng(seed)
    inputs, outputs = env.encoder.size, len(env.encoder.action_names) + 1
    shapes = {"w1": (inputs, HIDDEN), "b1": HIDDEN, "w2": (HIDDEN, outputs), "b2": outputs}
    weights = {name: 0.1 * rng.standard_normal(shape, np.float32) for name, shape in shapes.items()}
    squares = dict.fromkeys(weights, 0.01)
    schedules = (np.geomspace(*ends, updates).tolist() for ends in (LEARNING_RATES, ENTROPY_BONUSES))
    for rate, entropy_bonus in zip(*schedules, strict=True):
        for name, slope in gradient(weights, *play_hands(env, weights, rng), entropy_bonus).items():
            squares[name] = 0.99 * squares[name] + 0.01 * slope**2  # RMSProp
            weights[name] += rate * slope / (np.sqrt(squares[name]) + 1e-8)
    return weights


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Learn Leduc by self-play.")
    parser.add_argument("--updates", type=int, default=2000, help=f"each learns from {TABLES} hands")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    np.savez(WEIGHTS, **train(arguments.updates, arguments.seed))
    print(f"Wrote {WEIGHTS}")
