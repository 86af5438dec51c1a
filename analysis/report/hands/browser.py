"""The hand browser: a list of hands with the filters of `pokerdojo hands`, and a replayer for the chosen one."""

import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pokerdojo.analysis.report.attachments import pack
from pokerdojo.analysis.report.hands.equity import equities
from pokerdojo.analysis.report.hands.events import ForcedBets, contested_pots, events_of, forced_bets
from pokerdojo.analysis.report.hands.sample import HandSample, HeldHand
from pokerdojo.analysis.summary.style import MADE_HANDS, POSITION_ORDER, position_names
from pokerdojo.bots.blocks import Block, Graphic, Paragraph
from pokerdojo.engine_c.cards.range_notation import BEST_FIRST
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.runtime.errors import printable
from pokerdojo.runtime.wording import counted

MOST_BYTES = 1_200_000
"""The hands' room in the page. With the largest cross-table and the most charts, the file stays under 5 MB."""
_HOLDEM_BOARD, _HOLDEM_ROUNDS = (0, 3, 1, 1), ("Pre-flop", "Flop", "Turn", "River")


@dataclass(frozen=True)
class HandBrowser(Graphic):
    """`hand_list.js` describes `content`. `pairs` has the blocks to show when the filters name both of two players."""

    template = "hand_browser"
    content: dict[str, Any]
    pairs: Mapping[tuple[str, str], Sequence[Block]]
    title: str = ""
    caption: str = ""


def hand_blocks(
    sample: HandSample, total: int, root: Path, pairs: Mapping[tuple[str, str], Sequence[Block]]
) -> list[Block]:
    """The report's section of hands.

    Args:
        sample: The hands to hold. It is halved until it fits in `MOST_BYTES`.
        total: How many hands the logs have.
        root: The folder from which the logs are named.
        pairs: For a league, the verdict and the curve of each pair.

    Returns:
        A paragraph that says which hands the page holds, and the browser.
    """
    while len(pack(content := _content(sample, root))) > MOST_BYTES:
        sample = sample.halved()
    held = len(content["hands"])
    which = f"; it is given for {len(sample.biggest)} of the biggest pots" if held > len(sample.biggest) else ""
    caption = (
        "A row is one player in one hand. The left and right arrow keys step through the hand. A percentage is a "
        f"hand's equity, its mean share of the main and side pots if nobody folds{which}."
    )
    return [Paragraph(_what_is_held(sample, held, total)), HandBrowser(content, pairs, caption=caption)]


def _what_is_held(sample: HandSample, held: int, total: int) -> str:
    if held >= total:
        return f"This page holds all {counted(total, 'hand')}." if total > 1 else "This page holds the only hand."
    words = f"This page holds {held:,} of the {counted(total, 'hand')}"
    if sample.rate == 1:
        return f"{words}. The rules cannot replay the others, or they came from a pipe, which can be read only once."
    return (
        f"{words}: {len(sample.biggest):,} of the biggest pots, and 1 in {1 / sample.rate:,.1f} of the others, spread "
        "evenly over the logs. Big pots are over-represented, so do not take win rates from this list. "
        "The command “pokerdojo hands” searches every hand."
    )


def _content(sample: HandSample, root: Path) -> dict[str, Any]:
    hands = sample.hands
    with_equity = {held.place for held in sample.biggest}  # equity takes ten times as long as all else about a hand
    players = _numbered(sorted({name for held in hands for name in held.names}, key=lambda name: (name.lower(), name)))
    sources = _numbered([held.source for held in hands])
    stakes = _numbered([(held.hand.game, held.chip) for held in hands])
    forced = [forced_bets(game) for game, _ in stakes]
    namesakes = Counter((held.source.path, held.label) for held in hands)
    records = []
    for held in hands:
        at = stakes[held.hand.game, held.chip]
        record = _hand_content(held, forced[at], with_equity=held.place in with_equity)
        record |= {"log": sources[held.source], "stakes": at, "players": [players[name] for name in held.names]}
        records.append(record | ({"ambiguous": True} if namesakes[held.source.path, held.label] > 1 else {}))
    logs = [(printable(source.path.absolute().relative_to(root).as_posix()), source.note) for source in sources]
    positions = {name for game, _ in stakes for name in position_names(game)}
    return {
        "players": [printable(name) for name in players],
        "positions": [name for name in POSITION_ORDER if name in positions or name == "BTN"],
        "madeHands": MADE_HANDS,
        "logs": [
            {"name": name, "seating": note and note.seating + 1, "argument": note and shlex.quote(f"./{name}")}
            for name, note in logs
        ],
        "stakes": [_stakes_content(game, chip, forced[at]) for (game, chip), at in stakes.items()],
        "ranking": BEST_FIRST,
        "hands": records,
    }


def _numbered(items: Sequence[Any]) -> dict[Any, int]:
    """The place of each distinct item, in order of first appearance."""
    return {item: number for number, item in enumerate(dict.fromkeys(items))}


def _stakes_content(game: Game, chip: float, forced: ForcedBets) -> dict[str, Any]:
    numbered_rounds = [f"Round {number + 1}" for number in range(game.rounds)]
    return {
        "positions": position_names(game),
        "stacks": [None if stack == UNBOUNDED else stack for stack in game.stacks],
        "antes": forced.antes,
        "blinds": forced.blinds,
        "chip": chip,
        "bigBlind": game.big_blind,
        "holeCards": game.hole_cards,
        "boardCards": game.board_cards,
        "rounds": _HOLDEM_ROUNDS if game.board_cards == _HOLDEM_BOARD else numbered_rounds,
    }


def _hand_content(held: HeldHand, forced: ForcedBets, *, with_equity: bool) -> dict[str, Any]:
    hand, events, pots = held.hand, events_of(held, forced), contested_pots(held)
    optional = {
        "pots": [pot.chips for pot in pots] if len(pots) > 1 else None,
        "equities": list(equities(hand, events)) if with_equity else None,
        "remarks": _remarks(held),
    }
    return {
        "label": printable(held.label),
        "line": held.place[1],
        "holes": ["".join(map(str, hole)) for hole in hand.holes],
        "board": "".join(map(str, hand.board)),
        "values": held.values,
        "pot": held.pot,
        "lastRounds": held.last_rounds,
        "madeHands": held.made_hands,
        "showdowns": held.showdowns,
        "events": events,
    } | {key: value for key, value in optional.items() if value}


def _remarks(held: HeldHand) -> str:
    remarks = {
        f"The board was dealt {held.runs} times, and the first is shown.": held.runs > 1,
        "A player cashed out, so the results do not follow from the cards.": held.cashed_out,
        "The rules give other results than the log, whose results are shown.": held.misvalued,
    }
    return " ".join(remark for remark, applies in remarks.items() if applies)
