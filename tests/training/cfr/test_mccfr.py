"""Monte Carlo CFR, judged by exact best responses, by OpenSpiel, and by matches."""

from dataclasses import replace
from random import Random

import pytest

from pokerdojo.analysis import exploit
from pokerdojo.bots import make_bot
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.strategies.cfr import Cfr
from pokerdojo.bots.strategies.cfr.plan import plan_for
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.solving.blueprint.betting_graph import BettingGraph
from pokerdojo.protocol import Action, Hand, View, load_game
from pokerdojo.runtime import InputError
from pokerdojo.training import train
from support.blueprints import SHORT_DECK
from support.paths import STORED

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("game", "options"), [("leduc.limit.2p", {}), ("leduc.nolimit.2p", {"bets": "every"})])
def test_it_nears_the_exact_solvers_value(game, options):
    game = replace(load_game(game), stacks=(4, 4)) if options else load_game(game)
    value = train("cfr", game=game, iterations=200, workers=0, **options).curve[-1]["position_0_mbb"]
    sampled = train("cfr", game=game, monte_carlo=True, iterations=4_000, seed=1, workers=0, **options)
    # What a best response wins in each seat is at least the game's value there, and nears it.
    assert sorted(exploit(sampled.bot, game, workers=0).by_seat) == pytest.approx([-abs(value), abs(value)], abs=50)


def test_open_spiel_finds_three_player_kuhn_near_equilibrium():
    pyspiel = pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms.exploitability import nash_conv
    from open_spiel.python.policy import TabularPolicy

    game = load_game("kuhn.limit.3p")
    bot = make_bot(train("cfr", game=game, iterations=8_000, seed=1, workers=0).bot, game)
    theirs = pyspiel.load_game("kuhn_poker(players=3)")
    policy = TabularPolicy(theirs)
    for state, row in zip(policy.states, policy.action_probability_array, strict=True):
        card, history = int(state.information_state_string()[0]), state.information_state_string()[1:]
        before, bet, after = history.partition("b")
        betting = "c" * len(before) + "r" * len(bet) + after.replace("p", "f").replace("b", "c")
        holes = "|".join("JQKA"[card] + "s" if seat == state.current_player() else "" for seat in range(3))
        fold, call, raise_ = bot.probabilities(View(game, f"MATCHSTATE:{state.current_player()}:0:{betting}:{holes}"))
        row[:] = (fold, call) if bet else (call, raise_)
    assert nash_conv(theirs, policy) < 0.01


def test_workers_and_a_resume_change_nothing(tmp_path):
    options = {"game": SHORT_DECK, "buckets": [3], "textures": [2], "seed": 5}
    train("cfr", tmp_path / "whole.bot", iterations=20, workers=0, **options)
    train("cfr", tmp_path / "parts.bot", iterations=7, workers=2, **options)
    train("cfr", tmp_path / "parts.bot", iterations=20, workers=3, resume=True, **options)
    whole, parts = (read_bot_file(tmp_path / name).data.fingerprint for name in ("whole.bot", "parts.bot"))
    assert whole == parts


@pytest.mark.parametrize("players", [2, 3, 6])
def test_a_blueprint_beats_simple_players_at_any_size_of_table(players):
    """Royal hold'em keeps the buckets cheap. The random player's sizes and raise wars must all get a legal answer."""
    deep = load_game(f"holdem.nolimit.{players}p" + (".reverse_blinds" if players == 2 else ""))
    game = replace(deep, ranks=5, stacks=(3_000,) * players)
    trained = train("cfr", game=game, textures=[2], buckets=[8], iterations=40, seed=1, workers=0)
    bot = Cfr(search="none").using(trained.product)
    for opponent in ("always-call", "random"):
        field = [bot, *[opponent] * (players - 1)]
        result = play_match(field, game=game, hands=2_000, seed=2, in_process=True, workers=0)
        assert result.players[0].mbb_per_hand > result.players[0].ci95
        assert not result.warnings


@pytest.mark.parametrize(
    ("changes", "options", "cause"),
    [
        ({"stacks": (500, 600, 700)}, {}, "equal stacks"),
        ({}, {"abstraction": "none"}, "GB of memory"),
        ({}, {"textures": [1000], "buckets": [1000]}, "give fewer"),
        ({}, {"bets": "every"}, "use fewer --bets"),
    ],
)
def test_what_cannot_be_trained_is_refused(changes, options, cause):
    with pytest.raises(InputError, match=cause):
        train("cfr", game=replace(load_game("holdem.nolimit.3p"), **changes), iterations=1, workers=0, **options)


def test_a_stored_blueprint_plays_as_it_did_and_its_checkpoint_resumes(tmp_path):
    stored = STORED / "cfr-blueprint-v2" / "short-deck.bot"
    assert exploit(f"{stored}:search=none", SHORT_DECK, workers=0).mbb_per_hand == pytest.approx(69.05, abs=0.01)
    (tmp_path / "x.bot.checkpoint").write_bytes(stored.with_suffix(".bot.checkpoint").read_bytes())
    options = {"game": SHORT_DECK, "textures": [2], "buckets": [3], "seed": 1, "workers": 0}
    resumed = train("cfr", tmp_path / "x.bot", iterations=110, resume=True, **options)
    assert len(resumed.curve) == 11


@pytest.mark.parametrize("name", ["holdem.nolimit.6p", "holdem.nolimit.3p", "holdem.limit.3p"])
def test_any_walk_of_a_merged_graph_is_a_legal_hand(name):
    """Each node must have the round and the player to act that the rules give, however many lines merge into it."""
    game, chance = load_game(name), Random(1)
    graph = BettingGraph(game, plan_for(game).bets, perfect_recall=False)
    deep = replace(game, stacks=(10**9,) * game.players)  # so that only the graph's all-ins use up a stack
    for _ in range(300):
        hand, number, players = Hand(deep), 0, list(range(game.players))
        while number >= 0:
            node = graph._struct.nodes[number]
            assert (node.round, players[node.actor]) == (hand.round, hand.actor)
            edge = graph._struct.edges[node.first_edge + chance.randrange(node.edge_count)]
            hand.apply(hand.nearest_legal(Action(edge.kind, 10**9 * edge.all_in)))
            number, live = edge.next, [seat for seat in players if not hand.folded[seat]]
            assert live == [seat for place, seat in enumerate(players) if edge.live >> place & 1]
            players = live if edge.ends_round else players
        assert hand.finished
