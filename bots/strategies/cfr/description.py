"""What `pokerdojo show` says of a solution or a blueprint."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from pokerdojo.bots.blocks import Block, Heading, Listing, Table
from pokerdojo.bots.bot import Bot
from pokerdojo.bots.probing import legal_action_probabilities, percentage, probed_strategy
from pokerdojo.engine_c.cards.matchups import holding_index
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.engine_c.solving.bet_sizes import ROUND_NAMES
from pokerdojo.engine_c.solving.blueprint.search import Searcher
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.engine_c.solving.solution import Solution

_MOST_ROWS = 60
_LEAST_SHOWN = 0.0005  # a smaller probability would be printed as 0.0%


def describe_strategy(bot: Bot, stored: Solution | Blueprint, searcher: Searcher | None) -> Iterator[Block]:
    """Yield the stored abstractions, and as much as fits of the strategy of the started bot that plays it."""
    cards = stored.cards if isinstance(stored, Blueprint) else stored.abstraction
    if cards.clusters:
        yield Heading("The card abstraction")
        sizes = [(1, cards.infosets[0]), *((len(boards), len(hands)) for boards, hands in cards.clusters)]
        rows = [[str(round), f"{boards:,}", f"{hands:,}"] for round, (boards, hands) in enumerate(sizes, 1)]
        yield Table(["round", "board textures", "hand buckets"], rows)
    yield from (
        _describe_blueprint(bot, stored, searcher) if isinstance(stored, Blueprint) else _describe_solution(bot, stored)
    )


def _describe_blueprint(bot: Bot, blueprint: Blueprint, searcher: Searcher | None) -> Iterator[Block]:
    game, bets = bot.game, blueprint.graph.bets
    yield Heading("The blueprint")
    yield f"Monte Carlo CFR trained it on {len(blueprint.graph.rounds):,} decision nodes."
    if game.players > 2:
        yield "It is a baseline: with three or more players, CFR guarantees nothing."
    if game.no_limit:
        yield "Its sizes are in percent of the pot, and a later line overrides an earlier one. It translates others."
        yield Listing(
            "\n".join(rule.strip() for rule in bets.bets.split(";"))
            + (f"\nraises: {bets.raises}" if bets.raises else "")
        )
    if searcher:
        first = ROUND_NAMES[searcher.settings.first_round - game.rounds]
        yield f"From the {first} on, it re-solves each hand with exact cards and the opponent's real bet sizes."
    yield from probed_strategy(bot)


def _describe_solution(bot: Bot, solution: Solution) -> Iterator[Block]:
    if not bot.game.no_limit:
        yield from probed_strategy(bot)
        return
    bets, decisions = solution.tree.abstraction, len(solution.tree.decisions())
    yield Heading("The bet abstraction")
    if bets.bets == "every" and bets.raises is None:
        yield f"It was solved with every legal size, in a betting tree of {decisions:,} decisions."
    else:
        raises = "" if bets.raises is None else f" --raises {bets.raises}"
        yield (
            f"It was solved with --bets {bets.bets}{raises}, in a betting tree of {decisions:,} decisions. "
            "It maps any other size to these by pseudo-harmonic translation."
        )
    if opening := _opening_rows(bot, solution):
        yield Heading("The first decisions")
        yield Table(["position", "betting", "cards", "fold", "call", "raises"], opening, text_columns=6)
        yield "r6 is a raise to 6 chips for the whole hand. --state shows any other decision."
    else:
        yield from probed_strategy(bot)


def _opening_rows(bot: Bot, solution: Solution) -> list[list[str]]:
    """The first decision of a hand, and as many replies to it as fit. Suits are left out where they do not count."""
    game, root = bot.game, Hand(bot.game)
    holes = list(combinations(deck_of(game)[::-1], game.hole_cards))
    if game.board_cards[0] or len(holes) > 2 * _MOST_ROWS:
        return []
    rows: list[list[str]] = []
    for state in [root, *map(root.after, solution.tree.abstraction.actions(root))]:
        if state.finished or state.round:
            continue
        by_ranks: dict[str, dict[str, list[str]]] = {}
        for hole in holes:
            ranks, cards = "".join(str(card)[0] for card in hole), "".join(map(str, hole))
            by_ranks.setdefault(ranks, {})[cards] = _strategy_cells(bot, view_with(state, hole))
        for ranks, suited in by_ranks.items():
            first, *others = suited.values()
            merged = {ranks: first} if all(other == first for other in others) else suited
            rows += [[str(state.actor), state.betting or "-", cards, *cells] for cards, cells in merged.items()]
        if len(rows) >= _MOST_ROWS:
            break
    return rows


def _strategy_cells(bot: Bot, view: View) -> list[str]:
    strategy = legal_action_probabilities(bot, view)
    raises = [
        f"{action} {probability:.1%}"
        for action, probability in strategy.items()
        if action.kind is Kind.RAISE and probability >= _LEAST_SHOWN
    ]
    fold, call = (strategy.get(action, 0.0) for action in (Action.FOLD, Action.CALL))
    return [*(percentage(one * (one >= _LEAST_SHOWN)) for one in (fold, call)), ", ".join(raises) or "-"]


def explain_decision(stored: Solution | Blueprint, searcher: Searcher | None, view: View) -> Iterator[Block]:
    """Yield what a view's decision comes from: a re-solve, or a place in the abstractions."""
    if searcher and view.round >= searcher.settings.first_round:
        yield from _explain_search(searcher, view)
    elif isinstance(stored, Blueprint):
        yield "This decision comes from the blueprint."
        yield from _explain_bucket(stored.cards, view)
    elif stored.tree.game.no_limit and (stored.node_at(view) is None or view.game != stored.tree.game):
        yield "This betting is not in the solved tree, so its sizes are mapped by pseudo-harmonic translation."
    elif stored.node_at(view) is None:
        yield "The solved game has no such betting, so it calls."
    else:
        yield from _explain_bucket(stored.abstraction, view)


def _explain_search(searcher: Searcher, view: View) -> Iterator[Block]:
    place, holding = searcher.locate(view), holding_index(view.hole)
    if place is None or not place.solver.strategy(place.node)[:, holding].any():
        yield "It never comes here with this hand, so the re-solve leaves the hand out and the blueprint plays it."
        return
    solver, node = place.solver, place.node
    reach, strategy = solver.reach(node)[view.position], solver.strategy(node)
    (values,) = solver.values(view.position, [node])
    decisions = len(solver.tree.decisions())
    yield f"It re-solved the hand, with {solver.iterations:,} iterations over {decisions:,} decision nodes."
    frequencies = strategy @ reach / max(reach.sum(), np.finfo(float).tiny)
    rows = [
        [_in_words(action, view), "-" if np.isnan(value) else f"{value:,.0f}", percentage(frequency)]
        for action, value, frequency in zip(solver.tree.actions(node), values[1:, holding], frequencies, strict=True)
    ]
    yield Table(["action", "EV of this hand (chips)", "share of its range"], rows)


def _in_words(action: Action, view: View) -> str:
    if action.kind is Kind.RAISE:
        return f"raise to {action.to:,}"
    return "fold" if action.kind is Kind.FOLD else "call" if view.to_call else "check"


def _explain_bucket(cards: CardAbstraction, view: View) -> Iterator[Block]:
    if cards.clusters and view.round:
        infosets = cards.infosets_on(view.round, view.board)
        infoset = infosets[[set(holding) for holding in cards.holdings].index(set(view.hole))]
        textures, buckets = map(len, cards.clusters[view.round - 1])
        yield (
            f"The board has texture {infoset // buckets + 1} of {textures}. The hand is in bucket "
            f"{infoset % buckets + 1} of {buckets}, counted from the weakest, as are {(infosets == infoset).sum() - 1} "
            f"of the other {(infosets >= 0).sum() - 1:,} holdings."
        )
