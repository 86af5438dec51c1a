"""Creates each Python bot once before a run, to refuse a bot that cannot play and to learn which bots adapt."""

from collections.abc import Generator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from pokerdojo.bots.bot import known_to_adapt
from pokerdojo.bots.clock import Clock, consulting
from pokerdojo.bots.loading.specs import BotSpec, ImportRecord
from pokerdojo.dealer.config import MatchConfig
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
    thrown away, since it will print the same when it is seated.
    """
    for bot in bots:
        if config.in_process and not bot.factory:
            raise InputError(f"{bot.text} plays only over sockets; leave out --in-process")
    is_inline = workers is None or isinstance(workers, InlineWorkers)
    supervised = [] if is_inline else [bot for bot in bots if bot.runs_user_code]
    here = [bot for bot in bots if bot.factory and bot not in supervised]
    findings = {bot.label: next(_inspect(CallMonitor(), bot, config)) for bot in here}
    if workers and supervised:
        # A cluster is sent the files that a bot is seen to import, so it cannot be the first to load the bot.
        with open_workers(1) if workers.remote else nullcontext(workers) as local:
            for bot, found in zip(supervised, local.map(partial(_inspect_supervised, config), supervised), strict=True):
                findings[bot.label] = found
                bot.imports.update(found.imports)
    replayed = frozenset(label for label, found in findings.items() if found.may_adapt)
    known = frozenset(label for label in replayed if findings[label].known_to_adapt)
    return Adaptation(known, replayed | {bot.label for bot in bots if not bot.factory}, replayed)


def _inspect_supervised(config: MatchConfig, bot: BotSpec) -> _Findings:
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
