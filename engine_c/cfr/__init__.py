"""The CFR solvers, and the player of what they find."""
