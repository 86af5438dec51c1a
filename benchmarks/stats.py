"""`pokerdojo stats` beside PokerKit on the same ACPC logs, and how its time and memory grow with the hands.

Times are processor time. Ours are of the whole command, its start included; PokerKit's are of its reading alone.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

POKERDOJO = [sys.executable, "-m", "pokerdojo.cli"]
LIMIT, NO_LIMIT = "holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds"
PEER_HANDS = 500
MODES = ("--no-luck", "--luck")  # the first does the work that PokerKit does


def run(*arguments: object) -> tuple[float, float]:
    """Seconds, and the most memory held in MB."""
    process = subprocess.Popen([*POKERDOJO, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, use = os.wait4(process.pid, 0)
    assert process.returncode == 0, arguments
    return use.ru_utime + use.ru_stime, use.ru_maxrss / 1000


def write_logs(folder: Path, game: str, hands: int) -> Path:
    """A duplicate match, so that `stats` must also bring the seatings together."""
    out = folder / f"{game}.{hands}"
    options = ["--game", game, "--hands", hands // 2, "--seed", 1, "--out", out, "--in-process", "--no-report"]
    run("match", "baker-la", "baker-lp", *options)
    return out


def pokerkit_speed(logs: Path, game: str) -> float:
    """Hands a second. Its ACPC reader plays each hand through its rules, as ours does."""
    from pokerkit import FixedLimitTexasHoldem, HandHistory, NoLimitTexasHoldem

    with min(logs.glob("*.log")).open() as log:
        text = "".join(islice((line for line in log if line.startswith("STATE")), PEER_HANDS))
    if game == LIMIT:
        rules = FixedLimitTexasHoldem((), True, 0, (5, 10), 10, 20)
    else:
        rules = NoLimitTexasHoldem((), True, 0, (50, 100), 100)
    began = time.process_time()
    hands = sum(1 for _ in HandHistory.from_acpc_protocol(rules, 20_000, text, error_status=True))
    assert hands == PEER_HANDS
    return hands / (time.process_time() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hands", type=int, default=1_000_000, help="the larger size; the other is a tenth of it")
    most = parser.parse_args().hands
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for game in (LIMIT, NO_LIMIT):
            for hands in (most // 10, most):
                logs = write_logs(Path(folder), game, hands)
                rows += [(game, hands, mode, logs, *run("stats", logs, "--json", mode)) for mode in MODES]
        # Only now, since a child's peak of memory starts from its parent's.
        peers = {game: pokerkit_speed(logs, game) for game, logs in {row[0]: row[3] for row in rows}.items()}
        print(f"{'game':44} {'hands':>10} {'seconds':>8} {'MB':>5} {'hands/s':>10} {'PokerKit':>9} {'ratio':>6}")
        for game, hands, mode, _, seconds, memory in rows:
            ours, peer, work = hands / seconds, peers[game], f"{game} {mode}"
            print(f"{work:44} {hands:10,} {seconds:8.2f} {memory:5.0f} {ours:10,.0f} {peer:9,.0f} {ours / peer:6,.0f}")
    print("Targets: a ratio of 100; ten times the hands in at most ten times as long; under 300 MB for ten million.")


if __name__ == "__main__":
    main()
