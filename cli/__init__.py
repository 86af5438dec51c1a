"""The `pokerdojo` command."""

from pokerdojo.cli.entry import main

__all__ = ["main"]
