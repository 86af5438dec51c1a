"""Reads ACPC logs and PHH files as a stream of batches, replaying every hand through the engine."""

from pokerdojo.analysis.logs.batch import Batch, Source
from pokerdojo.analysis.logs.findings import Fault, Findings
from pokerdojo.analysis.logs.reader import Paths, read_hands

__all__ = ["Batch", "Fault", "Findings", "Paths", "Source", "read_hands"]
