"""`--stack`, `--blinds`, `--ante`, `--field` and `--secure-deal`, from the match to its logs and back."""

import shutil

import pytest

from pokerdojo.analysis import summarise
from pokerdojo.dealer import play_league, play_match
from pokerdojo.runtime import InputError, Notice
from pokerdojo.training import train
from support.dealing import hands_in
from support.paths import STORED

FAST = {"in_process": True, "workers": 0, "report": False}
NO_LIMIT = "holdem.nolimit.2p.reverse_blinds"
SEED = 2**127 + 1


def notices_of(*arguments, **options):
    events = []
    play_match(*arguments, hands=2, workers=0, listener=events.append, **options)
    return "\n".join(event.message for event in events if isinstance(event, Notice))


@pytest.mark.slow
@pytest.mark.parametrize("in_process", [True, False])
def test_the_stakes_are_played_and_logged(tmp_path, in_process):
    stakes = {"game": NO_LIMIT, "stack": 200, "blinds": "1/2", "ante": 3}
    options = FAST | {"in_process": in_process}
    result = play_match(["always-fold", "always-raise"], hands=10, out=tmp_path, **stakes, **options)
    assert result.players[0].chips == -20 * (3 + 1.5)  # the ante, and each blind in turn
    summary = summarise([tmp_path])
    assert [(game, game.name) for game in summary.games] == [(result.game, result.game.name)]
    assert not summary.problems
    assert {p.name: p.chips for p in summary.players} == {p.name: p.chips for p in result.players}
    with pytest.raises(InputError, match="--ante"):
        play_match(["always-fold", "always-raise"], hands=10, out=tmp_path, resume=True, **stakes | {"ante": 2}, **FAST)


def test_only_an_outside_program_is_warned_of():
    assert "true cannot know of --blinds" in notices_of(["exec:true", "random"], blinds="10/20", on_fault="fold")
    assert not notices_of(["random", "random"], blinds="10/20", in_process=True)


def test_the_field_fills_the_empty_seats_in_turn():
    result = play_match(["baker-ta"], field=["random", "always-call"], game="holdem.limit.4p", hands=2, **FAST)
    assert [player.name for player in result.players] == ["baker-ta", "random", "always-call", "random-2"]


def test_a_bot_is_trained_for_other_stakes():
    trained = train("cfr", game="kuhn.limit.2p", ante=1, iterations=2_000, seed=1, workers=0)
    assert trained.product.game.antes == (1, 1) and "kuhn.limit.2p:ante=1" in trained.training.command
    assert play_match([trained.bot, "random"], game="kuhn.limit.2p", ante=1, hands=2, **FAST).deals == 2


def test_a_secure_deal_is_duplicated_and_resumed(tmp_path):
    whole, cut, plain = tmp_path / "whole", tmp_path / "cut", tmp_path / "plain"
    bots, options = ["baker-ta", "random"], FAST | {"hands": 200, "secure_deal": True}
    result = play_match(bots, seed=SEED, out=whole, **options)
    shutil.copytree(whole, cut)
    log = cut / "seating-2.log"
    log.write_bytes(log.read_bytes()[:5_000])
    with pytest.raises(InputError, match="--secure-deal"):
        play_match(bots, out=cut, resume=True, **options | {"secure_deal": False})
    assert play_match(bots, out=cut, resume=True, **options).to_json() == result.to_json()
    assert hands_in(cut) == hands_in(whole)
    assert summarise([whole], luck=False).deals == 200
    play_match(bots, seed=SEED, out=plain, **options | {"secure_deal": False})
    assert summarise([whole, plain], luck=False).deals == 400  # one seed, but other cards
    assert play_match(["always-call"] * 2, **options).players[0].chips == 0


def test_a_seed_that_can_be_guessed_is_warned_of():
    assert "guess" in notices_of(["random"] * 2, secure_deal=True, seed=1, in_process=True)
    assert not notices_of(["random"] * 2, secure_deal=True, seed=SEED, in_process=True)


def test_a_stored_run_with_these_options_resumes(tmp_path):
    stored = STORED / "v3" / "against"
    folder = shutil.copytree(stored, tmp_path / "run")
    log = next(folder.rglob("seating-2.log"))
    log.write_bytes(log.read_bytes()[:-200])
    options = FAST | {"hands": 10, "ante": 1, "secure_deal": True, "time_per_hand": 7, "resume": True}
    result = play_league(["baker-ta", "baker-la"], against="random", out=folder, **options)
    assert hands_in(folder) == hands_in(stored)
    assert all(time.decisions >= 15 for time in result.thinking.values())
