"""How often a match's interval misses the truth, declares the wrong winner, and finds a clear one.

Each pairing is played once for many deals. Matches of 30 to 3,000 deals are then drawn from those deals with
replacement, so the truth is known exactly: it is the mean of the pool. The plain normal interval is judged on the same
draws. The constants of `analysis/statistics/rare_pots.py` were chosen on the "tuning" pairings alone.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import z_value
from pokerdojo.analysis.statistics.rare_pots import rare_pot_allowance, stake_of_deal
from pokerdojo.bots import Bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import Action, Game, View, load_game

Floats = NDArray[np.float64]
LENGTHS = (30, 50, 100, 300, 1_000, 3_000)
CLEAR = 0.8
"""A difference is clear if the normal interval finds it this often in 3,000 deals."""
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
    for trapper in ("Trapper", "Trapper:rank=12", "Trapper:defends=0.3"):
        yield Pairing("stealers", NO_LIMIT, (own("Stealer"), own(trapper)))
    for every in (250, 1_000):
        yield Pairing("stealers", NO_LIMIT, (own(f"Blunderer:every={every}"), own("Punisher")))


def held_out_pairings() -> Iterator[Pairing]:
    yield from among("limit", LIMIT, "baker-tp baker-la cfr fft regular always-raise")
    yield Pairing("limit", LIMIT, ("baker-ta", "baker-ta:alpha=0.59"))
    yield from among("no-limit", NO_LIMIT, "baker-tp baker-la sklansky-basic sklansky-improved pushfold always-raise")
    for depth in (25, 500, None):
        yield from among("other stacks", with_stacks(depth), "baker-tp hellmuth sklansky-basic")
    for depth, trapper in ((50, "Trapper:rank=11"), (100, "Trapper:rank=13,defends=0.5"), (500, "Trapper")):
        yield Pairing("stealers", with_stacks(depth), (own("Stealer"), own(trapper)))
    for depth, every in ((20, 25), (100, 130), (200, 3_000)):
        yield Pairing("stealers", with_stacks(depth), (own(f"Blunderer:every={every}"), own("Punisher:defends=0.6")))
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


def name_of(pairing: Pairing) -> str:
    return f"{' v '.join(bot.removeprefix(own('')) for bot in pairing.bots)} ({pairing.game.name})"


def pool_of(pairing: Pairing, deals: int, cache: Path | None) -> Floats:
    if cache is None:
        return play(pairing, deals)
    path = cache / f"{name_of(pairing)} {deals}.npy"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        np.save(path, play(pairing, deals))
    return np.asarray(np.load(path))


def judge(pool: Floats, stake: float, deals: int, runs: int, rng: np.random.Generator) -> Floats:
    """The shares of runs with a miss, the wrong winner and the right winner: a row for normal, and one for ours."""
    results, counts = np.unique(pool, return_counts=True)
    drawn = rng.multinomial(deals, counts / counts.sum(), runs) if len(results) < deals else None
    samples = rng.choice(pool, (runs, deals)) if drawn is None else results[None, :]
    weights = 1 if drawn is None else drawn
    mean = (samples * weights).sum(axis=1) / deals
    deviations = samples - mean[:, None]
    squares, cubes = (deviations**2 * weights).sum(axis=1), (deviations**2 * deviations * weights).sum(axis=1)
    error, skewness = np.sqrt(squares / (deals - 1) / deals), cubes / np.maximum(squares, 1e-9) ** 1.5
    widths = z_value() * np.array([error, error + rare_pot_allowance(mean, error, deals, skewness, stake)])
    truth, declared = pool.mean(), np.abs(mean) > widths
    # A dead heat keeps an interval of zero, and its verdict warns of that.
    warned = np.array([np.zeros(runs, bool), widths[1] == 0])
    missed = (np.abs(mean - truth) > widths + 1e-6) & ~warned
    return np.stack([missed, declared & (mean * truth < 0), declared & (mean * truth > 0)], axis=1).mean(axis=2)


def print_table(found: dict[str, dict[str, Floats]]) -> None:
    """`found` has, by group and pairing, the results of `judge` for each length."""
    print(f"{'':<28}{'pairings':>9}{'worst miss':>18}{'worst wrong winner':>20}{'clear ones found':>20}")
    for group, pairings in found.items():
        shares = np.array(list(pairings.values()))
        missed, wrong = shares.max(axis=(0, 1)).T[:2]
        clear = shares[(shares[:, -1, 0, 2] >= CLEAR), -1, :, 2]
        cells = [f"{normal:.1%} -> {ours:.1%}" for normal, ours in (missed, wrong, clear.mean(axis=0))]
        print(f"{group:<28}{len(pairings):>9}{cells[0]:>18}{cells[1]:>20}{cells[2]:>20}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="use the tuning pairings, not the held-out ones")
    parser.add_argument("--deals", type=int, default=100_000, help="deals in each pairing's pool")
    parser.add_argument("--runs", type=int, default=10_000, help="matches drawn for each pairing and length")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the pools between runs")
    parser.add_argument("--each", action="store_true", help="also print a line for each pairing")
    arguments = parser.parse_args()
    rng, found = np.random.default_rng(1), defaultdict[str, dict[str, Floats]](dict)
    for pairing in tuning_pairings() if arguments.tuning else held_out_pairings():
        results = pool_of(pairing, arguments.deals, arguments.cache)
        for mode, seatings in (("duplicate", results), ("one seating", results[:1])):
            pool, stake = seatings.mean(axis=0), stake_of_deal(pairing.game, len(seatings))
            shares = np.array([judge(pool, stake, deals, arguments.runs, rng) for deals in LENGTHS])
            found[f"{pairing.group}, {mode}"][name_of(pairing)] = shares
            if arguments.each:
                (missed, wrong, _), (before, after) = shares[:, 1].max(axis=0), shares[-1, :, 2]
                figures = f"miss {missed:.1%}, wrong {wrong:.1%}, found {before:.0%} -> {after:.0%}"
                print(f"{name_of(pairing)}, {mode}: truth {pool.mean():+.0f}, {figures}", flush=True)
    print_table(found)


if __name__ == "__main__":
    main()
