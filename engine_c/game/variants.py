"""What kind of poker a `Game` is: its deck, and whether it is a variant that some algorithm is limited to."""

from pokerdojo.engine_c.cards.cards import DECK, RANK_NAMES, SUIT_NAMES, Card
from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.errors import InputError


def deck_of(game: Game) -> list[Card]:
    """The game's cards, from the lowest. A short deck keeps the highest ranks and suits."""
    ranks, suits = RANK_NAMES[-game.ranks :], SUIT_NAMES[-game.suits :]
    return [card for card in DECK if RANK_NAMES[card // 4] in ranks and card.suit in suits]


def is_preflop_only(game: Game) -> bool:
    """Whether the game is hold'em with no betting once the board is dealt."""
    cards = game.hole_cards, game.ranks, game.suits, game.board_cards[0], game.board_size
    return cards == (2, 13, 4, 0, 5) and not any(game.max_raises[1:])


def is_heads_up_limit_holdem(game: Game) -> bool:
    """Whether the game is heads-up limit hold'em, at any stakes."""
    cards = (game.ranks, game.suits, game.hole_cards, game.board_cards)
    return game.players == 2 and not game.no_limit and cards == (13, 4, 2, (0, 3, 1, 1))


def check_heads_up_limit_holdem(game: Game) -> None:
    """Raise an `InputError` for any other game."""
    if not is_heads_up_limit_holdem(game):
        raise InputError(f"this is for heads-up limit hold'em, at any stakes, and {game.name} is another game")
