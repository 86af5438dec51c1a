"""The leak statistics as tables, which `stats` prints and the report shows. Each player has a column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from pokerdojo.analysis.summary.leaks import SIZE_NAMES, STARTING_HANDS, Frequency, Leaks, Takings
from pokerdojo.analysis.summary.model import Summary
from pokerdojo.analysis.summary.style import MADE_HANDS, ROUNDS
from pokerdojo.bots.blocks import Cell, Table

_Figure = TypeVar("_Figure")
_FREQUENCY_NAMES = {
    "vpip": "VPIP",
    "pfr": "PFR",
    "three_bet": "3-bet",
    "fold_to_three_bet": "Fold to 3-bet",
    "continuation_bet": "Continuation bet",
    "fold_to_continuation_bet": "Fold to c-bet",
    **{name: f"Fold to a bet, {name}" for name in ROUNDS},
    "wtsd": "WTSD",
    "wsd": "W$SD",
}
_WITH_SHOWDOWN, _WITHOUT_SHOWDOWN = "With showdown", "Without showdown"
_IN_BIG_BLINDS = "in big blinds (hands)"


def busiest_players(summary: Summary, most: int) -> list[str]:
    """The names of up to `most` players with the most hands, in the summary's order."""
    busiest = {player.name for player in sorted(summary.players, key=lambda player: -player.hands)[:most]}
    return [player.name for player in summary.players if player.name in busiest]


def leak_tables(summary: Summary, names: Sequence[str], columns: int) -> Iterator[Table]:
    """The tables of some players' leaks. A table with nothing in it is left out.

    Args:
        summary: The figures.
        names: The players to show.
        columns: The most players in one table. More players are shown in several tables.

    Yields:
        The frequencies, the bet sizes if the game is no-limit, and then the winnings.
    """
    players = {name: summary.leaks[name] for name in names}

    def tables(
        title: str,
        order: Iterable[str],
        figures_of: Callable[[Leaks], Mapping[str, _Figure]],
        cell_of: Callable[[_Figure], Cell],
        caption: str = "",
    ) -> Iterator[Table]:
        figures = {name: figures_of(leaks) for name, leaks in players.items()}
        labels = [label for label in order if any(label in own for own in figures.values())]
        for start in range(0, len(names) if labels else 0, columns):
            shown = [figures[name] for name in names[start : start + columns]]
            rows: list[list[str | Cell]] = [
                [label[0].upper() + label[1:], *(cell_of(own[label]) if label in own else "-" for own in shown)]
                for label in labels
            ]
            is_last = start + columns >= len(names)
            yield Table(["", *names[start : start + columns]], rows, "" if start else title, caption * is_last)

    yield from tables("Frequencies (times/opportunities)", _FREQUENCY_NAMES.values(), _frequencies, _frequency_cell)
    if any(game.no_limit for game in summary.games):
        labels = [*(f"Mean, {name}" for name in ROUNDS), *SIZE_NAMES]
        caption = "A raise is measured against the pot after calling. The means leave out all-ins."
        yield from tables("Bet sizes, as a share of the pot (bets)", labels, _bet_sizes, lambda cell: cell, caption)
    endings = [*ROUNDS, _WITH_SHOWDOWN, _WITHOUT_SHOWDOWN]
    caption = "A player's last round is the one in which it folded, or else the hand ended."
    yield from tables(f"Winnings by last round, {_IN_BIG_BLINDS}", endings, _by_ending, _takings_cell, caption)
    caption = "Only hands whose hole cards are known are counted by class."
    yield from tables(
        f"Winnings by starting hand, {_IN_BIG_BLINDS}",
        STARTING_HANDS,
        lambda leaks: leaks.by_starting_hand,
        _takings_cell,
        caption,
    )
    yield from tables(
        f"Winnings by made hand, {_IN_BIG_BLINDS}",
        MADE_HANDS,
        lambda leaks: leaks.by_made_hand,
        _takings_cell,
        "The made hand is that of the player's last round, and may lie on the board.",
    )


def _frequencies(leaks: Leaks) -> dict[str, Frequency]:
    frequencies = leaks.frequencies | leaks.fold_to_bet
    return {_FREQUENCY_NAMES[key]: frequency for key, frequency in frequencies.items() if frequency.opportunities}


def _frequency_cell(frequency: Frequency) -> Cell:
    return Cell(f"{frequency.rate:.1%}", f"({frequency.times:,}/{frequency.opportunities:,})")


def _bet_sizes(leaks: Leaks) -> dict[str, Cell]:
    rounds = leaks.bet_sizes
    cells = {
        f"Mean, {name}": Cell(f"{sizes.mean:.0%}", f"({sizes.bets - sizes.counts['all-in']:,})")
        for name, sizes in rounds.items()
        if sizes.mean is not None
    }
    bets = sum(sizes.bets for sizes in rounds.values())
    for size in SIZE_NAMES if bets else ():
        count = sum(sizes.counts[size] for sizes in rounds.values())
        cells[size] = Cell(f"{count / bets:.0%} of bets", f"({count:,})")
    return cells


def _by_ending(leaks: Leaks) -> dict[str, Takings]:
    showdowns = {_WITH_SHOWDOWN: leaks.with_showdown, _WITHOUT_SHOWDOWN: leaks.without_showdown}
    return leaks.by_last_round | {label: takings for label, takings in showdowns.items() if takings.hands}


def _takings_cell(takings: Takings) -> Cell:
    return Cell(f"{takings.big_blinds:+z,.1f}", f"({takings.hands:,})")
