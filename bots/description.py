"""What a bot is, how it was trained and how it plays, as blocks for a terminal or a page to draw."""

import inspect
from collections.abc import Iterable, Iterator
from typing import Any

from pokerdojo.bots.blocks import ACTIONS, Block, Heading, Listing, Table
from pokerdojo.bots.bot import Bot, NoProbabilitiesError
from pokerdojo.bots.hooks import own_method
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.options import option_parameters
from pokerdojo.bots.loading.specs import BotLike, parse_spec
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.loading.usual_game import game_for
from pokerdojo.bots.player import Player
from pokerdojo.bots.probing import call_bot, legal_action_probabilities, percentage, probed_strategy
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.probabilities import RaiseSpan
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.wording import counted, duration


def describe(bot: BotLike, game: GameLike | None = None) -> list[Block]:
    """By default in the game that the bot was trained for. A bot's own `describe` replaces the probed strategy."""
    spec = parse_spec(bot)
    if spec.factory is None:
        return [Heading(spec.label), f"{spec.text} plays over a socket, so its strategy cannot be read."]
    started = spec.player(game_for(spec, game), 0, named=True).bot
    blocks: list[Block] = [Heading(f"{spec.label} in {started.game.name}"), *_about(started)]
    if isinstance(started, TrainedBot):
        blocks += _training(started.file_for(started.game))
    return [*blocks, *strategy_blocks(started)]


def strategy_blocks(bot: Bot) -> list[Block]:
    """A started bot's strategy, as the bot describes it or else as it answers when probed."""
    return _hook_blocks(bot, "describe") or list(probed_strategy(bot))


def _hook_blocks(bot: Bot, name: str, *arguments: View) -> list[Block]:
    """What the bot's own `describe` or `explain` says, if it has that method."""
    method = own_method(bot, name)

    def blocks() -> list[Block]:
        said = method(*arguments) if method else None
        if isinstance(said, Block):
            return [said]
        return [one if isinstance(one, Block) else str(one) for one in said] if isinstance(said, Iterable) else []

    return call_bot(bot, blocks)


def explain(bot: BotLike, state: str, game: GameLike | None = None) -> list[Block]:
    """One decision, given as a `MATCHSTATE` line. A bot's own `explain` adds its reasons."""
    spec = parse_spec(bot)
    player = spec.player(game_for(spec, game), 0, named=True)
    view = View(player.game, state.strip())
    if not view.my_turn:
        why = "the hand is over" if view.finished else f"position {view.actor} is to act"
        raise InputError(f"position {view.position} has no decision in {view}: {why}")
    live_through(player, view)
    board = f" on {' '.join(map(str, view.board))}" if view.board else ""
    price = f"it costs {view.to_call} to call" if view.to_call else "checking is free"
    holding = f"Position {view.position} holds {' '.join(map(str, view.hole))}{board}."
    blocks: list[Block] = [Heading(f"{spec.label} at {view}"), f"{holding} The pot is {view.pot}, and {price}."]
    blocks += _hook_blocks(player.bot, "explain", view)
    try:
        strategy = legal_action_probabilities(player.bot, view)
    except NoProbabilitiesError as error:
        action = view.nearest_legal(player.act(view))
        size = f" to {action.to}" if action.to else ""
        why = f" ({error})" if error.__cause__ else ""
        return [*blocks, f"It gives no probabilities{why}. Asked once, it chose to {ACTIONS[action.kind]}{size}."]
    blocks.append(Table(ACTIONS, [[percentage(probability) for probability in strategy.kinds]], text_columns=0))
    if view.game.no_limit and strategy.raises:
        rows = [_size_row(view, span) for span in strategy.raises]
        blocks.append(Table(["raise to", "size", "probability"], rows, text_columns=2))
    return blocks


def _size_row(view: View, span: RaiseSpan) -> list[str]:
    def in_words(total: int) -> str:
        if total == view.all_in().to:
            return "all in"
        return f"{(total - view.bet) / max(view.pot + view.to_call, 1):.0%} of the pot"

    if span.sizes == 1:
        return [f"{span.least:,}", in_words(span.least), percentage(span.probability)]
    evenly = f"{in_words(span.least)} to {in_words(span.most)}, evenly"
    return [f"{span.least:,} to {span.most:,}", evenly, percentage(span.probability)]


def live_through(player: Player, view: View) -> None:
    """Show the bot the hand so far, as a dealer would have."""
    if player.observes:
        hand = Hand(player.game, view.betting, str(view).rpartition(":")[2], view.hand_number)
        for earlier in hand.views(view.position):
            player.observe(earlier)


def _about(bot: Bot) -> Iterator[Block]:
    for paragraph in inspect.cleandoc(type(bot).__doc__ or "").split("\n\n"):
        if paragraph:
            yield " ".join(paragraph.split())
    options = option_parameters(type(bot))
    if rows := [[name, _written(_option_value(bot, name)), _written(p.default)] for name, p in options.items()]:
        yield Table(["option", "value", "default"], rows, text_columns=3)


def _option_value(bot: Bot, name: str) -> Any:
    """The attribute in which the bot keeps an option, unless a method of `Bot` merely has the same name."""
    value = getattr(bot, name, "")
    return "" if inspect.ismethod(value) else value


def _training(file: BotFile) -> Iterator[Block]:
    if training := file.training:
        yield Heading("Training")
        amount = counted(training.count, training.unit.removesuffix("s"))
        yield f"{amount} in {duration(training.seconds)}. This command repeats it:"
        yield Listing(training.command)
        rows = [[name.replace("_", "-"), _written(value)] for name, value in training.options.items()]
        rows += [[name.replace("_", " "), f"{value:,.5g}"] for name, value in training.figures.items()]
        yield Table(["setting or result", "value"], [*rows, ["fingerprint", file.data.fingerprint]], text_columns=2)


def _written(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value)) or "-"
    if value is None or value is inspect.Parameter.empty:
        return "-"
    return str(value).lower() if isinstance(value, bool) else f"{value!s:.200}"
