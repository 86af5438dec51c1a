"""Reads the strategy of any bot that gives probabilities, by asking it."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

from pokerdojo.bots.answers import BadAnswerError
from pokerdojo.bots.blocks import ACTIONS, Block, HandChart, Heading, Table
from pokerdojo.bots.bot import Bot, NoProbabilitiesError, strategy_at
from pokerdojo.bots.player import BotError
from pokerdojo.engine_c.cards.cards import Card
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, Probabilities
from pokerdojo.runtime.errors import PokerdojoError

_Result = TypeVar("_Result")
_MOST_DECISIONS = 1000
_MOST_TINY_DECK = 12


def call_bot(bot: Bot, call: Callable[[], _Result]) -> _Result:
    """Run some of the bot's code. Whatever goes wrong in it becomes a `BotError`."""
    try:
        return call()
    except BadAnswerError as error:
        raise BotError(str(error)) from None
    except PokerdojoError:
        raise
    except (Exception, SystemExit) as error:
        raise BotError.of(error, type(bot).__name__) from error


def legal_action_probabilities(bot: Bot, view: View) -> ActionProbabilities:
    """The bot's probability of each action, as a dealer would play them."""
    return call_bot(bot, lambda: strategy_at(bot, view))


def legal_probabilities(bot: Bot, view: View) -> Probabilities:
    """The bot's probabilities of fold, call and raise, where an illegal fold or raise is a call."""
    return legal_action_probabilities(bot, view).kinds


def view_at(state: Hand, hole: Sequence[Card] | str, board: str = "") -> View:
    """What the player to act sees with these cards. `board` has a `/` before each round's."""
    game, actor = state.game, state.actor
    holes = "|".join("".join(map(str, hole)) if position == actor else "" for position in range(game.players))
    return View(game, f"MATCHSTATE:{actor}:0:{state.betting}:{holes}{board}")


def probed_strategy(bot: Bot) -> Iterator[Block]:
    """The whole table in a tiny game, and else the first decisions of a hand."""
    game = bot.game
    try:
        if not game.board_cards[0] and (game.hole_cards, game.ranks, game.suits) == (2, 13, 4):
            yield from [preflop_chart(bot, betting) for betting in _opening_lines(game)]
        elif rows := _all_decisions(bot):
            yield Heading("Every decision")
            yield Table(["position", "betting", "cards", *ACTIONS], rows, text_columns=3)
        else:
            yield "This game has too many decisions to list; --state shows any one."
    except NoProbabilitiesError:
        yield "It does not give its action probabilities, so there is no strategy to show; --state shows a decision."


def preflop_chart(bot: Bot, betting: str = "") -> HandChart:
    """What a hold'em bot does with each hand after this betting."""
    state = Hand(bot.game, betting)
    earlier, replay = [], Hand(bot.game)
    for move in state.history:
        if move.position == state.actor:
            earlier.append((replay, move.action.kind))
        replay = replay.after(move.action)
    probabilities, reach = [], []
    for name in HAND_CLASSES:
        hole = f"{name[0]}s{name[1]}{'s' if name.endswith('s') else 'h'}"
        reach.append(math.prod(legal_probabilities(bot, view_at(before, hole))[kind] for before, kind in earlier))
        probabilities.append(legal_probabilities(bot, view_at(state, hole)) if reach[-1] else None)
    return HandChart(_situation(state), probabilities, reach=reach)


def _situation(state: Hand) -> str:
    game, actor = state.game, state.actor or 0
    seat = "Button" if actor == game.players - 1 else f"Position {actor}"
    if game.blinds[actor] == game.big_blind and game.blinds.count(game.big_blind) == 1:
        seat = "Big blind"
    moves = ", ".join(ACTIONS[move.action.kind] for move in state.history)
    return f"{seat}, after {moves} ({state.betting})" if moves else f"{seat}, first to act"


def _opening_lines(game: Game) -> list[str]:
    """First in; facing a raise; and then heads-up, facing a call and a re-raise, or else first in on the button."""
    fold, call, raise_ = Kind
    lines = [[], [raise_]]
    lines += [[call], [raise_, raise_]] if game.players == 2 else [[fold] * (game.players - 3)]
    found = []
    for line in lines:
        state = Hand(game)
        for kind in line:
            state = next((state.after(action) for action in state.legal_actions if action.kind is kind), state)
        if len(state.history) == len(line) and not state.finished and state.round == 0:
            found.append(state.betting)
    return list(dict.fromkeys(found))


def _all_decisions(bot: Bot) -> list[list[str]] | None:
    """Decisions that differ only in suits share a row, if the bot treats them alike."""
    game = bot.game
    if game.no_limit or game.ranks * game.suits > _MOST_TINY_DECK:
        return None
    groups: dict[tuple[str, str, str], dict[str, list[str]]] = {}
    for number, view in enumerate(_views(Hand(game), deck_of(game))):
        if number == _MOST_DECISIONS:
            return None
        cards = str(view).rpartition(":")[2].replace("|", "")
        ranks = "".join(letter for letter in cards if not letter.islower())
        group = groups.setdefault((str(view.position), view.betting or "-", ranks), {})
        group[cards] = [percentage(one) for one in legal_probabilities(bot, view)]
    rows = []
    for (position, betting, ranks), group in groups.items():
        first, *others = group.values()
        merged = {ranks: first} if all(other == first for other in others) else group
        rows += [[position, betting, cards, *probabilities] for cards, probabilities in merged.items()]
    return sorted(rows, key=lambda row: (row[1].count("/"), row[1].rpartition("/")[0], len(row[1].strip("-"))))


def _views(state: Hand, deck: list[Card]) -> Iterator[View]:
    if state.finished:
        return
    game = state.game
    for hole, *rounds in _draws(deck[::-1], [game.hole_cards, *game.board_cards[: state.round + 1]]):
        board = "/".join("".join(map(str, cards)) for cards in rounds)
        yield view_at(state, hole, board)
    for action in state.legal_actions:
        yield from _views(state.after(action), deck)


def _draws(deck: list[Card], sizes: list[int]) -> Iterator[list[tuple[Card, ...]]]:
    if not sizes:
        yield []
        return
    for drawn in combinations(deck, sizes[0]):
        for rest in _draws([card for card in deck if card not in drawn], sizes[1:]):
            yield [drawn, *rest]


def percentage(share: float) -> str:
    return f"{share:.1%}" if share else "-"
