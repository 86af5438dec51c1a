"""The table of `pokerdojo play`, where a person plays one seat from this process, with no time limit."""

from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from itertools import cycle, islice
from pathlib import Path

from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_specs
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.seating_log import SeatingLog
from pokerdojo.dealer.seating.inspection import check_bots
from pokerdojo.dealer.seating.local_seat import LocalSeat
from pokerdojo.dealer.seating.seat import StopSeatingError
from pokerdojo.dealer.seating.socket_seat import SocketSeat
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.protocol.acpc.log import SeatingNote, TimeLimits, format_header, format_note
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.seeds import derive_seed

PERSON = "you"


class LeftTheTableError(Exception):
    """Raised by the person's policy. The hand in progress does not count."""


def fill_table(bots: Sequence[BotLike], game: Game) -> list[BotSpec]:
    """The player in each seat. The person comes first, and `bots` are repeated until the table is full."""
    if not 0 < len(bots) < game.players:
        raise InputError(f"{game.name} has room for {game.players - 1} opponent(s), not {len(bots)}; see --game")
    seated = parse_specs([BotSpec(PERSON, PERSON), *islice(cycle(bots), game.players - 1)])
    if not all(bot.factory or bot.command for bot in seated[1:]):
        raise InputError("play cannot have an open seat; use exec: for a program")
    return seated


def play_exhibition(person: Policy, seated: Sequence[BotSpec], hands: int, seed: int, path: Path | None) -> None:
    """Play until the hands are over or the person leaves.

    Args:
        person: The policy that asks the person for each action.
        seated: The player in each seat, from `fill_table`.
        hands: The most hands to play.
        seed: Decides the cards and the bots' random numbers.
        path: Where to log each hand as it ends, or None for no log.

    Raises:
        BotError: A bot failed.
    """
    game, names = person.game, [bot.label for bot in seated]
    config = MatchConfig(game, hands, seed)
    check_bots(seated[1:], config)
    seats = [
        (LocalSeat if bot.factory else SocketSeat)(bot, config, derive_seed(seed, "bot", 0, number))
        for number, bot in enumerate(seated[1:], 1)
    ]
    header = format_header("play", f"{game.name}.game", hands, seed, TimeLimits())
    header += format_note(SeatingNote("play", 0, 1, str(seed), names, format_game_with_antes(game)))
    with ExitStack() as cleanup, CALLER, suppress(LeftTheTableError):
        log = cleanup.enter_context(closing(SeatingLog(path, header, names))) if path else None
        try:
            for seat in seats:
                cleanup.callback(seat.close)
                seat.launch(0)
                seat.admit(0)
            policies = [person, *(seat.policy() for seat in seats)]
            table = TableLoop(game, policies, [0, *(seat.key for seat in seats)], seed, names=names)
            for _ in range(hands):
                played = table.play(1)
                if log:
                    if table.next_hand == 1:
                        log.path.unlink(missing_ok=True)  # keep an earlier log until there is a hand to write
                    log.append(played.log, played.hands)
        except StopSeatingError:
            fault = next(fault for seat in seats for fault in seat.faults)
            details = "\n".join([fault.output, *fault.how_to_reproduce(None)]).strip()
            raise BotError(f"{fault.player} {fault.cause}", details) from None
