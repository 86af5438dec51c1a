"""Reinforcement learning: the observation encoder, the tables that every environment runs on, and bet translation."""
