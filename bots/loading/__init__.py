"""From a bot's spec to a bot: built-in names, options, users' Python files and trained `.bot` files."""
