"""Cases, their retrieval and their reuse, against plain Python."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pokerdojo.analysis.exploitability import exploit
from pokerdojo.analysis.logs import read_batches
from pokerdojo.bots import make_bot
from pokerdojo.bots.blocks import Table
from pokerdojo.bots.description import explain
from pokerdojo.bots.strategies.sartre import Sartre
from pokerdojo.bots.strategies.sartre.files import case_base_in
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.strategies.sartre.cases import extract_cases
from pokerdojo.engine_c.strategies.sartre.features import card_features
from pokerdojo.engine_c.strategies.sartre.paths import BettingPaths
from pokerdojo.protocol import View, load_game
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from pokerdojo.training import train
from support.exploit import by_flops, short_deck
from support.logs import HEADER, random_hands, random_log, saved

GAME = load_game()


def decisions(game, count, seed=0):
    """What the first player of `random_log` saw at each decision, what it did, and the big blinds it then won."""
    for hand in random_hands(game, count, seed, seed):
        position, state = -hand.number % hand.game.players, Hand(hand.game)
        for move in hand.history:
            if move.position == position:
                view = Hand(hand.game, state.betting, hand.cards).view(position)
                yield view, move.action.kind, (hand.payoffs[position] + state.spent[position]) / hand.game.big_blind
            state.apply(move.action)


def clone(log, **options):
    return train("sartre", logs=[log], player=["a"], seed=1, workers=0, **options).product


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return clone(saved(tmp_path_factory.mktemp("logs"), random_log(GAME, 1500, "ab")), neighbours=20)


@pytest.mark.parametrize(("game", "names"), [(GAME, "ab"), ("holdem.limit.3p", "abc"), ("leduc.limit.2p", "ab")])
def test_a_case_is_what_the_player_could_see_and_no_more(tmp_path, game, names):
    (batch,) = read_batches(saved(tmp_path, random_log(game, 100, names)))
    cases = extract_cases(batch.records, batch.players == 0, BettingPaths(batch.game)).cases
    assert [(cases.paths.texts[path], *rest) for path, *rest in cases.rows.tolist()] == [
        (view.betting, *card_features(batch.game, view.hole, view.board), action, 0, round(20 * won))
        for view, action, won in decisions(game, 100)
    ]


@pytest.mark.slow
def test_exact_retrieval_counts_the_matching_decisions_or_calls(file):
    def key(view):
        return view.betting, card_features(GAME, view.hole, view.board)[:2]

    seen = defaultdict(Counter)
    for view, action, _ in decisions(GAME, 1500):
        seen[key(view)][action] += 1
    bot, matched = make_bot(Sartre("exact").using(file)), Counter()
    for view, _, _ in decisions(GAME, 300, seed=1):
        counts = seen.get(key(view), Counter([1]))
        assert bot.probabilities(view) == approx([counts[kind] / counts.total() for kind in range(3)], abs=1e-4)
        matched[key(view) in seen] += 1
    assert min(matched[True], matched[False]) > 100


def test_the_tree_finds_what_a_search_of_every_case_finds(file, tmp_path):
    base = case_base_in(file)
    (batch,) = read_batches(saved(tmp_path, random_log(GAME, 60, "ab", 1, 1)))
    others = extract_cases(batch.records, batch.players >= 0, BettingPaths(GAME)).cases
    for index, weights, cases, queries in zip(
        base.graded, base.weights, base.cases.by_round(), others.by_round(), strict=True
    ):
        points = cases.encode().points.astype(int)
        for point, found in zip(queries.encode().points, index.retrieve(queries), strict=True):
            nearest = np.sort(np.abs(points - point) @ weights)[:20]
            assert np.repeat(found["distance"], found["cases"]).tolist() == nearest.tolist()
            assert found["distance"][0] == np.abs(index.points[found["situation"][0]].astype(int) - point) @ weights


@pytest.mark.slow
@pytest.mark.parametrize("similarity", ["exact", "graded"])
def test_a_best_response_reads_all_holdings_at_once_as_they_are_played(similarity):
    game = short_deck(4, 2, (0, 2, 1), (1, 1, 1))
    trained = train("sartre", expert="random", game=game, cases=3000, fit=False, seed=1, workers=0)
    bot = Sartre(similarity, "probabilistic").using(trained.product)
    assert by_flops(bot, game).by_seat == approx(exploit(bot, game).by_seat, abs=0.01)


@pytest.fixture(scope="module")
def four_hands(tmp_path_factory):
    """On the button with a king and a queen, it called twice and lost, raised once and won, and folded once."""
    lines = [
        "cc/rf:2c7d|KsQd/AhAd9c:10|-10",
        "cc/rf:2c7d|KcQh/AhAd8c:10|-10",
        "rf:2c7d|KsQh:-10|10",
        "f:2c7d|KhQd:5|-5",
    ]
    log = HEADER + "".join(f"STATE:{number}:{line}:b|a\n" for number, line in enumerate(lines))
    return clone(saved(tmp_path_factory.mktemp("logs"), log))


@pytest.mark.parametrize("similarity", ["exact", "graded"])
@pytest.mark.parametrize(
    ("reuse", "expected"), [("probabilistic", (0.25, 0.5, 0.25)), ("majority", (0, 1, 0)), ("best-outcome", (0, 0, 1))]
)
def test_the_three_ways_to_reuse_cases(four_hands, similarity, reuse, expected):
    bot = make_bot(Sartre(similarity, reuse).using(four_hands))
    assert bot.probabilities(View(GAME, "MATCHSTATE:1:0::|KdQc")) == expected


def test_on_the_river_hands_of_one_strength_vote_together(tmp_path):
    """Both are unbeatable, on boards of one texture. With one neighbour, either alone would be enough."""
    lines = ["cc/cc/cc/rf:QsQd|2c7d/QhQc3h/2h/4s:10|-10", "cc/cc/cc/cc:9h8h|2c3d/7h6h5h/5d/Kc:10|-10"]
    log = HEADER + "".join(f"STATE:{number}:{line}:a|b\n" for number, line in enumerate(lines))
    bot = make_bot(Sartre(reuse="probabilistic").using(clone(saved(tmp_path, log), neighbours=1)))
    assert bot.probabilities(View(GAME, "MATCHSTATE:0:0:cc/cc/cc/:KsKd|/KhKc3h/2h/4s")) == (0, 0.5, 0.5)


def test_a_near_case_is_used_and_a_round_without_cases_is_called(four_hands):
    bot = make_bot(Sartre(reuse="probabilistic").using(four_hands))
    assert bot.probabilities(View(GAME, "MATCHSTATE:1:0:rc/r:|4d3c/KhQs9d")) == (1, 0, 0)
    assert bot.probabilities(View(GAME, "MATCHSTATE:0:0:rc/:4d3c|/KhQs9d")) == (0, 1, 0)  # those cases folded
    assert bot.probabilities(View(GAME, "MATCHSTATE:1:0:rc/rc/r:|4d3c/KhQs9d/2s")) == (0, 1, 0)


def test_an_explanation_shows_features_cases_similarity_and_triple(four_hands):
    blocks = explain(Sartre().using(four_hands), "MATCHSTATE:1:0::|KdJc")
    features, cases, solution, played = (block.rows for block in blocks if isinstance(block, Table))
    assert features[0][:3] == ["-", "KJo", "no board"]
    ((_, hand, _, _, similarity, *counts),) = cases
    assert (hand, counts) == ("KQo", ["1", "2", "1"])
    assert 0 < float(similarity) < 1
    assert [row[1:] for row in solution] == [["25.0%", "50.0%", "25.0%"], ["+0.00", "-0.50", "+1.50"]]
    assert played == [["-", "100.0%", "-"]]


@pytest.mark.parametrize(
    ("name", "value"),
    [("path", 10**6), ("category", 0x7F00), ("texture", 18), ("action", 3), ("paths", ord("f")), ("weights", -1)],
)
def test_a_file_whose_contents_make_no_sense_is_refused(four_hands, name, value):
    stored = case_base_in(four_hands).stored()
    stored[name] = stored[name].copy()
    stored[name].flat[1] = value
    bot = Sartre().using(replace(four_hands, data=Archive(stored)))
    with pytest.raises(StoredFileError, match="damaged"):
        bot.make_policy(GAME)
