"""The HTML page of a solved spot."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pokerdojo.analysis.report.page import Page, Section, write_page
from pokerdojo.analysis.solving import description
from pokerdojo.analysis.solving.decisions import DecisionReader, HandStrategy, SolvedDecision
from pokerdojo.analysis.solving.lines import DecisionPoint, first_of_round
from pokerdojo.analysis.solving.result import SolvedSpot
from pokerdojo.bots.blocks import Graphic, Table
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS
from pokerdojo.engine_c.cards.ranges import Range
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.solving.betting_tree import DECISION, BettingTree

_MOST_ACTIONS = 1000  # in all of a round's decisions; each adds up to 12 kB to the page
_EXPLORER_CAPTION = (
    "Click an action to go on, and a square to see its holdings. A square is filled as far as its hands are in the "
    "range, and shows their EV. An EV is the share of the pot plus later winnings, so a fold is worth 0."
)


@dataclass(frozen=True)
class StrategyExplorer(Graphic):
    """The decisions of one round, which the reader clicks through. `explorer.js` describes `content`."""

    template = "explorer"
    content: dict[str, Any]
    title: str = ""
    caption: str = _EXPLORER_CAPTION


def write_solution_page(
    path: Path, result: SolvedSpot, reader: DecisionReader, point: DecisionPoint, start: Hand
) -> None:
    """Write the page.

    Args:
        path: Where to write it.
        result: The solved spot.
        reader: Reads that spot's decisions.
        point: The decision to open at. If it is in a later round, that round is shown besides the first.
        start: The state that was solved.
    """
    tree, pot = reader.solver.tree, start.pot
    sections = [Section("Strategy", [_explorer(reader, DecisionPoint() if point.dealt else point)])]
    if point.dealt:
        sections.append(Section(f"After {''.join(map(str, point.dealt))}", [_explorer(reader, point)]))
    settings = [["OOP range", str(reader.ranges[0])], ["IP range", str(reader.ranges[1])]]
    if start.game.no_limit:
        settings += [["Bets", tree.abstraction.bets], ["Raises", tree.abstraction.raises or tree.abstraction.bets]]
    rows = [[name, text.replace(",", ", ")] for name, text in settings]
    sections.append(
        Section("Spot", [description.value_table(result), Table(["setting", "value"], rows, text_columns=2)])
    )
    board = " ".join(map(str, start.board))
    oop, ip = (description.chips(ev, pot) for ev in result.ev)
    limit = "/".join(map(str, start.game.raise_sizes[start.round :]))
    facts = {"Board": board, "Pot": f"{pot:,}"}
    facts |= {"Stack": f"{start.stacks[0]:,}"} if start.game.no_limit else {"Limit": limit}
    facts |= {"Decision nodes": f"{result.decision_nodes:,}"}
    verdict = f"The spot is worth {oop} to OOP and {ip} to IP."
    write_page(Page(f"Solution of {board}", verdict, sections, [description.accuracy_in_words(result)], facts), path)


def _explorer(reader: DecisionReader, point: DecisionPoint) -> StrategyExplorer:
    tree = reader.solver.tree
    nodes = _nodes_to_show(tree, point.node)
    place = {node: index for index, node in enumerate(nodes)}
    decimals = description.decimals_for(tree.nodes[0].pot)
    decisions = []
    for node, decision in zip(nodes, reader.read(nodes, point.dealt), strict=True):
        after = [place.get(child, _why_not_shown(tree, child)) for child in tree.children(node)]
        links = {"parent": place.get(tree.nodes[node].parent), "after": after}
        decisions.append(_decision_content(decision, decimals) | links)
    unblocked = Range().without(reader.board + point.dealt).weights
    possible = [int(unblocked[holdings].sum()) for holdings in CLASS_HOLDINGS.values()]
    classes = {"classes": list(CLASS_HOLDINGS), "possible": possible}
    return StrategyExplorer(classes | {"decimals": decimals, "start": place[point.node], "decisions": decisions})


def _nodes_to_show(tree: BettingTree, opened: int) -> list[int]:
    """Return the round's decisions, earliest first, as far as a page has room, and those that lead to `opened`."""
    nodes, actions = [first_of_round(tree, opened)], 0
    for node in nodes:
        for child in tree.children(node):
            if tree.nodes[child].type == DECISION and actions < _MOST_ACTIONS:
                nodes.append(child)
                actions += tree.nodes[child].child_count
    while opened not in nodes:
        nodes.append(opened)
        opened = tree.nodes[opened].parent
    return nodes


def _why_not_shown(tree: BettingTree, node: int) -> str:
    return "not on this page" if tree.nodes[node].type == DECISION else "ends the round"


def _decision_content(decision: SolvedDecision, decimals: int) -> dict[str, Any]:
    def hand_content(name: str, hand: HandStrategy) -> list[Any]:
        evs = [ev and round(ev, decimals) for ev in (hand.ev, *hand.action_evs)]
        return [name, float(f"{hand.weight:.3g}"), [round(1000 * each) for each in hand.strategy], evs]

    shown = ("line", "pot", "actions", "sizes", "frequencies", "ev")
    return {name: getattr(decision, name) for name in shown} | {
        "player": decision.player.upper(),
        "warning": description.RARE_LINE_WARNING if decision.probability < description.RARE_LINE else "",
        "hands": [[hand_content(*item) for item in hands.items()] for hands in description.hands_by_class(decision)],
    }
