"""AIVAT: variance reduction that uses a known strategy. `estimator` has the formula, and `reducer` the entry point."""
