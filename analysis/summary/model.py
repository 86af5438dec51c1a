"""The summary of a set of logs, and its forms as JSON and as rows."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.analysis.logs import LoggedFault
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import PlayerResult, rate_to_json, verdict
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary.leaks import Leaks
from pokerdojo.analysis.summary.series import Curve
from pokerdojo.analysis.summary.style import Style
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.runtime.wording import counted

SUMMARY_FORMAT = 1
_STOPPED = "A fault stopped the match before its end, so it has no winner."
_STOPPED_AMONG_SEVERAL = (
    "A fault stopped at least one of these matches before its end, so they have no winner. "
    "To rank the others, give only their folders."
)
PositionResult = PlayerResult
"""A player's winnings in one position, with the position's name (`SB`, `BTN`, `P1`) as `name`."""


class BigPot(NamedTuple):
    """`names` and `values` are by position. Amounts are in the engine's chips, each worth `chip` in the file."""

    hand: Hand
    names: tuple[str, ...]
    values: tuple[float, ...]
    pot: int
    big_blinds: float
    path: Path
    line: int
    chip: float = 1.0
    label: str = ""
    """The hand's number or name in the file."""


@dataclass(frozen=True, eq=False)
class Summary:
    """The figures of a set of logs. Dictionaries are by player's name, unless stated, and rates are in mbb per hand.

    Attributes:
        players: Each player's winnings, in the order that the run gave them or else of first appearance.
        positions: The winnings in each position.
        styles: VPIP, PFR, aggression, showdowns and starting hands.
        curves: The bankroll over time.
        biggest_pots: The 20 biggest pots, biggest first.
        standings: The cross-table and rankings, where there are several tables and at most a hundred players.
        adjusted: The luck-adjusted win rates. This and the next two are empty if no adjustment was made.
        adjusted_curves: The luck-adjusted bankrolls.
        adjusted_pairs: The luck-adjusted cross-table, by pair of names.
        games: The hands of each game. Games that differ only in stacks or stakes are counted under the first.
        hands: The hands in all.
        deals: The different deals. The seatings of a duplicate match share theirs.
        seatings: The most seatings in which a deal was played: 1 unless there is a duplicate match.
        hands_without_twin: Hands of deals that lack a seating. They are counted in every figure.
        disagreements: Hands that the rules do not accept as recorded. Their recorded values are counted.
        matches: The names of pokerdojo's own matches among the logs.
        sequential: Whether the results decided when to stop.
        files: The files that were read.
        faults: The failures of bots that the logs note.
        problems: What was wrong with the logs, in sentences.
        repeats: How many times the match or league was played, with fresh bots and fresh deals.
        caveats: What limits the verdict, in sentences, such as a bot that adapts in a single match.
        stopped: Whether the logs hold a match that a fault stopped. No winner is then named.
        rake: What the house took in all, in the files' own amounts. The players' winnings are net of it.
        unscored: Hands of hand histories that are left out, because they are damaged or have no known result.
        aivat: The win rates by AIVAT. This and the next two are empty unless a player's strategy was given.
        aivat_curves: The bankrolls by AIVAT.
        aivat_pairs: The cross-table by AIVAT, by pair of names.
        leaks: The standard frequencies with their counts, the bet sizes, and the winnings by round and class of hand.
        pair_curves: For each pair of the cross-table, what the first won from the second over time, under the keys
            `plain` and, where asked for, `adjusted` and `aivat`. It is empty where there are more than 30 players.
    """

    players: list[PlayerResult]
    positions: dict[str, list[PositionResult]]
    styles: dict[str, Style]
    curves: dict[str, Curve]
    biggest_pots: list[BigPot]
    standings: Standings | None
    adjusted: dict[str, Estimate]
    adjusted_curves: dict[str, Curve]
    adjusted_pairs: dict[tuple[str, str], Estimate]
    games: dict[Game, int]
    hands: int
    deals: int
    seatings: int
    hands_without_twin: int
    disagreements: int
    matches: list[str]
    sequential: bool
    files: list[Path]
    faults: list[LoggedFault]
    problems: list[str]
    repeats: int = 1
    caveats: list[str] = field(default_factory=list)
    stopped: bool = False
    rake: float = 0.0
    unscored: int = 0
    aivat: dict[str, Estimate] = field(default_factory=dict)
    aivat_curves: dict[str, Curve] = field(default_factory=dict)
    aivat_pairs: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    leaks: dict[str, Leaks] = field(default_factory=dict)
    pair_curves: dict[tuple[str, str], dict[str, Curve]] = field(default_factory=dict)

    @property
    def game(self) -> Game:
        """The game with the most hands."""
        return max(self.games, key=self.games.__getitem__)

    @property
    def is_league(self) -> bool:
        """Whether there are several tables, and everyone met everyone."""
        count = len(self.players)
        return self.standings is not None and (bool(self.matches) or len(self.standings.pairs) == count * (count - 1))

    @property
    def verdict(self) -> str:
        """Who won, by how much, and how sure that is."""
        if self.stopped:
            return _STOPPED_AMONG_SEVERAL if self.standings else _STOPPED
        if self.standings and self.is_league:
            return self.standings.verdict
        return verdict(self.players, sequential=self.sequential)

    @property
    def adjusted_verdict(self) -> str | None:
        """The verdict of the luck-adjusted figures. A league and a stopped match have none."""
        return self._verdict_of(self.adjusted)

    @property
    def aivat_verdict(self) -> str | None:
        """The verdict of the AIVAT figures. A league and a stopped match have none."""
        return self._verdict_of(self.aivat)

    def _verdict_of(self, rates: dict[str, Estimate]) -> str | None:
        if not rates or self.is_league or self.stopped:
            return None
        players = [replace(player, rate=rates[player.name]) for player in self.players]
        return verdict(players, sequential=self.sequential)

    def to_json(self) -> dict[str, Any]:
        """What `pokerdojo stats --json` prints."""
        content = {
            "format": SUMMARY_FORMAT,
            **(self.standings.to_json() if self.standings else {}),
            "players": [self._player_to_json(p) | {"leaks": self.leaks[p.name].to_json()} for p in self.players],
            "verdict": self.verdict,
            "caveats": self.caveats,
            "games": [{"name": game.name, "hands": hands} for game, hands in self.games.items()],
            "files": len(self.files),
            "hands": self.hands,
            "deals": self.deals,
            "seatings": self.seatings,
            "repeats": self.repeats,
            "hands_without_twin": self.hands_without_twin,
            "disagreements": self.disagreements,
            "rake": self.rake,
            "unscored": self.unscored,
            "faults": [{"log": str(path), **vars(note)} for path, note in self.faults],
            "problems": self.problems,
        }
        for key, rates in (("adjusted", self.adjusted_pairs), ("aivat", self.aivat_pairs)):
            for pair in content.get("pairs", ()) if rates else ():
                pair[key] = rate_to_json(rates[pair["name"], pair["opponent"]])
        return content

    def to_rows(self) -> list[dict[str, str | float | None]]:
        """The players' figures made flat, for CSV: `adjusted_ci95`, `vpip`, `BB_mbb_per_hand` and so on."""
        rows = []
        for row in map(self._player_to_json, self.players):
            adjusted, style, positions = row.pop("adjusted") or {}, row.pop("style"), row.pop("positions")
            aivat = row.pop("aivat") or {}
            for figure in (row, adjusted, aivat, *positions):
                figure.pop("warning", None)
            row |= {f"adjusted_{key}": value for key, value in adjusted.items()}
            row |= {f"aivat_{key}": value for key, value in aivat.items()} | style
            for position in positions:
                name = position.pop("name")
                row |= {f"{name}_{key}": value for key, value in position.items()}
            rows.append(row | self.leaks[row["name"]].to_row())
        return rows

    def _player_to_json(self, player: PlayerResult) -> dict[str, Any]:
        return {
            **player.to_json(),
            "deals": int(self.curves[player.name].deals[-1]),
            "adjusted": rate_to_json(self.adjusted[player.name]) if self.adjusted else None,
            "aivat": rate_to_json(self.aivat[player.name]) if self.aivat else None,
            "style": self.styles[player.name].to_json(),
            "positions": [position.to_json() for position in self.positions[player.name]],
        }


def describe_seatings(summary: Summary) -> str:
    """Such as `500 deals, 2 seatings`. It claims no seating for a deal that was not played in it."""
    deals = counted(summary.deals, "deal")
    if not summary.hands_without_twin:
        return f"{deals}, {summary.seatings} seatings"
    return f"{deals}, up to {summary.seatings} seatings; {counted(summary.hands_without_twin, 'hand')} without a twin"
