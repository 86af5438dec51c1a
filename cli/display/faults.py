"""What follows a fault's message in the terminal."""

from pathlib import Path

from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.errors import printable


def print_reproduction(note: FaultNote, log: Path | None) -> None:
    """Print the fault's state and its `replay` command. They are never folded, so that they can be copied."""
    for line in note.how_to_reproduce(log):
        print(printable(f"  {line}"))
