"""`study sartre`."""

from dataclasses import replace
from typing import Any

import numpy as np

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import BotSpec, parse_spec, parse_specs
from pokerdojo.bots.strategies.sartre import Sartre
from pokerdojo.bots.strategies.sartre.files import case_base_in, file_of
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Progress
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings
from pokerdojo.training.sartre.study.matches import Matches, MatchRecord, play
from pokerdojo.training.sartre.study.report import EXACT_CLONE, EXPERT, GRADED_CLONE, SartreResults, report
from pokerdojo.training.sartre.trainer import SartreTrainer
from pokerdojo.training.sartre.weights import designed_weights

_LONG_MATCH_TASKS = 4
"""A long match is split into this many tasks, so that its result does not depend on the number of workers."""
_BAKERS = ("baker-lp", "baker-la", "baker-tp", "baker-ta")


class SartreStudyOptions(Options):
    expert: BotSpec = option("cfr", "The bot to clone, in place of Hyperborean.")
    opponents: tuple[BotSpec, ...] = option(_BAKERS, "Whom the clones and the expert meet, besides the expert.")
    cases: int = option(1_000_000, "The size of the case base.", least=1)
    matches: int = option(6, "Duplicate matches against each opponent.", least=2)
    hands: int = option(3000, "Hands each way in each of them.", least=1)
    deals: int = option(
        100_000, "Duplicate deals against the expert that measure each change.", least=2 * _LONG_MATCH_TASKS
    )

    def check(self) -> None:
        if not self.opponents:
            raise InputError("--opponents needs at least one bot")


class SartreStudy(Study[SartreStudyOptions]):
    """Clone an expert, and measure the clone as Rubin and Watson (2009) did; then measure each of our changes."""

    name = "sartre"

    def run(self) -> StudyFindings:
        options, self.game = self.options, load_game()
        expert, *opponents = parse_specs([options.expert, *options.opponents])
        for bot in (expert, *opponents):
            bot.create(self.game)  # a bot that cannot play is refused before any work
        trained = self.train("clone", SartreTrainer, expert=options.expert, cases=options.cases)
        file = trained.product
        assert isinstance(file, BotFile)
        ablation = _ablation(file)
        players = {
            EXACT_CLONE: next(iter(ablation.values())),
            GRADED_CLONE: parse_spec(Sartre().using(file)),
            EXPERT: expert,
        }
        pairings = [(name, opponent) for opponent in (expert, *opponents) for name in players]
        pairings.remove((EXPERT, expert))
        self.played, self.to_play = 0, len(pairings) + len(ablation) + 1
        results = SartreResults(
            game=self.game,
            expert=expert.label,
            cases=[len(cases) for cases in case_base_in(file).cases.by_round()],
            training=trained.summary,
            matches={(name, bot.label): self._papers_matches(name, players[name], bot) for name, bot in pairings},
            ablation={name: self._long_match(bot, expert, "choose") for name, bot in ablation.items()},
            final_test=self._long_match(players[GRADED_CLONE], expert, "judge"),
        )
        return report(results, self.command, self.seed)

    def _papers_matches(self, name: str, player: BotSpec, opponent: BotSpec) -> MatchRecord:
        """Each player has deals of its own, since the paper's t-test is of independent samples."""
        seeds = [self.seed_for(name, opponent.label, match) for match in range(self.options.matches)]
        return self._play(
            [Matches(player, opponent, self.game, seeds, self.options.hands, count_retrievals=name != EXPERT)]
        )

    def _long_match(self, player: BotSpec, expert: BotSpec, purpose: str) -> MatchRecord:
        seeds = [self.seed_for(purpose, piece) for piece in range(_LONG_MATCH_TASKS)]
        return self._play(
            [Matches(player, expert, self.game, [seed], self.options.deals // _LONG_MATCH_TASKS) for seed in seeds]
        )

    def _play(self, tasks: list[Matches]) -> MatchRecord:
        def work() -> dict[str, Any]:
            pieces = list(self.workers.map(play, tasks))
            return pieces[0]._replace(mbb=np.concatenate([piece.mbb for piece in pieces]))._asdict()

        self.listener(Progress("Playing", self.played, self.to_play, "pairings"))
        self.played += 1
        kept = self.cached(f"pairing-{self.played}", work)
        return MatchRecord(
            kept.array("mbb", np.float32, [None, 2, None]),
            kept.array("unmatched", np.int64, [None]),
            kept.array("similarities", np.int64, [None, None]),
        )


def _ablation(file: BotFile) -> dict[str, BotSpec]:
    """Bots that go from the paper's player to ours one change at a time, all with the same cases."""
    base = case_base_in(file)
    by_category = file_of(replace(base, weights=designed_weights(file.game, with_strength=False)))
    by_strength = file_of(replace(base, weights=designed_weights(file.game)))
    bots = {
        "The paper's: exact retrieval": Sartre("exact").using(file),
        "Graded similarity": Sartre(reuse="probabilistic").using(by_category),
        "And buckets of hand strength": Sartre(reuse="probabilistic").using(by_strength),
        "And fitted weights": Sartre(reuse="probabilistic").using(file),
        "With reuse=majority": Sartre(reuse="majority").using(file),
        "With reuse=best-outcome": Sartre(reuse="best-outcome").using(file),
    }
    return {name: parse_spec(bot) for name, bot in bots.items()}


STUDY = SartreStudy
