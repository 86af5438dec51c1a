"""The SARTRE bot (Rubin and Watson 2009), which repeats the actions of the most similar recorded decisions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal
from weakref import WeakKeyDictionary

from pokerdojo.bots.blocks import ACTIONS, Block, Heading, Table
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.probing import percentage, probed_strategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sartre.features import (
    ALL_IN,
    SIZES,
    CardFeatures,
    card_features,
    feature_names,
    pot_fraction,
    stakes_of,
)
from pokerdojo.runtime.files.archive import Archive

if TYPE_CHECKING:
    from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
    from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
    from pokerdojo.engine_c.strategies.sartre.retrieval import CaseIndex

Reuse = Literal["probabilistic", "majority", "best-outcome"]
DEFAULT_REUSE: Reuse = "majority"
_SITUATIONS_SHOWN, _SIZES_SHOWN = 12, 3
_BY_RULE = "A call would commit much of its stack, and no case is close enough, so it calls only with a strong hand."
_case_bases: "WeakKeyDictionary[Archive, CaseBase]" = WeakKeyDictionary()  # a match creates the bot many times


def file_of(base: "CaseBase") -> BotFile:
    file = BotFile(Sartre.kind, base.cases.game, Archive(base.stored()), revision=2 if base.cases.game.no_limit else 1)
    _case_bases[file.data] = base
    return file


def case_base_in(file: BotFile) -> "CaseBase":
    from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase

    if file.data not in _case_bases:
        _case_bases[file.data] = CaseBase.read(file.data, file.game)
    return _case_bases[file.data]


def round_names(game: Game) -> list[str]:
    if game.board_cards == (0, 3, 1, 1):
        return ["pre-flop", "flop", "turn", "river"]
    return [f"round {number + 1}" for number in range(game.rounds)]


class Sartre(TrainedBot):
    """A clone: it recalls the most similar decisions of the player whose logs it learnt from.

    With similarity=exact it is the player of the paper, which uses only cases with the same betting, hand category and
    board texture, draws from their actions, and checks or calls if there are none.
    """

    kind = "sartre"
    revision = 2

    def __init__(self, similarity: Literal["graded", "exact"] = "graded", reuse: Reuse | None = None) -> None:
        self.similarity = similarity
        self.reuse = reuse or ("probabilistic" if similarity == "exact" else DEFAULT_REUSE)

    def suits(self, trained_for: Game, game: Game) -> bool:
        from pokerdojo.engine_c.strategies.sartre.cases import are_equivalent

        return are_equivalent(trained_for, game) and game.players <= trained_for.players

    def why_not_trainable(self, game: Game) -> str | None:
        return None

    def _indexes(self, game: Game) -> "list[CaseIndex]":
        base = case_base_in(self.file_for(game))
        return base.exact if self.similarity == "exact" else base.graded

    def make_policy(self, game: Game) -> Policy:
        from pokerdojo.engine_c.strategies.sartre.retrieval import policy_of

        return policy_of(game, self._indexes(game), self.reuse)

    def describe(self) -> Iterator[Block]:
        from pokerdojo.engine_c.strategies.sartre.retrieval import UNIT

        base, indexes = case_base_in(self.file_for(self.game)), self._indexes(self.game)
        rounds = round_names(self.game)
        yield Heading("Case base")
        sizes = [["cases", *(f"{len(cases):,}" for cases in base.cases.by_round())]]
        yield Table(["", *rounds], [*sizes, ["situations", *(f"{len(index.situations):,}" for index in indexes)]])
        if self.similarity == "graded":
            yield Heading("Feature weights: the distance for a difference of 1")
            columns = [
                [
                    f"{weight / UNIT:.3f}" if weight and varies else "-"
                    for weight, varies in zip(weights, index.varies, strict=True)
                ]
                for weights, index in zip(base.weights, indexes, strict=True)
            ]
            rows = [row for row in zip(feature_names(self.game), *columns, strict=True) if set(row[1:]) != {"-"}]
            yield Table(["feature", *rounds], rows)
        yield from probed_strategy(self)

    def explain(self, view: View) -> Iterator[Block]:
        from pokerdojo.engine_c.strategies.sartre.cases import Cases
        from pokerdojo.engine_c.strategies.sartre.retrieval import similarity

        index, queries = self._indexes(self.game)[view.round], Cases.at(view)
        headings = ["betting", "hand", "board", *["strength"] * (self.similarity == "graded")]
        sized = view.game.no_limit
        headings += ["price in pots", "stack-to-pot"] * sized
        yield Heading("Features")
        features = self._feature_names(queries.paths, 0, card_features(view.game, view.hole, view.board))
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
            words = self._feature_names(index.situations.paths, path, CardFeatures(category, texture, strength))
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
        means = [
            f"{outcome:+z.2f}" if probability else "-" for probability, outcome in zip(triple, outcomes, strict=True)
        ]
        yield Heading("Their combined solution")
        yield Table(["", *ACTIONS], [["triple", *map(percentage, triple)], ["big blinds won from there on", *means]])
        if sized and triple[-1]:
            yield f"The median raise is {_size_name(ALL_IN if size == SIZES else size)}."
        yield f"With reuse={self.reuse}, it plays:"

    def _feature_names(self, paths: "BettingPaths", path: int, cards: CardFeatures) -> list[str]:
        hand = cards.category_name
        if self.game.hole_cards == 1 and cards.texture_name == "no board":
            hand = hand[0]
        strength = [f"{cards.min_strength:.4g}"] * (self.similarity == "graded")
        stakes = [f"{ratio:.3g}" for ratio in stakes_of(paths.features["features"][path])] * self.game.no_limit
        return [paths.texts[path] or "-", hand, cards.texture_name, *strength, *stakes]


def _size_name(size: int) -> str:
    return "all-in" if size & ALL_IN else f"{pot_fraction(size):.0%}"


BOTS = {"sartre": Sartre}
