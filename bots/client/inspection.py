"""The process that creates a bot once before a run, where the bot must not run in one of the dealer's processes."""

import json
import os
import pickle
import sys
import warnings
from time import time

from pokerdojo.bots.bot import known_to_adapt
from pokerdojo.bots.clock import Clock, consulting
from pokerdojo.runtime.errors import InputError, InputWarning, PokerdojoError

FINDINGS_MARK = "#pokerdojo findings "
"""Precedes the one line of JSON that the process prints. What the bot prints is thrown away."""


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)  # the parent read the same inputs first, and has said so
    sys.path[:] = pickle.load(sys.stdin.buffer)
    spec, game, start_by = pickle.load(sys.stdin.buffer)
    output, discard = os.dup(sys.stdout.fileno()), os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(discard, stream.fileno())
    clock = Clock()
    clock.start(start_by - time())
    try:
        with consulting(clock):
            bot, _ = spec.load(game)
        imports = {"files": sorted(spec.imports.files), "folders": sorted(spec.imports.folders)}
        findings = {"adapts": bool(bot.adapts), "known": known_to_adapt(bot), **imports}
    except PokerdojoError as error:
        details = getattr(error, "details", "")
        findings = {"error": str(error), "details": details, "is_input": isinstance(error, InputError)}
    with os.fdopen(output, "w", encoding="ascii") as file:
        file.write(f"\n{FINDINGS_MARK}{json.dumps(findings)}\n")
    os._exit(0)  # the bot may have started threads
