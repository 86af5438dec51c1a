"""Evolved push-or-fold play in tournaments (Carter and Levine, 2007), and the heads-up equilibrium."""
