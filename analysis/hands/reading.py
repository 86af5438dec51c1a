"""The public readers of the table by hand and of the table by decision."""

import warnings
from collections.abc import Iterator

from pokerdojo.analysis.hands.filters import HandFilter
from pokerdojo.analysis.hands.rows import DecisionRow, HandRow
from pokerdojo.analysis.hands.search import HandSearch
from pokerdojo.analysis.logs import Paths, ReadFindings
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputWarning
from pokerdojo.runtime.progress import Listener, ignore


def read_hands(
    paths: Paths,
    where: HandFilter | None = None,
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    listener: Listener = ignore,
) -> Iterator[HandRow]:
    """Read logs as a table with a row for each player in each hand, such as `pandas.DataFrame(read_hands("run"))`.

    The logs are read as the rows are taken, so memory does not grow with their size. Damaged lines and other problems
    are left out, and are reported as `InputWarning`s after the last row.

    Args:
        paths: Files or folders of ACPC logs, PHH or PokerStars histories, plain or compressed.
        where: The rows to keep. By default, all.
        game: The game of the ACPC logs, whatever they say: a built-in name, a game file or a `Game`.
        stack: Every player's stack in chips, in place of the game's.
        listener: Is told of progress.

    Yields:
        Named tuples, in the order of the logs and by position within a hand.

    Raises:
        InputError: A file cannot be read, there is no hand, or the filter is wrong or names none of the players.
    """
    search = HandSearch(paths, where or HandFilter(), game=game, stack=stack, listener=listener)
    yield from search.hands()
    _warn_of(search.findings)


def read_decisions(
    paths: Paths,
    where: HandFilter | None = None,
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    listener: Listener = ignore,
) -> Iterator[DecisionRow]:
    """Read logs as a table with a row for each action, such as `pandas.DataFrame(read_decisions("run"))`.

    It streams and warns as `read_hands` does. A hand that the rules refuse has no rows.

    Args:
        paths: Files or folders of ACPC logs, PHH or PokerStars histories, plain or compressed.
        where: Picks players in hands, as for `read_hands`. All their decisions in those hands are kept.
        game: The game of the ACPC logs, whatever they say: a built-in name, a game file or a `Game`.
        stack: Every player's stack in chips, in place of the game's.
        listener: Is told of progress.

    Yields:
        Named tuples, in the order of play.

    Raises:
        InputError: A file cannot be read, there is no hand, or the filter is wrong or names none of the players.
    """
    search = HandSearch(paths, where or HandFilter(), game=game, stack=stack, listener=listener)
    yield from search.decisions()
    _warn_of(search.findings)


def _warn_of(findings: ReadFindings) -> None:
    for problem in findings.problems:
        warnings.warn(problem, InputWarning, stacklevel=3)
