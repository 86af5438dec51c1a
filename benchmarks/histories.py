"""Reading PHH and PokerStars histories, beside PokerKit replaying the same hands as PHH.

The hands are those of an online cash game, designed here: no-limit, two to six players from a pool, stacks in cents
that change with every hand, hidden cards and rake. Times are processor time, without starting Python or importing.
"""

import argparse
import gc
import random
import tempfile
import time
import timeit
import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from pokerkit import HandHistory

from pokerdojo.analysis import convert, summarise
from pokerdojo.analysis.logs import read_batches
from pokerdojo.protocol import Action, Hand, Kind, load_game

PEER_HANDS = 500
POOL = 300
RUNS = 3
STREETS = (("FLOP", 3), ("TURN", 4), ("RIVER", 5))
DECK = [rank + suit for rank in "23456789TJQKA" for suit in "cdhs"]


def dollars(cents: float) -> str:
    return f"${cents / 100:.2f}"


def random_hand(rng: random.Random, *, equal_stacks: bool) -> Hand:
    players = rng.choice([2, 4, 5, 6, 6, 6])
    stacks = tuple(10_000 if equal_stacks else rng.randrange(2_000, 25_000) for _ in range(players))
    game = load_game("holdem.nolimit.2p.reverse_blinds" if players == 2 else "holdem.nolimit.6p")
    game = replace(game, players=players, stacks=stacks, blinds=game.blinds[:players], antes=())
    cards = iter(rng.sample(DECK, 2 * players + 5))
    holes = "|".join(next(cards) + next(cards) for _ in range(players))
    hand = Hand(game, cards="/".join([holes, *("".join(islice(cards, count)) for count in (3, 1, 1))]))
    while not hand.finished:
        draw = rng.random()
        if draw < 0.2 and hand.raises < 2:
            hand.apply(hand.nearest_legal(Action.raise_to(hand.bet + rng.randrange(hand.pot // 2, hand.pot))))
        else:
            hand.apply(Action.FOLD if draw > 0.4 and hand.can_fold else Action.CALL)
    return hand


def as_pokerstars(hand: Hand, number: int, names: list[str]) -> str:
    game, board = hand.game, list(map(str, hand.board))
    small, big = (1, 0) if game.players == 2 else (0, 1)
    lines = [
        f"PokerStars Hand #{number}:  Hold'em No Limit ($0.50/$1.00 USD) - 2024/05/06 7:08:09 ET",
        f"Table 'Benchmark' 6-max Seat #{game.players} is the button",
        *(f"Seat {seat + 1}: {name} ({dollars(game.stacks[seat])} in chips) " for seat, name in enumerate(names)),
        f"{names[small]}: posts small blind $0.50\n{names[big]}: posts big blind $1\n*** HOLE CARDS ***",
    ]
    spent, base = list(game.blinds), 0
    for round_ in range(hand.round + 1):
        if round_:
            street, count = STREETS[round_ - 1]
            lines.append(f"*** {street} *** [{' '.join(board[:count])}]")
            base = max(spent)
        for move in (move for move in hand.history if move.round == round_):
            added, bet = move.spent - spent[move.position], max(spent)
            verb = "folds " if move.action.kind is Kind.FOLD else f"calls {dollars(added)}" if added else "checks "
            if move.action.kind is Kind.RAISE:
                verb = f"raises {dollars(move.spent - bet)} to" if bet > base else "bets"
                verb += f" {dollars(move.spent - base)}"
            lines.append(f"{names[move.position]}: {verb}")
            spent[move.position] = move.spent
    second, most = sorted(spent)[-2:]
    if most > second:
        lines.append(f"Uncalled bet ({dollars(most - second)}) returned to {names[spent.index(most)]}")
    paid, collected = [min(amount, second) for amount in spent], 0
    for position, name in enumerate(names):
        if hand.showdown and not hand.folded[position]:
            lines.append(f"{name}: shows [{' '.join(map(str, hand.holes[position]))}] (a hand)")
        if won := int(0.95 * (hand.payoffs[position] + paid[position])):
            lines.append(f"{name} collected {dollars(won)} from pot")
            collected += won
    lines.append(f"*** SUMMARY ***\nTotal pot {dollars(sum(paid))} | Rake {dollars(sum(paid) - collected)} ")
    lines += [f"Seat {seat + 1}: {name} folded before Flop (didn't bet)" for seat, name in enumerate(names)]
    return "\n".join(lines) + "\n\n\n"


def write_files(folder: Path, hands: int, *, equal_stacks: bool) -> dict[str, Path]:
    rng, pool = random.Random(1), [f"player {number}" for number in range(POOL)]
    text, phh = folder / f"{equal_stacks}.txt", folder / f"{equal_stacks}.phhs"
    with text.open("w") as file:
        for number in range(hands):
            hand = random_hand(rng, equal_stacks=equal_stacks)
            file.write(as_pokerstars(hand, 250_000_000_000 + number, rng.sample(pool, hand.game.players)))
    assert convert(text, phh).hands == hands
    return {"PHH": phh, "PokerStars": text}


def seconds(work: Callable[[Path], object], path: Path) -> float:
    """The best of a few runs, since a busy machine only ever adds time."""
    return min(timeit.repeat(lambda: work(path), "gc.enable()", time.process_time, RUNS, 1, {"gc": gc}))


def read_all(path: Path) -> None:
    for batch in read_batches(path):
        assert batch.records.replayable.all()
        assert not batch.records.misvalued.any()


def replay_in_pokerkit(path: Path) -> None:
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        assert sum(not list(history)[-1].status for history in HandHistory.load_all(file)) == PEER_HANDS


def pokerkit_speed(path: Path) -> float:
    first_hands = path.with_name("first.phhs")
    first_hands.write_text(path.read_text().partition(f"\n[{PEER_HANDS + 1}]")[0])
    return PEER_HANDS / seconds(replay_in_pokerkit, first_hands)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hands", type=int, default=30_000)
    hands = max(parser.parse_args().hands, PEER_HANDS)
    print(f"{'format':11} {'stacks':8} {'work':10} {'hands/s':>8} {'PokerKit':>9} {'ratio':>6}")
    with tempfile.TemporaryDirectory() as folder:
        for stacks in ("varying", "equal"):
            files = write_files(Path(folder), hands, equal_stacks=stacks == "equal")
            peer = pokerkit_speed(files["PHH"])
            for name, path in files.items():
                for label, work in (("read", read_all), ("summarise", summarise)):
                    ours = hands / seconds(work, path)
                    print(f"{name:11} {stacks:8} {label:10} {ours:8,.0f} {peer:9,.0f} {ours / peer:6.1f}")
    print("Targets: reading at a ratio of 15 in both formats, and no slower with varying stacks.")


if __name__ == "__main__":
    main()
