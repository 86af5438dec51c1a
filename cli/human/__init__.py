"""The seat that a person plays in `pokerdojo play`."""
