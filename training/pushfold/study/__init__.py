"""`pokerdojo study pushfold`: repeats the paper's experiments, and writes a report."""

from pokerdojo.training.pushfold.study.study import STUDY as STUDY
