"""A heads-up bot that learns as it plays: pokerdojo match examples/bully.py baker-tp"""

from pokerdojo.bots import Bot
from pokerdojo.protocol import Action, Game, Kind, View


class Bully(Bot):
    """Bluffs as often as its opponent has been seen to fold."""

    def cannot_play(self, game: Game) -> str | None:
        return None if game.players == 2 else "it watches only one opponent"

    def start(self) -> None:
        self.hands = self.folds = 0

    def observe(self, view: View) -> None:
        if view.finished:
            self.hands += 1
            self.folds += view.folded[1 - view.position]

    def act(self, view: View) -> Action:
        resisted = any(move.position != view.position and move.action.kind is Kind.RAISE for move in view.history)
        if view.strength() > 0.9 or (not resisted and self.rng.random() < (self.folds + 1) / (self.hands + 2)):
            return view.bet_or_call()
        return view.check_or_call() if view.strength() > 0.6 else view.check_or_fold()
