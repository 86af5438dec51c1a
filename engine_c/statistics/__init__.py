"""Figures computed over recorded hands: control variates and counts of playing style."""
