import re
from contextlib import suppress

import pytest
from hypothesis import given, strategies as st

from pokerdojo.protocol import GameError, format_game, load_game, parse_game
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime import InputWarning
from support.games import games

HOLDEM = format_game(load_game())


@given(games())
def test_a_written_game_reads_back(game):
    assert parse_game(format_game(game)) == game


def test_the_published_files_are_the_built_in_games(outside_data):
    files = {path.stem: path for path in (outside_data / "games").iterdir()}
    assert len(files.keys() & GAMES.keys()) == 8
    for name in files.keys() & GAMES.keys():
        assert load_game(files[name]) == GAMES[name]


@pytest.mark.filterwarnings("ignore::pokerdojo.runtime.InputWarning")
def test_every_published_file_reads_as_it_is_written(outside_data):
    for path in (outside_data / "games").iterdir():
        if path.stem == "invalid-rounds":
            with pytest.raises(GameError, match=r"invalid-rounds.game, line \d+: the number of rounds"):
                load_game(path)
            continue
        game = load_game(path)
        stated = dict(re.findall(r"^\s*([a-z]+)[ =]+([\d ]+)", path.read_text().lower(), re.MULTILINE))
        for key, value in {"numplayers": game.players, "numrounds": game.rounds, "numranks": game.ranks}.items():
            assert int(stated[key]) == value
        assert tuple(map(int, stated["blind"].split()))[: game.players] == game.blinds


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("numPlayers = 2", "numPlayers = 11", "line 3: the number of players must be 2 to 10"),
        ("blind = 10 5", "blind = 10", "line 5: a blind is needed for each of the 2 players"),
        ("blind = 10 5", "blind = 10,5", "line 5: blind takes whole numbers"),
        ("numRanks = 13", "numRanks = 2", "a hand needs 9 cards, but the deck has 8"),
        ("numSuits = 4\n", "", "no numSuits line"),
        ("firstPlayer = 2", "firstPlayer = 3", "firstPlayer must be 1 to 2"),
    ],
)
def test_a_mistake_names_its_line_and_cause(before, after, message):
    with pytest.raises(GameError, match=message):
        parse_game(HOLDEM.replace(before, after))


def test_a_misspelt_key_draws_a_warning():
    with pytest.warns(InputWarning, match="did you mean 'maxRaises'"):
        assert parse_game(HOLDEM.replace("maxRaises", "maxRases")).max_raises == (255,) * 4


def test_an_unknown_game_suggests_the_nearest():
    with pytest.raises(GameError, match=r"did you mean 'leduc\.limit\.2p'"):
        load_game("leduc.2p")


@pytest.mark.filterwarnings("ignore::pokerdojo.runtime.InputWarning")
@given(st.integers(0, len(HOLDEM)), st.integers(0, 8), st.text(max_size=8) | st.integers().map(str))
def test_a_damaged_definition_gives_a_game_or_our_error(start, length, junk):
    with suppress(GameError):
        game = parse_game(HOLDEM[:start] + junk + HOLDEM[start + length :])
        assert parse_game(format_game(game)) == game
