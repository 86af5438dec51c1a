"""What a run writes: its folder, the log of each seating, and its bots' printed output."""
