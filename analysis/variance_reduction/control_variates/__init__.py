"""Variance reduction by control variates on the cards. It needs no player's strategy. See `reducer`."""
