from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots import WrongGameError, make_bot
from pokerdojo.bots.description import describe
from pokerdojo.bots.probing import preflop_chart
from pokerdojo.bots.strategies.cepheus.preflop_table import BETTINGS
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.solving.best_response import BettingLine, best_response_on_flop
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError, InputWarning
from pokerdojo.training import study
from support.cli import refusal, run
from support.preflop_tables import csv_text, random_shares

HOLDEM = load_game()
SHARES = random_shares()


@pytest.fixture(autouse=True)
def settings(tmp_path, monkeypatch):
    monkeypatch.delenv("POKERDOJO_CEPHEUS", raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "pokerdojo").mkdir()
    return tmp_path / "pokerdojo"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "table.csv").write_text(csv_text(SHARES))
    return tmp_path / "table.csv"


def test_it_plays_each_row_of_its_table(table):
    bot = make_bot(f"cepheus:table={table}")
    for betting in BETTINGS:
        rows = zip(preflop_chart(bot, betting).probabilities, SHARES[betting], strict=True)
        assert all(played == pytest.approx(row) for played, row in rows if played)


def test_without_a_table_it_is_cfr_and_says_so():
    with pytest.warns(InputWarning, match="`pokerdojo fetch cepheus` downloads the table"):
        assert preflop_chart(make_bot("cepheus")) == preflop_chart(make_bot("cfr"))
    said = " ".join(block for block in describe("cepheus:table=own") if isinstance(block, str))
    assert "same player as cfr" in said
    assert "poker.srv.ualberta.ca" in said


def test_a_table_can_be_made_the_default(table, settings, monkeypatch):
    theirs, ours = preflop_chart(make_bot(f"cepheus:table={table}")), preflop_chart(make_bot("cfr"))
    (settings / "cepheus.csv").write_text(table.read_text())
    assert preflop_chart(make_bot("cepheus")) == theirs != ours
    assert preflop_chart(make_bot("cepheus:table=own")) == ours
    monkeypatch.setenv("POKERDOJO_CEPHEUS", str(settings / "gone.csv"))
    with pytest.raises(InputError, match=r"gone\.csv"):
        make_bot("cepheus")


def test_from_the_flop_on_it_is_cfr(table):
    bots = make_bot(f"cepheus:table={table}"), make_bot("cfr")
    view = View(HOLDEM, "MATCHSTATE:1:0:rc/r:|Jh9h/Th8c2d")
    assert bots[0].probabilities(view) == bots[1].probabilities(view)
    only_kings = np.zeros(1326)
    only_kings[47 * 46 // 2 + 46] = 1
    values = [best_response_on_flop(bot.policy, [BettingLine("rc/", 0, only_kings)], [3, 7, 11]) for bot in bots]
    assert values[0].any()
    assert (values[0] == values[1]).all()


@pytest.mark.parametrize("line", ["cc", "crc", "crrc", "crrrc", "rc", "rrc", "rrrc"])
@pytest.mark.parametrize(("position", "bet"), [(1, "r"), (0, "cr")])
def test_it_is_sensible_after_every_first_round(line, position, bet, table):
    bot = make_bot(f"cepheus:table={table}")

    def folds(later, hole, board):
        holes = f"|{hole}" if position else f"{hole}|"
        return bot.probabilities(View(HOLDEM, f"MATCHSTATE:{position}:0:{line}/{later}{bet}:{holes}/{board}"))[0]

    assert folds("", "KhKd", "Ks9d4c") < 0.02
    assert folds("", "AhQh", "Jh7h2c") < 0.05
    assert folds("rc/rc/", "KhKd", "Ks9d4c/2h/Qs") < 0.02
    assert folds("rc/rc/", "6h5h", "Ks9d4c/2h/Qs") > 0.5


@pytest.mark.slow
def test_a_long_match_has_the_published_frequencies(outside_data, tmp_path):
    bot = f"cepheus:table={outside_data / 'cepheus/published'}"
    options = {"in_process": True, "duplicate": False, "report": False, "workers": 0, "seed": 1}
    play_match([bot, bot], hands=6000, out=tmp_path / "match", **options)
    lines = next((tmp_path / "match").glob("*.log")).read_text().splitlines()
    bettings = [line.split(":")[2] for line in lines if line.startswith("STATE")]
    published = {"": (0.17372, 0.00062, 0.82565), "r": (0.07158, 0.60384, 0.32457), "rr": (0, 0.99995, 0.00005)}
    for before, shares in published.items():
        counts = Counter(betting[len(before)] for betting in bettings if betting.startswith(before))
        for action, share in zip("fcr", shares, strict=True):
            error = (share * (1 - share) / counts.total()) ** 0.5
            assert counts[action] / counts.total() == pytest.approx(share, abs=4 * error + 0.001)


def test_other_games_are_refused(table):
    for game in ("leduc.limit.2p", "holdem.limit.3p", replace(HOLDEM, max_raises=(4, 4, 4, 4))):
        with pytest.raises(WrongGameError, match="heads-up limit hold'em only"):
            make_bot(f"cepheus:table={table}", game)


def test_the_study_draws_both_charts_of_each_decision(table, tmp_path):
    findings = study("cepheus", tmp_path / "page.html", table=table, bot=f"cepheus:table={table}", workers=0)
    assert "at most 0.0 points" in findings.summary[-1]
    assert findings.html.count("AKs: ") == 2 * len(BETTINGS)


@pytest.mark.slow
def test_the_commands(table, tmp_path):
    assert (
        "mbb" in run("match", f"cepheus:table={table}", "hellmuth", "--hands", 20, "--no-report", cwd=tmp_path).stdout
    )
    table.write_text(table.read_text().replace("\nr,AA,", "\n#"))
    assert "no row for AA after the betting 'r'" in refusal("show", f"cepheus:table={table}")
