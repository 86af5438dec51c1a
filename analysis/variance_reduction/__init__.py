"""Estimators of a win rate with the same expected value as the plain one, and a narrower interval.

`interface.VarianceReducer` is what they share. Users see their result as the "luck-adjusted" figure.
"""
