"""Hand histories from poker sites: scanning their text, and replaying it through the rules."""
