"""Tunes the Bayesian player: its counter-strategies, and what it expects of each style."""
