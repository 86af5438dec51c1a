"""Blueprints: strategies for whole games that are too large to solve exactly, trained by Monte Carlo CFR."""
