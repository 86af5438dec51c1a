"""Reads ACPC logs and PHH files as a stream of batches, replaying every hand through the engine."""

from pokerdojo.analysis.logs.batch import Batch as Batch, Source as Source
from pokerdojo.analysis.logs.findings import LoggedFault as LoggedFault, ReadFindings as ReadFindings
from pokerdojo.analysis.logs.reader import Paths as Paths, read_batches as read_batches
