"""Steps through hands on a drawn table. The engine works out every step here, so the page's script only draws."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pokerdojo.analysis.summary import BigPot
from pokerdojo.analysis.summary.style import position_names
from pokerdojo.bots.blocks import Graphic
from pokerdojo.engine_c.cards.equity import showdown_shares
from pokerdojo.engine_c.cards.evaluator import category, evaluate
from pokerdojo.engine_c.game.actions import Kind, Move
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.runtime.errors import printable

_STREETS = ("Pre-flop", "Flop", "Turn", "River")
_SAMPLED_BOARDS = 40_000
"""For three or more cards to come, which puts a share within half a point."""


@dataclass(frozen=True)
class Replayer(Graphic):
    template = "replayer"
    pots: Sequence[BigPot]
    title: str = ""
    caption: str = ""

    @property
    def hands(self) -> list[dict[str, Any]]:
        return [_Replay(pot).to_json() for pot in self.pots]


class _Replay:
    def __init__(self, pot: BigPot) -> None:
        self._pot, self._hand, self._game = pot, pot.hand, pot.hand.game
        self._names = [printable(name) for name in pot.names]
        self._state = Hand(self._game)
        self._round = 0
        self._gathered = (0,) * self._game.players  # what each had spent when this round began
        self._shares = cache(self._count_shares)

    def to_json(self) -> dict[str, Any]:
        pot = self._pot
        seats = zip(self._names, position_names(self._game), self._hand.holes, strict=True)
        return {
            "size": f"{pot.big_blinds:,.0f} big blinds",
            "outcome": self._outcome(),
            "source": printable(f"Hand {pot.label}, at line {pot.line:,} of {Path(*pot.path.parts[-2:])}"),
            "seats": [
                {"name": name, "position": position, "cards": list(map(str, hole)) or [""] * self._game.hole_cards}
                for name, position, hole in seats
            ],
            "board": list(map(str, self._hand.board)),
            "steps": list(self._steps()),
        }

    def _steps(self) -> Iterator[dict[str, Any]]:
        yield self._step(self._street(), heading=True)
        for move in self._hand.history:
            yield from self._deal_up_to(move.round)
            deed = self._deed(move)
            self._state.apply(move.action)
            yield self._step(f"{self._names[move.position]} {deed}", notes={move.position: deed}, actor=move.position)
        yield from self._deal_up_to(self._hand.round)
        self._gathered = self._state.spent
        results = [self._chips(value, "+") for value in self._pot.values]
        yield self._step(self._outcome(), heading=True, notes=self._hands_shown()) | {"results": results}

    def _deal_up_to(self, round: int) -> Iterator[dict[str, Any]]:
        while self._round < round:
            self._round += 1
            self._gathered = self._state.spent
            yield self._step(self._street(), heading=True)

    def _step(
        self, text: str, *, heading: bool = False, notes: dict[int, str] | None = None, actor: int | None = None
    ) -> dict[str, Any]:
        state, positions = self._state, range(self._game.players)
        bets = [spent - gathered for spent, gathered in zip(state.spent, self._gathered, strict=True)]
        shares = self._shares(self._cards_dealt, state.folded)
        return {
            "text": text,
            "heading": heading,
            "actor": actor,
            "cards": self._cards_dealt,
            "pot": self._chips(self._pot.pot if state.finished and not any(bets) else state.pot),
            "bets": [self._chips(bet) if bet else "" for bet in bets],
            "stacks": [self._stack(position) for position in positions],
            "folded": state.folded,
            "notes": [(notes or {}).get(position, "") for position in positions],
            "shares": [f"{shares[position]:.0%}" if position in shares else "" for position in positions],
        }

    @property
    def _cards_dealt(self) -> int:
        return sum(self._game.board_cards[: self._round + 1])

    def _street(self) -> str:
        name = _STREETS[self._round] if self._game.board_cards == (0, 3, 1, 1) else f"Round {self._round + 1}"
        new = self._hand.board[self._cards_dealt - self._game.board_cards[self._round] : self._cards_dealt]
        return f"{name}: {' '.join(map(str, new))}" if new else name

    def _deed(self, move: Move) -> str:
        state, gathered = self._state, self._gathered[move.position]
        added = move.spent - state.spent[move.position]
        if move.action.kind is Kind.FOLD:
            return "folds"
        if not added:
            return "checks"
        all_in = ", all in" if added == state.stacks[move.position] else ""
        if move.action.kind is Kind.CALL:
            return f"calls {self._chips(added)}{all_in}"
        return f"{'raises to' if state.bet > gathered else 'bets'} {self._chips(move.spent - gathered)}{all_in}"

    def _stack(self, position: int) -> str:
        return "" if self._game.stacks[position] == UNBOUNDED else self._chips(self._state.stacks[position])

    def _count_shares(self, cards: int, folded: tuple[bool, ...]) -> dict[int, float]:
        game, holes, board = self._game, self._hand.holes, self._hand.board[:cards]
        live = [position for position in range(game.players) if not folded[position]]
        if len(live) < 2 or len(board) < cards or not all(len(holes[at]) == game.hole_cards for at in live):
            return {}
        shares = showdown_shares(
            [holes[position] for position in live],
            board,
            dead=[card for hole, out in zip(holes, folded, strict=True) if out for card in hole],
            samples=_SAMPLED_BOARDS if game.board_size - cards > 2 else None,
            board_size=game.board_size,
            ranks=game.ranks,
            suits=game.suits,
        )
        return dict(zip(live, shares, strict=True))

    def _hands_shown(self) -> dict[int, str]:
        hand = self._hand
        return {
            position: category(evaluate(hole + hand.board)).name.lower().replace("_", " ")
            for position, hole in enumerate(hand.holes)
            if hand.showdown and hole and not hand.folded[position] and len(hand.board) == self._game.board_size
        }

    def _outcome(self) -> str:
        won = [(name, value) for name, value in zip(self._names, self._pot.values, strict=True) if value > 0]
        return ", ".join(f"{name} wins {self._chips(value)}" for name, value in won) or "The pot is split"

    def _chips(self, chips: float, sign: str = "") -> str:
        return f"{chips * self._pot.chip:{sign if chips else ''}z,.2f}".removesuffix(".00")
