"""What `pokerdojo show` says of a solution."""

from collections.abc import Iterator
from itertools import combinations

from pokerdojo.bots.blocks import Block, Heading, Table
from pokerdojo.bots.bot import Bot
from pokerdojo.bots.probing import legal_action_probabilities, percentage, probed_strategy
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.engine_c.solving.solution import Solution

_MOST_ROWS = 60
_LEAST_SHOWN = 0.0005  # a smaller probability would be printed as 0.0%


def describe_solution(bot: Bot, solution: Solution) -> Iterator[Block]:
    """Yield the abstractions of a solution, and as much as fits of the strategy of the started bot that plays it."""
    abstraction = solution.abstraction
    if abstraction.clusters:
        yield Heading("The card abstraction")
        sizes = [(1, abstraction.infosets[0]), *((len(boards), len(hands)) for boards, hands in abstraction.clusters)]
        rows = [[str(round), f"{boards:,}", f"{hands:,}"] for round, (boards, hands) in enumerate(sizes, 1)]
        yield Table(["round", "board textures", "hand buckets"], rows)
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


def explain_decision(solution: Solution, view: View) -> Iterator[Block]:
    """Yield where a view falls in the solution's abstractions."""
    abstraction, game = solution.abstraction, solution.tree.game
    if game.no_limit and (solution.node_at(view) is None or view.game != game):
        yield "This betting is not in the solved tree, so its sizes are mapped by pseudo-harmonic translation."
    elif solution.node_at(view) is None:
        yield "The solved game has no such betting, so it calls."
    elif abstraction.clusters and view.round:
        infosets = abstraction.infosets_on(view.round, view.board)
        infoset = infosets[[set(holding) for holding in abstraction.holdings].index(set(view.hole))]
        textures, buckets = map(len, abstraction.clusters[view.round - 1])
        yield (
            f"The board has texture {infoset // buckets + 1} of {textures}. The hand is in bucket "
            f"{infoset % buckets + 1} of {buckets}, counted from the weakest, as are {(infosets == infoset).sum() - 1} "
            f"of the other {(infosets >= 0).sum() - 1:,} holdings."
        )
