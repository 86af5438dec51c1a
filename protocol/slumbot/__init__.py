"""The format of Slumbot's public HTTP API: its betting notation and its replies. This package does no I/O."""
