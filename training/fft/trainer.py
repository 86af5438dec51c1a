"""`pokerdojo train fft`: searches for a decision list that a beginner can learn (de Mesentier Silva et al. 2018).

It maximises fitness - penalty * complexity. Fitness is in mbb per hand (see `fitness.py`), and complexity counts
clauses and actions. Where fitness is sampled, the penalty keeps out clauses that only fit the sample's noise.
"""

from collections.abc import Iterator, Mapping
from math import sqrt
from random import Random
from typing import Any, Literal

from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Block, Listing, Table
from pokerdojo.bots.loading.specs import BotSpec, parse_spec
from pokerdojo.bots.strategies.fft.notation import VERSION_LINE
from pokerdojo.bots.strategies.fft.words import WORDS, heuristic_text
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.fft.heuristic import (
    PREFLOP_FEATURES,
    Clause,
    Comparison,
    Feature,
    Heuristic,
    Statement,
)
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.progress import Notice
from pokerdojo.training.core.method import Figures, Trainer
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.fft.fitness import Fitness, MatchWinnings, NegatedExploitability, winnings_against
from pokerdojo.training.fft.preflop import PreflopGame, is_preflop_game
from pokerdojo.training.fft.scorer import CandidateScorer
from pokerdojo.training.fft.searches import SEARCHES, GeneticSearch, Population, Search, SearchName
from pokerdojo.training.fft.space import SearchSpace

PAPERS_GAME = "holdem.preflop.2p"
_PREFLOP_OPPONENTS = ("hellmuth:rules=author", "cepheus")
_WHOLE_GAME_OPPONENTS = ("hellmuth", "baker-lp", "baker-la", "baker-tp", "baker-ta")
_DEFAULT_STATEMENTS = 3
_DEFAULT_STEPS = {"genetic": 100, "axis": 200, "climb": 50}
_FRESH_DEALS = 10_000
# Divided by the square root of the number of deals, this is about what a useless clause can gain by chance.
_NOISE_MBB = 600


class FftOptions(Options):
    game: Game = option(PAPERS_GAME, "The paper's game, or another, such as holdem.limit.2p.reverse_blinds.")
    statements: int | None = option(
        None, "The most if-then rules. By default 3, or as many as --complexity allows.", least=1, most=50
    )
    clauses: int | None = option(None, "The most clauses in a rule. By default 2, or 1 if greedy.", least=1, most=8)
    complexity: int | None = option(None, "The most clauses and actions in all.", least=3, most=101)
    search: SearchName | None = option(
        None, "The paper's three, or the local search climb. By default climb, or genetic if lists must play matches."
    )
    against: tuple[BotSpec, ...] = option(
        (), "The opponents. By default the paper's two, or in the whole game hellmuth and the Baker bots."
    )
    objective: Literal["winnings", "exploitability"] = option(
        "winnings", "Win the most from the opponents, or lose the least to a best response."
    )
    words: tuple[str, ...] = option((), "The features that the rules may test. By default, all that suit the game.")
    deals: int | None = option(
        None,
        "Deals against each opponent, where scores are not exact. By default 10,000, or 1,000 in matches.",
        least=1,
        most=10**7,
    )
    price: float | None = option(
        None,
        "The mbb per hand that each clause and action must earn. By default the sampling noise, or 0 if exact.",
        least=0,
    )
    population: int = option(200, "Lists in each generation of the genetic search.", least=10, most=100_000)
    elite_mutation: float = option(0.3, "The mutation rate for copies of the best lists.", least=0, most=1)
    child_mutation: float = option(0.1, "The mutation rate for children of crossover.", least=0, most=1)

    def check(self) -> None:
        if self.game.hole_cards != 2:
            raise InputError(f"heuristics read two hole cards, and {self.game.name} deals {self.game.hole_cards}")
        if self.statements and self.complexity and self.complexity <= 2 * self.statements:
            raise InputError(f"{self.statements} statements have a complexity of at least {2 * self.statements + 1}")
        if self.search == "greedy" and (self.clauses or 1) > 2:
            raise InputError("the greedy search tries every condition, so --clauses can be 1 or 2")
        if self.objective == "exploitability" and not is_preflop_game(self.game):
            raise InputError(
                f"--objective exploitability needs a game with no bet after the flop, such as {PAPERS_GAME}"
            )
        if self.objective == "exploitability" and self.against:
            raise InputError("--objective exploitability plays against a best response, so it takes no --against")
        if not self.space().pool:
            raise InputError(f"--words: nothing can be asked of {', '.join(self.words)} in {self.game.name}")

    def space(self) -> SearchSpace:
        known = {word.name.lower(): feature for feature, word in WORDS.items()}
        for word in self.words:
            if word.lower() not in known:
                raise InputError(f"--words: {unknown_name('word', word, [each.name for each in WORDS.values()])}")
        default = tuple(Feature) if any(self.game.max_raises[1:]) else PREFLOP_FEATURES
        features = sorted({known[word.lower()] for word in self.words}) or default
        statements = self.statements or ((self.complexity - 1) // 2 if self.complexity else _DEFAULT_STATEMENTS)
        clauses = self.clauses or (1 if self.search == "greedy" else 2)
        return SearchSpace(self.game, features, statements, clauses, self.complexity)

    def opponents(self) -> tuple[BotSpec, ...]:
        default = _PREFLOP_OPPONENTS if is_preflop_game(self.game) else _WHOLE_GAME_OPPONENTS
        return self.against or tuple(map(parse_spec, default))


class FftTrainer(Trainer[FftOptions]):
    """Search for a few rules that a beginner can learn (de Mesentier Silva et al. 2018)."""

    name = "fft"
    suffix = ".fft"

    def start(self) -> None:
        options = self.options
        fitness = self._fitness()
        noise = _NOISE_MBB / sqrt(fitness.deals) if fitness.deals else 0.0
        self.scorer = CandidateScorer(fitness, options.space(), noise if options.price is None else options.price)
        name = options.search or ("genetic" if isinstance(fitness, MatchWinnings) else "climb")
        self.search: Search = SEARCHES[name](self.scorer)
        if name == "genetic":
            self.search = GeneticSearch(self.scorer, options.population, options.elite_mutation, options.child_mutation)
        self.default_count = _DEFAULT_STEPS.get(name)
        self.population: Population = []
        self._stuck = False

    def _fitness(self) -> Fitness:
        options = self.options
        if options.objective == "exploitability":
            return NegatedExploitability(PreflopGame(options.game))
        fitness = winnings_against(options.game, options.opponents(), options.deals, self.seed_for("deals"))
        if isinstance(fitness, MatchWinnings):
            self.listener(Notice("with this game or these opponents each list must play a match, which is slower"))
        return fitness

    def advance(self, done: int, count: int) -> Figures:
        before = self.population
        self.population = self.search.step(before, Random(self.seed_for("step", done)))
        self._stuck = self.population == before
        best = self.best
        name, sign = ("mbb_per_hand", 1) if self.options.objective == "winnings" else ("exploitability_mbb", -1)
        return {name: sign * self.scorer.score(best), "complexity": best.complexity}

    def finished(self) -> bool:
        full = len(self.population[0].statements) == self.scorer.space.statements
        return self.options.search == "greedy" and (self._stuck or full)

    def state(self) -> Mapping[str, Any]:
        return {"population": self.population, "stuck": self._stuck}

    def restore(self, state: Archive) -> None:
        try:
            self.population = [heuristic_from_json(stored) for stored in state.value("population", list)]
        except (TypeError, ValueError):
            raise state.damaged("its population is not of heuristics") from None
        self._stuck = state.value("stuck", bool)

    @property
    def best(self) -> Heuristic:
        return self.scorer.polished(self.population[0])

    def result(self) -> str:
        best = self.best
        return f"{VERSION_LINE}\n# {self._verdict(best)}\n{heuristic_text(best)}"

    def _verdict(self, best: Heuristic) -> str:
        score, method = self.scorer.score(best), self.scorer.fitness.method
        return f"Complexity {best.complexity}: {score:+z,.1f} mbb per hand in training, scored {method}."

    def summary(self) -> Iterator[Block]:
        best, fitness, options = self.best, self.scorer.fitness, self.options
        yield Listing(heuristic_text(best))
        yield self._verdict(best)
        if fitness.best_response_value is not None:
            opponents = " and ".join(opponent.text for opponent in options.opponents())
            exploitability = -NegatedExploitability(PreflopGame(options.game)).scores([best])[0]
            yield (
                f"No strategy wins more than {fitness.best_response_value:+z,.1f} from {opponents}. "
                f"A best response to these rules wins {exploitability:,.1f}."
            )
        if fitness.deals:
            opponents_once = list({opponent.text: opponent for opponent in options.opponents()}.values())
            rates = MatchWinnings(options.game, opponents_once, _FRESH_DEALS, self.seed_for("fresh")).rates(best)
            rows = [[opponent.label, format_rate(rate)] for opponent, rate in zip(opponents_once, rates, strict=True)]
            yield Table([f"on {_FRESH_DEALS:,} fresh deals against", "mbb per hand"], rows)


def heuristic_from_json(stored: Any) -> Heuristic:
    """A heuristic from the nested lists that JSON makes of it."""
    statements, default = stored
    return Heuristic(
        tuple(
            Statement(
                tuple(Clause(Feature(about), Comparison(test), float(value)) for about, test, value in clauses),
                Kind(kind),
            )
            for clauses, kind in statements
        ),
        Kind(default),
    )


TRAINER = FftTrainer
