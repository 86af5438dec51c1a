import zlib
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots import WrongGameError, make_bot
from pokerdojo.bots.loading import bot_file, trained
from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.bots.strategies import bot as opener
from pokerdojo.protocol import View, load_game
from pokerdojo.runtime.files.archive import Archive, StoredFileError, _Packed, write_archive
from support.toy_method import Climber

KUHN = load_game("kuhn.limit.2p")
FILE = BotFile("climb", KUHN, Archive({"thresholds": np.array([0.3, 0.7]), "note": "text", "count": np.int64(3)}))


@pytest.fixture
def path(tmp_path, monkeypatch):
    built_in = opener.built_in_bot
    monkeypatch.setattr(opener, "built_in_bot", lambda kind: Climber if kind == "climb" else built_in(kind))
    FILE.save(tmp_path / "a.bot")
    return tmp_path / "a.bot"


def test_a_file_plays_as_its_kind_with_that_kinds_options(path):
    middling = View(KUHN, "MATCHSTATE:1:0:r:|Ks")
    assert make_bot(path, KUHN).probabilities(middling) == (0, 1, 0)
    assert make_bot(f"{path}:shift=0.25", KUHN).probabilities(middling) == (1, 0, 0)


def test_a_file_read_and_saved_is_the_same_bytes(path):
    read = read_bot_file(path)
    read.save(path.with_name("b.bot"))
    assert path.with_name("b.bot").read_bytes() == path.read_bytes()
    assert (read.game, read.data.value("count", int), read.data.fingerprint) == (KUHN, 3, FILE.data.fingerprint)


@pytest.mark.parametrize("dtype", [np.bool_, np.uint8, np.int16, np.uint64, np.float16, np.float32])
@pytest.mark.parametrize("shape", [(0, 3), (5,), (2, 3, 4)])
def test_arrays_come_back_as_they_went(path, dtype, shape):
    array = np.random.default_rng(1).integers(0, 3, shape).astype(dtype).T
    replace(FILE, data=Archive({"a": array})).save(path)
    assert np.array_equal(read_bot_file(path).data.array("a", dtype, [None] * len(shape)), array)


@pytest.mark.parametrize(
    ("name", "dtype", "shape"),
    [("other", np.float64, [2]), ("thresholds", np.float32, [2]), ("thresholds", np.float64, [3])],
)
def test_an_array_of_the_wrong_form_is_refused(path, name, dtype, shape):
    with pytest.raises(StoredFileError, match=f"damaged.*{name}"):
        read_bot_file(path).data.array(name, dtype, shape)


def test_every_cut_and_every_changed_byte_is_noticed(path):
    whole = path.read_bytes()
    for place in range(1, len(whole)):
        path.write_bytes(whole[:place])
        with pytest.raises(StoredFileError, match="cut short"):
            read_bot_file(path)
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :])
        with pytest.raises(StoredFileError, match="damaged" if place > 26 else None):
            read_bot_file(path)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(b""), "is empty"),
        (lambda path: path.write_bytes(b"\x80\x04a pickle"), "not a pokerdojo bot file"),
        (lambda path: write_archive(path, bot_file.FORMAT._replace(kind="checkpoint"), {}, FILE.data), "a checkpoint"),
        (lambda path: write_archive(path, bot_file.FORMAT._replace(version=2), {}, FILE.data), "newer pokerdojo"),
        (lambda path: write_archive(path, bot_file.FORMAT, {"game": {"players": 1}}, FILE.data), "damaged: its game"),
        (lambda path: replace(FILE, revision=2).save(path), "newer pokerdojo"),
        (lambda path: replace(FILE, kind="neural").save(path), "'neural', that this release does not know"),
        (lambda path: replace(FILE, kind="random").save(path), "does not know"),
    ],
)
def test_each_fault_has_its_message(path, spoil, message):
    spoil(path)
    with pytest.raises(ValueError, match=message):
        make_bot(path, KUHN)


def test_a_file_that_would_expand_too_far_is_refused_unexpanded(path, monkeypatch):
    replace(FILE, data=Archive({"zeros": np.zeros(1 << 20, np.uint8)})).save(path)
    monkeypatch.setattr(bot_file, "FORMAT", bot_file.FORMAT._replace(most_bytes=1 << 19))
    with pytest.raises(StoredFileError, match="too large"):
        read_bot_file(path)


@pytest.mark.parametrize("values", [1, 256])
def test_a_large_array_comes_back_however_well_it_packs(path, values):
    array = np.random.default_rng(1).integers(0, values, 1 << 21, np.uint8)
    replace(FILE, data=Archive({"a": array})).save(path)
    assert np.array_equal(read_bot_file(path).data.array("a", np.uint8, [None]), array)


@pytest.mark.parametrize("stated", [0, 99_999, 100_001, 1 << 50])
def test_an_array_of_another_size_than_it_states_is_refused(stated):
    packed = _Packed("uint8", (stated,), zlib.compress(np.random.default_rng(1).bytes(100_000)))
    with pytest.raises(StoredFileError, match="not of the size it states"):
        Archive({"a": packed}).array("a", np.uint8, [None])


def test_another_game_is_refused_by_name_or_by_what_differs(path):
    with pytest.raises(WrongGameError, match=r"trained for another game, kuhn\.limit\.2p"):
        make_bot(path, "leduc.limit.2p")
    with pytest.raises(WrongGameError, match="with other raise sizes"):
        make_bot(path, replace(KUHN, raise_sizes=(2,)))


def test_the_shipped_file_is_picked_by_the_games_rules(tmp_path, monkeypatch):
    monkeypatch.setattr(trained, "SHIPPED", tmp_path)
    leduc = load_game("leduc.limit.2p")
    for game in (KUHN, leduc):
        replace(FILE, game=game).save(tmp_path / f"climb.{game.name}.bot")
    assert Climber().file_for(replace(leduc, name="mine")).game == leduc
    assert "ships trained for kuhn.limit.2p, leduc.limit.2p" in Climber().cannot_play(load_game())
