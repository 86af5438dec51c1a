import random
from collections import Counter
from itertools import combinations

import pytest

from pokerdojo.bots import make_bot
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action, Card, Hand, Kind, View, deals, load_game
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime import InputError
from support.games import any_action

GAME = load_game()
RULE_BOTS = [
    "always-fold",
    "always-call",
    "always-raise",
    "random",
    "hellmuth",
    "baker-lp",
    "baker-la",
    "baker-tp",
    "baker-ta",
]


def views(count, game=GAME):
    chance = random.Random(1)
    for hand, _ in zip(deals(game, 1), range(count), strict=False):
        while not hand.finished:
            yield hand.view(hand.actor)
            hand.apply(any_action(hand, chance))


@pytest.mark.parametrize("game", [name for name in GAMES if name.startswith("holdem")])
def test_all_play_legally_at_any_table(game):
    bots = [make_bot(name, game, seed=1) for name in RULE_BOTS]
    for view in views(10, GAMES[game]):
        assert all(view.is_legal(bot.act(view)) for bot in bots)


def test_hellmuth_raises_exactly_the_top_ten_hands():
    bot, raised = make_bot("hellmuth"), Counter()
    for low, high in combinations(map(Card, range(52)), 2):
        if bot.act(View(GAME, f"MATCHSTATE:1:0::|{high}{low}")) == Action.RAISE:
            raised[str(high)[0] + str(low)[0]] += 1
    assert raised == {rank * 2: 6 for rank in "789TJQKA"} | {"AK": 16, "AQ": 16}


@pytest.mark.parametrize(
    ("name", "alpha", "beta"),
    [
        ("baker-lp", 0.2, 0.8),
        ("baker-la", 0.2, 0.4),
        ("baker-tp", 0.8, 0.95),
        ("baker-ta", 0.8, 0.85),
        ("baker-ta:alpha=0.3,beta=0.6", 0.3, 0.6),
    ],
)
def test_baker_follows_its_thresholds(name, alpha, beta):
    bot = make_bot(name)
    for view in views(60):
        strength = view.strength()
        expected = (
            view.bet_or_call() if strength >= beta else Action.CALL if strength >= alpha else view.check_or_fold()
        )
        assert bot.act(view) == expected


def test_random_is_uniform_over_the_legal_kinds():
    bot = make_bot("random", seed=1)
    drawn = Counter(bot.act(Hand(GAME, "", "|AsKs", number).view(1)).kind for number in range(3_000))
    assert all(900 < drawn[kind] < 1_100 for kind in Kind)
    assert bot.probabilities(Hand(GAME, "c", "AsKs|").view(0)) == (0, 0.5, 0.5)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("baker-ta:alhpa=0.5", "did you mean 'alpha'"),
        ("baker-ta:alpha=high", "must be a number"),
        ("baker-ta:alpha=0.9,beta=0.1", "must not be above beta"),
        ("baker-ta:alpha", "key=value"),
        ("missing.py:Bot", "there is no file"),
    ],
)
def test_a_wrong_spec_says_why(spec, message):
    with pytest.raises(InputError, match=message):
        make_bot(spec)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "message"),
    [("x = 1", "has no subclass"), ("from pokerdojo.bots import Bot\nclass A(Bot): pass", "must define act")],
)
def test_a_wrong_file_says_why(tmp_path, source, message):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=message):
        play_match([tmp_path / "mine.py", "random"])


def test_a_view_answers_what_a_player_asks():
    view = View(load_game("holdem.nolimit.2p.reverse_blinds"), "MATCHSTATE:1:9:r300c/r900:|AsKs/QsJsTs")
    assert (view.pot, view.to_call, view.stack, view.pot_odds) == (1200, 600, 19_700, pytest.approx(1 / 3))
    assert (view.raise_range, view.bet_or_call(), view.all_in()) == (
        (1500, 20_000),
        Action.raise_to(2700),
        Action.raise_to(20_000),
    )
    assert view.legal_actions == (Action.FOLD, Action.CALL, Action.raise_to(1500))
    assert (view.strength(), view.equity(), view.holes[0]) == (1, 1, ())


def test_a_name_cut_short_is_completed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("mybot.py", "hellmuth.py"):
        (tmp_path / name).touch()
    with pytest.raises(InputError, match=r"did you mean 'mybot\.py:Pairs'"):
        make_bot("mybot:Pairs")
    with pytest.raises(InputError, match=r"did you mean 'holdem\.nolimit\.2p\.reverse_blinds'"):
        make_bot("hellmuth", "holdem.nolimit.2p")
    assert make_bot("hellmuth").game.players == 2
