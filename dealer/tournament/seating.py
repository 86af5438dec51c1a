"""One seating's tournaments, as a worker plays them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from io import BytesIO
from typing import Self

from pokerdojo.dealer.seating.task import Pace, SeatingTask, SeatingUpdate
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.table import Played
from pokerdojo.engine_c.play.tournament import Structure, TournamentSeries
from pokerdojo.protocol.acpc.table_line import TABLE_MARK, read_table_line
from pokerdojo.runtime.seeds import derive_seed

_MOST_SUPERVISED_TOURNAMENTS = 64
"""A larger block could fill the log's buffer within a tournament, and a replay cannot start from there."""


@dataclass(frozen=True, kw_only=True)
class TournamentTask(SeatingTask):
    """Plays the tournaments `numbers` of a seating.

    In the blocks that it yields, `hands` counts tournaments, and `values` has a row of places for each.
    """

    structure: Structure
    numbers: range

    def after(self, update: SeatingUpdate) -> Self:
        return replace(super().after(update), numbers=self.numbers[update.played.hands :])

    def earlier_views(self, seat: int) -> Iterator[View]:
        for line in BytesIO(self.earlier_log):
            if line.startswith(TABLE_MARK):
                game = read_table_line(line)
            elif line.startswith(b"STATE:") and seat in game.seats:
                _, number, betting, cards, _ = line.decode("utf-8", "replace").split(":", 4)
                yield from Hand(game, betting, cards, int(number)).views(game.seats.index(seat))

    def play(self, policies: list[Policy], keys: list[int]) -> Iterator[tuple[Played, int]]:
        cards, (first, end) = derive_seed(self.config.seed, "cards"), (self.numbers.start, self.numbers.stop)
        series = TournamentSeries(
            self.structure, policies, keys, cards, names=self.names, first=first, first_hand=self.first_hand
        )
        pace = Pace(_MOST_SUPERVISED_TOURNAMENTS) if self.runs_user_code_in_process else Pace()
        while series.number < end:
            yield pace.timed(lambda most: Played(*series.play(most)), end - series.number), series.next_hand
