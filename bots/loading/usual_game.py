"""The game in which to show, measure or export a bot when the user names none."""

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import GameLike, load_game
from pokerdojo.runtime.errors import PokerdojoError


def game_for(spec: BotSpec, game: GameLike | None) -> Game:
    """The game named, or else the one that the bot was trained for, or else the default."""
    is_trained_object = not (spec.runs_user_code or spec.file)  # such as `train(...).bot`
    if game is not None or not (spec.built_in or is_trained_object) or spec.factory is None:
        return load_game() if game is None else load_game(game)
    try:
        bot = spec.factory()
    except PokerdojoError:
        return load_game()  # creating it again gives the error, with the bot's name
    return bot.usual_game(load_game())
