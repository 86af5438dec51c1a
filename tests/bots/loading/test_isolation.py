"""Each bot has its own modules, and no state of its files reaches another seat, seating or match."""

import copy
import pickle
import subprocess
import sys
from textwrap import dedent, indent

import pytest

from pokerdojo.bots import Bot, make_bot
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.dealer import play_league, play_match
from pokerdojo.protocol import Action, View, load_game
from pokerdojo.runtime import InputError, PokerdojoError

FACING_A_BET = View(load_game(), "MATCHSTATE:0:0:r:AsKs|")
MODES = {"tcp": {"workers": 1}, "in a worker": {"in_process": True, "workers": 1}}
MODES["in the caller"] = {"in_process": True, "workers": 0}

HELPER = "import dataclasses\nKIND = {kind!r}\n@dataclasses.dataclass\nclass Choice:\n    kind: 'str' = KIND\n"
# Where the helper is, what the bot does at the top of its file, and how `act` then finds `kind`.
IMPORTS = {
    "top": ("strategy.py", "import strategy", "kind = strategy.KIND"),
    "late": ("strategy.py", "", "from strategy import KIND as kind"),
    "import_module": ("strategy.py", "import importlib", "kind = importlib.import_module('strat' + 'egy').KIND"),
    "relative": ("strategy.py", "", "from .strategy import KIND as kind"),
    "sub-package": ("brain/inner/__init__.py", "", "import brain.inner; kind = brain.inner.KIND"),
    "namespace": ("brain/inner/strategy.py", "", "from brain.inner import strategy; kind = strategy.KIND"),
    "added folder": ("lib/strategy.py", "sys.path.insert(0, HERE + '/lib')", "from strategy import KIND as kind"),
    "folder above": ("../up/strategy.py", "sys.path.append(HERE + '/../up')", "from strategy import KIND as kind"),
    "pickle": ("strategy.py", "import pickle", "kind = pickle.loads(b'cstrategy\\nChoice\\n)R.').kind"),
    "installed name": ("cloudpickle.py", "", "from cloudpickle import KIND as kind"),
    "by hand": (
        "strategy.py",
        "from importlib.util import *",
        """\
        if 'made' not in sys.modules:
            spec = spec_from_file_location('made', HERE + '/strategy.py')
            sys.modules['made'] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules['made'])
        kind = sys.modules['made'].KIND""",
    ),
}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(dedent(text))
    return path


def write_bot(folder, top, act):
    head = "import os, sys\nfrom pokerdojo.bots import Bot\nfrom pokerdojo.protocol import Action\n"
    body = f"class Mine(Bot):\n    def act(self, view):\n{indent(dedent(act), ' ' * 8)}\n"
    return write(folder / "bot.py", f"{head}HERE = os.path.dirname(__file__)\n{top}\n{body}")


def bot_with_helper(folder, how, kind):
    helper, top, act = IMPORTS[how]
    file = write_bot(folder / "bot", top, f"{dedent(act)}\nreturn getattr(view, kind)()")
    write(file.parent / helper, HELPER.format(kind=kind))
    return file


def raiser_and_folder(tmp_path, how):
    return [bot_with_helper(tmp_path / kind, how, kind) for kind in ("bet_or_call", "check_or_fold")]


@pytest.mark.slow
@pytest.mark.parametrize("how", IMPORTS)
def test_two_bots_with_helpers_of_one_name_each_get_their_own(tmp_path, how):
    files, path = raiser_and_folder(tmp_path, how), list(sys.path)
    raiser, folder = map(make_bot, files)
    assert [bot.act(FACING_A_BET) for bot in (raiser, folder) * 2] == [Action.RAISE, Action.FOLD] * 2
    assert play_match(files, hands=4, **MODES["in the caller"]).players[0].mbb_per_hand == 750
    assert sys.path == path and not {"strategy", "brain", "made", "bot"} & set(sys.modules)
    assert hasattr(sys.modules.get("cloudpickle", pickle), "dumps")


@pytest.mark.slow
@pytest.mark.parametrize("mode", MODES)
def test_a_league_runs_each_bots_own_code(tmp_path, mode):
    new, old = raiser_and_folder(tmp_path, "late")
    result = play_league([f"new={new}", f"old={old}"], hands=4, duplicate=False, **MODES[mode])
    assert result.players[0].mbb_per_hand == 750


REMEMBERING = """\
    seen.setdefault('by', self)
    assert seen['by'] is self, 'another bot was here'
    return Action.CALL"""


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["in a worker", "in the caller"])
def test_no_state_of_a_helper_passes_between_seats_seatings_or_matches(tmp_path, mode):
    write(tmp_path / "cache.py", "seen = {}")
    file = write_bot(tmp_path, "from cache import seen", REMEMBERING)
    assert not play_league([file, file, "random"], hands=3, **MODES[mode]).faults


@pytest.mark.slow
def test_a_class_or_instance_is_loaded_afresh_for_each_seat_in_a_worker(tmp_path):
    write(tmp_path / "cache.py", "seen = {}")
    write_bot(tmp_path, "from cache import seen", REMEMBERING)
    script = """
        from bot import Bot, Mine
        from pokerdojo.dealer import play_league

        class InMain(Bot):
            seen = {}
            def act(self, view):
                assert InMain.seen.setdefault("by", self) is self
                return view.check_or_call()

        bots = [Mine, Mine(), InMain, InMain()]
        assert not play_league(bots, hands=3, in_process=True, workers=1).faults
    """
    subprocess.run([sys.executable, write(tmp_path / "script.py", script)], check=True)


def test_a_class_given_without_workers_stays_the_callers_own():
    class Counting(Bot):
        calls = 0

        def act(self, view):
            Counting.calls += 1
            return Action.CALL

    play_match([Counting, "always-call"], hands=1, **MODES["in the caller"])
    assert Counting.calls == 8


def test_a_made_bot_can_be_copied_pickled_and_entered_in_a_match(tmp_path):
    raiser, folder = map(make_bot, raiser_and_folder(tmp_path, "late"))
    raiser.note = "kept"
    for twin in (copy.deepcopy(raiser), pickle.loads(pickle.dumps(raiser))):
        assert (twin.act(FACING_A_BET), twin.note) == (Action.RAISE, "kept") and type(twin) is not type(raiser)
    assert play_match([raiser, type(folder)], hands=2, **MODES["in the caller"]).players[0].mbb_per_hand == 750


def test_the_callers_module_of_the_same_name_is_neither_used_nor_lost(tmp_path, monkeypatch):
    write(tmp_path / "strategy.py", HELPER.format(kind="check_or_fold"))
    monkeypatch.syspath_prepend(tmp_path)
    import strategy

    try:
        assert make_bot(bot_with_helper(tmp_path / "a", "late", "bet_or_call")).act(FACING_A_BET) == Action.RAISE
        assert sys.modules["strategy"] is strategy
    finally:
        del sys.modules["strategy"]


def test_a_library_is_loaded_once_even_from_an_environment_in_the_bots_folder(tmp_path, monkeypatch):
    library = write(tmp_path / ".venv/lib/site-packages/heavy_library.py", "")
    monkeypatch.syspath_prepend(library.parent)
    file = write_bot(tmp_path, "", "import heavy_library, numpy; return heavy_library, numpy")
    assert make_bot(file).act(None) == make_bot(file).act(None) == (sys.modules["heavy_library"], sys.modules["numpy"])


def test_libraries_in_an_environment_that_the_bot_adds_are_not_its_helpers(tmp_path):
    write(tmp_path / "env/pyvenv.cfg", "")
    write(tmp_path / "env/site-packages/library.py", "import pickle")
    write(tmp_path / "strategy.py", "")
    top = "sys.path.append(HERE + '/env/site-packages')\nimport library, strategy"
    spec = parse_spec(write_bot(tmp_path, top, "return Action.CALL"))
    spec.create(load_game())
    assert list(spec.helper_digests()) == ["strategy.py"]


@pytest.mark.filterwarnings("error::DeprecationWarning", "error::ImportWarning")
def test_a_main_file_inside_a_package_imports_through_it(tmp_path):
    for name, text in {"__init__.py": "", "v1/__init__.py": "", "shared.py": "ACTION = 'RAISE'"}.items():
        write(tmp_path / "mine" / name, text)
    imports = "from .. import shared\nimport mine.shared\nassert mine.shared is shared"
    file = write_bot(tmp_path / "mine/v1", imports, "return getattr(Action, shared.ACTION)")
    assert make_bot(file).act(FACING_A_BET) == Action.RAISE


@pytest.mark.parametrize("name", ["random", "numpy"])
def test_a_bot_may_be_named_after_the_library_that_it_imports(tmp_path, name):
    file = write_bot(tmp_path, f"import {name}", f"return {name}").rename(tmp_path / f"{name}.py")
    assert make_bot(file).act(None) is sys.modules[name]


def test_a_helper_edited_within_the_second_is_read_again(tmp_path):
    file = write_bot(tmp_path, "import strategy", "return getattr(Action, strategy.ACTION)")
    for action in ("FOLD", "CALL"):
        write(tmp_path / "strategy.py", f"ACTION = {action!r}")
        assert make_bot(file).act(FACING_A_BET) == getattr(Action, action)


@pytest.mark.parametrize("how", IMPORTS)
def test_a_changed_helper_changes_the_digests(tmp_path, how):
    def digests(kind):
        spec = parse_spec(bot_with_helper(tmp_path, how, kind))
        spec.create(load_game())
        return spec.helper_digests(code_only=True)

    assert digests("all_in") == digests("all_in") != digests("bet_or_call")


def test_the_fingerprint_of_a_strategy_covers_its_helpers(tmp_path):
    def fingerprint(helper):
        write(tmp_path / "strategy.py", helper)
        return FixedStrategy(parse_spec(file), load_game("kuhn.limit.2p")).fingerprint

    source = "import strategy\nfrom pokerdojo.bots import Bot\nclass A(Bot): probabilities = lambda *_: (0, 1, 0)"
    file = write(tmp_path / "bot.py", source)
    assert fingerprint("RARE = 1") == fingerprint("RARE = 1") != fingerprint("RARE = 2")


def test_a_load_error_names_the_entrant(tmp_path):
    good, bad = raiser_and_folder(tmp_path, "top")
    write(bad.parent / "strategy.py", "1 / 0")
    with pytest.raises(PokerdojoError, match=r"loading old \(.*check_or_fold/bot/bot.py\) raised ZeroDivisionError"):
        play_match([f"new={good}", f"old={bad}"], hands=1, workers=0)


@pytest.mark.parametrize("folder", ["lr=0.1", "12:30", "a=b:c=d", "v1.x:y", "runs/k=v/t=1:2"])
@pytest.mark.parametrize(("before", "after", "label"), [("", "", "bot"), ("", ":Mine", "Mine"), ("me=", ":Mine", "me")])
def test_a_path_may_hold_the_marks_of_a_label_and_of_options(tmp_path, monkeypatch, folder, before, after, label):
    monkeypatch.chdir(tmp_path)
    file = write_bot(tmp_path / folder, "", "return Action.CALL")
    for path in (file, f"{folder}/bot.py"):
        spec = parse_spec(f"{before}{path}{after}")
        assert (spec.label, spec.file) == (label, file) and spec.create(load_game())


def test_a_missing_file_in_such_a_folder_is_named_in_full(tmp_path):
    (tmp_path / "lr=0.1").mkdir()
    with pytest.raises(InputError, match=f"there is no file {tmp_path}/lr=0.1/bot.py"):
        parse_spec(f"{tmp_path}/lr=0.1/bot.py")
