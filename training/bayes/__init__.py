"""Fits the Bayesian player's counter-strategies and action likelihoods."""
