"""The lines of an ACPC log around its hands, and the notes that pokerdojo adds as comments."""

import json
import re
import shlex
from collections.abc import Sequence
from dataclasses import MISSING, asdict, dataclass, field, fields
from pathlib import Path
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.runtime.progress import Failure

NOTE_PREFIX = "#pokerdojo "
NOTE_FORMAT = 1
CONSEQUENCES = {
    "stop": "the match was stopped",
    "restart": "it gave up that hand and was restarted",
    "fold": "it folds the rest of that seating",
    "continue": "the match went on",
}
_KINDS_OF_FAULT = {
    "did not |overran|stopped reading|ran out of time": "timeout",
    "exited|was killed|closed|could not be started|never connected|may have crashed|lost its|used too much": "crash",
    r"(creating .*? |loading .*? )?raised |failed to load": "exception",
    "chose|returned": "illegal action",
}
_BREAKS_A_LINE = re.compile(r"[:|\x00-\x1f\x7f-\x9f\u2028\u2029]")


class TimeLimits(NamedTuple):
    """Milliseconds for one reply, for a player's hand, and for a hand on average over the match."""

    response: int = 600_000
    hand: int = 600_000
    per_hand: int = 7_000


def safe_name(name: str) -> str:
    """`name` with whatever would split a log line, or start a comment in it, made an underscore."""
    return re.sub(r"(?<=\s)#|^#", "_", _BREAKS_A_LINE.sub("_", name).strip()) or "_"


def format_header(match: str, game: str, hands: int, seed: int, limits: TimeLimits) -> str:
    title = " ".join(f"{match} {game} {hands} {seed % 2**32}".splitlines())
    return f"# name/game/hands/seed {title}\n" + "".join(f"#--t_{key} {ms}\n" for key, ms in limits._asdict().items())


def format_seat_header(player: str, game: Game) -> str:
    """For the log that one seat keeps, which knows neither the match's length nor its seed."""
    note = SeatingNote(player, 0, 1, "", [player], format_game_with_antes(game))
    return f"# The hands that {player} saw, in {' '.join(game.name.splitlines())}\n{format_note(note)}"


def format_score(totals: Sequence[float], names: Sequence[str]) -> str:
    return f"SCORE:{'|'.join(map(format_chips, totals))}:{'|'.join(names)}\n"


@dataclass(frozen=True)
class SeatingNote:
    """Follows the header: which seating of which match the log is. `players` is in the order the user gave.

    A match may be played `repeats` times, with fresh bots and fresh deals. `seed` is then this repeat's own seed.
    """

    match: str
    seating: int
    seatings: int
    seed: str  # decimal, because JSON readers round integers of 128 bits
    players: list[str]
    game: str  # the whole GAMEDEF
    sequential: bool = False  # whether the results so far decided when to stop
    repeat: int = 0  # counted from 0, as `seating` is
    repeats: int = 1
    adapting: list[str] = field(default_factory=list)  # the players that are known to adapt
    may_adapt: list[str] = field(default_factory=list)  # those, and any others not known to play a fixed strategy
    secure_deal: bool = False  # whether `seed` keyed ChaCha20, so that the cards are not the reference dealer's


@dataclass(frozen=True)
class FaultNote:
    """A player failed in hand number `hand`. `then` is `stop`, `restart`, `fold` or `continue`.

    `state` is the MATCHSTATE line at which it failed. It is empty for a bot that failed to start.
    In a tournament, `table` is the table line that gives the stacks and blinds of that state.
    """

    hand: int
    player: str
    cause: str
    output: str
    then: str
    state: str = ""
    table: str = ""

    @property
    def consequence(self) -> str:
        return CONSEQUENCES.get(self.then, self.then)

    @property
    def failure(self) -> Failure:
        """What may be published of it. The cause and the output may quote cards."""
        kind = next((kind for opening, kind in _KINDS_OF_FAULT.items() if re.match(opening, self.cause)), "protocol")
        return Failure(self.player, self.hand, kind, self.then)

    def how_to_reproduce(self, log: Path | None, *options: str) -> list[str]:
        """The lines that end the fault's message: its state, and the command that replays it if there is a log."""
        lines = [f"State: {self.state}"] if self.state else []
        return lines + ([f"Replay: {replay_command(log, self.hand, self.player, *options)}"] if log else [])


def replay_command(log: Path, hand: int | str, player: str | None = None, *options: str) -> str:
    """The command line, quoted for a shell, that shows a hand of a log and runs `player` on it."""
    seating = re.fullmatch(r"seating-0*([0-9]+)\.log", log.name)
    place = str(log.parent if seating else log)
    words = [f"./{place}" if place.startswith("-") else place, *(["--seating", seating[1]] if seating else [])]
    words += ["--hand", str(hand), *(["--player", player] if player else []), *options]
    return f"pokerdojo replay {shlex.join(words)}"


@dataclass(frozen=True)
class TournamentsNote:
    """Opens a log of tournaments. In seating `s`, seat `n` is held by player `n + s`, counting round `players`."""

    seating: int
    seatings: int
    seed: str
    players: list[str]
    structure: dict  # type: ignore[type-arg]  # a bare type, since `parse_note` compares it


Note = SeatingNote | FaultNote | TournamentsNote
_NOTES: dict[str, type[Note]] = {"seating": SeatingNote, "fault": FaultNote, "tournaments": TournamentsNote}


def format_note(note: Note) -> str:
    kind = next(kind for kind, note_type in _NOTES.items() if isinstance(note, note_type))
    return f"{NOTE_PREFIX}{json.dumps({'format': NOTE_FORMAT, 'kind': kind, **asdict(note)})}\n"


def parse_note(line: str) -> Note | None:
    """The note in a log line, or None for any other line and for kinds of note that this release does not know."""
    if not line.startswith(NOTE_PREFIX + "{"):
        return None
    try:
        content = json.loads(line.removeprefix(NOTE_PREFIX))
        if content["format"] > NOTE_FORMAT:
            raise NotationError(f"the note has format {content['format']}, from a newer pokerdojo; please upgrade")
        note_type = _NOTES.get(content["kind"])
        if note_type is None:
            return None
        # A field with a default may be absent, so that fields can be added without a new format.
        present = [f for f in fields(note_type) if f.name in content or (f.default is f.default_factory is MISSING)]
        values = {each.name: content[each.name] for each in present}
    except (json.JSONDecodeError, KeyError, TypeError, RecursionError) as error:
        raise NotationError(f"a damaged pokerdojo note ({error})") from None
    for each in present:
        value = values[each.name]
        is_names = isinstance(value, list) and all(isinstance(name, str) for name in value)
        if not (is_names if each.type == list[str] else type(value) is each.type):
            raise NotationError(f"a damaged pokerdojo note (its {each.name} is {value!r:.40})")
    return note_type(**values)
