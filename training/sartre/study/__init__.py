"""`pokerdojo study sartre`: repeats the paper's experiments, and writes a report."""

from pokerdojo.training.sartre.study.study import STUDY as STUDY
