"""A run that a fault has stopped claims no winner, however clear its lead was."""

import pytest

from pokerdojo.bots import Bot
from pokerdojo.dealer import MatchStoppedError, TournamentStoppedError, play_match, play_tournaments

QUICK = {"seed": 1, "in_process": True, "workers": 0}


def failing_at(seating, hand):
    """A bot that always raises, until one hand of one seating, both counted from 0."""

    class Fails(Bot):
        started = 0

        def start(self):
            Fails.started += 1

        def act(self, view):
            assert Fails.started <= seating or view.hand_number < hand
            return view.bet_or_call()

    return Fails


@pytest.mark.slow
def test_a_stopped_match_has_figures_but_no_winner(tmp_path):
    with pytest.raises(MatchStoppedError) as stop:
        play_match([failing_at(1, 500), "always-fold"], hands=600, out=tmp_path, luck=True, **QUICK)
    result = stop.value.result
    assert result.verdict == "A fault stopped the match after 500 complete deals, so it has no winner."
    assert (result.players[0].hands, result.players[0].mbb_per_hand) == (1000, 750)
    assert not result.review.adjusted and not result.review.adjusted_verdict
    page = result.review.report.read_text()
    assert result.verdict in page and " beats " not in page and "Luck-adjusted" not in page


def test_a_match_stopped_in_its_first_seating_claims_no_other(tmp_path):
    with pytest.raises(MatchStoppedError) as stop:
        play_match([failing_at(0, 500), "always-fold"], hands=600, out=tmp_path, **QUICK)
    result = stop.value.result
    assert (result.deals, result.players[0].hands, [log.name for log in result.logs]) == (0, 0, ["seating-1.log"])
    page = result.review.report.read_text()
    assert "no winner" in page and "2 seatings" not in page


def test_stopped_tournaments_have_no_winner(tmp_path):
    with pytest.raises(TournamentStoppedError) as stop:
        play_tournaments([failing_at(1, 1500), "always-fold"], tournaments=100, out=tmp_path, **QUICK)
    result = stop.value.result
    assert result.standings.sets >= 30 and result.players[0].win_rate == 1
    assert "no winner" in str(result) == result.to_json()["verdict"]
    assert str(result) in result.report.read_text()
