"""Plays a fast-and-frugal tree: the user's `.fft` file, or the one that ships."""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

from pokerdojo.bots.blocks import Block, Heading, Listing, Table
from pokerdojo.bots.bot import NativeBot
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.bots.strategies.fft.notation import parse_heuristic, read_heuristic
from pokerdojo.bots.strategies.fft.words import WORDS, heuristic_lines, heuristic_text
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.fft import heuristic as fft
from pokerdojo.engine_c.strategies.fft.heuristic import Feature, Heuristic

SHIPPED_RULES = SHIPPED / "fft.holdem.limit.2p.reverse_blinds.fft"


class HeuristicBot(NativeBot):
    """A few rules that a beginner can learn, after de Mesentier Silva et al. (2018)."""

    _heuristic: Heuristic | None = None

    @classmethod
    def of(cls, rules: Heuristic | str) -> Self:
        """A bot that plays these rules, which may be the text of a `.fft` file."""
        bot = cls()
        bot._heuristic = parse_heuristic(rules) if isinstance(rules, str) else rules
        return bot

    @property
    def heuristic(self) -> Heuristic:
        if self._heuristic is None:
            self._heuristic = read_heuristic(SHIPPED_RULES)
        return self._heuristic

    def cannot_play(self, game: Game) -> str | None:
        return None if game.hole_cards == 2 else "its rules need two hole cards"

    def make_policy(self, game: Game) -> Policy:
        return fft.policy(game, self.heuristic)

    def describe(self) -> Iterator[Block]:
        heuristic = self.heuristic
        yield Heading(f"Rules, of complexity {heuristic.complexity}")
        yield Listing(heuristic_text(heuristic))
        later = " These are pre-flop rules: after the flop, check and call." if heuristic.preflop_only else ""
        yield f"Take the first rule that applies. Check instead of a FOLD when that is free.{later}"
        if used := sorted({clause.feature for statement in heuristic.statements for clause in statement.clauses}):
            yield Table(["word", "meaning"], [WORDS[feature][:2] for feature in used], text_columns=2)
        if {Feature.MADE_HAND, Feature.HAS_TOP_PAIR}.intersection(used):
            yield "A hand made by the board alone counts as nothing. Before the flop, any pocket pair is an overpair."
        yield from probed_strategy(self)

    def explain(self, view: View) -> str:
        """The rule that applies, for a player whose turn it is."""
        number = fft.deciding_statement(self.heuristic, view)
        if number is None:
            return "after the flop, pre-flop rules CHECK/CALL"
        rule = heuristic_lines(self.heuristic)[number]
        action = [*(statement.action for statement in self.heuristic.statements), self.heuristic.default][number]
        if not (view.can_fold, True, view.can_raise)[action]:
            rule += " (no raise is allowed, so call)" if action else " (checking is free, so check)"
        return rule


def from_file(path: Path, /) -> HeuristicBot:
    return HeuristicBot.of(read_heuristic(path))


BOTS = {"fft": HeuristicBot}
