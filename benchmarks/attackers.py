"""Plays heads-up no-limit `cfr` against attackers that bet sizes which its blueprint lacks.

The attackers are designed here. Each bets its strong hands at one size and some weak hands at another. If `cfr` takes
a size for a neighbour of it, an attacker can get a value bet paid too often, or a bluff folded to too cheaply.
"""

import argparse
from math import hypot
from statistics import fmean

from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots import Bot
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, View

GAME = "holdem.nolimit.2p.reverse_blinds"
MINIMUM, ALL_IN = 0.0, 1000.0

# Pot fractions for value bets and for bluffs. The blueprint opens for 0.5, 0.75, 1.25 or 2.5 pots, and bets the flop
# for 0.3, 0.65, 1.1 or 2. Search has 0.45 and 1 on the turn, and 0.25, 0.55, 1 and 2 on the river.
SIZES = {
    "minimum": (MINIMUM, MINIMUM),
    "small-gaps": (0.47, 0.15),
    "middle-gaps": (0.9, 0.4),
    "large-gaps": (1.7, 0.85),
    "overbets": (6.0, 3.5),
    "all-in-or-minimum": (ALL_IN, MINIMUM),
}


class Attacker(Bot):
    def __init__(self, value: float, bluff: float) -> None:
        self.value, self.bluff = value, bluff

    def act(self, view: View) -> Action:
        # Each raise that the hand has seen, and a larger bet of its own, ask for a stronger hand.
        raises = sum(move.action.kind == Action.RAISE.kind and move.position != view.position for move in view.history)
        strength = view.strength() if view.round else (view.equity() - 0.33) / 0.4
        strength = min(max(strength, 0.0), 1.0) ** (1 + 0.6 * raises)
        if strength > 0.75 + 0.2 * self.value / (self.value + 2):
            return view.bet_or_call(self.value)
        if view.to_call > view.game.big_blind or view.raises:
            if strength > 1.2 * view.pot_odds and (view.round or strength > view.to_call / view.stack):
                return view.check_or_call()
            bluffs = view.raises == 1 and self.rng.random() < 0.15
        else:
            bluffs = strength < 0.5 and self.rng.random() < 0.5
            if not bluffs:
                return view.check_or_call()
        return view.bet_or_call(self.bluff) if bluffs else view.check_or_fold()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("attackers", nargs="*", default=list(SIZES), help=f"some of {', '.join(SIZES)}")
    parser.add_argument("--bot", default="cfr")
    parser.add_argument("--hands", type=int, default=1000, help="deals, each played in both seats")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--luck", action="store_true", help="give luck-adjusted results, which take longer")
    options = parser.parse_args()
    rates = []
    for number, name in enumerate(options.attackers):
        bots = [options.bot, Attacker(*SIZES[name])]
        run = {"hands": options.hands, "seed": options.seed + number, "luck": options.luck}
        result = play_match(bots, game=GAME, in_process=True, workers=0, **run)
        ours = result.players[0]
        rate = result.review.adjusted[ours.name] if options.luck else ours.rate
        rates.append(rate)
        print(f"{name:20}{options.bot} wins {format_rate(rate, 0)} mbb per hand", flush=True)
    # Each match has its own deals, so the errors are independent. The widening for rare pots is kept in each.
    mean, half_width = fmean(rate.mean for rate in rates), hypot(*(rate.ci95 for rate in rates)) / len(rates)
    print(f"{'mean':20}{options.bot} wins {mean:+,.0f} ± {half_width:,.0f} mbb per hand")
