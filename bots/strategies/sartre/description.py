"""What `pokerdojo show` prints about a clone: its case base, and the cases behind one decision."""

from collections.abc import Iterator, Sequence

from pokerdojo.bots.blocks import ACTIONS, Block, Heading, Table
from pokerdojo.bots.probing import percentage
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.engine_c.strategies.sartre.cases import Cases
from pokerdojo.engine_c.strategies.sartre.features import (
    ALL_IN,
    SIZES,
    CardFeatures,
    card_features,
    feature_names,
    pot_fraction,
    stakes_of,
)
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.engine_c.strategies.sartre.retrieval import UNIT, CaseIndex, similarity

_SITUATIONS_SHOWN, _SIZES_SHOWN = 12, 3
_BY_RULE = "A call would commit much of its stack, and no case is close enough, so it calls only with a strong hand."


def round_names(game: Game) -> list[str]:
    """Return a column heading for each round."""
    if game.board_cards == (0, 3, 1, 1):
        return ["pre-flop", "flop", "turn", "river"]
    return [f"round {number + 1}" for number in range(game.rounds)]


def describe_case_base(base: CaseBase, indexes: Sequence[CaseIndex], *, graded: bool) -> Iterator[Block]:
    """Yield the size of each round's index, and for `graded` similarity the weights of its features."""
    game = base.cases.game
    rounds = round_names(game)
    yield Heading("Case base")
    sizes = [["cases", *(f"{len(cases):,}" for cases in base.cases.by_round())]]
    yield Table(["", *rounds], [*sizes, ["situations", *(f"{len(index.situations):,}" for index in indexes)]])
    if graded:
        yield Heading("Feature weights: the distance for a difference of 1")
        columns = [
            [
                f"{weight / UNIT:.3f}" if weight and varies else "-"
                for weight, varies in zip(weights, index.varies, strict=True)
            ]
            for weights, index in zip(base.weights, indexes, strict=True)
        ]
        rows = [row for row in zip(feature_names(game), *columns, strict=True) if set(row[1:]) != {"-"}]
        yield Table(["feature", *rounds], rows)


def explain_decision(index: CaseIndex, view: View, reuse: str, *, graded: bool) -> Iterator[Block]:
    """Yield the features of a decision, the cases that `index` retrieves for it, and their combined solution."""
    queries = Cases.at(view)
    headings = ["betting", "hand", "board", *["strength"] * graded]
    sized = view.game.no_limit
    headings += ["price in pots", "stack-to-pot"] * sized
    yield Heading("Features")
    features = _feature_cells(queries.paths, 0, card_features(view.game, view.hole, view.board), graded)
    yield Table(headings, [features], text_columns=3)
    yield Heading("Cases found")
    found = [neighbour for neighbour in index.retrieve(queries)[0].tolist() if neighbour[2]]
    triple, outcomes, _, size, by_rule = index.solutions(queries)[0].tolist()
    if not found:
        yield _BY_RULE if by_rule else "There are none, so it checks or calls."
        return
    rows = []
    for situation, distance, _ in found[:_SITUATIONS_SHOWN]:
        path, category, texture, strength, *_ = index.situations.rows[situation].tolist()
        words = _feature_cells(index.situations.paths, path, CardFeatures(category, texture, strength), graded)
        words[1] = words[1] if index.uses_category else "any"
        counts = (f"{count:,}" if count else "-" for count in index.tallies["count"][situation])
        rows.append([*words, f"{similarity(distance):.3f}", *counts])
        if sized:
            commonest = sorted(index.raises_in(situation), key=lambda raises: -raises[1])[:_SIZES_SHOWN]
            rows[-1].append(" ".join(_size_name(size) for size, _ in commonest) or "-")
    yield Table([*headings, "similarity", *ACTIONS, *["sizes"] * sized], rows, text_columns=3)
    if rest := found[_SITUATIONS_SHOWN:]:
        least = similarity(rest[-1][1])
        yield f"Less similar cases, down to {least:.3f}, make up {sum(cases for *_, cases in rest)} more."
    if by_rule:
        yield _BY_RULE
        return
    means = [f"{outcome:+z.2f}" if probability else "-" for probability, outcome in zip(triple, outcomes, strict=True)]
    yield Heading("Their combined solution")
    yield Table(["", *ACTIONS], [["triple", *map(percentage, triple)], ["big blinds won from there on", *means]])
    if sized and triple[-1]:
        yield f"The median raise is {_size_name(ALL_IN if size == SIZES else size)}."
    yield f"With reuse={reuse}, it plays:"


def _feature_cells(paths: BettingPaths, path: int, cards: CardFeatures, graded: bool) -> list[str]:
    hand = cards.category_name
    if paths.game.hole_cards == 1 and cards.texture_name == "no board":
        hand = hand[0]
    strength = [f"{cards.min_strength:.4g}"] * graded
    stakes = [f"{ratio:.3g}" for ratio in stakes_of(paths.features["features"][path])] * paths.game.no_limit
    return [paths.texts[path] or "-", hand, cards.texture_name, *strength, *stakes]


def _size_name(size: int) -> str:
    return "all-in" if size & ALL_IN else f"{pot_fraction(size):.0%}"
