"""The networks that ship."""

import pytest

from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.dealer import play_match
from pokerdojo.training.pareto.evaluation import REFERENCE_GROUP
from pokerdojo.training.pareto.options import ParetoOptions


@pytest.mark.parametrize("players", range(2, 11))
def test_the_shipped_bot_sits_at_any_table(players):
    game = ParetoOptions(players=players).table
    assert make_bot("pareto", game).file_for(game).game.players == (3 if players <= 5 else 10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("others", "hands"),
    [
        ([bot.text for bot in REFERENCE_GROUP], 3000),
        (["baker-lp", "baker-la", "baker-tp", "baker-ta"] * 2 + ["baker-ta"], 2000),
        (["pareto-head-start"] * 9, 2000),
    ],
)
def test_the_shipped_bot_wins(others, hands):
    match = play_match(["pareto", *others], game="holdem.limit.10p", hands=hands, seed=1, in_process=True, workers=0)
    assert match.players[0].mbb_per_hand > match.players[0].ci95
