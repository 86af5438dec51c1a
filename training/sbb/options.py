"""The settings of a run. The defaults are the paper's."""

from pathlib import Path

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import check_heads_up_limit_holdem
from pokerdojo.engine_c.strategies.bayes import MAX_STYLES
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.sbb.deals import PAIRINGS, Dealing
from pokerdojo.training.sbb.distances import Compressor

STATIC_OPPONENTS = ("baker-la", "baker-lp", "baker-ta", "baker-tp")
MAX_HALL_OF_FAME_OPPONENTS = 2


class SbbOptions(Options):
    game: Game = option(DEFAULT_GAME, "Heads-up limit hold'em, at any stakes.")
    against: tuple[BotSpec, ...] = option(STATIC_OPPONENTS, "The opponents. One named twice gets twice the hands.")
    base: Path | None = option(None, "An sbb .bot file. Its teams join the population, and stay unless outplayed.")
    teams: int = option(100, "Teams in the population; half are replaced in each generation.", least=2, most=1000)
    hands: int = option(600, "Hands for each team in each generation; a fifth are replaced.", least=9, most=20_000)
    deals: Dealing = option("balanced", "Equal numbers of weak, intermediate and strong hands, or natural frequencies.")
    diversity: bool = option(True, "Select by Pareto rank on fitness and novelty, and not by fitness alone.")
    profiling: bool | None = option(None, "Mutate a child until it acts unlike the parents. On with diversity.")
    neighbours: int = option(10, "Novelty is the mean distance to this many nearest teams.", least=1)
    compressor: Compressor = option("delta", "For the compression distance. bz2 is the author's, and takes far longer.")
    negations: bool = option(False, "Add the author's two instructions that change a register's sign on a condition.")
    hall: int = option(20, "Teams in the hall of fame; 0 turns it off.", least=0, most=200)
    hall_every: int = option(
        100, "The hall of fame supplies one opponent after this many generations, and two after twice as many.", least=1
    )
    validate_every: int = option(50, "Generations between validations.", least=1)
    validation_hands: int = option(
        1200, "Hands on which each team is validated. The best then play twice as many.", least=9, most=200_000
    )

    @property
    def distinct_opponents(self) -> list[BotSpec]:
        return list({spec.text: spec for spec in self.against}.values())

    def check(self) -> None:
        check_heads_up_limit_holdem(self.game)
        if not 1 <= len(self.distinct_opponents) <= MAX_STYLES:
            raise InputError(f"--against needs 1 to {MAX_STYLES} different bots, not {len(self.distinct_opponents)}")
        opponents = len(self.against) + min(self.hall, MAX_HALL_OF_FAME_OPPONENTS)
        if self.hands < PAIRINGS * opponents:
            hall = ", those from the hall of fame included" if self.hall else ""
            raise InputError(f"--hands must be at least {PAIRINGS * opponents}: nine for each opponent{hall}")
