"""`pokerdojo study sbb`: repeats the paper's experiments, and writes a report."""

from pokerdojo.training.sbb.study.study import STUDY as STUDY
