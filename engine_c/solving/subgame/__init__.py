"""The subgame solver: discounted CFR for two ranges, from the flop, turn or river."""
