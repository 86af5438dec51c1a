"""A first bot, for any game: pokerdojo match examples/pot_odds.py baker-ta"""

from pokerdojo.bots import Bot
from pokerdojo.protocol import Action, View


class PotOdds(Bot):
    """Bets when it is well ahead of its fair share, and calls when the price is right."""

    adapts = False

    def __init__(self, edge: float = 0.15) -> None:
        self.edge = edge

    def act(self, view: View) -> Action:
        equity = view.equity()
        if equity > 1 / (view.opponents + 1) + self.edge:
            return view.bet_or_call(0.75)
        return view.check_or_call() if equity > view.pot_odds + self.edge else view.check_or_fold()
