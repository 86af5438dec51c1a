"""Writes a competition entry: a folder that plays one bot on a machine with nothing but Python."""
