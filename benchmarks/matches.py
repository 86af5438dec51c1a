"""Heads-up limit matches: over sockets beside the reference dealer, and in process beside OpenSpiel.

The reference (https://github.com/ethansbrown/acpc) is built with `make dealer example_player`.
Every time is by the clock and includes starting the processes, so the machine must be quiet.
"""

import argparse
import os
import random
import resource
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from pokerdojo.bots import Bot
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, View, format_game, load_game
from pokerdojo.runtime.workers.processes import kept_on_core

POKERDOJO = [sys.executable, "-m", "pokerdojo.cli"]
GAME = format_game(load_game())


class Speed(NamedTuple):
    """Hands a second: by the clock, and for each second of processor time in all processes."""

    clock: float
    processor: float


def measure(work: Callable[[int], object], hands: int) -> Speed:
    def spent() -> float:
        uses = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(use.ru_utime + use.ru_stime for use in uses)

    clock, processor = time.perf_counter(), spent()
    work(hands)
    return Speed(hands / (time.perf_counter() - clock), hands / (spent() - processor))


def deal(dealer: list[str], player: Path, hands: int) -> None:
    command = [*dealer, "match", "holdem.game", str(hands), "1", "A", "B", "-q"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout
        ports = process.stdout.readline().split()
        players = [subprocess.Popen([player, "holdem.game", "127.0.0.1", port]) for port in ports]
        assert process.stdout.read().startswith("SCORE")
        for started in players:
            started.wait()


def deal_on_one_core(dealer: list[str], player: Path, hands: int) -> None:
    with kept_on_core(0):
        deal(dealer, player, hands)


def deal_twice(dealer: list[str], player: Path, hands: int) -> None:
    for _ in range(2):
        deal(dealer, player, hands // 2)


def match(bots: list[str], hands: int, *options: str) -> resource.struct_rusage:
    command = [*POKERDOJO, "match", *bots, "--hands", str(hands // 2), "--seed", "1", *options]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, use = os.wait4(process.pid, 0)
    assert process.returncode == 0
    return use


def logged_match(bots: list[str], hands: int) -> None:
    match(bots, hands, "--out", "out", "--overwrite", "--no-report")


def in_process(bots: list[str | type[Bot]], hands: int) -> None:
    play_match(bots, hands=hands // 2, seed=1, in_process=True, workers=0)


def open_spiel(hands: int) -> None:
    """Random players, in the loop that OpenSpiel's examples use."""
    import pyspiel

    game, choose = pyspiel.universal_poker.load_universal_poker_from_acpc_gamedef(GAME), random.Random(1).choice
    for _ in range(hands):
        state = game.new_initial_state()
        while not state.is_terminal():
            state.apply_action(choose(state.legal_actions()))
        state.returns()


class Chooser(Bot):
    """The same player as in `open_spiel`."""

    choose = random.Random(1).choice

    def act(self, view: View) -> Action:
        return self.choose(view.legal_actions)


class Caller(Bot):
    def act(self, view: View) -> Action:
        return Action.CALL


def seconds_to_connect(bot: str) -> float:
    with socket.create_server(("127.0.0.1", 0)) as server:
        start = time.perf_counter()
        command = [*POKERDOJO, "connect", bot, "127.0.0.1", str(server.getsockname()[1])]
        with (
            subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
            server.accept()[0] as seat,
        ):
            seat.recv(100)
            return time.perf_counter() - start


def show(work: str, ours: Speed, peer: Speed, target: float) -> None:
    ratios = f"{ours.clock / peer.clock:7.2f} {target:6g} {ours.processor / peer.processor:13.2f}"
    print(f"{work:44} {ours.clock:10,.0f} {peer.clock:8,.0f} {ratios}", flush=True)


def over_sockets(reference: Path, hands: int) -> None:
    theirs, player = [str(reference / "dealer")], reference / "example_player"
    pinned = measure(partial(deal_on_one_core, theirs, player), hands)
    ours = measure(partial(deal_on_one_core, [*POKERDOJO, "dealer"], player), hands)
    show("dealer, example players, one core", ours, pinned, 0.9)
    twice = measure(partial(deal_twice, theirs, player), hands // 2)
    examples = [f"exec:{player} holdem.game"] * 2
    show("match, example players", measure(partial(logged_match, examples), 2 * hands), twice, 3)
    show("match, two Baker bots", measure(partial(logged_match, ["baker-ta", "baker-la"]), 2 * hands), twice, 2)


def without_sockets(hands: int) -> None:
    open_spiel(10)
    peer = measure(open_spiel, hands)
    rows: list[tuple[str, list[str | type[Bot]], int]] = [
        ("random against random", ["random", "random"], 40),
        ("always-call against always-raise", ["always-call", "always-raise"], 40),
        ("two Baker bots", ["baker-ta", "baker-la"], 4),
        ("two Python bots that play at random", [Chooser, Chooser], 2),
        ("two Python bots that call", [Caller, Caller], 2),
        ("the same, each from a file of its own", [f"{__file__}:Caller"] * 2, 2),
    ]
    for name, bots, target in rows:
        show(f"one core, {name}", measure(partial(in_process, bots), 2 * hands * target), peer, target)


BOT_WITH_A_HELPER = """
import strategy
from pokerdojo.bots import Bot

class Caller(Bot):
    def act(self, view):
        return strategy.ACTION
"""


def match_costs(sides: list[tuple[str, list[str]]], bots: list[str], hands: int) -> list[tuple[float, float]]:
    """For each Python and its options, the processor seconds to start and end a match, and for each further hand."""

    def seconds(python: str, options: list[str], count: int) -> float:
        command = [python, "-m", "pokerdojo.cli", "match", *bots, "--hands", str(count // 2), "--seed", "1", *options]
        work = partial(subprocess.run, command, capture_output=True, check=True)
        return 1 / measure(lambda _: work(), 1).processor

    def least(count: int) -> list[float]:
        """Taking turns gives each side the same share of a noisy machine."""
        turns = [[seconds(*side, count) for side in sides] for _ in range(5)]
        return list(map(min, *turns))

    return [(fixed, (whole - fixed) / hands) for fixed, whole in zip(least(2), least(hands + 2), strict=True)]


def isolation(baseline: Path | None, hands: int) -> None:
    """The cost of giving each bot its own modules and of supervising it.

    The peer is `baseline`, the Python of another installation. Without one it is the same match with `--workers 0`,
    which has no worker, reaper or supervisor.
    """
    for folder in map(Path, "ab"):
        folder.mkdir()
        (folder / "bot.py").write_text(BOT_WITH_A_HELPER)
        (folder / "strategy.py").write_text("from pokerdojo.protocol import Action\nACTION = Action.CALL\n")
    rows = [
        ("two Baker bots, in process", ["baker-ta", "baker-la"], 20, ["--in-process"]),
        ("two Baker bots, over sockets", ["baker-ta", "baker-la"], 1, []),
        ("a Python bot and always-call, in process", ["a/bot.py", "always-call"], 5, ["--in-process"]),
        ("two Python bots with helpers, in process", ["a/bot.py", "b/bot.py"], 3, ["--in-process"]),
    ]
    print(f"{'processor time':44} {'us a hand':>10} {'peer':>8} {'ratio':>7} {'s to start':>11} {'peer':>6}")
    for name, bots, scale, options in rows:
        options += ["--no-luck"]
        ours = sys.executable, [*options, "--workers", "1"]
        peer = str(baseline or sys.executable), [*options, "--workers", "1" if baseline else "0"]
        (start, each), (peer_start, peer_each) = match_costs([ours, peer], bots, hands * scale)
        figures = f"{each * 1e6:10.2f} {peer_each * 1e6:8.2f} {each / peer_each:7.2f} {start:11.2f} {peer_start:6.2f}"
        print(f"{name:44} {figures}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--acpc", type=Path, default=os.environ.get("POKERDOJO_ACPC"), help="a built ACPC server")
    parser.add_argument("--hands", type=int, default=20_000)
    parser.add_argument("--only", choices=["sockets", "in-process", "isolation", "footprint"])
    parser.add_argument("--baseline", type=Path, help="the Python of another installation, as the peer for isolation")
    arguments = parser.parse_args()
    reference = arguments.acpc and arguments.acpc.resolve()
    baseline = arguments.baseline and arguments.baseline.absolute()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        Path("holdem.game").write_text(GAME)
        if arguments.only in (None, "sockets", "in-process"):
            print(f"{'hands a second':44} {'ours':>10} {'peer':>8} {'ratio':>7} {'target':>6} {'by CPU time':>13}")
        if arguments.only in (None, "sockets"):
            if reference:
                over_sockets(reference, arguments.hands)
            else:
                print("Sockets are skipped: give the reference's folder by --acpc or POKERDOJO_ACPC.")
        if arguments.only in (None, "in-process"):
            without_sockets(arguments.hands)
        if arguments.only in (None, "isolation"):
            isolation(baseline, arguments.hands)
        if arguments.only in (None, "footprint"):
            print(f"`connect baker-ta` greets in {median(seconds_to_connect('baker-ta') for _ in range(7)):.2f} s")
            for hands in (100_000, 1_000_000, 10_000_000):
                use = match(["baker-ta", "random"], hands, "--in-process", "--out", f"{hands}", "--no-report")
                print(f"A logged match of {hands:,} hands: {use.ru_maxrss / 1024:.0f} MB in its largest process")


if __name__ == "__main__":
    main()
