from collections import Counter

import numpy as np
import pytest
from scipy.stats import spearmanr

from pokerdojo.analysis.statistics.estimates import Estimate, mann_whitney
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.play.cached_deals import CachedDeals, decisions_in
from pokerdojo.engine_c.strategies.sbb import Program, bids, compare_lines
from pokerdojo.protocol import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training.core.selection import novelty
from pokerdojo.training.sbb.deals import deal_layouts, fresh_deals, hand_groups
from pokerdojo.training.sbb.distances import compression_distances, program_distances, traces
from pokerdojo.training.sbb.hall_of_fame import HallOfFame
from pokerdojo.training.sbb.options import SbbOptions
from pokerdojo.training.sbb.profiling import Profiler
from pokerdojo.training.sbb.sessions import BotCompetitor, TrainingSession, play
from pokerdojo.training.sbb.study.evaluation import ranked_and_cumulative, rates
from pokerdojo.training.sbb.variation import Breeder

GAME, HERE = load_game(), InlineWorkers()


@pytest.fixture(scope="module")
def session():
    (deals,) = fresh_deals(300, 1, "balanced", np.random.default_rng(1), HERE)
    return TrainingSession(BotCompetitor(parse_spec("baker-la")), deals, 0)


@pytest.fixture(scope="module")
def teams():
    breeder = Breeder(1)
    parents = [breeder.new_team(8) for _ in range(12)]
    return parents + breeder.children(parents, 18)


def group(hole):
    strength = hand_strength(hole.tolist())
    return (strength >= 0.6) + (strength >= 0.9)


def test_the_hand_groups_have_the_authors_sizes():
    assert list(map(len, hand_groups())) == [784, 400, 142]


def test_each_opponent_gets_as_many_of_each_pairing():
    shares = fresh_deals(600, 4, "balanced", np.random.default_rng(1), HERE)
    for share in shares:
        pairings = Counter((group(layout[:2]), group(layout[2:4])) for layout in share.layouts)
        assert list(pairings.values()) == [16] * 9
    assert sum(int(share.layouts[:, -1].sum()) for share in shares) == 576 / 2


def test_natural_deals_have_the_groups_as_they_fall():
    groups = [group(layout[:2]) for layout in deal_layouts(300, "natural", np.random.default_rng(1))]
    assert np.bincount(groups) / len(groups) == pytest.approx([0.591, 0.302, 0.107], abs=0.025)


@pytest.mark.parametrize("layout", [[0, 0, *range(2, 9), 0], [*range(44, 53), 0], [*range(9), 2]])
def test_an_impossible_deal_is_refused(layout):
    with pytest.raises(InputError):
        CachedDeals.of([layout])


def test_breeding_keeps_to_the_sizes_of_table_1_and_reaches_them():
    breeder = Breeder(3)
    teams, sizes, lengths = [breeder.new_team(size) for size in (2, 2, 2, 16) * 5], set(), set()
    for _ in range(60):
        parents, teams = teams, breeder.children(teams[:15], 15) + [breeder.new_team(size) for size in (2, 16)]
        assert not set(parents) & set(teams)
        for team in teams[:15]:
            assert len({program.action for program in team}) >= 2
            sizes.add(len(team))
            lengths.update(len(program.instructions) for program in team)
        teams = teams[::-1]
    assert (min(sizes), max(sizes), min(lengths), max(lengths)) == (3, 16, 5, 40)  # a child always gains a program


def test_a_full_team_loses_a_program_that_never_won():
    team = Breeder(1).new_team(16)
    assert Breeder(1).pruned_if_full(team, 0xFFFF ^ 1 << 7) == team[:7] + team[8:]
    assert Breeder(1).pruned_if_full(team, 0xFFFF) == team


def test_profiling_leaves_no_child_that_acts_like_its_parent(session, teams):
    inputs = play(GAME, teams, [session], HERE, inputs_each=5).inputs

    def actions(team):
        return [team[winner].action for winner in np.argmax([bids(program, inputs) for program in team], axis=0)]

    def copies(profiler):
        return sum(actions(child) == actions(teams[0]) for child in Breeder(1).children(teams[:1], 30, profiler))

    assert copies(None) > 0
    assert copies(Profiler(inputs)) == 0


def test_program_distance_counts_only_active_programs():
    a, b, c, d = (Program(1, bytes([0, 0, source])) for source in range(4))
    distances = program_distances([(a, b, c), (b, c, d), (a, b, d)], [0b111, 0b111, 0b011])
    assert distances == pytest.approx(np.array([[0, 2 / 4, 1 / 3], [2 / 4, 0, 3 / 4], [1 / 3, 3 / 4, 0]]))


def test_lines_are_compared_decision_by_decision(session, teams):
    lines = play(GAME, teams[::4], [session], HERE).lines
    rounds, kinds = decisions_in(lines)
    steps = 3 * rounds + kinds
    alike = steps[:, None] == steps
    decisions, whole = compare_lines(lines)
    assert (whole == alike.all(axis=-1).sum(axis=-1)).all()
    assert (decisions == (alike & (kinds >= 0)).cumprod(axis=-1).sum(axis=(2, 3))).all()


def test_the_delta_code_ranks_novelty_much_as_bz2_does(session, teams):
    lines = play(GAME, teams, [session], HERE).lines
    ours, authors = (compression_distances(lines, session.deals, compressor, HERE) for compressor in ("delta", "bz2"))
    assert not ours.diagonal().any()
    assert spearmanr(novelty(ours, 10), novelty(authors, 10)).statistic > 0.85


def test_traces_and_rates_on_worked_hands():
    deals = CachedDeals.of([[*to_cards("AsAhKsKh2c7d9hJc3d"), 1], [*to_cards("4s2hKsKhAc7d9hJcQd"), 0]])
    bots = [BotCompetitor(parse_spec(name)) for name in ("always-raise", "always-fold")]
    results = play(GAME, bots, [TrainingSession(BotCompetitor(parse_spec("always-call")), deals, 0)], HERE)
    assert results.chips.tolist() == [[70, -70], [-5, -10]]
    assert traces(results.lines, deals) == [b"0B22r22r22r22r1A00r00r00r00r", b"0B22f1A00c00c00c00c"]
    assert rates(results.chips, results.lines, deals).tolist() == [[1, 0.5], [0.5, 0], [1, 0], [1, 0.4]]


def test_the_hall_keeps_its_size_and_never_loses_the_fittest(session, teams):
    hall = HallOfFame(SbbOptions(hall=4), [session])
    for _ in teams[:4]:
        hall.add_best_new_team(teams)
    assert hall.members == teams[:4]
    for team in teams[4:]:
        hall.add_best_new_team([team])
    everyone, members = (play(GAME, some, [session], HERE).chips.sum(axis=1) for some in (teams, hall.members))
    assert (len(members), members.max()) == (4, everyone.max())


def test_the_cumulative_curve_gives_each_hand_to_the_best_so_far():
    ranked, cumulative = ranked_and_cumulative(np.array([[0, 0, 1], [2, 2, 0], [3, 0, 0]]))
    assert (ranked.tolist(), cumulative.tolist()) == ([4, 3, 1], [4, 5, 6])


def test_statistics_of_a_few_runs():
    assert mann_whitney(range(5), range(5, 10)) == pytest.approx(2 / 252)
    assert mann_whitney([1, 1], [1, 1]) == 1
    assert Estimate(0, 1, 5).student_ci95 == pytest.approx(2.776, abs=0.001)
