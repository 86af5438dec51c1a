import pytest

from pokerdojo.dealer import play_league

pytestmark = pytest.mark.slow

BOTS = ["sartre", "fft", "sbb", "cepheus:table=own", "hellmuth", "baker-la"]


def test_every_pair_plays_in_duplicate_over_tcp_as_it_does_in_process():
    wire = play_league(BOTS, hands=30, seed=1)
    assert len(wire.standings.tables) == 15 and not wire.faults and not wire.warnings
    assert wire.standings.pairs == play_league(BOTS, hands=30, seed=1, in_process=True, workers=0).standings.pairs
    assert sum(player.chips for player in wire.players) == pytest.approx(0)
