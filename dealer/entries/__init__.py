"""Other people's bots: the roster that lists them, the copy that each runs in, and the sandbox around it."""
