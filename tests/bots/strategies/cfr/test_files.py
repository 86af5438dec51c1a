"""What the trainer refuses, and what the bot makes of stored files."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots.bot import WrongGameError
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.dealer import play_match
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from pokerdojo.training import train
from support.cli import refusal, run
from support.paths import V1

HOLDEM, LEDUC = load_game(), load_game("leduc.limit.2p")
TINY = replace(
    LEDUC, name="tiny", rounds=3, board_cards=(0, 1, 1), raise_sizes=(1, 2, 2), max_raises=(1, 1, 1), first_players=()
)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"game": "holdem.limit.10p"}, "2 to 6 players"),
        ({"game": "holdem.nolimit.2p.reverse_blinds", "abstraction": "none"}, "too large to solve.*clusters"),
        ({"abstraction": "none"}, "too large to solve whole.*GB of memory"),
        ({"game": replace(HOLDEM, max_raises=(30,) * 4)}, "too large to solve: its betting"),
        ({"game": replace(HOLDEM, board_cards=(1, 2, 1, 1))}, "too large to solve whole.*first round with no board"),
        ({"game": replace(HOLDEM, board_cards=(0, 1, 2, 2))}, "too large to solve whole.*ways to finish the board"),
        ({"textures": 1024, "buckets": 1024}, "too large.*fewer --textures"),
        ({"buckets": (8, 8)}, "--buckets takes one number, or one for each of the 3"),
        ({"buckets": 0}, "buckets"),
        ({"game": "kuhn.limit.2p", "buckets": 2}, "cannot be clustered"),
        ({"abstraction": "none", "buckets": 2}, "do not go with"),
    ],
)
def test_what_cannot_be_solved_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        train("cfr", workers=0, iterations=1, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [("cfr.bot", {"game": "kuhn.limit.2p"}), ("cfr-clusters.bot", {"game": TINY, "textures": 2, "buckets": 3})],
)
def test_files_of_the_first_release_play_and_resume(name, options, tmp_path):
    game = read_bot_file(V1 / name).game
    result = play_match([V1 / name, "random"], game=game, hands=3000, seed=1, in_process=True, workers=0, luck=False)
    assert result.players[0].rate.mean > result.players[0].rate.ci95
    shutil.copy(V1 / f"{name}.checkpoint", tmp_path)
    resumed = train("cfr", tmp_path / name, resume=True, iterations=110, workers=0, **options)
    assert [point["iterations"] for point in resumed.curve][-2:] == [100, 110]


def altered(folder, game=TINY, **changes):
    file = read_bot_file(V1 / "cfr-clusters.bot")
    names = [f"{part} {round}" for part in ("textures", "hands") for round in (1, 2)]
    arrays = {name: file.data.array(name, np.float32, [None, None]) for name in names}
    arrays["shares"] = file.data.array("shares", np.uint8, [None])
    arrays |= {name.replace("_", " "): change(arrays[name.replace("_", " ")]) for name, change in changes.items()}
    replace(file, game=game, data=Archive(arrays)).save(folder / "altered.bot")
    return folder / "altered.bot"


@pytest.mark.parametrize(
    "changes",
    [
        {"shares": lambda shares: shares[:-1]},
        {"shares": lambda shares: shares.astype(np.uint16)},
        {"hands_1": lambda hands: hands[:, :2]},
        {"hands_2": lambda hands: hands[:0]},
        {"hands_2": lambda hands: None},
        {"textures_1": lambda textures: None},
        {"textures_1": lambda textures: np.tile(textures, (600, 1))},
        {"game": LEDUC},
        {"game": load_game("holdem.limit.3p")},
        {"game": HOLDEM, "textures_1": lambda textures: None},
    ],
)
def test_a_file_whose_parts_do_not_fit_is_called_damaged(changes, tmp_path):
    with pytest.raises(StoredFileError, match=r"altered\.bot is damaged"):
        make_bot(altered(tmp_path, **changes), changes.get("game", TINY)).policy  # noqa: B018


def test_numbers_that_make_no_sense_still_give_legal_play(tmp_path):
    path = altered(tmp_path, shares=lambda shares: shares | 255, hands_1=lambda hands: hands * np.nan)
    result = play_match([path, "random"], game=TINY, hands=200, seed=1, in_process=True, workers=0, luck=False)
    assert not result.faults
    assert not result.warnings


def test_a_solution_plays_its_game_at_any_stakes_and_no_other():
    make_bot("cfr", replace(LEDUC, blinds=(10, 10), raise_sizes=(20, 40), stacks=(130, 500)))
    for changes in ({"stacks": (12, 12)}, {"raise_sizes": (2, 2)}, {"max_raises": (2, 3)}, {"ranks": 4}):
        with pytest.raises(WrongGameError, match="train cfr"):
            make_bot("cfr", replace(LEDUC, **changes))


@pytest.mark.slow
def test_the_commands(tmp_path):
    run("train", "cfr", "--game", "leduc.limit.2p", "--minutes", 0.001, "--out", "mine.bot", cwd=tmp_path)
    shown = run("show", "mine.bot", cwd=tmp_path).stdout
    assert "--iterations" in shown
    assert "Every decision" in shown
    assert "trained for another game" in refusal("match", "mine.bot", "random", cwd=tmp_path)
