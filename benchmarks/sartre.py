"""Building a million cases from logs, and the time of a decision. Times are processor time."""

import argparse
import tempfile
import time
from pathlib import Path

from stats import run

from pokerdojo.bots import make_bot
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol import View, load_game

DECISIONS_IN_A_HAND = 5  # at least, between two seats of a sound player
TIMED_HANDS = 2000


def write_log(out: Path, bots: list[str], hands: int, seed: int) -> Path:
    options = ["--in-process", "--no-duplicate", "--no-report", "--out", out]
    run("match", f"a={bots[0]}", f"b={bots[1]}", "--hands", hands, "--seed", seed, *options)
    return min(out.glob("*.log"))


def turns_in(log: Path) -> list[View]:
    states = (line.split(":") for line in log.read_text().splitlines() if line.startswith("STATE"))
    hands = (Hand(load_game(), betting, cards) for _, _, betting, cards, *_ in states)
    return [view for hand in hands for position in range(2) for view in hand.views(position) if view.my_turn]


def time_decisions(spec: str, views: list[View]) -> None:
    began = time.process_time()
    bot = make_bot(spec, seed=1)
    bot.act(views[0])
    loading, times = time.process_time() - began, []
    for view in views:
        began = time.thread_time()
        bot.act(view)
        times.append(1000 * (time.thread_time() - began))
    times.sort()
    figures = f"mean {sum(times) / len(times):.3f} ms, 99.9% within {times[len(times) * 999 // 1000]:.3f} ms"
    print(f"{spec.rpartition(':')[2]:18} loads in {loading:.2f} s; {len(times):,} decisions: {figures} (target 1 ms)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=1_000_000)
    parser.add_argument("--expert", default="sartre:reuse=probabilistic", help="the bot whose logs are learnt")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        clone = folder / "clone.bot"
        log = write_log(folder / "learnt", [options.expert] * 2, options.cases // DECISIONS_IN_A_HAND, 1)
        flags = ["--player", "a", "b", "--cases", options.cases, "--seed", 1, "--out", clone]
        seconds, memory = run("train", "sartre", log, *flags)
        print(f"{options.cases:,} cases from a log: {seconds:.1f} s and {memory:.0f} MB (targets 30 s and 500 MB)")
        # A random opponent leads to betting that has few cases, where the search is longest.
        views = turns_in(write_log(folder / "timed", [options.expert, "random"], TIMED_HANDS, 2))
        for similarity in ("graded", "exact"):
            time_decisions(f"{clone}:similarity={similarity}", views)


if __name__ == "__main__":
    main()
