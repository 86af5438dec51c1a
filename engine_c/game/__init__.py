"""The rules engine: games, actions, betting, hands, each seat's view, and their notation."""
