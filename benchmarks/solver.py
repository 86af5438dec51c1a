"""`solve` beside postflop-solver (https://github.com/b-inary/postflop-solver), with one thread each.

It measures CPU time to an exploitability of 0.3% of the pot, and the peak of the heap while building and solving.
It also checks that the two agree on the tree, the equity and the EV.

The peer is a Rust library, so it needs a small program around it, built for this processor and without `rayon`:

    DRIVER BOARD OOP IP POT STACK BETS RAISES ACCURACY

The arguments are written as for `pokerdojo solve`. The driver uses the sizes for both players in every round, with no
added, forced or merged sizes and no compression. It measures exploitability every ten iterations, as the peer's own
loop does. It prints one JSON object: `seconds` of CPU time, `bytes` at the heap's peak, `iterations`,
`exploitability_percent`, `decision_nodes`, and OOP's `ev` and `equity`. Where two parts of a range overlap, the peer
keeps the first weight and pokerdojo the last, so the ranges here have no overlap.
"""

import argparse
import json
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.analysis import solve
from pokerdojo.analysis.solving.spot import starting_hand
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver

TARGET = 2.0
TARGET_SPOTS = ("R2", "T1", "F1")
EQUITY_TOLERANCE = 1e-4
SECONDS_WORTH_REPEATING = 1.0

A = "TT-22,AJs-A2s,KJs-K2s,Q5s+,J7s+,T7s+,96s+,86s+,75s+,64s+,54s,AJo-A2o,K8o+,Q9o+,J9o+,T9o,98o"
B = "22+,A2s+,K2s+,Q2s+,J6s+,T6s+,96s+,85s+,75s+,64s+,54s,A2o+,K9o+,Q9o+,J9o+,T9o"
C = "99-22,ATs-A6s,KTs+,QTs+,JTs,T9s,98s:0.5,87s,76s,AJo+,KQo:0.4"
D = "TT+,AJs+,A5s-A4s,KQs,KJs:0.5,AKo,AQo:0.5,65s:0.3"


class BenchmarkSpot(NamedTuple):
    board: str
    oop: str
    ip: str
    pot: int
    stack: int
    bets: str
    raises: str


SPOTS = {
    "R2": BenchmarkSpot("Ks9h5d2c7h", "all", "all", 1000, 19500, "50,100,allin", "100,allin"),
    "T1": BenchmarkSpot("Ks9h5d2c", A, B, 1000, 4000, "50,100,allin", "100,allin"),
    "F1": BenchmarkSpot("Ks9h5d", A, B, 1000, 2000, "75", "allin"),
    "paired-river": BenchmarkSpot("QsQh8s4s2d", B, A, 605, 9700, "33,75,150,allin", "60,allin"),
    "paired-turn": BenchmarkSpot("JsTs6d6c", D, C, 1000, 6000, "66", "2.5x"),
    "suited-turn": BenchmarkSpot("Ah8h3h2h", f"Ks9d,JdTh:0.3,{C}", D, 1000, 4500, "33,125", "75,allin"),
    "monotone-flop": BenchmarkSpot("8s7s2s", D, C, 1000, 2500, "50", "allin"),
    "paired-flop": BenchmarkSpot("7h7d3c", C, D, 1000, 1500, "40", "allin"),
}


def measure(spot: BenchmarkSpot, accuracy: float) -> dict[str, Any]:
    start = time.thread_time()
    result = solve(**spot._asdict(), accuracy=accuracy, threads=1)
    seconds = time.thread_time() - start
    figures = result.to_json() | {"seconds": seconds, "ev": result.ev[0], "equity": result.equity[0]}
    del result
    return figures | {"bytes": peak_heap(spot)}


def peak_heap(spot: BenchmarkSpot) -> int:
    """Like the driver, this leaves out reading the results. It is a run of its own, since tracing takes time."""
    hand, sizes = starting_hand(spot.board, spot.pot, spot.stack, None), BetAbstraction(spot.bets, spot.raises)
    tracemalloc.start()
    solver = SubgameSolver(hand, [spot.oop, spot.ip], sizes)
    solver.iterate()
    solver.exploitability()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure_peer(driver: Path, spot: BenchmarkSpot, accuracy: float) -> dict[str, Any]:
    command = [str(driver.resolve()), *map(str, spot), str(accuracy)]
    return dict(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))


def agree(ours: dict[str, Any], peer: dict[str, Any], pot: int) -> bool:
    """A profile's EV is within twice its exploitability of the game's value."""
    ev_tolerance = 2 * pot * (ours["exploitability_percent"] + peer["exploitability_percent"]) / 100
    same_tree = ours["decision_nodes"] == peer["decision_nodes"]
    same_equity = abs(ours["equity"] - peer["equity"]) < EQUITY_TOLERANCE
    return bool(same_tree and same_equity and abs(ours["ev"] - peer["ev"]) <= ev_tolerance)


def show(name: str, figures: dict[str, Any]) -> None:
    print(
        f"  {name:16}{figures['seconds']:8.3f} s {figures['bytes'] / 1e6:7.2f} MB {figures['iterations']:5} iterations "
        f"to {figures['exploitability_percent']:.3f}%  {figures['decision_nodes']:4} nodes  "
        f"equity {figures['equity']:.6f}  EV {figures['ev']:.2f}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--peer", type=Path, metavar="DRIVER", help="the built driver of postflop-solver")
    parser.add_argument("--spots", nargs="+", choices=SPOTS, default=list(SPOTS))
    parser.add_argument("--accuracy", type=float, default=0.3)
    arguments = parser.parse_args()
    if not arguments.peer:
        print("postflop-solver is skipped: give its driver with --peer")
    passed = True
    for name in arguments.spots:
        spot, ours, peers = SPOTS[name], [], []
        while sum(run["seconds"] for run in ours + peers) < SECONDS_WORTH_REPEATING:
            ours.append(measure(spot, arguments.accuracy))
            peers += [measure_peer(arguments.peer, spot, arguments.accuracy)] if arguments.peer else []
        print(name)
        show("pokerdojo", fastest := min(ours, key=lambda run: run["seconds"]))
        if peers:
            show("postflop-solver", peer := min(peers, key=lambda run: run["seconds"]))
            speed, memory = peer["seconds"] / fastest["seconds"], fastest["bytes"] / peer["bytes"]
            agreed = agree(fastest, peer, spot.pot)
            print(f"  {speed:.1f} times as fast, in {memory:.0%} of the memory; they {'agree' if agreed else 'DIFFER'}")
            passed &= agreed and (name not in TARGET_SPOTS or (speed >= TARGET and memory <= 1))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
