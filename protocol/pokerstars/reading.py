"""Reads one hold'em hand of a PokerStars history.

The results come from the history's own amounts: what each player posted, bet, was returned and collected. They do not
depend on the rules, which check them afterwards.

A name may hold any characters, and chat any text. So a line counts only if the part where a name belongs is exactly
the name of a seated player.
"""

import re
from dataclasses import dataclass

from pokerdojo.engine_c.game.game import check_setting
from pokerdojo.protocol.histories.model import (
    CALL,
    FOLD,
    RAISE,
    HandHistory,
    HistoryError,
    OtherGameError,
    Stakes,
    net_results,
)
from pokerdojo.protocol.pokerstars.header import PokerStarsGame, parse_amount, parse_header
from pokerdojo.protocol.pokerstars.lines import Verb, parse_cards, parse_verb

_BUTTON = re.compile(r"seat #(\d{1,2}) is the button$")
_SEAT = re.compile(r"seat (\d{1,2}): (.+) \(([^()]{1,30}) in chips[^()]*\)", re.IGNORECASE)
_COLLECTED = re.compile(r"(.+) collected (.{1,30}) from (?:main |side )?pot(?:[- ]\d+)?$", re.IGNORECASE)
_CASHED_OUT = re.compile(r"(.+) cashed out the hand for ([^|]{1,30}?)(?: \|[^|]*)?$", re.IGNORECASE)
_UNCALLED = re.compile(r"uncalled bet \(([^()]{1,30})\) returned to (.+)", re.IGNORECASE)
_DEALT = re.compile(r"dealt to (.+) \[([^\[\]]*)\]$", re.IGNORECASE)
_STREET = re.compile(r"\*\*\* (?:(first|second|third) )?(flop|turn|river) \*\*\*(.*)")
_SUMMARY = re.compile(r"\*\*\* (?i:summary) \*\*\*(?![^\n]*\")")  # not in chat, which ends with a quote
_RAKE = re.compile(r"\| (?i:rake) ([^|\n]{0,9}\d[^|\n]{0,20})")
_SUMMARY_CARDS = re.compile(r"(?: \([a-z ]+\))* (?:mucked|showed) \[([^\[\]]*)\]", re.IGNORECASE)
_ROUNDS = {"flop": 1, "turn": 2, "river": 3}
_BOARD_SIZES = (0, 3, 4, 5)
_FOLDS = Verb.FOLD


@dataclass(slots=True)
class _Seat:
    number: int
    name: str
    stack: int
    dealt_in: bool = False
    ante: int = 0
    dead_blind: int = 0
    blind: int = 0
    bet: int = 0
    """All that the player bet in the hand, blinds included."""
    round_base: int = 0
    """What `bet` was when this round began."""
    collected: int = 0
    hole: str = ""
    mucked: bool = False


def parse_pokerstars(text: str) -> HandHistory:
    """Read one hand, from its header on.

    Raises:
        InputError: The hand is damaged or was cancelled, or is not limit or no-limit Texas hold'em.
    """
    header, _, body = text.partition("\n")
    label, game = parse_header(header)
    summary = _SUMMARY.search(body)
    reader = _HandReader(game)
    reader.read_play(body[: summary.start()] if summary else body)
    if not summary:
        raise HistoryError("it is cut short before its summary")
    return reader.history(label, reader.read_summary(body[summary.end() :]))


class _HandReader:
    def __init__(self, game: PokerStarsGame) -> None:
        self._game = game
        self._seats: dict[str, _Seat] = {}
        self._button: int | None = None
        self._small_blind: _Seat | None = None
        self._big_blind: _Seat | None = None
        self._posted: list[_Seat] = []
        self._straddled = self._returned = self._cashed_out = False
        self._round = 0
        self._moves: list[tuple[int, _Seat, int, int]] = []
        self._boards: dict[str, str] = {}

    def read_play(self, text: str) -> None:
        """Read the lines between the header and the summary."""
        seats, moves, lines = self._seats, self._moves, iter(text.split("\n"))
        try:
            for line in lines:
                name, _, rest = line.lstrip().rpartition(": ")
                seat = seats.get(name)
                if not seat or not (action := parse_verb(rest)):
                    self._read_other(line.strip())
                elif action[0] is _FOLDS and not action[2]:  # the most common line by far
                    seat.dealt_in = True
                    moves.append((self._round, seat, FOLD, 0))
                else:
                    self._act(seat, *action)
        except HistoryError as error:
            error.line = text.count("\n") + 1 - len(list(lines))
            raise

    def _act(self, seat: _Seat, verb: Verb, amount: int, cards: str) -> None:
        seat.dealt_in = True
        if verb is Verb.CALL:
            seat.bet += amount
            self._moves.append((self._round, seat, CALL, 0))
        elif verb is Verb.FOLD:
            self._moves.append((self._round, seat, FOLD, 0))
        elif verb is Verb.BET or verb is Verb.RAISE_TO:
            seat.bet = amount + (seat.bet if verb is Verb.BET else seat.round_base)
            self._moves.append((self._round, seat, RAISE, seat.bet - seat.round_base))
        elif verb is Verb.MUCK:
            seat.mucked = True
        elif verb is Verb.SHOW:
            seat.mucked = not cards  # one card is not enough to win
        else:
            self._post(seat, verb, amount)
        seat.hole = cards or seat.hole

    def _post(self, seat: _Seat, verb: Verb, amount: int) -> None:
        """A player who missed the blinds posts them on returning. That small blind is dead, and the big one is live."""
        if verb is Verb.ANTE:
            seat.ante += amount
            return
        if verb is Verb.DEAD_BLIND or (verb is Verb.SMALL_BLIND and (self._small_blind or self._big_blind)):
            seat.dead_blind += amount
            return
        if verb is Verb.BOTH_BLINDS:
            live = min(amount, self._big_blind_size())
            seat.dead_blind, amount = amount - live, live
        if verb is Verb.SMALL_BLIND:
            self._small_blind = seat
        elif verb is Verb.BIG_BLIND and not self._big_blind:
            self._big_blind = seat
        elif verb is Verb.STRADDLE:
            self._straddled = True
        else:
            self._posted.append(seat)
        seat.blind += amount
        seat.bet += amount

    def _read_other(self, line: str) -> None:
        """Read a line that is not a player's action. Chat and notices are ignored."""
        seats, lower = self._seats, line.lower()
        if lower[:5] == "seat " and not self._moves and not self._big_blind and (found := _SEAT.match(line)):
            number, name, stack = found.groups()
            if name in seats:
                raise HistoryError(f"two seats are called {name[:40]!r}")
            seats[name] = _Seat(int(number), name, parse_amount(stack))
        elif lower[:4] == "*** " and (found := _STREET.match(lower)):
            self._start_street(*found.groups("first"))
        elif not seats and (found := _BUTTON.search(lower)):
            self._button = int(found[1])
        elif lower[:9] == "uncalled " and (found := _UNCALLED.match(line)) and found[2] in seats:
            seats[found[2]].bet -= parse_amount(found[1])
            self._returned = True
        elif lower[:6] == "dealt " and (found := _DEALT.match(line)) and found[1] in seats:
            seats[found[1]].hole = parse_cards(found[2], 2)
        elif " collected " in lower and (found := _COLLECTED.match(line)) and found[1] in seats:
            self._collect(seats[found[1]], found[2])
        elif " cashed out " in lower and (found := _CASHED_OUT.match(line)) and found[1] in seats:
            self._collect(seats[found[1]], found[2])
            self._cashed_out = True
        elif lower == "hand cancelled":
            raise OtherGameError("it was cancelled")

    def _collect(self, seat: _Seat, amount: str) -> None:
        seat.collected += parse_amount(amount)
        seat.dealt_in = True

    def _start_street(self, run: str, name: str, cards: str) -> None:
        self._round = _ROUNDS[name]
        self._boards[run] = parse_cards(cards, _BOARD_SIZES[self._round])
        if not self._boards[run]:
            raise HistoryError(f"the {name} has the wrong number of cards")
        for seat in self._seats.values():
            seat.round_base = seat.bet

    def read_summary(self, text: str) -> int | None:
        """Returns the rake. The summary also shows the cards that were mucked at a showdown."""
        for seat in self._seats.values():
            if seat.mucked and (found := _SUMMARY_CARDS.match(text.partition(f"{seat.number}: {seat.name}")[2])):
                seat.hole = parse_cards(found[1], 2) or seat.hole
        found = _RAKE.search(text)
        return parse_amount(found[1].strip()) if found else None

    def history(self, label: str, rake: int | None) -> HandHistory:
        table = self._table()
        positions = {seat.number: position for position, seat in enumerate(table)}
        moves = [(round_, positions[seat.number], kind, to) for round_, seat, kind, to in self._moves]
        cap = self._game.cap
        results = self._results(table, rake)
        return HandHistory(
            label=label,
            names=tuple([seat.name for seat in table]),
            currency=self._game.currency,
            stakes=self._stakes(table, positions),
            stacks=[min(seat.stack, cap + seat.ante + seat.dead_blind) if cap else seat.stack for seat in table],
            moves=moves,
            holes=[seat.hole for seat in table],
            boards=list(self._boards.values()),
            mucked=sum([1 << position for position, seat in enumerate(table) if seat.mucked]),
            results=results,
            rake=rake,
            cashed_out=self._cashed_out,
        )

    def _table(self) -> list[_Seat]:
        """Those who were dealt in, from the left of the button. All of them post or act, unlike those sitting out."""
        table = [seat for seat in self._seats.values() if seat.dealt_in]
        check_setting("players", len(table))
        if len({seat.number for seat in table}) < len(table):
            raise HistoryError("two players have the same seat")
        if len(table) == 2 and self._big_blind:
            button = self._big_blind.number - 1  # heads-up, the big blind is first after the button
        elif first := self._small_blind or self._big_blind:
            button = first.number - 1 if self._button is None or not self._moves else self._button
        elif self._button is None:
            raise HistoryError("it has neither a button nor blinds")
        else:
            button = self._button
        return sorted(table, key=lambda seat: (seat.number <= button, seat.number))

    def _big_blind_size(self) -> int:
        """In limit the header gives the bets, of which the smaller is the big blind; but some give the blinds."""
        game, small, big = self._game, self._small_blind, self._big_blind
        if big and big.blind + big.ante < big.stack:
            return big.blind
        header_has_blinds = (small and small.blind == game.small) or (big and big.blind > game.small)
        return game.big if not game.limit or header_has_blinds else game.small

    def _stakes(self, table: list[_Seat], positions: dict[int, int]) -> Stakes:
        big_blind, game = self._big_blind_size(), self._game
        blinds = [seat.blind for seat in table]
        last_blind = positions[self._big_blind.number] if self._big_blind else None
        if last_blind is None and self._small_blind:  # the big blind was all-in for the ante
            last_blind = (positions[self._small_blind.number] + 1) % len(table)
            last_blind = last_blind if table[last_blind].ante == table[last_blind].stack else None
        if last_blind is not None:
            blinds[last_blind] = max(blinds[last_blind], big_blind)
        if last_blind is not None and not self._straddled:
            first = (last_blind + 1) % len(table)
        else:
            first = positions[self._moves[0][1].number] if self._moves else 0
        # Whoever is all-in for the ante may have paid only a part of it.
        full_ante = max([seat.ante for seat in table])
        antes = [(full_ante if seat.ante == seat.stack else seat.ante) + seat.dead_blind for seat in table]
        limit_bets = (big_blind, game.big if game.small == big_blind else 2 * big_blind)
        return Stakes(
            tuple(blinds),
            tuple(antes),
            tuple([positions[seat.number] for seat in self._posted]),
            first,
            limit_bets if game.limit else (big_blind,),
            full_big_blind=True,
            half_bet_rule=game.limit,
        )

    def _results(self, table: list[_Seat], rake: int | None) -> list[int]:
        collected = [seat.collected for seat in table]
        if not any(collected):
            raise HistoryError("nobody collects the pot")
        paid = [seat.ante + seat.dead_blind + seat.bet for seat in table]
        if self._returned:
            return [won - cost for won, cost in zip(collected, paid, strict=True)]
        # Old histories have no line for an uncalled bet.
        bets = [seat.bet for seat in table]
        second, most = sorted(bets)[-2:]
        paid[bets.index(most)] -= most - second
        return net_results(collected, paid, most - second, bets.index(most), rake or 0)
