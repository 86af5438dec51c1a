"""Limit hold'em networks by Pareto coevolution and deterministic crowding (Noble, 2002)."""
