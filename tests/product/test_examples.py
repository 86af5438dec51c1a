import subprocess
import sys
from pathlib import Path

import pytest

from pokerdojo.dealer import check_bot, play_league, play_match

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(("example", "victim"), [("pot_odds.py", "random"), ("bully.py", "baker-tp")])
def test_the_example_bots_win_legally(example, victim):
    result = play_match([EXAMPLES / example, victim], hands=300, seed=1, in_process=True, workers=0)
    assert result.players[0].mbb_per_hand > result.players[0].ci95 and not result.warnings


@pytest.mark.slow
def test_tuning_from_python():
    assert "beats baker-la" in subprocess.check_output([sys.executable, EXAMPLES / "tune.py"], text=True)


@pytest.mark.slow
def test_a_c_program_passes_the_check_and_plays_in_a_league(tmp_path):
    subprocess.run(["cc", "-std=c11", "-Wall", "-Werror", "-o", tmp_path / "caller", EXAMPLES / "caller.c"], check=True)
    assert [step for step in check_bot(f"exec:{tmp_path}/caller", deadline=10) if step.outcome == "failed"] == []
    league = play_league([f"exec:{tmp_path}/caller", "always-call", "baker-ta"], hands=200, seed=1)
    assert league.players[0].chips == league.players[1].chips < 0 and not league.warnings
