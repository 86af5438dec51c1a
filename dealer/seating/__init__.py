"""The worker's side of a run: it seats the bots and plays one seating."""
