"""Trains sb3-contrib's MaskablePPO against a bot in heads-up no-limit hold'em, and plays what it learned.

pip install sb3-contrib
python maskable_ppo.py
pokerdojo match maskable_ppo.py always-call --game holdem.nolimit.2p.reverse_blinds
"""

import argparse
from pathlib import Path

import torch
from sb3_contrib import MaskablePPO

from pokerdojo.bots import PolicyBot

GAME, BETS = "holdem.nolimit.2p.reverse_blinds", "50,pot,allin"
MODEL = Path("maskable_ppo.zip")

torch.set_num_threads(1)  # the network is small, and a match runs several bots at once


class PPO(PolicyBot):
    """A network that MaskablePPO trained."""

    def __init__(self, model: Path = MODEL):
        network = MaskablePPO.load(model, device="cpu").policy

        @torch.no_grad()
        def policy(observations, masks):
            return network.get_distribution(torch.as_tensor(observations), masks).distribution.probs

        super().__init__(policy, GAME, BETS)


def train(opponent, steps, seed):
    from stable_baselines3.common.env_util import make_vec_env
    from stable_baselines3.common.vec_env import VecNormalize

    from pokerdojo.training import gym_env  # imported here, as an exported entry has no `training`

    envs = make_vec_env(lambda: gym_env(GAME, opponent, BETS), n_envs=64, seed=seed)
    scaled = VecNormalize(envs, norm_obs=False)  # a hand can win 200 big blinds, and PPO expects rewards near 1
    settings = {"n_steps": 128, "batch_size": 512, "n_epochs": 4, "learning_rate": 1e-3, "gamma": 1.0}
    return MaskablePPO("MlpPolicy", scaled, seed=seed, device="cpu", **settings).learn(steps)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Train MaskablePPO against a bot.")
    parser.add_argument("--opponent", default="always-call", help="any bot, named as in a match")
    parser.add_argument("--steps", type=int, default=200_000, help="the learner's decisions")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    train(arguments.opponent, arguments.steps, arguments.seed).save(MODEL)
    print(f"Wrote {MODEL}")
