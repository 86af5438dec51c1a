"""Files with a right checksum and wrong contents. Whatever loads must play without harm to the C code."""

import random
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime import InputError
from pokerdojo.runtime.files.archive import Archive
from support.paths import STORED

pytestmark = pytest.mark.slow

STORED_BOTS = sorted(STORED.glob("*/*.bot"))
ODD_VALUES = [0, -1, 1, 255, 2**31, 2**70, float("nan"), "", None, [], [1], {}]


def damaged(item, rng):
    if not isinstance(item, np.ndarray):
        if isinstance(item, dict) and item and rng.random() < 0.9:
            key = rng.choice(sorted(item))
            return item | {key: damaged(item[key], rng)}
        if isinstance(item, list) and item and rng.random() < 0.7:
            at = rng.randrange(len(item))
            return [*item[:at], damaged(item[at], rng), *item[at + 1 :]]
        return rng.choice(ODD_VALUES)
    if not item.size or rng.random() < 0.25:
        axis = rng.randrange(item.ndim)
        return np.take(item, range(item.shape[axis] // 2), axis) if rng.random() < 0.5 else np.repeat(item, 2, axis)
    if item.dtype.kind == "f":
        extremes = [np.nan, np.inf, -np.inf, -1, 0, np.finfo(item.dtype).max]
    else:
        extremes = [0, 1, 13, 64, *([] if item.dtype == bool else [np.iinfo(item.dtype).min, np.iinfo(item.dtype).max])]
    item = item.copy()
    item.reshape(-1)[rng.choice([slice(None), rng.randrange(item.size)])] = rng.choice(extremes)
    return item


def play(path, game):
    players = [parse_spec(spec).player(game, 1) for spec in (path, *["random"] * (game.players - 1))]
    return TableLoop(game, [player.policy() for player in players], range(game.players), seed=1).play(40).hands


@pytest.mark.parametrize("path", STORED_BOTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_damaged_file_is_refused_or_plays(path, tmp_path):
    file, rng = read_bot_file(path), random.Random(1)
    arrays = {name: file.data.array(name, array.dtype, array.shape) for name, array in file.data._arrays.items()}
    contents, refused = file.data._values | arrays, 0
    assert play(path, file.game) == 40
    versions = [replace(file, game=game) for game in GAMES.values()]
    for name in sorted(contents) * (60 // len(contents) + 1):
        versions.append(replace(file, data=Archive(contents | {name: damaged(contents[name], rng)})))
    for version in versions:
        version.save(tmp_path / "damaged.bot")
        try:
            assert play(tmp_path / "damaged.bot", version.game) == 40
        except InputError:
            refused += 1
    assert refused
