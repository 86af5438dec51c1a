import pytest

from pokerdojo.protocol import load_game, parse_game
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.protocol.stakes import with_stakes
from pokerdojo.runtime import InputError

LIMIT, NO_LIMIT = load_game(), load_game("holdem.nolimit.3p")


@pytest.mark.parametrize("blinds", ["10/20", "10,20", (10, 20), 20, "20"])
def test_limit_bets_follow_the_big_blind(blinds):
    game = with_stakes(LIMIT, blinds=blinds)
    assert (game.blinds, game.raise_sizes) == ((20, 10), (20, 20, 40, 40))


def test_a_changed_game_is_found_again_by_its_name_and_by_its_definition():
    game = with_stakes(NO_LIMIT, stack=200, blinds="1/3", ante=1)
    assert (game.stacks, game.blinds, game.antes) == ((200,) * 3, (1, 3, 0), (1,) * 3)
    assert game.name == "holdem.nolimit.3p:stack=200,blinds=1-3,ante=1"
    assert load_game(game.name) == game == parse_game(format_game_with_antes(game))
    again = with_stakes(game, stack=50)
    assert load_game(again.name) == again


def test_the_games_own_stakes_change_nothing():
    assert with_stakes(NO_LIMIT, stack=20_000, blinds="50/100", ante=0) is NO_LIMIT


@pytest.mark.parametrize(
    ("game", "stakes", "message"),
    [
        (NO_LIMIT, {"stack": 0}, "a stack must be 1"),
        (NO_LIMIT, {"stack": 100, "ante": 1}, "does not cover a blind of 100 and an ante of 1"),
        (NO_LIMIT, {"ante": -1}, "an ante must be 0"),
        (NO_LIMIT, {"blinds": "10/5"}, "big blind comes last"),
        (NO_LIMIT, {"blinds": "0/0"}, "above zero"),
        (NO_LIMIT, {"blinds": "0.5/1"}, "whole chips"),
        (NO_LIMIT, {"blinds": "1/2/4"}, "SMALL/BIG"),
        (LIMIT, {"blinds": 5}, "into 2.5 chips"),
        (load_game("kuhn.limit.2p"), {"blinds": "1/2"}, "one amount"),
    ],
)
def test_impossible_stakes_are_refused(game, stakes, message):
    with pytest.raises(InputError, match=message):
        with_stakes(game, **stakes)
