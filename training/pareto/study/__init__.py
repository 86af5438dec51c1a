"""`pokerdojo study pareto`: repeats the paper's experiments, and writes a report."""

from pokerdojo.training.pareto.study.study import STUDY as STUDY
