"""Random seven-card hands from a uint8 array, on one thread: each vector path beside OMPEval.

OMPEval (https://github.com/zekyll/OMPEval) is built in its own folder with `make SSE4=1 omp/HandEvaluator.o`.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from pokerdojo.engine_c.cards.equity import equity, showdown_shares
from pokerdojo.engine_c.cards.evaluator import evaluate_many, simd_paths
from pokerdojo.engine_c.cards.range_equity import range_equity
from pokerdojo.engine_c.cards.strength import hand_strength

HANDS = 1 << 20
ROUNDS = 30
TARGET = 1.5
Ranker = Callable[[np.ndarray], tuple[float, np.ndarray]]  # hands in; seconds for a warm pass and values out


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def on_path(path: str, hands: np.ndarray) -> tuple[float, np.ndarray]:
    os.environ["POKERDOJO_SIMD"] = path
    values = evaluate_many(hands)
    return cpu_seconds(partial(evaluate_many, hands)), values


def why_no_ompeval(folder: Path | None) -> str | None:
    if folder is None:
        return "give its folder by --ompeval or POKERDOJO_OMPEVAL"
    if not (folder / "omp/HandEvaluator.o").is_file():
        return f"run `make SSE4=1 omp/HandEvaluator.o` in {folder}"
    return None if shutil.which("c++") else "there is no C++ compiler"


def load_ompeval(folder: Path, scratch: Path) -> Ranker:
    """OMPEval's evaluator is inline in its header, so it is compiled here, for this very processor."""
    driver, hands_file, values_file = scratch / "driver", scratch / "hands", scratch / "values"
    sources = [Path(__file__).with_name("ompeval_driver.cpp"), folder / "omp/HandEvaluator.o"]
    subprocess.run(["c++", "-O3", "-march=native", "-DNDEBUG", "-I", folder, *sources, "-o", driver], check=True)

    def ranker(hands: np.ndarray) -> tuple[float, np.ndarray]:
        hands.tofile(hands_file)
        seconds = float(subprocess.check_output([driver, hands_file, values_file]))
        return seconds, np.fromfile(values_file, np.uint16)

    return ranker


def compare(rankers: dict[str, Ranker]) -> None:
    decks = np.tile(np.arange(52, dtype=np.uint8), (HANDS, 1))
    hands = np.random.default_rng(0).permuted(decks, axis=1)[:, :7].copy()
    orders = [np.unique(ranker(hands)[1], return_inverse=True)[1] for ranker in rankers.values()]
    if not all(np.array_equal(order, orders[0]) for order in orders):
        sys.exit("the evaluators put the hands in different orders")

    # Taking turns gives every evaluator the same share of a noisy machine.
    rounds = [[ranker(hands)[0] for ranker in rankers.values()] for _ in range(ROUNDS)]
    rates = dict(zip(rankers, HANDS / np.median(rounds, axis=0), strict=True))
    for name, rate in rates.items():
        ratio = f"{rate / rates['OMPEval']:6.2f} times OMPEval" if "OMPEval" in rates else ""
        print(f"{name:10}{rate / 1e6:6.0f} million hands a second{ratio}")
    print(f"The target for the fastest path is {TARGET} times OMPEval.\n")


def time_questions() -> None:
    questions = [
        partial(hand_strength, "AsKd", "Kh9c4d7s2h"),
        partial(hand_strength, "AsKd", "Kh9c4d7s2h", 9),
        partial(equity, "AsKd", "Kh9c4d"),
        partial(equity, "AsKd", "Kh9c4d", 2),
        partial(equity, "AsKd", "Kh9c4d", 9),
        partial(equity, "AsKd"),
        partial(equity, "AsKd", "", 2),
        partial(equity, "AsKd", "", 9, samples=1_000_000),
        partial(showdown_shares, ["AsKd", "QhQc"]),
        partial(range_equity, ["all", "all"]),  # builds the table of pre-flop matchups
        partial(range_equity, ["all", "all"]),
        partial(range_equity, ["all", "all"], "Kh9c4d"),
    ]
    for question in questions:
        seconds = cpu_seconds(question)
        if seconds < 0.1:
            seconds = min(cpu_seconds(question) for _ in range(ROUNDS))
        arguments = [*map(repr, question.args), *(f"{key}={value}" for key, value in question.keywords.items())]
        print(f"{seconds * 1e3:10.2f} ms  {question.func.__name__}({', '.join(arguments)})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--ompeval", type=Path, default=os.environ.get("POKERDOJO_OMPEVAL") or None, help="OMPEval's folder, built"
    )
    parser.add_argument("--equity", action="store_true", help="also time strength, equity and the pre-flop table")
    options = parser.parse_args()
    rankers: dict[str, Ranker] = {path: partial(on_path, path) for path in simd_paths()}
    with tempfile.TemporaryDirectory() as scratch:
        if reason := why_no_ompeval(options.ompeval):
            print(f"Skipping OMPEval: {reason}.")
        else:
            rankers["OMPEval"] = load_ompeval(options.ompeval, Path(scratch))
        compare(rankers)
    if options.equity:
        time_questions()


if __name__ == "__main__":
    main()
