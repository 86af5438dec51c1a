"""Reads the strategy of any bot that gives probabilities, by asking it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

from pokerdojo.bots.answers import BadAnswerError
from pokerdojo.bots.blocks import ACTIONS, COMBINATIONS, Block, HandChart, Heading, Table
from pokerdojo.bots.bot import Bot, NoProbabilitiesError, strategy_at
from pokerdojo.bots.player import BotError
from pokerdojo.engine_c.cards.cards import Card
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, Probabilities
from pokerdojo.runtime.errors import PokerdojoError

_Result = TypeVar("_Result")
_MOST_DECISIONS = 1000
_MOST_TINY_DECK = 12
_LEAST_SHOWN = 0.0005  # a smaller probability would be printed as 0.0%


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
            yield from (
                sized_preflop_charts(bot) if game.no_limit else [preflop_chart(bot, at) for at in _opening_lines(game)]
            )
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
    strategies, reach = _preflop_strategies(bot, state, sized=False)
    return HandChart(_situation(state), [each.kinds if each else None for each in strategies], reach=reach)


def sized_preflop_charts(bot: Bot) -> list[HandChart]:
    """The first decisions of a no-limit hand. Each raise that leads to them is of the bot's own commonest size."""
    charts: dict[str, tuple[HandChart, Action]] = {}

    def chart_at(state: Hand) -> tuple[HandChart, Action]:
        if state.betting not in charts:
            charts[state.betting] = _sized_chart(bot, state)
        return charts[state.betting]

    for betting in _opening_lines(bot.game):
        state = Hand(bot.game)
        for move in Hand(bot.game, betting).history:
            action = chart_at(state)[1] if move.action.kind is Kind.RAISE else move.action
            state = state.after(action) if state.is_legal(action) else state
        if not state.finished and state.round == 0:
            chart_at(state)
    return [chart for chart, _ in charts.values()]


def _sized_chart(bot: Bot, state: Hand) -> tuple[HandChart, Action]:
    """The chart, which tells the commonest size of raise from the others, and that raise."""
    strategies, reach = _preflop_strategies(bot, state, sized=True)
    sizes: dict[tuple[int, int], float] = defaultdict(float)
    total = sum(count * weight for count, weight in zip(COMBINATIONS, reach, strict=True))
    for strategy, count, weight in zip(strategies, COMBINATIONS, reach, strict=True):
        for span in strategy.raises if strategy else ():
            sizes[span.least, span.most] += count * weight * span.probability / total
    usual = max(sizes, key=sizes.__getitem__, default=((state.raise_range or (0,))[0],) * 2)
    names = {size: f"{size[0]:,}" if size[0] == size[1] else f"{size[0]:,}-{size[1]:,}" for size in [usual, *sizes]}

    def row(strategy: ActionProbabilities) -> tuple[float, ...]:
        fold, call, raise_ = strategy.kinds
        in_usual = sum(span.probability for span in strategy.raises if (span.least, span.most) == usual)
        return (fold, call, in_usual, max(raise_ - in_usual, 0))[: len(actions)]

    actions = ("fold", "call", f"raise to {names[usual]}" if sizes else "raise", "other sizes")[: 3 + (len(sizes) > 1)]
    listed = ", ".join(f"{names[size]} ({share:.1%})" for size, share in sorted(sizes.items()) if share >= _LEAST_SHOWN)
    caption = f"It raises to {listed}." if len(sizes) > 1 else ""
    rows = [row(strategy) if strategy else None for strategy in strategies]
    return HandChart(_situation(state), rows, actions, reach=reach, caption=caption), Action(Kind.RAISE, usual[0])


def _preflop_strategies(bot: Bot, state: Hand, *, sized: bool) -> tuple[list[ActionProbabilities | None], list[float]]:
    """Each starting hand's strategy, or None if it never gets here, and its reach. `sized` counts its raises' sizes."""
    earlier, replay = [], Hand(bot.game)
    for move in state.history:
        if move.position == state.actor:
            earlier.append((replay, move.action))
        replay = replay.after(move.action)
    strategies, reach = [], []
    for name in HAND_CLASSES:
        hole = f"{name[0]}s{name[1]}{'s' if name.endswith('s') else 'h'}"
        before = [(legal_action_probabilities(bot, view_at(then, hole)), action) for then, action in earlier]
        reach.append(math.prod(had.get(action, 0.0) if sized else had.kinds[action.kind] for had, action in before))
        strategies.append(legal_action_probabilities(bot, view_at(state, hole)) if reach[-1] else None)
    return strategies, reach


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
