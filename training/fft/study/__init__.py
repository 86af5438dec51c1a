"""`pokerdojo study fft`: repeats the paper's experiments, and writes a report."""

from pokerdojo.training.fft.study.study import STUDY as STUDY
