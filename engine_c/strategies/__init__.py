"""The C policies of the built-in bots, with one module or package for each method."""
