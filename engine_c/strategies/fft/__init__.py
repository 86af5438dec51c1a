"""Fast-and-frugal trees: their C policy, and scoring many of them at once."""
