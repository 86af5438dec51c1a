import json
import re

import pytest

from support.cli import refusal, run, run_json

SPOT = ["solve", "--board", "Ks9h5d2c7h", "--oop", "AA,33", "--ip", "QQ", "--pot", 1000, "--stack", 1000]


def test_json_has_the_values_and_the_decision_that_the_line_names():
    result = run_json(*SPOT, "--bets", "oop: allin", "--accuracy", 0.01, "--line", "allin")
    assert result["ev"] == pytest.approx([750, 250], abs=0.2)
    assert result["equity"] == [0.5, 0.5]
    assert result["exploitability_percent"] <= 0.01 < result["iterations"]
    assert result["decision"]["hands"]["QsQh"]["strategy"] == pytest.approx([0.5, 0.5], abs=0.01)


@pytest.mark.slow
def test_the_chart_and_the_page(tmp_path):
    page = tmp_path / "spot.html"
    output = run(*SPOT, "--bets", "20,50,allin", "--raises", "none", "--out", page).stdout
    assert re.search(r"c: check .* b: bet 200 .* B: bet 500 .* a: all-in 1000", output)
    content = json.loads(re.search(r'<script type="application/json">(.*?)</script>', page.read_text())[1])
    first = content["decisions"][content["start"]]
    lines = [content["decisions"][place]["line"] for place in first["after"]]
    assert lines == ["check", "bet 200", "bet 500", "all-in 1000"]
    assert [hand[0] for hand in first["hands"][0]] == ["AsAh", "AsAd", "AsAc", "AhAd", "AhAc", "AdAc"]
    assert "--overwrite" in refusal(*SPOT, "--out", page)
