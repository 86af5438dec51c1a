"""Creates each Python bot once before a run, to refuse a bot that cannot play and to learn which bots adapt."""

import json
from collections.abc import Generator, Sequence
from contextlib import nullcontext, suppress
from functools import partial
from time import time
from typing import Any, NamedTuple

from pokerdojo.bots.bot import known_to_adapt
from pokerdojo.bots.client import inspection
from pokerdojo.bots.clock import Clock, consulting
from pokerdojo.bots.loading.specs import BotSpec, ImportRecord
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.entries.bot_process import BotProcess
from pokerdojo.dealer.lineup import check_lineup
from pokerdojo.dealer.seating.calls import launch_call
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.workers.monitor import CallMonitor
from pokerdojo.runtime.workers.pool import InlineWorkers, WorkerDiedError, Workers, open_workers
from pokerdojo.runtime.workers.supervisor import CallFailedError, supervised_process


class Adaptation(NamedTuple):
    """Which bots' play can depend on earlier hands. Each set holds labels."""

    known: frozenset[str]
    """Bots that declare that they adapt, or that override `observe`."""
    possible: frozenset[str]
    """All bots but those that declare a fixed strategy. Programs and open seats are among them."""
    replayed: frozenset[str]
    """The Python bots among `possible`. They are shown their earlier hands when a seating is resumed."""


class _Findings(NamedTuple):
    may_adapt: bool
    known_to_adapt: bool
    imports: ImportRecord


def check_bots(bots: Sequence[BotSpec], config: MatchConfig, workers: Workers | None = None) -> Adaptation:
    """Refuse any bot that cannot play under `config`, and say which bots adapt.

    Users' code runs under a supervisor on `workers`, or in this process if they are None or inline. What it prints is
    thrown away, since it will print the same when it is seated. A roster's entry is never refused: it fails in
    its seat, where `on_fault` applies.
    """
    check_lineup(bots, config)
    is_inline = workers is None or isinstance(workers, InlineWorkers)
    supervised = [bot for bot in bots if must_run_apart(bot, config) or (bot.runs_user_code and not is_inline)]
    here = [bot for bot in bots if bot.factory and bot not in supervised]
    findings = {bot.label: next(_inspect(CallMonitor(), bot, config)) for bot in here}
    if supervised:
        # A cluster is sent the files that a bot is seen to import, so it cannot be the first to load the bot.
        with open_workers(1) if workers is None or workers.remote else nullcontext(workers) as local:
            for bot, found in zip(supervised, local.map(partial(_inspect_supervised, config), supervised), strict=True):
                findings[bot.label] = found
                bot.imports.update(found.imports)
    replayed = frozenset(label for label, found in findings.items() if found.may_adapt)
    known = frozenset(label for label in replayed if findings[label].known_to_adapt)
    return Adaptation(known, replayed | {bot.label for bot in bots if bot.is_outside_program}, replayed)


def must_run_apart(bot: BotSpec, config: MatchConfig) -> bool:
    """A fork of the dealer holds the seed, and is outside the sandbox, the working copy and the limit on memory."""
    if bot.entry:
        return not bot.is_outside_program
    is_guarded = config.wrapper or config.budgets.memory or (config.secure_deal and not config.in_process)
    return bot.runs_user_code and bool(is_guarded)


def _inspect_apart(config: MatchConfig, bot: BotSpec) -> _Findings:
    """Create the bot in a process that is started just as it will be for a seating."""
    limit, process, output = config.budgets.startup, None, ""
    try:
        with suppress(BotError):
            process = BotProcess(bot, config)
            process.run_python(inspection.__name__, config.game, time() + limit)
            process.status(limit)
    finally:
        if process:
            process.end()
            output = process.take_output().decode("utf-8", "replace")
    found: Any = {}
    with suppress(ValueError, RecursionError):  # the bot may have crashed, or have written this line itself
        found = json.loads(output.partition(inspection.FINDINGS_MARK)[2].partition("\n")[0])
    with suppress(KeyError, TypeError):
        if "error" in found and not bot.entry:
            raise InputError(found["error"]) if found["is_input"] else BotError(found["error"], found["details"])
        may_trust_paths = process and not process.has_copy and not config.wrapper
        imports = ImportRecord(set(found["files"]), set(found["folders"])) if may_trust_paths else bot.imports
        return _Findings(bool(found["adapts"]), bool(found["known"]), imports)
    return _Findings(True, False, bot.imports)


def _inspect_supervised(config: MatchConfig, bot: BotSpec) -> _Findings:
    if must_run_apart(bot, config):
        return _inspect_apart(config, bot)
    with supervised_process(keep=config.in_process) as process:
        try:
            [findings] = process.run(_inspect, bot, config, limit=lambda _: config.budgets.startup)
        except (CallFailedError, WorkerDiedError):
            return _Findings(True, False, bot.imports)  # it will fail again in its seat, where `on_fault` applies
    return findings


def _inspect(monitor: CallMonitor, bot: BotSpec, config: MatchConfig) -> Generator[_Findings, None, None]:
    monitor.route_descriptors(0)
    clock = Clock()
    with consulting(clock), monitor.capturing() if bot.runs_user_code else nullcontext():
        monitor.running[0] = launch_call(0, 0)
        clock.start(config.budgets.startup)
        created, _ = bot.load(config.game)
        monitor.running[0] = 0
    yield _Findings(bool(created.adapts), known_to_adapt(created), bot.imports)
