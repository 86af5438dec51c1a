"""Recorded hands as tables, by hand and by decision, with filters and a sort."""
