"""A made-up pre-flop table, in which no two rows are alike."""

import random

from pokerdojo.bots.strategies.cepheus.preflop_table import BETTINGS
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES


def random_shares():
    rng = random.Random(0)

    def row(betting):
        fold = 0 if betting == "c" else rng.randrange(300)
        raise_ = 0 if betting.endswith("rrr") else rng.randrange(700)
        return fold / 1000, (1000 - fold - raise_) / 1000, raise_ / 1000

    return {betting: [row(betting) for _ in HAND_CLASSES] for betting in BETTINGS}


def csv_text(shares):
    rows = [
        (betting, hand, *row) for betting in BETTINGS for hand, row in zip(HAND_CLASSES, shares[betting], strict=True)
    ]
    return "betting,hand,fold,call,raise\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
