"""A bot's strategy as a page that prints on one sheet."""

from pokerdojo.analysis.report.page import Page, sections_of
from pokerdojo.bots.description import strategy_blocks
from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.loading.usual_game import game_for
from pokerdojo.protocol.games import GameLike


def strategy_card(bot: BotLike, game: GameLike | None = None) -> Page:
    """Build the page that shows a bot's strategy.

    Args:
        bot: The bot.
        game: The game to show it in. By default it is the game that the bot was trained for.

    Returns:
        The page, for `write_page`.
    """
    spec = parse_spec(bot)
    started = spec.player(game_for(spec, game), 0).bot
    return Page(spec.label, started.game.name, sections_of(strategy_blocks(started)), card=True)
