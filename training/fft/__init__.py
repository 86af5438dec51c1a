"""Searches for heuristics that a beginner can learn, after de Mesentier Silva et al. (2018)."""
