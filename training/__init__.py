"""Training: one sub-package for each method, and the run loop, options and studies that they share."""

from pokerdojo.training.core.loop import Trained, TrainingInterrupted, train
from pokerdojo.training.core.studies import study

__all__ = ["Trained", "TrainingInterrupted", "study", "train"]
