"""Turns a hand into the events that the replayer steps through.

The engine decides everything here, and the page's script only adds up chips. An event is a list that starts with its
kind. Amounts are in the engine's chips.

    ["deal", round]
    ["fold" | "check", position]
    ["call" | "bet" | "raise", position, chips added]
    ["return", position, chips]                        a bet that nobody called
    ["showdown", [[position, what it did], ...]]
    ["rake", chips]
    ["award", [[position, chips, which pots], ...]]    the last event

What a player is awarded is its recorded result plus what it paid, so the last stacks always agree with the log.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pokerdojo.analysis.report.hands.sample import HeldHand
from pokerdojo.analysis.summary.style import MADE_HANDS
from pokerdojo.engine_c.cards.evaluator import category, evaluate
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.casino import CasinoGame
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.pots import SidePot, side_pots
from pokerdojo.engine_c.statistics.endings import UNKNOWN

Event = list[Any]
_DECIMALS = 4  # of a chip; split pots are logged with six, and their sums are inexact


class ForcedBets(NamedTuple):
    """What each position put in before the first action. Antes do not count towards a call, and blinds do."""

    antes: list[int]
    blinds: list[int]
    spent: list[int]
    """What the engine counts as bet so far, from which the size of each action is measured."""


def forced_bets(game: Game) -> ForcedBets:
    """The antes and blinds as they were paid, which is less than in full from a short stack."""
    start = Hand(game)
    blinds = list(start.spent)
    paid = [stack - behind for stack, behind in zip(game.stacks, start.stacks, strict=True)]
    # An ACPC game definition has no antes. Kuhn and Leduc poker write theirs as an equal blind for everyone.
    if len(set(game.blinds)) == 1 and not isinstance(game, CasinoGame):
        return ForcedBets(paid, [0] * game.players, blinds)
    return ForcedBets([total - blind for total, blind in zip(paid, blinds, strict=True)], blinds, blinds)


def events_of(held: HeldHand, forced: ForcedBets) -> list[Event]:
    """Everything that happened after the forced bets, in order."""
    hand = held.hand
    paid = [ante + blind for ante, blind in zip(forced.antes, forced.blinds, strict=True)]
    events = list(_betting(hand, forced, paid))
    last_round_bet = sum(event[0] == "deal" for event in events)
    awards = [round(value + cost, _DECIMALS) for value, cost in zip(held.values, paid, strict=True)]
    uncalled, spent = hand.pot - held.pot, hand.spent
    bettor = spent.index(max(spent))
    # A player who folds although checking is free may forfeit even the part of its bet that nobody called.
    returned = uncalled if awards[bettor] >= uncalled else 0
    if returned:
        awards[bettor] = round(awards[bettor] - returned, _DECIMALS)
        events.append(["return", bettor, returned])
    events += (["deal", later] for later in range(last_round_bet + 1, hand.round + 1))
    if hand.showdown:
        events.append(["showdown", [[at, _shown(held, at)] for at, showdown in enumerate(held.showdowns) if showdown]])
    if held.rake:
        events.append(["rake", round(held.rake, _DECIMALS)])
    pots = contested_pots(held)
    events.append(["award", [[at, won, _pots_won(held, pots, awards, at)] for at, won in enumerate(awards) if won]])
    return events


def contested_pots(held: HeldHand) -> list[SidePot]:
    """The main pot and any side pots at the end, before the rake and without an uncalled bet.

    The list is empty where there can be no side pot: heads-up, or without a showdown.
    """
    if not held.hand.showdown or held.hand.game.players == 2:
        return []
    *pots, last = side_pots(held.hand)
    called = last.chips - (held.hand.pot - held.pot)
    return [*pots, last._replace(chips=called)] if called > 0 else pots


def _betting(hand: Hand, forced: ForcedBets, paid: list[int]) -> Iterator[Event]:
    """The actions, and the deals between them. Each player's chips are added to `paid`."""
    spent = list(forced.spent)
    current_round, is_opened = 0, any(forced.blinds)
    for move in hand.history:
        while current_round < move.round:
            current_round, is_opened = current_round + 1, False
            yield ["deal", current_round]
        position, added = move.position, move.spent - spent[move.position]
        spent[position] += added
        paid[position] += added
        if move.action.kind is Kind.RAISE:
            yield ["raise" if is_opened else "bet", position, added]
            is_opened = True
        elif move.action.kind is Kind.FOLD:
            yield ["fold", position]
        else:
            yield ["call", position, added] if added else ["check", position]


def _rank(held: HeldHand, position: int) -> int | None:
    """The value of a player's hand at the showdown, or None if one of the cards is unknown."""
    hole, board = held.hand.holes[position], held.hand.board
    game = held.hand.game
    return evaluate(hole + board) if len(hole) == game.hole_cards and len(board) == game.board_size else None


def _shown(held: HeldHand, position: int) -> str:
    if held.mucked >> position & 1:
        return "mucks"
    if held.made_hands[position] != UNKNOWN:
        return MADE_HANDS[held.made_hands[position]]
    rank = _rank(held, position)  # a game without a board has no made hands
    return "cards unknown" if rank is None else MADE_HANDS[category(rank)]


def _pots_won(held: HeldHand, pots: list[SidePot], awards: list[float], position: int) -> str:
    """Such as `the main pot and side pot 1`. It is empty if there is one pot, or if it is unknown who won which."""
    if len(pots) < 2:
        return ""
    sides = ["the side pot"] if len(pots) == 2 else [f"side pot {number}" for number in range(1, len(pots))]
    won = []
    for name, pot in zip(["the main pot", *sides], pots, strict=True):
        claimants = [at for at in pot.contenders if awards[at] > 0]
        claimants = [at for at in claimants if not held.mucked >> at & 1] or claimants
        if len(claimants) > 1 and position in claimants:
            ranks = {at: rank for at in claimants if (rank := _rank(held, at)) is not None}
            if len(ranks) < len(claimants) or held.runs > 1 or held.cashed_out or held.misvalued:
                return ""
            claimants = [at for at in claimants if ranks[at] == max(ranks.values())]
        if position in claimants:
            won.append(name)
    return f"{', '.join(won[:-1])} and {won[-1]}" if len(won) > 1 else "".join(won)
