"""Whole ten-player tournaments on one core, beside the same hands replayed in PokerKit.

Rates are for each second of processor time. `--study` also times the whole study, by the clock, on all cores.
"""

import argparse
import tempfile
import time
import warnings
from pathlib import Path

from pokerkit import Automation, NoLimitTexasHoldem

from pokerdojo.dealer import play_tournaments
from pokerdojo.protocol import Hand, Kind
from pokerdojo.protocol.acpc.table_line import TABLE_MARK, read_table_line
from pokerdojo.training import study

TARGET = 10_000
TABLES = [("pushfold", field) for field in ("sklansky-basic", "sklansky-improved", "kill-phil")] + [
    ("sklansky-improved", "sklansky-improved")  # the slowest, since its tournaments last longest
]


def play(bot: str, field: str, tournaments: int, out: Path | None = None) -> None:
    play_tournaments(
        [bot], field=field, tournaments=tournaments, seed=1, in_process=True, workers=0, out=out, report=False
    )


def logged_hands(bot: str, field: str, tournaments: int) -> list[Hand]:
    with tempfile.TemporaryDirectory() as folder:
        play(bot, field, tournaments, Path(folder))
        lines = [line for log in Path(folder).glob("*.log") for line in log.read_bytes().splitlines()]
    games = [read_table_line(line) for line in lines if line.startswith(TABLE_MARK)]
    states = [line.decode().split(":")[2:4] for line in lines if line.startswith(b"STATE:")]
    return [Hand(game, *state) for game, state in zip(games, states, strict=True)]


def pokerkit_seconds(hands: list[Hand]) -> float:
    """It deals its own cards and is told every action, so no strategy's time counts against it."""
    scripts = [(hand.game, [move.action for move in hand.history]) for hand in hands]
    started = time.process_time()
    for game, actions in scripts:
        blinds = sorted(filter(None, game.blinds))
        state = NoLimitTexasHoldem.create_state(
            tuple(Automation), True, 0, blinds, blinds[-1], game.stacks, game.players
        )
        for action in actions:
            if action.kind is Kind.FOLD and state.can_fold():
                state.fold()
            elif action.kind is Kind.RAISE and state.can_complete_bet_or_raise_to():
                state.complete_bet_or_raise_to(state.max_completion_betting_or_raising_to_amount)
            elif state.can_check_or_call():
                state.check_or_call()
    return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tournaments", type=int, default=30_000)
    parser.add_argument("--study", action="store_true")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")  # PokerKit remarks on each fold that its own rules find needless
    print(f"{'bot':<19}{'field':<19}{'tournaments/s':>14}{'hands each':>12}{'x PokerKit':>12}   target {TARGET:,}")
    for bot, field in TABLES:
        sample = 10
        hands = logged_hands(bot, field, sample)
        started = time.process_time()
        play(bot, field, arguments.tournaments)
        rate = arguments.tournaments / (time.process_time() - started)
        ratio = rate * pokerkit_seconds(hands) / sample
        met = "met" if rate >= TARGET else "missed"
        print(f"{bot:<19}{field:<19}{rate:>14,.0f}{len(hands) / sample:>12.0f}{ratio:>12,.0f}   {met}")
    if arguments.study:
        with tempfile.TemporaryDirectory() as folder:
            started = time.perf_counter()
            study("pushfold", Path(folder) / "study.html", seed=1)
            print(f"The whole study took {time.perf_counter() - started:.0f} s; the target is 600.")


if __name__ == "__main__":
    main()
