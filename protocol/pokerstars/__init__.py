"""The text hand histories that the PokerStars client saves, in English."""
