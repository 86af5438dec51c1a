"""Push-or-fold bots: the evolved one, the paper's threshold strategies, and the heads-up equilibrium."""

from collections.abc import Iterator
from itertools import product

from pokerdojo.bots.blocks import Block, Heading, Table
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.strategies.pushfold.charts import (
    FACTOR_NAMES,
    GROUP_SIZE,
    GROUPS,
    PushBot,
    bin_names,
    drawn,
    ranking,
    share_of_deals,
)
from pokerdojo.bots.strategies.pushfold.file import Endgame, read_endgame, read_strategy
from pokerdojo.bots.strategies.pushfold.thresholds import QUESTIONS, Knowledge, single_factor
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.game import Game, TournamentGame, sit_and_go_game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, PushStrategy
from pokerdojo.protocol.games import is_no_limit_holdem
from pokerdojo.runtime.errors import InputError

_MOST_CELLS_LISTED = 32
_DEPTHS_LISTED = (2, 3, 5, 7, 10, 15, 20, 30, 50)
_DEEPEST_CHARTED = 20
_SAMPLE_STAKES = ((1, 20), (4, 100), (6, 200), (9, 600))
"""Levels of the default tournament, and their big blinds."""


class Evolved(PushBot, TrainedBot):
    """All in or fold in tournaments, evolved against a mixed field.

    `depth` is the stack, in big blinds, for which `show` draws the heads-up charts.
    """

    kind = "pushfold"

    def __init__(self, depth: float = 10) -> None:
        if not depth > 0:
            raise InputError(f"depth is a number of big blinds above zero, not {depth}")
        self.depth = depth

    def suits(self, trained_for: Game, game: Game) -> bool:
        return is_no_limit_holdem(game)

    def cannot_play(self, game: Game) -> str | None:
        return PushBot.cannot_play(self, game) or TrainedBot.cannot_play(self, game)

    def make_strategy(self, game: Game) -> PushStrategy:
        data = self.file_for(game).data
        strategy, endgame = read_strategy(data), read_endgame(data)
        try:
            return endgame.added_to(strategy) if endgame else strategy
        except InputError as error:
            raise data.damaged(str(error)) from None

    def describe(self) -> Iterator[Block]:
        data = self.file_for(self.game).data
        strategy = read_strategy(data)
        small = len(strategy.books) == 1 and len(strategy.books[0].cells) <= _MOST_CELLS_LISTED
        yield from _every_situation(strategy) if small else _sample_situations(strategy)
        if endgame := read_endgame(data):
            yield from _describe_endgame(endgame, self.depth)


class EquilibriumBot(Evolved):
    """The heads-up push-or-fold equilibrium for the nearest stack depth, solved here.

    `depth` is the stack, in big blinds, for which `show` draws the charts.
    """

    def cannot_play(self, game: Game) -> str | None:
        return super().cannot_play(game) or (None if game.players == 2 else "it is solved for two players")

    def usual_game(self, preferred: Game) -> Game:
        return sit_and_go_game((1000, 1000), 10, 20)

    def describe(self) -> Iterator[Block]:
        if endgame := read_endgame(self.file_for(self.game).data):
            yield from _describe_endgame(endgame, self.depth)


class Threshold(PushBot):
    """All in with the best x of 13 groups of hands when its factor is true, and the best y when it is false.

    The factors are Carter and Levine's: bet (nobody has entered the pot), level (at most 6), stack (M is at most 5),
    position (in the first half to act), and coin, their control. With none, it always uses x.
    """

    def __init__(self, factor: Knowledge = "none", x: int = 4, y: int = 4) -> None:
        for name, groups in (("x", x), ("y", y)):
            if not 0 <= groups <= GROUPS:
                raise InputError(f"{name} is a number of groups, from 0 to {GROUPS}, not {groups}")
        self.factor, self.x, self.y = factor, x, y

    def make_strategy(self, game: Game) -> PushStrategy:
        return single_factor(self.factor, self.x, self.y)

    def describe(self) -> Iterator[Block]:
        titles = QUESTIONS[self.factor][1:] if self.factor in QUESTIONS else ["always"]
        for title, chart in zip(titles, self.strategy.charts, strict=True):
            yield drawn(title[0].upper() + title[1:], chart)
        groups = [ranking()[start : start + GROUP_SIZE] for start in range(0, len(HAND_CLASSES), GROUP_SIZE)]
        rows = [[str(number), " ".join(hands)] for number, hands in enumerate(groups, 1)]
        yield Table(["group", "hands, in the order of Sklansky and Chubukov"], rows, text_columns=2)


def _every_situation(strategy: PushStrategy) -> Iterator[Block]:
    ((axes, cells),) = strategy.books
    answers = {question.axis: question[1:] for question in QUESTIONS.values()}
    situations = product(*(answers.get(axis) or bin_names(axis) for axis in axes))
    charts = [strategy.charts[cell] for cell in cells]
    rows = [
        [*situation, f"{sum(chart) / ALWAYS / GROUP_SIZE:.3g}", f"{share_of_deals(chart):.1%}"]
        for situation, chart in zip(situations, charts, strict=True)
    ]
    yield Heading("All in with the best groups of hands")
    yield Table([*(FACTOR_NAMES[axis.factor] for axis in axes), "groups", "of deals"], rows, text_columns=len(axes))


def _sample_view(players: int, level: int, big_blind: int, folds: int, *, pushed: bool) -> View:
    """At a table of equal stacks, with the default tournament's chips."""
    plain = sit_and_go_game((10_000 // players,) * players, big_blind // 2, big_blind)
    game = TournamentGame(**plain.__getstate__(), tournament=0, level=level, seats=tuple(range(players)))
    betting = f"r{plain.stacks[0]}" * pushed + "f" * folds
    actor = Hand(game, betting).actor or 0
    return View(game, f"MATCHSTATE:{actor}:0:{betting}:{'|' * actor}AsAh{'|' * (players - 1 - actor)}")


def _sample_situations(strategy: PushStrategy) -> Iterator[Block]:
    rows = []
    for players, (level, big_blind) in product((10, 6, 3), _SAMPLE_STAKES):
        spots = [(0, False), (players - 3, False), (players - 2, False), (0, True), (players - 2, True)]
        views = [_sample_view(players, level, big_blind, folds, pushed=pushed) for folds, pushed in spots]
        shares = [f"{share_of_deals(strategy.chart_for(view)):.0%}" for view in views]
        rows.append([str(players), str(level), f"{10_000 / players / big_blind:.3g}", *shares])
    yield Heading("The share of deals that it plays, with equal stacks")
    spots_named = ["first to act", "button", "small blind", "next, after a push", "big blind, after a push"]
    yield Table(["players", "level", "big blinds", *spots_named], rows, text_columns=0)
    for title, folds, pushed in (("first to act", 0, False), ("the big blind, after a push", 4, True)):
        chart = strategy.chart_for(_sample_view(6, 6, 200, folds, pushed=pushed))
        yield drawn(f"Six players with 8 big blinds each: {title}", chart)


def _describe_endgame(endgame: Endgame, depth: float) -> Iterator[Block]:
    depths = endgame.depths
    nearest = min(range(len(depths)), key=lambda index: abs(depths[index] - depth))
    yield Heading("Heads-up: the push-or-fold equilibrium")
    rows = [
        [
            f"{each:g}",
            f"{share_of_deals(push):.1%}",
            f"{share_of_deals(call):.1%}",
            f"{1e3 * value:+.1f}",
            f"{1e3 * gap:.4f}",
        ]
        for each, push, call, value, gap in zip(*endgame, strict=True)
        if each in (*_DEPTHS_LISTED, depths[nearest])
    ]
    yield Table(["big blinds", "pushes", "calls", "small blind's mbb", "exploitability, mbb"], rows, text_columns=0)
    for action, charts in (("The small blind pushes", endgame.push), ("The big blind calls", endgame.call)):
        yield drawn(f"{action}, at {depths[nearest]:g} big blinds", charts[nearest])
        deepest = [_deepest(depths, [chart[hand] for chart in charts]) for hand in range(len(HAND_CLASSES))]
        yield drawn(f"{action} up to this many big blinds", charts[nearest], deepest)


def _deepest(depths: list[float], played: list[int]) -> str:
    """A star marks a hand that is folded at some smaller depth."""
    plays = [2 * often > ALWAYS for depth, often in zip(depths, played, strict=True) if depth <= _DEEPEST_CHARTED]
    last = max((index for index, mostly in enumerate(plays) if mostly), default=0)
    return f"{depths[last]:g}{'+' if last == len(plays) - 1 else ''}{'' if all(plays[:last]) else '*'}"


BOTS = {"pushfold": Evolved, "pushfold-equilibrium": EquilibriumBot, "pushfold-threshold": Threshold}
