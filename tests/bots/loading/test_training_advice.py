"""A trained bot that cannot play a game advises training only if its trainer accepts that game."""

from dataclasses import replace

import pytest

from pokerdojo.bots.loading.registry import built_in_bots
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.training import train

TRAINED = {name: bot for name, bot in built_in_bots().items() if issubclass(bot, TrainedBot)}
LEDUC, HOLDEM = GAMES["leduc.limit.2p"], GAMES["holdem.limit.2p.reverse_blinds"]
TRIED = [
    *(game for game in GAMES.values() if game.players <= 3 and game.name != "holdem.preflop.2p"),
    replace(LEDUC, name="wide", ranks=4),
    replace(LEDUC, name="three-cards", ranks=5, hole_cards=3),
    replace(HOLDEM, name="early-board", board_cards=(1, 2, 1, 1)),
]
SHORT_RUNS = {"cfr": {"iterations": 1}, "sartre": {"expert": "always-call", "cases": 1}}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pokerdojo.runtime.errors.InputWarning")
@pytest.mark.parametrize("name", TRAINED)
def test_training_is_advised_exactly_where_it_works(name, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.sartre.sources._FIRST_MATCH", 20)
    bot = TRAINED[name]()
    for game in TRIED:
        reason = bot.cannot_play(game) or ""
        options = {"game": game, "workers": 0, **SHORT_RUNS.get(bot.kind, {})}
        if "pokerdojo train" in reason:
            if bot.kind == "cfr" and game.ranks == 13:  # the usual abstraction takes seconds to set up
                options |= {"textures": 1, "buckets": 2}
            assert train(bot.kind, **options).product.game == game
        elif "cannot be trained" in reason:
            with pytest.raises(InputError, match=game.name):
                train(bot.kind, **options)


def test_both_kinds_of_advice_are_given():
    for name in ("cfr", "sartre"):
        assert f"`pokerdojo train {name} --game" in TRAINED[name]().cannot_play(replace(LEDUC, ranks=4))
    assert "pokerdojo train" not in TRAINED["cfr"]().cannot_play(replace(GAMES["holdem.nolimit.3p"], stacks=(1, 2, 3)))
