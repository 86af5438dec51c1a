"""Games, cards, actions and states, and their ACPC notation."""

from pokerdojo.engine_c.cards.cards import Card, NotationError, to_cards
from pokerdojo.engine_c.game.actions import Action, IllegalActionError, Kind, Move
from pokerdojo.engine_c.game.game import Game, GameError, TournamentGame
from pokerdojo.engine_c.game.hand import Hand, deals
from pokerdojo.engine_c.game.view import View
from pokerdojo.protocol.acpc.gamedef import format_game, parse_game
from pokerdojo.protocol.games import load_game

__all__ = [
    "Action",
    "Card",
    "Game",
    "GameError",
    "Hand",
    "IllegalActionError",
    "Kind",
    "Move",
    "NotationError",
    "TournamentGame",
    "View",
    "deals",
    "format_game",
    "load_game",
    "parse_game",
    "to_cards",
]
