"""Results with less luck in them: the same expected value, and a narrower interval."""
