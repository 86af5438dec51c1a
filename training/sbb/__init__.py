"""Symbiotic bid-based teams evolved with novelty (Bonson, McIntyre and Heywood, 2016)."""
