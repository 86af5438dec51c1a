from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots import Bot
from pokerdojo.bots.blocks import Listing, Table
from pokerdojo.bots.description import describe, explain
from pokerdojo.bots.loading.bot_file import read_bot_file
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.bots.strategies.bot import bot_of
from pokerdojo.bots.strategies.sbb.teams import packed, unpacked
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.play.cached_deals import CachedDeals, decisions_in
from pokerdojo.protocol import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive, StoredFileError
from pokerdojo.runtime.workers.pool import InlineWorkers
from pokerdojo.training import study, train
from pokerdojo.training.sbb.deals import fresh_deals
from pokerdojo.training.sbb.sessions import BotCompetitor, TrainingSession, play
from support.paths import V1

GAME, HERE = load_game(), InlineWorkers()
SMALL = {"teams": 12, "hands": 90, "validation_hands": 72, "hall": 3, "hall_every": 2, "validate_every": 4, "seed": 1}


def outcome(trained):
    return trained.product.data.fingerprint, trained.trainer.survivors, trained.trainer.hall_of_fame.members


@pytest.mark.slow
def test_one_seed_gives_one_team_with_any_workers_and_across_a_resume(tmp_path):
    options = SMALL | {"against": ["baker-la", "bayes", "random"]}
    whole = outcome(train("sbb", generations=9, workers=0, **options))
    assert outcome(train("sbb", generations=9, workers=2, **options)) == whole
    train("sbb", tmp_path / "a.bot", generations=5, workers=0, **options)
    assert outcome(train("sbb", tmp_path / "a.bot", generations=9, workers=0, resume=True, **options)) == whole
    assert outcome(train("sbb", generations=9, workers=0, **options | {"seed": 2})) != whole


@pytest.mark.slow
@pytest.mark.parametrize("together", ["false", "true"])
def test_a_team_plays_over_sockets_as_it_did_in_training(tmp_path, together):
    name = f"{V1 / 'sbb.bot'}:together={together}"
    match = play_match([f"team={name}", "bayes"], hands=150, seed=1, duplicate=False, out=tmp_path, workers=0)
    layouts, won, actions = [], [], []
    for line in match.logs[0].read_text().splitlines():
        if line.startswith("STATE"):
            _, _, betting, cards, values, names = line.split(":")
            position, (holes, *board) = names.split("|").index("team"), cards.split("/")
            holes = holes.split("|")
            known = list(to_cards(holes[position] + holes[1 - position] + "".join(board)))
            layouts.append([*[*known, *sorted(set(range(52)) - set(known))][:9], position])
            won.append(float(values.split("|")[position]))
            streets = enumerate(betting.split("/"))
            actions.append("".join(street[position == (0 if number == 0 else 1) :: 2] for number, street in streets))
    file = read_bot_file(V1 / "sbb.bot")
    competitor = BotCompetitor(parse_spec(name)) if together == "true" else unpacked(file.data)[0]
    results = play(
        GAME, [competitor], [TrainingSession(BotCompetitor(parse_spec("bayes")), CachedDeals.of(layouts), 0)], HERE
    )
    kinds = decisions_in(results.lines[0])[1]
    assert ["".join("fcr"[kind] for kind in hand if kind >= 0) for hand in kinds] == actions
    assert results.chips[0].tolist() == won
    assert len(set(actions)) > 5


class Grudge(Bot):
    """Calls until it has seen ten hands end, and then raises at random."""

    seen = 0

    def observe(self, view):
        self.seen += view.finished

    def act(self, view):
        return view.bet_or_call() if self.seen >= 10 and self.rng.random() < 0.5 else view.check_or_call()


@pytest.mark.parametrize("opponent", [Grudge, "bayes", V1 / "sbb.bot"])
def test_every_team_meets_an_opponent_that_knows_nothing_of_the_last(opponent):
    team = unpacked(read_bot_file(V1 / "sbb.bot").data)[0]
    (deals,) = fresh_deals(45, 1, "natural", np.random.default_rng(1), HERE)
    session = TrainingSession(BotCompetitor(parse_spec(opponent)), deals, 5)
    lines = play(GAME, [team, team], [session, session], HERE).their_lines.reshape(4, -1)
    assert (lines == lines[0]).all()


@pytest.mark.slow
def test_evolution_learns_to_beat_a_calling_station():
    options = {"teams": 30, "hands": 300, "validation_hands": 600, "hall": 0}
    trained = train("sbb", against=["always-call"], generations=15, seed=1, workers=0, **options)
    rate = play_match([trained.bot, "always-call"], hands=2000, seed=2, in_process=True, workers=0).players[0].rate
    assert rate.mean > 200 + rate.ci95


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"game": "holdem.limit.3p"}, "heads-up limit"),
        ({"against": []}, "--against needs"),
        ({"against": ["open"]}, "only over sockets"),
        ({"hands": 50}, "at least 54"),
    ],
)
def test_what_cannot_be_trained_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        train("sbb", workers=0, **options)


@pytest.mark.slow
def test_a_stored_run_goes_on(tmp_path):
    (tmp_path / "a.bot.checkpoint").write_bytes((V1 / "sbb.bot.checkpoint").read_bytes())
    trained = train("sbb", tmp_path / "a.bot", generations=31, resume=True, workers=0, profiling=False, **SMALL)
    assert [point["generations"] for point in trained.curve] == list(range(1, 32))


def test_show_lists_the_programs_and_explains_a_bid():
    name = f"{V1 / 'sbb.bot'}:together=false"
    assert "program 2 bids r0 to" in [block for block in describe(name) if isinstance(block, Listing)][-1].text
    inputs, bids, odds = (block for block in explain(name, "MATCHSTATE:0:0:r:AsAd|") if isinstance(block, Table))
    assert ["pot_odds", "2.500"] in inputs.rows
    winner = max(bids.rows, key=lambda row: float(row[2]))
    assert "wins" in winner[0]
    assert odds.rows[0][odds.headings.index(winner[1])] == "100.0%"


@pytest.mark.parametrize(
    ("array", "value"),
    [("teams", 9999), ("teams", -2), ("actions", 3), ("lengths", 99), ("code", 200), ("likelihoods", 0)],
)
def test_a_damaged_file_is_refused(array, value):
    file = read_bot_file(V1 / "sbb.bot")
    contents = {name: stored.copy() for name, stored in packed(unpacked(file.data)).items()}
    contents |= {"likelihoods": np.full((4, 4, 3), 1 / 3), "opponents": list("abcd"), "together": True}
    assert bot_of(replace(file, data=Archive(contents))).make_policy(GAME).observes
    contents[array].flat[0] = value
    with pytest.raises(StoredFileError):
        bot_of(replace(file, data=Archive(contents))).make_policy(GAME)


@pytest.mark.slow
def test_the_study_draws_every_figure_and_states_its_size(tmp_path):
    findings = study("sbb", tmp_path / "s.html", runs=1, teams=4, hands=90, test_hands=36, seed=1, workers=0)
    for words in [*(f"Figure {number}:" for number in range(1, 10)), "Table V", "random teams", "1 shortened run"]:
        assert words in findings.html
    assert "nan" not in str(findings.summary)


@pytest.mark.slow
@pytest.mark.parametrize(
    "opponent",
    ["baker-la", "baker-lp", "baker-ta", "baker-tp", "bayes", "always-raise", "hellmuth", "regular:style=steady"],
)
def test_the_shipped_teams_beat_each_opponent_on_fresh_natural_deals(opponent):
    rate = play_match(["sbb", opponent], hands=1000, seed=11, in_process=True, workers=0).players[0].rate
    assert rate.mean > rate.ci95


@pytest.mark.slow
def test_a_run_from_a_base_keeps_its_teams_unless_they_are_outplayed():
    options = {"teams": 8, "hands": 45, "validation_hands": 300, "hall": 0, "generations": 1, "seed": 1, "workers": 0}
    shipped = SHIPPED / "sbb.holdem.limit.2p.reverse_blinds.bot"
    fresh, based = (train("sbb", against=["baker-lp"], **options, **more) for more in ({}, {"base": shipped}))
    assert set(unpacked(based.product.data)) & set(unpacked(read_bot_file(shipped).data))
    assert based.trainer.final_evaluation.alone.mean() > fresh.trainer.final_evaluation.alone.mean()
    with pytest.raises(InputError, match="takes an sbb bot"):
        train("sbb", base=SHIPPED / "cfr.kuhn.limit.2p.bot", **options)
