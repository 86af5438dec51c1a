"""Decisions a second in heads-up no-limit hold'em, beside OpenSpiel's and PettingZoo's own poker environments.

Every loop reads each decision's observation and legal actions, and plays a uniformly random one, from Python and on one
core. The figures are in processor time, and are the best of several interleaved runs. PettingZoo's environment needs
`pip install 'pettingzoo[classic]'`.
"""

import argparse
import random
from collections.abc import Callable
from functools import partial
from time import process_time
from typing import Any

import numpy as np

from pokerdojo.training import VectorEnv, aec_env, gym_env

GAME = "holdem.nolimit.2p.reverse_blinds"
Loop = Callable[[], int]
"""Plays for a moment, and returns the number of decisions."""


def vector(tables: int, bets: str, opponents: str | None = None) -> Loop:
    env, rng = VectorEnv(GAME, tables, bets, opponents=opponents, seed=1), np.random.default_rng(1)
    masks = env.reset().masks

    def loop() -> int:
        nonlocal masks
        masks = env.step(((1 - rng.random(masks.shape, np.float32)) * masks).argmax(axis=1)).masks
        return tables

    return loop


def agent_cycle(env: Any) -> Loop:
    env.reset(seed=1)

    def loop() -> int:
        env.reset()
        decisions = 0
        for _ in env.agent_iter():
            observation, _, terminated, truncated, _ = env.last()
            if terminated or truncated:
                env.step(None)
            else:
                env.step(random.choice(observation["action_mask"].nonzero()[0].tolist()))
                decisions += 1
        return decisions

    return loop


def gymnasium() -> Loop:
    env = gym_env(GAME, "always-call", seed=1)

    def loop() -> int:
        (_, info), decisions, done = env.reset(), 0, False
        while not done:
            _, _, done, _, info = env.step(random.choice(info["action_mask"].nonzero()[0].tolist()))
            decisions += 1
        return decisions

    return loop


def pettingzoo() -> Loop:
    from pettingzoo.classic import texas_holdem_no_limit_v6

    return agent_cycle(texas_holdem_no_limit_v6.env())


def openspiel() -> Loop:
    import pyspiel

    game = pyspiel.load_game(pyspiel.hunl_game_string("fcpa"))

    def loop() -> int:
        state, decisions = game.new_initial_state(), 0
        while not state.is_terminal():
            if not state.is_chance_node():
                state.information_state_tensor()
                decisions += 1
            state.apply_action(random.choice(state.legal_actions()))  # cards are uniform too
        return decisions

    return loop


def rate(loop: Loop, seconds: float) -> float:
    began, decisions = process_time(), 0
    while (used := process_time() - began) < seconds:
        decisions += sum(loop() for _ in range(20))
    return decisions / used


def main(tables: int, seconds: float, runs: int) -> None:
    makers: dict[str, Callable[[], Loop]] = {
        "OpenSpiel, fcpa": openspiel,
        "VectorEnv, fcpa": partial(vector, tables, "fcpa"),
        "VectorEnv, fchpa": partial(vector, tables, "fchpa"),
        "VectorEnv, fchpa, against always-call": partial(vector, tables, "fchpa", "always-call"),
        "PettingZoo": pettingzoo,
        "aec_env, fchpa": lambda: agent_cycle(aec_env(GAME)),
        "gym_env, fchpa, against always-call": gymnasium,
    }
    loops = {}
    for name, make in makers.items():
        try:
            loops[name] = make()
        except ImportError as error:
            print(f"{name} is skipped: {error}")
    best = dict.fromkeys(loops, 0.0)
    for _ in range(runs):
        best = {name: max(best[name], rate(loop, seconds)) for name, loop in loops.items()}
    for name, found in best.items():
        print(f"{name}: {found:,.0f} decisions a second")
    for ours, peer, target in (("VectorEnv, fcpa", "OpenSpiel, fcpa", 30), ("aec_env, fchpa", "PettingZoo", 10)):
        if {ours, peer} <= set(best):
            print(f"{ours} / {peer}: {best[ours] / best[peer]:.0f} (target {target})")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=2048)
    parser.add_argument("--seconds", type=float, default=0.3, help="the length of each run")
    parser.add_argument("--runs", type=int, default=3)
    main(**vars(parser.parse_args()))
