"""`pokerdojo dealer`: the reference dealer's command line, which is getopt's and not typer's."""

import getopt
import sys
import warnings

from pokerdojo.dealer.reference.server import DealerSettings, run_dealer
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.protocol.acpc.log import safe_name
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError, InputWarning, PokerdojoError, printable, unknown_name

USAGE = """\
usage: pokerdojo dealer MATCH GAME HANDS SEED NAME1 NAME2 ... [options]

Deals one match, as the ACPC's reference dealer does. Prints the seats' ports, and at the end the score.
GAME is a game file, or a name from `pokerdojo games`.

  -p P1,P2,...        ports, by seat (default: any free ones)
  --listen ADDRESS    the address to listen on (default: loopback, so this machine only)
  -f                  fixed seats: the button does not move
  -q                  only warnings, errors and the score on standard error
  -l, -L              no log; write MATCH.log (default)
  -t, -T              no transaction file (default); write MATCH.tlog
  -a                  append to both; with -T, replay the transaction file and go on from there
  --t_response MS     time for one reply (default: 600000)
  --t_hand MS         time for a player's hand (default: 600000)
  --t_per_hand MS     time for a hand, on average over the match (default: 7000)
  --start_timeout MS  time to wait for connections (default: no limit)"""

_LONG_OPTIONS = ["t_response=", "t_hand=", "t_per_hand=", "start_timeout=", "listen=", "help"]
_SWITCHES = {
    "-f": ("fixed_seats", True),
    "-q": ("quiet", True),
    "-l": ("log", False),
    "-L": ("log", True),
    "-t": ("transactions", False),
    "-T": ("transactions", True),
    "-a": ("append", True),
}


def run(arguments: list[str]) -> int:
    """Run `pokerdojo dealer` with these arguments, and return its exit status."""
    try:
        options, words = _split(arguments)
        asked_for_help = any(option in ("-h", "--help") for option, _ in options)
        if asked_for_help or len(words) < 4:
            print(USAGE)
            return 0 if asked_for_help else 1
        run_dealer(_settings(options, words))
    except PokerdojoError as error:
        print(printable(f"ERROR: {error}"), file=sys.stderr)
        return 1
    return 0


def _split(arguments: list[str]) -> tuple[list[tuple[str, str]], list[str]]:
    try:
        return getopt.gnu_getopt(arguments, "fqlLtTahp:", _LONG_OPTIONS)
    except getopt.GetoptError as error:
        known = [f"--{option.rstrip('=')}" for option in _LONG_OPTIONS]
        misspelt = len(error.opt) > 1 and "not recognized" in error.msg
        raise InputError(unknown_name("option", f"--{error.opt}", known) if misspelt else error.msg) from None


def _settings(options: list[tuple[str, str]], words: list[str]) -> DealerSettings:
    match, game_file, hands, seed, *given = words
    game = load_game(game_file)
    if len(given) < game.players:
        raise InputError(f"{game.name} needs {game.players} names, not {len(given)}")
    names = [safe_name(name) for name in given[: game.players]]
    for name, safe in zip(given, names, strict=False):
        if name != safe:
            warnings.warn(f"the name {name!r} would break the log, so it is {safe!r}", InputWarning, stacklevel=1)
    count = _number(hands, "number of hands", 1, MAX_HANDS)
    settings = DealerSettings(match, game_file, game, count, _number(seed, "random number seed", -(2**63)), names)
    for option, value in options:
        if option in _SWITCHES:
            setattr(settings, *_SWITCHES[option])
        elif option == "-p":
            settings.ports = [_number(port, "port", 0, 65535) for port in value.split(",") if port][: game.players]
        elif option == "--listen":
            settings.address = value
        elif option == "--start_timeout":
            settings.start_timeout = _number(value, "start timeout", -(2**63), 2**40)
        else:
            limit = {option.removeprefix("--t_"): _number(value, f"time for {option}", 0, 2**63)}
            settings.limits = settings.limits._replace(**limit)
    return settings


def _number(text: str, what: str, least: int, most: int = 2**128) -> int:
    try:
        if least <= int(text) <= most:
            return int(text)
    except ValueError:
        pass
    raise InputError(f"invalid {what} {text!r}")
