"""The kinds of chart that a page can draw."""
