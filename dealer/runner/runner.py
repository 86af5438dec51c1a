"""The set-up and the ending that matches, leagues and tournaments share."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from pokerdojo.analysis.statistics.rare_pots import UNBOUNDED_CAVEAT, has_unbounded_pots
from pokerdojo.analysis.statistics.results import adaptation_caveat
from pokerdojo.bots.blocks import Table
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.budgets import Budgets
from pokerdojo.dealer.lineup import lineup_warnings
from pokerdojo.dealer.output.folder import REPORT, RunFolder, open_run_folder
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.review import Review, review_logs
from pokerdojo.dealer.runner.run import RunContext
from pokerdojo.dealer.runner.schedule import RunT, Schedule
from pokerdojo.dealer.seating.inspection import check_bots
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Notice, Progress
from pokerdojo.runtime.workers.pool import Workers, borrow_workers

if TYPE_CHECKING:
    from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat


@dataclass(frozen=True)
class Runner:
    """A run whose bots have been checked, whose workers are ready and whose folder is locked. See `open_runner`."""

    config: RunConfig
    bots: Sequence[BotSpec]
    workers: Workers
    folder: RunFolder
    context: RunContext
    aivat: "Aivat | None" = None

    def play(
        self,
        runs: Iterable[RunT],
        progress: Callable[[Sequence[RunT]], Progress],
        on_finish: Callable[[RunT], None] = lambda _: None,
    ) -> None:
        """Play each run to its end, or until a fault stops it.

        Args:
            runs: One for each table. The next is taken only when there is a worker for it.
            progress: Given the runs under way, returns what to tell the listener.
            on_finish: Called with each run when it ends.
        """
        schedule = Schedule(iter(runs), self.workers, on_finish)
        schedule.run(lambda: self.config.listener(progress(schedule.under_way)))

    @property
    def report_path(self) -> Path | None:
        """Where the report goes, if one is wanted."""
        return self.folder.path / REPORT if self.folder.path and self.config.report else None

    @property
    def is_budgeted(self) -> bool:
        """Whether the caller set a budget or gave a roster."""
        return self.config.match.budgets != Budgets() or any(bot.entry for bot in self.bots)

    @property
    def caveats(self) -> list[str]:
        """What the intervals of a match or league do not cover."""
        adapting = [bot.label for bot in self.bots if bot.label in self.context.adaptation.known]
        caveats = [adaptation_caveat(adapting)] if adapting and self.config.match.repeats == 1 else []
        return caveats + [UNBOUNDED_CAVEAT] * has_unbounded_pots(self.config.match.game)

    def review(
        self,
        logs: Sequence[Path],
        faults: Sequence[Fault],
        verdict: str,
        tables: Mapping[str, Table],
        *,
        stopped: bool = False,
    ) -> Review:
        """Reduce variance and write the report, as configured. A `stopped` match has no result to adjust."""
        wanted = self.report_path is not None if self.config.luck is None else self.config.luck
        return review_logs(
            logs,
            faults,
            verdict,
            self.context.config.seed,
            tables,
            luck=wanted and not stopped,
            aivat=None if stopped else self.aivat,
            report=self.report_path,
            listener=self.config.listener,
        )

    def kept_logs(self, logs: list[Path]) -> list[Path]:
        """The logs that will outlast the run: none, if they are in a temporary folder."""
        return logs if self.folder.path else []

    def finish(self, progress: Progress, result: dict[str, Any]) -> None:
        """Store the result. `progress` is reported last, so that displays end on the run and not on its review."""
        self.config.listener(progress)
        self.folder.save_result(result)


@contextmanager
def open_runner(bots: Sequence[BotSpec], config: RunConfig) -> Iterator[Runner]:
    """Prepare a run. Everything is checked before the folder is touched, so a refused run changes nothing.

    Args:
        bots: Every bot that will play, in the order given.
        config: The run's configuration.

    Yields:
        The runner. Its workers, its lock on the folder and any temporary logs last until the block ends.
    """
    with ExitStack() as cleanup:
        workers = cleanup.enter_context(borrow_workers(config.workers))
        if workers.remote and any(bot.is_open for bot in bots):
            raise InputError(
                "an open seat cannot play on a cluster: its port would be on whichever worker got the match"
            )
        adaptation = check_bots(bots, config.match, workers)
        aivat = None
        if config.aivat:
            from pokerdojo.dealer.runner.aivat import aivat_for

            aivat = aivat_for(bots, config.match, workers, config.listener)
        folder = cleanup.enter_context(open_run_folder(bots, config))
        for warning in lineup_warnings(bots, folder.config):
            config.listener(Notice(warning))
        log_folder = folder.path
        # Logs are needed to reduce variance, and to replay a bot's earlier hands if its remote worker is lost.
        if not log_folder and (config.luck or aivat or (workers.remote and adaptation.replayed)):
            log_folder = Path(cleanup.enter_context(TemporaryDirectory(prefix="pokerdojo-")))
        context = RunContext(folder.config, adaptation, log_folder, bool(folder.path), config.listener)
        yield Runner(config, bots, workers, folder, context, aivat)
