"""The tables and charts with which `show` describes a push-or-fold strategy."""

from collections.abc import Iterator
from itertools import product

from pokerdojo.bots.blocks import Block, Heading, Table
from pokerdojo.bots.strategies.pushfold.charts import (
    FACTOR_NAMES,
    GROUP_SIZE,
    bin_names,
    chart_block,
    fraction_of_deals,
)
from pokerdojo.bots.strategies.pushfold.storage import Endgame
from pokerdojo.bots.strategies.pushfold.thresholds import BINARY_FACTORS
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.game import TournamentGame, sit_and_go_game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.strategies.pushfold import ALWAYS, PushStrategy

_DEPTHS_LISTED = (2, 3, 5, 7, 10, 15, 20, 30, 50)
_DEEPEST_CHARTED = 20
_CHIPS_IN_PLAY = 10_000
_SAMPLE_STAKES = ((1, 20), (4, 100), (6, 200), (9, 600))
"""Levels of the default tournament, and their big blinds."""


def describe_every_situation(strategy: PushStrategy) -> Iterator[Block]:
    ((axes, cells),) = strategy.lookups
    answers = {binary.axis: binary[1:] for binary in BINARY_FACTORS.values()}
    situations = product(*(answers.get(axis) or bin_names(axis) for axis in axes))
    charts = [strategy.charts[cell] for cell in cells]
    rows = [
        [*situation, f"{sum(chart) / ALWAYS / GROUP_SIZE:.3g}", f"{fraction_of_deals(chart):.1%}"]
        for situation, chart in zip(situations, charts, strict=True)
    ]
    yield Heading("All in with the best groups of hands")
    yield Table([*(FACTOR_NAMES[axis.factor] for axis in axes), "groups", "of deals"], rows, text_columns=len(axes))


def _sample_view(players: int, level: int, big_blind: int, folds: int, *, pushed: bool) -> View:
    """A decision at a table of equal stacks, which together hold the default tournament's chips."""
    plain = sit_and_go_game((_CHIPS_IN_PLAY // players,) * players, big_blind // 2, big_blind)
    game = TournamentGame(**plain.__getstate__(), tournament=0, level=level, seats=tuple(range(players)))
    betting = f"r{plain.stacks[0]}" * pushed + "f" * folds
    actor = Hand(game, betting).actor or 0
    return View(game, f"MATCHSTATE:{actor}:0:{betting}:{'|' * actor}AsAh{'|' * (players - 1 - actor)}")


def describe_sample_situations(strategy: PushStrategy) -> Iterator[Block]:
    rows = []
    for players, (level, big_blind) in product((10, 6, 3), _SAMPLE_STAKES):
        spots = [(0, False), (players - 3, False), (players - 2, False), (0, True), (players - 2, True)]
        views = [_sample_view(players, level, big_blind, folds, pushed=pushed) for folds, pushed in spots]
        fractions = [f"{fraction_of_deals(strategy.chart_for(view)):.0%}" for view in views]
        rows.append([str(players), str(level), f"{_CHIPS_IN_PLAY / players / big_blind:.3g}", *fractions])
    yield Heading("The fraction of deals that it plays, with equal stacks")
    spots_named = ["first to act", "button", "small blind", "next, after a push", "big blind, after a push"]
    yield Table(["players", "level", "big blinds", *spots_named], rows, text_columns=0)
    for title, folds, pushed in (("first to act", 0, False), ("the big blind, after a push", 4, True)):
        chart = strategy.chart_for(_sample_view(6, 6, 200, folds, pushed=pushed))
        yield chart_block(f"Six players with 8 big blinds each: {title}", chart)


def describe_endgame(endgame: Endgame, depth: float) -> Iterator[Block]:
    depths = endgame.depths
    nearest = min(range(len(depths)), key=lambda index: abs(depths[index] - depth))
    yield Heading("Heads-up: the push-or-fold equilibrium")
    rows = [
        [
            f"{each:g}",
            f"{fraction_of_deals(push):.1%}",
            f"{fraction_of_deals(call):.1%}",
            f"{1e3 * value:+.1f}",
            f"{1e3 * gap:.4f}",
        ]
        for each, push, call, value, gap in zip(*endgame, strict=True)
        if each in (*_DEPTHS_LISTED, depths[nearest])
    ]
    yield Table(["big blinds", "pushes", "calls", "small blind's mbb", "exploitability, mbb"], rows, text_columns=0)
    for action, charts in (("The small blind pushes", endgame.push), ("The big blind calls", endgame.call)):
        yield chart_block(f"{action}, at {depths[nearest]:g} big blinds", charts[nearest])
        deepest = [_deepest(depths, [chart[hand] for chart in charts]) for hand in range(len(HAND_CLASSES))]
        yield chart_block(f"{action} up to this many big blinds", charts[nearest], deepest)


def _deepest(depths: list[float], played: list[int]) -> str:
    """The greatest depth at which a hand is played. A star marks a hand that is folded at some smaller depth."""
    plays = [
        2 * frequency > ALWAYS for depth, frequency in zip(depths, played, strict=True) if depth <= _DEEPEST_CHARTED
    ]
    last = max((index for index, mostly in enumerate(plays) if mostly), default=0)
    return f"{depths[last]:g}{'+' if last == len(plays) - 1 else ''}{'' if all(plays[:last]) else '*'}"
