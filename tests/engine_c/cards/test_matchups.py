import os
import random
from collections import Counter

import numpy as np
import pytest

from pokerdojo.engine_c.cards.equity import showdown_shares
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, HOLDINGS, hand_class, holding_index, preflop_matchups
from pokerdojo.runtime.errors import InputError


def test_classes_are_laid_out_as_the_usual_chart():
    assert HAND_CLASSES[:3] + HAND_CLASSES[12:15] == ("AA", "AKs", "AQs", "A2s", "AKo", "KK")
    for high, low in HOLDINGS:
        suffix = "" if high.rank == low.rank else "s" if high.suit == low.suit else "o"
        assert HAND_CLASSES[hand_class([low, high])] == str(high)[0] + str(low)[0] + suffix
    assert Counter(Counter(map(hand_class, HOLDINGS)).values()) == {6: 13, 4: 78, 12: 78}


def test_holdings_are_numbered_in_either_order():
    assert [holding_index(hole) for hole in HOLDINGS] == list(range(1326))
    assert holding_index("AhAs") == 1325
    with pytest.raises(InputError, match="two cards"):
        hand_class("As")


@pytest.mark.slow
@pytest.mark.skipif("POKERDOJO_SANITIZED" in os.environ, reason="it takes no input, and minutes under the sanitizers")
def test_the_table_agrees_with_dealing_every_board_and_with_published_figures():
    table = preflop_matchups()
    chance = random.Random(0)
    for deck in [range(52)] * 12 + [range(40, 52)] * 6:
        cards = chance.sample(deck, 4)
        found = table.equity[holding_index(cards[:2]), holding_index(cards[2:])]
        assert found == pytest.approx(showdown_shares([cards[:2], cards[2:]])[0], abs=1e-14)
    assert np.allclose(table.equity + table.equity.T, table.compatible)
    assert (table.compatible.sum(axis=1) == 1225).all()
    assert not table.equity.flags.writeable

    place = HAND_CLASSES.index
    assert table.class_equity[place("AA"), place("KK")] == pytest.approx(0.8195, abs=5e-5)
    assert [table.class_weights[place("AA"), place(name)] for name in ("AA", "AKs", "KK", "72o")] == [6, 12, 36, 72]
    against_any = np.average(table.class_equity, axis=1, weights=table.class_weights)
    assert against_any[[place("AA"), place("72o"), place("32o")]] == pytest.approx([0.8520, 0.3458, 0.3230], abs=5e-5)
