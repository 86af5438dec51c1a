"""What AIVAT gains over plain duplicate and over the luck adjustment, and how often its interval holds the truth.

A factor in hands is a ratio of variances on the same duplicate match. A factor in time also counts the processor time
of playing in process, logging, reading and scoring. AIVAT saves time over plain duplicate once playing a hand takes
longer than "pays from". `--fit` makes the prior weights of the value function.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import process_time
from typing import NamedTuple, TypeVar

import numpy as np

from pokerdojo.analysis.logs import Batch, read_batches
from pokerdojo.analysis.statistics.estimates import estimate_over_deals
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.variance_reduction.aivat import equity_values
from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat
from pokerdojo.analysis.variance_reduction.aivat.scoring import AivatTask, HandToScore, KnownBot, score_hands
from pokerdojo.analysis.variance_reduction.control_variates.reducer import ControlVariates
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.dealer import play_match
from pokerdojo.protocol import load_game
from pokerdojo.runtime.workers.pool import InlineWorkers

T = TypeVar("T")
LIMIT, NO_LIMIT, LEDUC = "holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds", "leduc.limit.2p"


class Case(NamedTuple):
    """The first bot's strategy is known, and the second's only if `both`."""

    game: str
    first: str
    second: str
    both: bool = False

    def __str__(self) -> str:
        return f"{self.game.removesuffix('.2p.reverse_blinds')}: {self.first} v {self.second}{', both' * self.both}"


CASES = [
    Case(LEDUC, "cfr", "cfr", both=True),
    Case(LEDUC, "cfr", "cfr"),
    Case(LEDUC, "cfr", "random"),
    Case(LIMIT, "cfr", "cfr"),
    Case(LIMIT, "cfr", "cfr", both=True),
    Case(LIMIT, "cfr", "fft"),
    Case(LIMIT, "cfr", "baker-ta"),
    Case(LIMIT, "cfr", "random"),
    Case(NO_LIMIT, "baker-ta", "baker-lp"),
    Case(NO_LIMIT, "baker-ta", "baker-lp", both=True),
]
HEADINGS = f"""\
{"":<44}deviation of a hand, bb factor in hands  factor in time   ms a  pays from  coverage, by deals
{"":<44}    raw   AIVAT    less    plain   luck    plain   luck   hand  ms a hand     100     300   3,000  10,000"""
RESAMPLED_MATCHES, RESAMPLED_LENGTHS = 2_000, (100, 300, 3_000, 10_000)
FITTED_ON = [("cfr", "cfr"), ("cfr", "sartre"), ("cfr", "baker-la"), ("cfr", "baker-tp"), ("baker-la", "cfr")]
FITTING_SEED, FITTING_HANDS = 1_000, 2_000


def timed(work: Callable[[], T]) -> tuple[T, float]:
    began = process_time()
    return work(), process_time() - began


@contextmanager
def played(case: Case, deals: int, seed: int, *, duplicate: bool = True) -> Iterator[list[Path]]:
    with tempfile.TemporaryDirectory() as out:
        bots = [f"first={case.first}", f"second={case.second}"]
        options = {"out": out, "in_process": True, "report": False, "workers": 0, "duplicate": duplicate}
        yield play_match(bots, game=case.game, hands=deals, seed=seed, **options).logs


def aivat_for(case: Case) -> Aivat:
    known = {"first": case.first, "second": case.second} if case.both else {"first": case.first}
    return Aivat({name: parse_spec(bot) for name, bot in known.items()}, InlineWorkers())


def results(logs: list[Path], adjust: Callable[[Batch], np.ndarray]) -> np.ndarray:
    """The first bot's mbb, by seating and deal."""
    mbb = [
        adjust(batch)[batch.players == batch.names.index("first")] * 1000 / batch.game.big_blind
        for batch in read_batches(logs)
    ]
    return np.concatenate(mbb).reshape(len(logs), -1)


def print_factors(case: Case, deals: int, seed: int) -> None:
    began = process_time()
    with played(case, deals, seed) as logs:
        playing = process_time() - began
        raw = results(logs, lambda batch: batch.records.values)
        luck, adjusting = timed(lambda: results(logs, ControlVariates(logs).adjust))
        reducer = aivat_for(case)
        aivat, scoring = timed(lambda: results(logs, reducer.adjust))
    plain_variance, luck_variance, variance = (each.mean(axis=0).var() for each in (raw, luck, aivat))
    line = f"{case!s:<44}{raw.std() / 1000:>7.2f}{aivat.std() / 1000:>8.3f}{1 - aivat.std() / raw.std():>8.1%}"
    if aivat.std() < 1:
        print(f"{line}  under 1 mbb", flush=True)
        return
    over_plain, over_luck = plain_variance / variance, luck_variance / variance
    in_time = over_plain * playing / (playing + scoring), over_luck * (playing + adjusting) / (playing + scoring)
    stake = stake_of_deal(load_game(case.game), 2) * reducer.stake_share
    milliseconds = 1000 * scoring / raw.size
    print(
        f"{line}{over_plain:>9.1f}{over_luck:>7.1f}{in_time[0]:>9.3f}{in_time[1]:>7.3f}{milliseconds:>7.2f}"
        f"{milliseconds / (over_plain - 1):>11.3f}",
        *(f"{resampled_coverage(aivat.mean(axis=0), stake, length):>7.1%}" for length in RESAMPLED_LENGTHS),
        flush=True,
    )


def resampled_coverage(deals: np.ndarray, stake: float, length: int) -> float:
    """Matches are drawn from the scored deals, so their mean is the truth."""
    random = np.random.default_rng(0)
    rates = [estimate_over_deals(random.choice(deals, length), stake) for _ in range(RESAMPLED_MATCHES)]
    return float(np.mean([abs(rate.mean - deals.mean()) <= rate.ci95 for rate in rates]))


def print_coverage(case: Case, matches: int, deals: int) -> None:
    """Independent matches, each with its own fit. The truth is exact in Leduc, and else from a far longer match."""
    if case.game == LEDUC:
        with played(case, 2, 0) as logs:
            truth = results(logs, aivat_for(case._replace(both=True)).adjust).mean()
    else:
        options = {"game": case.game, "hands": 5_000_000, "seed": 0, "in_process": True, "workers": 0}
        truth = play_match([case.first, case.second], **options).players[0].mbb_per_hand
    aivat, rates = aivat_for(case), []
    for seed in range(1, matches + 1):
        with played(case, deals, seed) as logs:
            samples = results(logs, aivat.adjust).mean(axis=0)
        rates.append(estimate_over_deals(samples, stake_of_deal(load_game(case.game), 2) * aivat.stake_share))
    covered = np.mean([abs(rate.mean - truth) <= rate.ci95 for rate in rates])
    bias = estimate_over_deals([rate.mean - truth for rate in rates], 0)
    print(f"{case}, {matches:,} x {deals:,} deals: {covered:.1%} covered; bias {bias.mean:+.1f} ± {bias.ci95:.1f}")


def fit_prior() -> np.ndarray:
    """One ridge regression over several pairs of bots, in which each pair's residuals count alike."""
    game = load_game(LIMIT)
    covariance = equity_values.prior_covariance(game)
    products, responses = np.zeros(covariance.shape), np.zeros(len(covariance))
    for seed, (known, unknown) in enumerate(FITTED_ON, FITTING_SEED):
        with played(Case(LIMIT, known, unknown), FITTING_HANDS, seed, duplicate=False) as logs:
            hands = [
                HandToScore(*batch.records.notation(row), batch.lineup(row).index("second"), int(number))
                for batch in read_batches(logs)
                for row, number in enumerate(batch.records.numbers)
            ]
        scores = score_hands(AivatTask(None, KnownBot((known,), game, parse_spec(known)), True, hands))
        corrections, residuals = scores.corrections, scores.payoffs - scores.corrections[:, 0]
        corrections, residuals = corrections - corrections.mean(axis=0), residuals - residuals.mean()
        products += corrections.T @ corrections / residuals.var()
        responses += corrections.T @ residuals / residuals.var()
    covariance = covariance[:, 1:] * (np.arange(len(covariance)) > 0)[:, None]  # the first term keeps its weight of 1
    change = np.linalg.solve(products[1:] @ covariance + np.eye(len(responses) - 1), responses[1:])
    return (covariance @ change)[1:].reshape(-1, equity_values.TERMS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--deals", type=int, default=1_500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--coverage", nargs=5, metavar=("GAME", "KNOWN", "UNKNOWN", "MATCHES", "DEALS"))
    parser.add_argument("--fit", type=Path, metavar="FILE", help="write the prior weights of limit hold'em")
    arguments = parser.parse_args()
    if arguments.fit:
        header = "Made by benchmarks/aivat.py --fit; see equity_values.py."
        np.savetxt(arguments.fit, fit_prior(), "%5.2f", header=header)
    elif arguments.coverage:
        print_coverage(Case(*arguments.coverage[:3]), *map(int, arguments.coverage[3:]))
    else:
        print(HEADINGS)
        for case in CASES:
            print_factors(case, arguments.deals, arguments.seed)


if __name__ == "__main__":
    main()
