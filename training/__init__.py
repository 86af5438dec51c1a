"""Training: one sub-package for each method, the run loop that they share, and environments for other learners."""

from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.engine_c.rl.tables import Timestep
from pokerdojo.training.core.loop import Trained, TrainingInterrupted, train
from pokerdojo.training.core.studies import study
from pokerdojo.training.rl.environments import aec_env, gym_env
from pokerdojo.training.rl.vector import VectorEnv

__all__ = [
    "ObservationEncoder",
    "Timestep",
    "Trained",
    "TrainingInterrupted",
    "VectorEnv",
    "aec_env",
    "gym_env",
    "study",
    "train",
]
