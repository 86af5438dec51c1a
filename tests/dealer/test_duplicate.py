import pytest

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.dealer import play_match
from pokerdojo.dealer.duplicate import play_duplicate
from pokerdojo.protocol import load_game


def test_it_agrees_with_a_match_and_logs_every_hand():
    game, bots, logged = load_game(), ["always-raise", "baker-ta"], [0, 0]

    def lineup_for(seat):
        return [parse_spec(bot).player(game, 0).policy() for bot in (bots[::-1] if seat else bots)], [0, 0]

    def on_log(seat, log):
        logged[seat] += log.count(b"STATE:")

    chips = play_duplicate(game, 5_100, 3, lineup_for, on_log)
    match = play_match(bots, hands=5_100, seed=3, in_process=True, workers=0)
    assert chips.sum() == pytest.approx(match.players[0].chips) != 0
    assert logged == [5_100, 5_100]
