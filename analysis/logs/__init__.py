"""Reads ACPC logs and hand histories as a stream of batches, replaying every hand through the engine."""

from pokerdojo.analysis.logs.batch import Batch as Batch, Source as Source, in_file_order as in_file_order
from pokerdojo.analysis.logs.findings import LoggedFault as LoggedFault, ReadFindings as ReadFindings
from pokerdojo.analysis.logs.reader import Paths as Paths, read_batches as read_batches
