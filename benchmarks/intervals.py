"""How often a match's interval misses the truth, declares the wrong winner, and finds a clear one.

Each pairing is played once for many deals. Matches of 30 to 3,000 deals are then drawn from those deals with
replacement, so the truth is known exactly: it is the mean of the pool. The plain normal interval is judged on the same
draws. The constants of `analysis/statistics/rare_pots.py` were chosen on the "tuning" pairings alone.
"""

import argparse
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import read_batches
from pokerdojo.analysis.statistics.estimates import z_value
from pokerdojo.analysis.statistics.rare_pots import DEAD_HEAT, rare_pot_allowance, stake_of_deal
from pokerdojo.analysis.variance_reduction.control_variates.reducer import ControlVariates
from pokerdojo.bots import Bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import Action, Game, View, load_game

Floats = NDArray[np.float64]
LENGTHS = (30, 50, 100, 300, 1_000, 3_000)
CLEAR = 0.8
"""A difference is clear if the normal interval finds it this often in 3,000 deals."""
DRAWS_AT_ONCE = 15_000
"""Few enough to stay in the processor's cache."""
ADJUSTED_POOLS_SHORTER_BY = 5
"""Adjusting a hand takes far longer than playing it."""
LIMIT, NO_LIMIT = load_game("holdem.limit.2p.reverse_blinds"), load_game("holdem.nolimit.2p.reverse_blinds")


class Stealer(Bot):
    """Raises the least at its first turn and otherwise calls, so it wins blinds and pays off every big hand."""

    def act(self, view: View) -> Action:
        return view.bet_or_call(0) if view.round == 0 and view.raises == 0 else view.check_or_call()


class Trapper(Bot):
    """Goes all in with a pair of at least `rank`. It calls with a share `defends` of its other hands."""

    def __init__(self, rank: int = 14, defends: float = 0.0) -> None:
        self.rank, self.defends = rank, defends

    def act(self, view: View) -> Action:
        first, second = view.hole
        if first.rank == second.rank >= self.rank:
            return view.all_in()
        return view.check_or_call() if view.round or self.rng.random() < self.defends else view.check_or_fold()


class Blunderer(Bot):
    """Steals the blinds, but once in `every` hands it raises all but one chip, and folds to a further bet."""

    def __init__(self, every: int = 1_000) -> None:
        self.every = every

    def act(self, view: View) -> Action:
        if view.round or view.raises > 1:
            return view.check_or_fold()
        blunders = self.rng.random() * self.every < 1
        return Action.raise_to(view.game.stacks[0] - 1) if blunders else view.bet_or_call(0)


class Punisher(Bot):
    """Goes all in over a large raise. It defends a share `defends` of its other hands."""

    def __init__(self, defends: float = 0.0) -> None:
        self.defends = defends

    def act(self, view: View) -> Action:
        if view.to_call > 5 * view.game.big_blind:
            return view.all_in()
        return view.check_or_call() if self.rng.random() < self.defends else view.check_or_fold()


class Pairing(NamedTuple):
    group: str
    game: Game
    bots: tuple[str, ...]


def own(spec: str) -> str:
    return f"{__file__}:{spec}"


def with_stacks(big_blinds: int | None) -> Game:
    chips = big_blinds * NO_LIMIT.big_blind if big_blinds else UNBOUNDED
    return replace(NO_LIMIT, stacks=(chips, chips), name=f"no-limit, {big_blinds or 'unbounded'} big blinds")


def among(group: str, game: Game, bots: str) -> Iterator[Pairing]:
    return (Pairing(group, game, table) for table in combinations(bots.split(), game.players))


def tuning_pairings() -> Iterator[Pairing]:
    yield from among("limit", LIMIT, "baker-ta baker-lp hellmuth random always-call always-fold")
    yield from among("no-limit", NO_LIMIT, "baker-ta baker-lp hellmuth random always-call always-fold kill-phil")
    for depth in (10, 1_000):
        yield from among("other stacks", with_stacks(depth), "baker-ta hellmuth kill-phil")
    yield Pairing("limit", LIMIT, ("baker-tp", "baker-ta"))
    for trapper in ("Trapper", "Trapper:rank=12", "Trapper:defends=0.3"):
        yield Pairing("stealers", NO_LIMIT, (own("Stealer"), own(trapper)))
    for every in (250, 1_000):
        yield Pairing("stealers", NO_LIMIT, (own(f"Blunderer:every={every}"), own("Punisher")))


def held_out_pairings() -> Iterator[Pairing]:
    yield from among("limit", LIMIT, "baker-tp baker-la cfr fft regular always-raise")
    yield Pairing("limit", LIMIT, ("baker-ta", "baker-ta:alpha=0.59"))
    yield from among("no-limit", NO_LIMIT, "baker-tp baker-la sklansky-basic sklansky-improved pushfold always-raise")
    for depth in (25, 500, None):
        group = "other stacks" if depth else "no bound (warned)"
        yield from among(group, with_stacks(depth), "baker-tp hellmuth sklansky-basic")
    for depth, trapper in ((50, "Trapper:rank=11"), (100, "Trapper:rank=13,defends=0.5"), (500, "Trapper")):
        yield Pairing("stealers", with_stacks(depth), (own("Stealer"), own(trapper)))
    for depth, every in ((20, 25), (100, 130), (200, 3_000)):
        yield Pairing("stealers", with_stacks(depth), (own(f"Blunderer:every={every}"), own("Punisher:defends=0.6")))
    for raiser, trapper in (("always-raise", "Trapper"), ("always-raise", "Trapper:rank=2"), ("hellmuth", "Trapper")):
        yield Pairing("stealers", LIMIT, (raiser, own(trapper)))
    for depth in (20, 500):
        yield Pairing("stealers", with_stacks(depth), ("kill-phil", own("Trapper")))
    for name in ("holdem.limit.3p", "holdem.nolimit.3p"):
        yield from among("three players", load_game(name), "baker-ta baker-lp hellmuth")
    for name in ("kuhn.limit.2p", "leduc.limit.2p"):
        yield from among("Kuhn and Leduc", load_game(name), "random always-call always-raise")


def play(pairing: Pairing, deals: int) -> Floats:
    """The first bot's results in mbb, by seating and deal."""
    game, results = pairing.game, []
    for number, seating in enumerate(permutations(range(game.players))):
        keys = [number * game.players + seat for seat in range(game.players)]
        players = [parse_spec(pairing.bots[bot]).player(game, key) for bot, key in zip(seating, keys, strict=True)]
        table, values = TableLoop(game, [player.policy() for player in players], keys, seed=1), b""
        while table.next_hand < deals:
            values += table.play(deals - table.next_hand).values
        results.append(np.frombuffer(values).reshape(deals, -1)[:, seating.index(0)])
    return np.array(results) * 1000 / game.big_blind


def play_and_adjust(pairing: Pairing, deals: int) -> Floats:
    """The first bot's results in mbb, by deal: a row as played, and a row of luck-adjusted ones."""
    bots, totals = [f"me={pairing.bots[0]}", *pairing.bots[1:]], np.zeros((2, deals))
    with tempfile.TemporaryDirectory() as out:
        match = play_match(
            bots, game=pairing.game, hands=deals, seed=1, out=out, in_process=True, workers=0, report=False
        )
        reducer = ControlVariates(out)
        for batch in read_batches(out):
            mine = batch.players == batch.names.index("me")
            totals[:, batch.records.numbers] += batch.records.values[mine], reducer.adjust(batch)[mine]
    return totals * 1000 / pairing.game.big_blind / len(match.logs)


def name_of(pairing: Pairing) -> str:
    return f"{' v '.join(bot.removeprefix(own('')) for bot in pairing.bots)} ({pairing.game.name})"


def cached(make: Callable[[Pairing, int], Floats], pairing: Pairing, deals: int, cache: Path | None) -> Floats:
    if cache is None:
        return make(pairing, deals)
    path = cache / f"{name_of(pairing)} {make.__name__} {deals}.npy"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        np.save(path, make(pairing, deals))
    return np.asarray(np.load(path))


def modes(pairing: Pairing, deals: int, cache: Path | None) -> Iterator[tuple[str, float, Floats, Floats | None]]:
    """Each way to measure a pairing: its name, its stake, its pool, and for an adjusted pool the one as played."""
    results = cached(play, pairing, deals, cache)
    stake = stake_of_deal(pairing.game, len(results))
    yield "duplicate", stake, results.mean(axis=0), None
    yield "one seating", stake_of_deal(pairing.game, 1), results[0], None
    as_played, adjusted = cached(play_and_adjust, pairing, deals // ADJUSTED_POOLS_SHORTER_BY, cache)
    yield "luck-adjusted", stake, adjusted, as_played


def draw(pool: Floats, as_played: Floats | None, deals: int, runs: int, rng: np.random.Generator) -> Floats:
    """A column for each run, with its mean, standard error, skewness and variance reduction."""
    drawn = rng.integers(len(pool), size=(runs, deals))
    deviations = pool.take(drawn)
    mean = deviations.mean(axis=1)
    deviations -= mean[:, None]
    squared = np.square(deviations)
    squares = squared.sum(axis=1) + 1e-12
    skewness = np.einsum("rd,rd->r", squared, deviations) / squares**1.5
    reduction = np.ones(runs) if as_played is None else as_played.take(drawn).var(axis=1) * deals / squares
    return np.array([mean, np.sqrt(squares / (deals - 1) / deals), skewness, reduction])


def judge(
    pool: Floats, as_played: Floats | None, stake: float, deals: int, runs: int, rng: np.random.Generator
) -> Floats:
    """The shares of runs with a miss, the wrong winner and the right winner: a row for normal, and one for ours."""
    step = DRAWS_AT_ONCE // deals
    parts = [draw(pool, as_played, deals, min(step, runs - done), rng) for done in range(0, runs, step)]
    mean, error, skewness, reduction = np.hstack(parts)
    allowance = rare_pot_allowance(mean, error, deals, skewness, stake, reduction)
    widths, truth = z_value() * np.array([error, error + allowance]), pool.mean()
    # The verdict warns of an interval of zero. No other warning excuses a miss here.
    warned = np.array([np.zeros(runs, bool), widths[1] < DEAD_HEAT])
    missed, declared = (np.abs(mean - truth) > widths + DEAD_HEAT) & ~warned, np.abs(mean) > widths + DEAD_HEAT
    return np.stack([missed, declared & (mean * truth < 0), declared & (mean * truth > 0)], axis=1).mean(axis=2)


def print_table(found: dict[str, dict[str, Floats]]) -> None:
    """`found` has, by group and pairing, the results of `judge` for each length."""
    print(f"{'':<31}{'pairings':>9}{'worst miss':>18}{'worst wrong winner':>20}{'clear ones found':>20}")
    for group, pairings in found.items():
        shares = np.array(list(pairings.values()))
        missed, wrong = shares.max(axis=(0, 1)).T[:2]
        clear = shares[(shares[:, -1, 0, 2] >= CLEAR), -1, :, 2]
        cells = [f"{normal:.1%} -> {ours:.1%}" for normal, ours in (missed, wrong)]
        cells.append("{:.1%} -> {:.1%}".format(*clear.mean(axis=0)) if len(clear) else "none is clear")
        print(f"{group:<31}{len(pairings):>9}{cells[0]:>18}{cells[1]:>20}{cells[2]:>20}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="use the tuning pairings, not the held-out ones")
    parser.add_argument("--deals", type=int, default=100_000, help="deals in each pairing's pool")
    parser.add_argument("--runs", type=int, default=4_000, help="matches drawn for each pairing and length")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the pools between runs")
    parser.add_argument("--each", action="store_true", help="also print a line for each pairing")
    arguments = parser.parse_args()
    rng, found = np.random.default_rng(1), defaultdict[str, dict[str, Floats]](dict)
    for pairing in tuning_pairings() if arguments.tuning else held_out_pairings():
        for mode, stake, pool, as_played in modes(pairing, arguments.deals, arguments.cache):
            shares = np.array([judge(pool, as_played, stake, deals, arguments.runs, rng) for deals in LENGTHS])
            found[f"{pairing.group}, {mode}"][name_of(pairing)] = shares
            if arguments.each:
                (missed, wrong, _), (before, after) = shares[:, 1].max(axis=0), shares[-1, :, 2]
                figures = f"miss {missed:.1%}, wrong {wrong:.1%}, found {before:.0%} -> {after:.0%}"
                print(f"{name_of(pairing)}, {mode}: truth {pool.mean():+.0f}, {figures}", flush=True)
    print_table(found)


if __name__ == "__main__":
    main()
