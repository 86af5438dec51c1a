"""Environments for reinforcement learning with any library. All of them run on `engine_c.rl`."""
