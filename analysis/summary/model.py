"""What a set of logs comes to."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.analysis.logs import LoggedFault
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import PlayerResult, rate_to_json, verdict
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary.series import Curve
from pokerdojo.analysis.summary.style import Style
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand

SUMMARY_FORMAT = 1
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


@dataclass(frozen=True, eq=False)
class Summary:
    """Dictionaries are by player's name, unless they say otherwise, and rates are in mbb per hand."""

    players: list[PlayerResult]
    positions: dict[str, list[PositionResult]]
    styles: dict[str, Style]
    curves: dict[str, Curve]
    biggest_pots: list[BigPot]
    standings: Standings | None
    """Where there are several tables of different players, and no more than a hundred players."""
    adjusted: dict[str, Estimate]
    """With less luck in them. This and the next two are empty if no adjustment was made."""
    adjusted_curves: dict[str, Curve]
    adjusted_pairs: dict[tuple[str, str], Estimate]
    games: dict[Game, int]
    """The hands of each game. Games that differ only in stacks or stakes are counted under the first."""
    hands: int
    deals: int
    seatings: int
    """How many seatings a deal was played in: 1 unless there is a duplicate match."""
    hands_without_twin: int
    """Hands of deals that lack a seating. They are counted in every figure."""
    disagreements: int
    """Hands that the rules do not accept as recorded. Their recorded values are counted."""
    matches: list[str]
    """The names of pokerdojo's own matches among the logs."""
    sequential: bool
    """Whether the results decided when to stop."""
    files: list[Path]
    faults: list[LoggedFault]
    problems: list[str]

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
        if self.standings and self.is_league:
            return self.standings.verdict
        return verdict(self.players, sequential=self.sequential)

    @property
    def adjusted_verdict(self) -> str | None:
        if not self.adjusted or self.is_league:
            return None
        players = [replace(player, rate=self.adjusted[player.name]) for player in self.players]
        return verdict(players, sequential=self.sequential)

    def to_json(self) -> dict[str, Any]:
        content = {
            "format": SUMMARY_FORMAT,
            **(self.standings.to_json() if self.standings else {}),
            "players": [self._player_to_json(player) for player in self.players],
            "verdict": self.verdict,
            "games": [{"name": game.name, "hands": hands} for game, hands in self.games.items()],
            "files": len(self.files),
            "hands": self.hands,
            "deals": self.deals,
            "seatings": self.seatings,
            "hands_without_twin": self.hands_without_twin,
            "disagreements": self.disagreements,
            "faults": [{"log": str(path), **vars(note)} for path, note in self.faults],
            "problems": self.problems,
        }
        for pair in content.get("pairs", ()) if self.adjusted else ():
            pair["adjusted"] = rate_to_json(self.adjusted_pairs[pair["name"], pair["opponent"]])
        return content

    def to_rows(self) -> list[dict[str, str | float | None]]:
        """The players of `to_json` made flat, for CSV: `adjusted_ci95`, `vpip`, `BB_mbb_per_hand` and so on."""
        rows = []
        for row in map(self._player_to_json, self.players):
            adjusted, style, positions = row.pop("adjusted") or {}, row.pop("style"), row.pop("positions")
            row |= {f"adjusted_{key}": value for key, value in adjusted.items()} | style
            for position in positions:
                name = position.pop("name")
                row |= {f"{name}_{key}": value for key, value in position.items()}
            rows.append(row)
        return rows

    def _player_to_json(self, player: PlayerResult) -> dict[str, Any]:
        return {
            **player.to_json(),
            "deals": player.rate.samples,
            "adjusted": rate_to_json(self.adjusted[player.name]) if self.adjusted else None,
            "style": self.styles[player.name].to_json(),
            "positions": [position.to_json() for position in self.positions[player.name]],
        }
