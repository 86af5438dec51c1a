"""`pokerdojo hands` beside a plain Python script with the same filter, and how its time and memory grow with the hands.

Times are processor time. Ours are of the whole command, its start included. The script splits each STATE line and
checks nothing, whereas the command replays every hand through the rules.
"""

import argparse
import tempfile
import time
from pathlib import Path

from stats import NO_LIMIT, run, write_logs

PLAYER = "baker-la"
LOST_ON_THE_RIVER = ["--player", PLAYER, "--last-round", "river", "--result", "lost"]
WORK = {
    "lost on the river, as CSV": [*LOST_ON_THE_RIVER, "--csv"],
    "a range, the 20 worst": ["--hole", "TT+,AQs+", "--sort", "chips", "--limit", 20],
    "lost on the river, sorted, as JSON": [*LOST_ON_THE_RIVER, "--sort", "pot", "--json"],
}


def split_lines(logs: Path) -> tuple[float, int]:
    """The seconds that plain Python takes to find the hands lost on the river, and their number."""
    began, found = time.process_time(), 0
    for path in logs.glob("*.log"):
        with path.open() as log:
            for line in log:
                if line.startswith("STATE"):
                    _, _, betting, _, values, names = line.rstrip().split(":")
                    chips = float(values.split("|")[names.split("|").index(PLAYER)])
                    found += betting.count("/") == 3 and chips < 0
    return time.process_time() - began, found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hands", type=int, nargs="+", default=[1_000_000, 10_000_000], help="the sizes of the logs")
    sizes = parser.parse_args().hands
    print(f"{'work':36} {'hands':>11} {'seconds':>8} {'MB':>5} {'times the script':>17}")
    for hands in sizes:
        with tempfile.TemporaryDirectory() as folder:
            logs = write_logs(Path(folder), NO_LIMIT, hands)
            script, found = split_lines(logs)
            print(f"{f'the script, which finds {found:,}':36} {hands:11,} {script:8.2f}", flush=True)
            for work, options in WORK.items():
                seconds, memory = run("hands", logs, *options)
                print(f"{work:36} {hands:11,} {seconds:8.2f} {memory:5.0f} {seconds / script:17.1f}", flush=True)
    print("Targets: a million hands in 10 seconds; no more memory for ten million.")


if __name__ == "__main__":
    main()
