"""Games, cards, actions and states, and their ACPC notation."""

from pokerdojo.engine_c.actions import Action, IllegalActionError, Kind, Move
from pokerdojo.engine_c.cards import Card, NotationError, to_cards
from pokerdojo.engine_c.game import Game, GameError, TournamentGame
from pokerdojo.engine_c.hand import Hand, deals
from pokerdojo.engine_c.view import View
from pokerdojo.protocol.gamedef import format_game, parse_game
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
