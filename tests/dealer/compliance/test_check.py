import pytest

from pokerdojo.dealer import check_bot
from pokerdojo.protocol import format_game, load_game
from support import mock_player
from support.cli import run, run_json

pytestmark = pytest.mark.slow

NO_LIMIT = "holdem.nolimit.2p.reverse_blinds"


@pytest.mark.parametrize(
    ("fault", "step"),
    [
        ("dies-at-once", "Connects"),
        ("bad-version", "Version line"),
        ("no-echo", "Echo"),
        ("bare-line-feed", "Line ends"),
        ("chokes-on-comments", "Comments"),
        ("talks-out-of-turn", "Silence when not its turn"),
        ("raises-too-little", "Legal actions and raises"),
        ("raises-all-ins", "All-ins"),
        ("trusts-packets", "Split and joined packets"),
        ("lingers", "Exit at the end"),
        ("slow", "Time per move"),
    ],
)
def test_each_fault_fails_first_at_its_own_step(fault, step):
    results = check_bot(mock_player.spec(fault, NO_LIMIT), game=NO_LIMIT, hands=20, deadline=0.2)
    failure = next(result for result in results if result.outcome == "failed")
    assert failure.name == step and failure.advice


@pytest.mark.parametrize(("bot", "game"), [("baker-la", "holdem.limit.3p"), ("random", NO_LIMIT)])
def test_our_bots_pass(bot, game):
    result = run_json("check", bot, "--game", game, "--deadline", 10)
    assert result["passed"] and [step["number"] for step in result["steps"]] == list(range(1, 12))


def test_a_failure_says_what_to_mend():
    shown = run("check", mock_player.spec("dies-at-once"), ok=False).stdout
    assert "cannot find my tables" in shown and "last two arguments" in shown and "step 1 must pass first" in shown


@pytest.mark.parametrize("name", ["holdem.limit.2p.reverse_blinds", NO_LIMIT])
def test_the_references_example_player_passes(reference, tmp_path, name):
    (tmp_path / "g.game").write_text(format_game(load_game(name)))
    assert run_json("check", f"exec:{reference}/example_player {tmp_path}/g.game", "--game", name)["passed"]
