"""Matches from Python: choose a threshold on one set of deals, then judge it on another."""

from pokerdojo.dealer import play_match


def winnings(bot: str) -> float:
    result = play_match([bot, "baker-la"], hands=20_000, seed=1, in_process=True, workers=0)
    return result.players[0].mbb_per_hand


best = max((f"baker-ta:alpha={alpha},beta=0.8" for alpha in (0.1, 0.3, 0.5, 0.7)), key=winnings)
print(play_match([best, "baker-la"], seed=2, in_process=True, until_significant=True))
