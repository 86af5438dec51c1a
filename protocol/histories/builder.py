"""Turns a hand history of any format into the engine's terms, and finds its result.

The engine counts whole chips, so each hand gets a chip size: 1, or 0.01 if it has cents, and so on. The result is the
one that the history records. A history that records none is scored by the rules.
"""

from dataclasses import replace
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from pokerdojo.engine_c.game.casino import CasinoGame, with_acpc_rules
from pokerdojo.engine_c.game.game import UNBOUNDED, Game, check_setting
from pokerdojo.engine_c.histories.records import RecordedHand
from pokerdojo.engine_c.histories.replay import UNFINISHED, HistoryReplayer, ReplayedBetting, raise_totals
from pokerdojo.protocol.games import GAMES
from pokerdojo.protocol.histories.model import BOARD_CARDS, UNIT, HandHistory, HistoryError, Stakes, net_results

_ROUNDING = 10
"""Results are written to six decimals, so their sum may miss zero by this many millionths without any rake."""


class BuiltHand(NamedTuple):
    game: CasinoGame
    """One object serves all the hands with the same stakes, so its stacks are not this hand's. `record` has those."""
    chip: float
    """What one of the engine's chips is worth in the file."""
    record: RecordedHand
    objection: str
    """Why the rules refuse the betting, in which case the record's betting stops early."""
    scored_by_rules: bool


class HandBuilder:
    """Builds hands one after another. `stack`, in the file's unit, replaces every player's stack."""

    def __init__(self, stack: int | None = None) -> None:
        self._stack = stack
        self._replayer = HistoryReplayer()

    def build(self, history: HandHistory) -> BuiltHand:
        """Replay a hand and score it.

        Raises:
            InputError: The hand is invalid, or neither the history nor the rules give its result.
        """
        stacks = history.stacks if self._stack is None else [self._stack * UNIT] * len(history.stacks)
        chip = _chip_size(history, stacks)
        game = _game_of(history.stakes, chip, 0 < min(stacks) == max(stacks))
        if game.name == history.stakes.built_in and not game.no_limit and self._stack is None:
            chips = list(game.stacks)  # the file has finite stacks only because PHH needs them
        else:
            chips = [stack // chip or UNBOUNDED for stack in stacks]
            chips = chips if max(chips) <= UNBOUNDED else [min(stack, UNBOUNDED) for stack in chips]
        replayed = self._replayer.replay(
            game,
            chips,
            history.moves,
            mucked=history.mucked,
            checks_to_end=history.ended,
            chip=chip / UNIT,
            per_chip=chip,
        )
        holes = "|".join(history.holes)
        runs = [f"{holes}/{board[:6]}/{board[6:8]}/{board[8:]}".rstrip("/") for board in history.boards] or [holes]
        results, mucked = _recorded_results(history, replayed, chip), replayed.mucked
        if results is None:
            values, rake = self._values_by_rules(replayed, runs), 0.0
        else:
            values, rake = [result / chip for result in results], _rake(history, results) / chip
            if mucked:  # whoever was paid without showing did not give up the hand
                mucked &= ~sum(1 << seat for seat, paid in enumerate(replayed.paid) if values[seat] > -paid)
        if max(values) > len(values) * UNBOUNDED or min(values) < -UNBOUNDED:
            raise HistoryError("a result is more chips than any table holds")
        record = RecordedHand(
            replayed.betting, runs[0], values, replayed.stacks, rake, mucked, len(runs), history.cashed_out
        )
        return BuiltHand(game, chip / UNIT, record, replayed.objection, results is None)

    def _values_by_rules(self, replayed: ReplayedBetting, runs: list[str]) -> list[float]:
        if replayed.objection:
            raise HistoryError(f"it records no result, and {replayed.objection}")
        by_run = [payoffs for cards in runs if (payoffs := self._replayer.payoffs(cards)) is not None]
        if len(by_run) < len(runs):
            raise HistoryError("it records no result, and cards that decide the showdown are hidden")
        return by_run[0] if len(runs) == 1 else [sum(values) / len(runs) for values in zip(*by_run, strict=True)]


def _chip_size(history: HandHistory, stacks: list[int]) -> int:
    """The largest usual size that counts every amount in whole chips; or, if that overflows, the largest of all.

    A stack that still overflows is treated as unknown, which changes nothing unless all of it is bet.
    """
    stakes = history.stakes
    stated = {*stakes.blinds, *stakes.antes, *stakes.bets, *raise_totals(history.moves)}
    divisor, largest = gcd(*stated, *stacks), max(stated)
    chip = UNIT
    while divisor % chip:
        chip //= 100
    if max(largest, *stacks) // chip >= UNBOUNDED:
        chip = divisor
        if largest // chip >= UNBOUNDED:
            raise HistoryError(f"a bet is more than {UNBOUNDED:,} times the hand's smallest unit")
    return chip


def _recorded_results(history: HandHistory, replayed: ReplayedBetting, chip: int) -> list[int] | None:
    if history.results is not None:
        if replayed.objection == UNFINISHED and max(history.results) <= 0 and not history.rake:
            raise HistoryError(UNFINISHED)  # these are the stacks in the middle of the hand
        return history.results
    if history.winnings is None or replayed.objection:
        return None
    paid = [amount * chip for amount in replayed.paid]
    return net_results(history.winnings, paid, replayed.uncalled * chip, replayed.uncalled_position)


def _rake(history: HandHistory, results: list[int]) -> int:
    if history.rake is not None:
        return history.rake
    shortfall = -sum(results)
    return shortfall if shortfall > _ROUNDING else 0


@lru_cache(maxsize=1024)
def _game_of(stakes: Stakes, chip: int, equal_stacks: bool) -> CasinoGame:
    """Hands that look like a built-in game's, with its stakes and with equal stacks, get its name."""
    check_setting("players", len(stakes.blinds))
    bets = tuple(bet // chip for bet in stakes.bets)
    limit = len(bets) == 2
    game = CasinoGame(
        name=f"{'limit' if limit else 'no-limit'} hold'em",
        no_limit=not limit,
        players=len(stakes.blinds),
        rounds=len(BOARD_CARDS),
        board_cards=BOARD_CARDS,
        blinds=tuple(blind // chip for blind in stakes.blinds),
        antes=tuple(ante // chip for ante in stakes.antes),
        raise_sizes=bets[:1] * 2 + bets[1:] * 2,
        first_players=(stakes.first_player, 0, 0, 0),
        min_bet=max(bets[0], 1),
        trims_antes=stakes.trims_antes,
        full_big_blind=stakes.full_big_blind,
        half_bet_rule=stakes.half_bet_rule,
        whole_chips=chip == UNIT,
        posted=stakes.posted,
    )
    like_a_match = chip == UNIT and equal_stacks and not stakes.full_big_blind
    known = _built_in_like(with_acpc_rules(game)) if like_a_match else None
    if known and limit and stakes.built_in == known.name:
        return replace(game, name=known.name, stacks=known.stacks, max_raises=known.max_raises)
    return replace(game, name=known.name) if known else game


def _built_in_like(game: Game) -> Game | None:
    """The built-in game that differs at most in its stacks and its cap on raises."""
    alike = (known for known in GAMES.values() if (known.blinds, known.rounds) == (game.blinds, game.rounds))
    return next((known for known in alike if replace(known, stacks=(), max_raises=()) == game), None)
