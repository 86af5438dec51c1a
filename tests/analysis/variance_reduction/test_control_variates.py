"""The adjusted figure must have the same expected value as the plain one, whatever the players do."""

import re
from itertools import permutations

import numpy as np
import pytest

from pokerdojo.analysis import summarise
from pokerdojo.analysis.logs import read_batches
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.summary.summarise import summarise_with
from pokerdojo.analysis.variance_reduction.control_variates.reducer import ControlVariates
from pokerdojo.dealer import play_league, play_match
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol import Action, load_game
from support.cli import run_json
from support.logs import LOG, random_log, saved

LIMIT, NO_LIMIT = "holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds"
LEDUC = load_game("leduc.limit.2p")


def header(game):
    return f"# name/game/hands/seed made {game}.game 1 1\n"


def adjusted_values(path):
    reducer = ControlVariates(path)
    batches = list(read_batches(path))
    plain = np.concatenate([batch.records.values for batch in batches])
    return plain, np.concatenate([reducer.adjust(batch) for batch in batches])


def match(bots, out=None, **options):
    return play_match(bots, out=out, in_process=True, workers=0, report=False, **options)


def leduc_hand(first, second, board):
    """The first player peeks at the other's card, which no fair baseline may assume away. The second is honest."""
    hand = Hand(LEDUC)
    while not hand.finished:
        if hand.actor == 0:
            wish = Action.RAISE if first[0] == "A" or second[0] == "Q" else Action.CALL
        elif hand.round and second[0] == board[0]:
            wish = Action.RAISE
        else:
            wish = Action.FOLD if second[0] == "Q" else Action.CALL
        hand.apply(hand.nearest_legal(wish))
    hand = Hand(LEDUC, hand.betting, f"{first}|{second}" + f"/{board}" * hand.round)
    return f"{hand.betting}:{hand.cards}:{'|'.join(map(format_chips, hand.payoffs))}:a|b\n", hand.payoffs[0]


@pytest.fixture(scope="module")
def every_leduc_deal():
    return [leduc_hand(*cards) for cards in permutations([rank + suit for rank in "QKA" for suit in "hs"], 3)]


def test_over_every_possible_deal_the_fitted_luck_is_exactly_zero(tmp_path, every_leduc_deal):
    training = [every_leduc_deal[index] for index in np.random.default_rng(0).integers(120, size=1_000)]
    numbered = [*enumerate(training), *enumerate(every_leduc_deal, 10_000)]  # the last 120 share one set of weights
    log = header(LEDUC.name) + "".join(f"STATE:{number}:{line}" for number, (line, _) in numbered)
    plain, adjusted = (values[-120:, 0] for values in adjusted_values(saved(tmp_path, log)))
    assert adjusted.mean() == pytest.approx(plain.mean(), abs=1e-4)
    assert adjusted.var() < plain.var() / 2


@pytest.mark.slow
def test_both_intervals_cover_the_true_value_95_times_in_100(tmp_path, every_leduc_deal):
    truth, chance = np.mean([value for _, value in every_leduc_deal]) * 1000, np.random.default_rng(1)
    covered = []
    for _ in range(400):
        deals = enumerate(chance.integers(120, size=300))
        log = header(LEDUC.name) + "".join(f"STATE:{number}:{every_leduc_deal[deal][0]}" for number, deal in deals)
        summary = summarise(saved(tmp_path, log), luck=True)
        rates = (summary.players[0].rate, summary.adjusted["a"])
        covered.append(
            [[abs(rate.mean - truth) <= width for width in (1.96 * rate.error, rate.ci95)] for rate in rates]
        )
    assert all(0.93 <= normal <= 0.97 and widened >= normal for normal, widened in np.mean(covered, axis=0))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "bots"),
    [
        (LIMIT, ["baker-ta", "always-raise"]),
        (NO_LIMIT, ["baker-la", "baker-lp"]),
        ("holdem.nolimit.3p", ["baker-ta", "random", "always-call"]),
    ],
)
def test_luck_averages_zero_in_each_position_and_adds_up_to_zero_in_each_hand(tmp_path, game, bots):
    match(bots, tmp_path, game=game, hands=12_000, seed=2, duplicate=False)
    plain, adjusted = adjusted_values(tmp_path)
    assert np.abs(adjusted.sum(axis=1)).max() < 1e-3
    for seat in range(len(bots)):  # a player moves one position with each hand
        luck = Estimate.of((plain - adjusted)[np.arange(12_000), (seat - np.arange(12_000)) % len(bots)])
        assert abs(luck.mean) < 3 * luck.error
    assert all(abs(luck.mean) < 3 * luck.error for luck in map(Estimate.of, (plain - adjusted).T))


def test_a_hands_adjustment_does_not_depend_on_later_hands(tmp_path):
    lines = random_log(LIMIT, 900, ["a", "b"]).splitlines(keepends=True)
    others = random_log(LIMIT, 900, ["a", "b"], seed=1, deck_seed=1).splitlines(keepends=True)
    _, whole = adjusted_values(saved(tmp_path, "".join(lines)))
    _, changed = adjusted_values(saved(tmp_path, "".join(lines[:601] + others[601:])))
    assert whole[:600] == pytest.approx(changed[:600], abs=1e-3)


def test_an_all_in_is_settled_by_equity(tmp_path):
    def adjusted(river, values):
        line = f"STATE:0:cc/cc/r20000c/:AsAd|KsKd/2c7h9d/3h/{river}:{values}:a|b\n"
        return adjusted_values(saved(tmp_path, header(NO_LIMIT) + line))[1][0, 0]

    assert adjusted("Kh", "-20000|20000") == pytest.approx(adjusted("4c", "20000|-20000"))
    assert adjusted("Kh", "-20000|20000") > 0


@pytest.mark.slow
@pytest.mark.parametrize(("game", "duplicate"), [(LIMIT, True), (NO_LIMIT, False)])
def test_baker_bots_need_under_half_the_hands(game, duplicate):
    result = match(["baker-ta", "baker-la"], game=game, hands=10_000, seed=3, duplicate=duplicate, luck=True)
    assert (result.players[0].ci95 / result.review.adjusted["baker-ta"].ci95) ** 2 > 2
    assert result.logs == []


def test_cards_shown_only_at_showdowns_do_not_bias_it(tmp_path):
    """The opponent shows only strong hands, so counting those as its luck would flatter the logging seat."""
    full = match(["me=always-call", "baker-ta"], tmp_path / "full", hands=12_000, seed=4, duplicate=False)

    def as_i_saw_it(found):
        betting, first, second, rest = found.groups()
        if "f" in betting:
            first, second = (first, "") if rest.endswith(":me|baker-ta") else ("", second)
        return f":{betting}:{first}|{second}{rest}"

    log = re.sub(r":([fcr/]+):(\w{4})\|(\w{4})(.*)", as_i_saw_it, full.logs[0].read_text())
    plain, adjusted = adjusted_values(saved(tmp_path, log))
    mine = np.arange(12_000), np.arange(12_000) % 2
    luck = Estimate.of((plain - adjusted)[mine])
    assert 0 < abs(luck.mean) < 3 * luck.error
    assert adjusted[mine].var() < plain[mine].var()


@pytest.mark.slow
def test_league_and_stats_give_the_same_adjusted_figures(tmp_path):
    bots = ["baker-ta", "baker-la", "random"]
    played = play_league(bots, hands=300, seed=5, out=tmp_path, in_process=True, workers=0).to_json()
    read = run_json("stats", tmp_path)
    for kind in ("players", "pairs"):
        assert [row["adjusted"] for row in read[kind]] == [pytest.approx(row["adjusted"]) for row in played[kind]]
    assert run_json("stats", tmp_path, "--no-luck")["players"][0]["adjusted"] is None


def test_competition_logs_need_fewer_hands(outside_data):
    for folder, least in (("nolimit-2p", 1.9), ("limit-3p", 5)):
        summary = summarise(outside_data / "logs" / folder, luck=True)
        assert all((p.ci95 / summary.adjusted[p.name].ci95) ** 2 > least for p in summary.players)


def test_any_reducer_can_give_the_adjusted_figures(tmp_path):
    class IgnoresShowdowns:
        """Not a fair estimator, but one that needs whole hands."""

        def adjust(self, batch):
            folded = ["f" in batch.records.hand(row).betting for row in range(len(batch))]
            return batch.records.values * np.array(folded)[:, None]

    summary = summarise_with(IgnoresShowdowns(), [saved(tmp_path, LOG)])
    assert summary.adjusted["José"].mean == (30 - 5) * 100 / 4
