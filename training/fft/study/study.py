"""`pokerdojo study fft`."""

from collections.abc import Mapping, Sequence
from operator import call
from pathlib import Path
from typing import Literal

from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.strategies.cepheus.bot import Cepheus
from pokerdojo.engine_c.strategies.fft.heuristic import PREFLOP_FEATURES, Feature, Heuristic
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.progress import Progress
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings
from pokerdojo.training.fft.fitness import ExactWinnings, NegatedExploitability
from pokerdojo.training.fft.preflop import PreflopGame
from pokerdojo.training.fft.searches import SearchName
from pokerdojo.training.fft.study.experiments import ChainLink, SearchRun, SearchSetting
from pokerdojo.training.fft.study.published import published_heuristics
from pokerdojo.training.fft.study.report import study_page, study_summary
from pokerdojo.training.fft.study.results import FftResults
from pokerdojo.training.fft.trainer import PAPERS_GAME, heuristic_from_json


class FftStudyOptions(Options):
    table: Path | None = option(
        None, "Cepheus's published pre-flop table: a CSV file or a folder of *Preflop.js. By default as cepheus."
    )
    rules: Literal["author", "paper"] = option(
        "author", "Hellmuth and the pot as in the author's program, which made the figures, or as in the paper's text."
    )
    complexity: int = option(16, "The end of the skill chain.", least=3, most=40)
    runs: int = option(10, "Runs of each random search for each number of statements.", least=1)
    generations: int = option(100, "Generations in a genetic run, and trials in an axis-aligned one.", least=1)
    sweeps: int = option(30, "Steps of local search at each complexity.", least=1)
    clusters: int = option(8, "The size of the test group.", least=1, most=12)


class FftStudy(Study[FftStudyOptions]):
    """Beginners' heuristics for pre-flop hold'em, scored exactly (de Mesentier Silva et al. 2018)."""

    name = "fft"

    def run(self) -> StudyFindings:
        options, rules = self.options, load_game(PAPERS_GAME)
        cepheus = Cepheus(table=options.table)
        opponents = [make_bot(f"hellmuth:rules={options.rules}", rules), make_bot(cepheus, rules)]
        game = PreflopGame(rules)
        winnings = game.winnings([game.strategy_of(opponent) for opponent in opponents])
        unused = Feature.TOTAL_POT if options.rules == "author" else Feature.BET_LEVEL
        features = tuple(feature for feature in PREFLOP_FEATURES if feature != unused)
        setting = SearchSetting(rules, features, ExactWinnings(game, winnings))

        chain, least_exploitable = self._chains([setting, SearchSetting(rules, features, NegatedExploitability(game))])
        results = FftResults(
            game=game,
            winnings=winnings,
            published=published_heuristics("betLevel" if options.rules == "author" else "totalPot"),
            chain=chain,
            least_exploitable=least_exploitable,
            runs=self._runs(setting),
            clusters=options.clusters,
            rng=self.rng("clusters"),
        )
        table = f"read from {cepheus.table}" if cepheus.table else "pokerdojo's own cfr solution"
        facts = {
            "Cepheus table": table,
            "rules": "the author's program" if options.rules == "author" else "the paper's text",
            "runs": f"{options.runs} of {options.generations} generations or trials",
            "local search": f"{options.sweeps} steps at each complexity",
        }
        like_the_paper = options.rules == "author" and cepheus.table is not None
        page = study_page(results, facts, self.command, like_the_paper=like_the_paper)
        return StudyFindings(page.html(), [f"Cepheus table: {table}.", *study_summary(results)])

    def _chains(self, settings: Sequence[SearchSetting]) -> list[dict[int, Heuristic]]:
        options = self.options
        chains: list[dict[int, Heuristic]] = [{} for _ in settings]
        for complexity in range(3, options.complexity + 1):
            self.listener(Progress("skill chains", complexity - 3, options.complexity - 2, "complexities"))
            tasks = [
                ChainLink(
                    setting, complexity, chain.get(complexity - 1), options.sweeps, self.seed_for("link", complexity)
                )
                for setting, chain in zip(settings, chains, strict=True)
            ]
            for chain, best in zip(chains, self._found(f"links-{complexity}", tasks), strict=True):
                chain[complexity] = best
        return chains

    def _runs(self, setting: SearchSetting) -> Mapping[tuple[str, int], list[Heuristic]]:
        options, most = self.options, (self.options.complexity - 1) // 2
        found = {}
        for statements in range(1, most + 1):
            self.listener(Progress("the paper's searches", statements - 1, most, "lengths"))
            plans: list[tuple[SearchName, int, int]] = [
                ("greedy", 1, statements),
                ("axis", options.runs, options.generations),
                ("genetic", options.runs, options.generations),
            ]
            for search, count, steps in plans:
                seeds = [self.seed_for(search, statements, run) for run in range(count)]
                tasks = [SearchRun(setting, search, statements, steps, seed) for seed in seeds]
                found[str(search), statements] = self._found(f"{search}-{statements}", tasks)
        return found

    def _found(self, label: str, tasks: Sequence[SearchRun | ChainLink]) -> list[Heuristic]:
        kept = self.cached(label, lambda: {"found": list(self.workers.map(call, tasks))})
        return list(map(heuristic_from_json, kept.value("found", list)))


STUDY = FftStudy
