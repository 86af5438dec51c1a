"""What the notes in pokerdojo's own logs say about repeated matches and bots that adapt."""

from collections.abc import Mapping, Sequence

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import adaptation_caveat
from pokerdojo.protocol.acpc.log import SeatingNote


class Repeats:
    """Applies the dealer's rule, so that `stats` on a run's folder gives the run's own intervals."""

    def __init__(self, notes: Sequence[SeatingNote]) -> None:
        repeated = [note for note in notes if note.repeats > 1]
        self.count = len({note.seed for note in repeated}) or 1
        self._dependent_tables = {frozenset(note.players) for note in repeated if note.may_adapt}
        self._adapting = {name for note in notes for name in note.adapting}

    def over_matches(self, *names: str) -> bool:
        """Whether the figure of this player, or pair, takes one sample for each repeat.

        It does if any of its tables had a bot that may adapt, since the deals of such a match are dependent.
        """
        return any(table.issuperset(names) for table in self._dependent_tables)

    def caveats(self, rates: Mapping[str, Estimate]) -> list[str]:
        """The line on bots that are known to adapt, where their `rates` are not taken over matches."""
        names = [name for name, rate in rates.items() if name in self._adapting and not rate.over_matches]
        return [adaptation_caveat(names)] if names else []
