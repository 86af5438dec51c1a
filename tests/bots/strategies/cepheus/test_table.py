import json
import random

import pytest

from pokerdojo.bots.strategies.cepheus.preflop_table import BETTINGS, read_preflop_table
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import InputError
from support.preflop_tables import csv_text, random_shares

SHARES = random_shares()
TEXT = csv_text(SHARES)


def assert_is_ours(path):
    table = read_preflop_table(path)
    for betting in BETTINGS:
        assert list(table.probabilities[betting]) == [pytest.approx(row) for row in SHARES[betting]]


def write_published(folder):
    for betting, rows in SHARES.items():
        cards = [f"{name[1]}c{name[0]}{'c' if name.endswith('s') else 'd'}" for name in HAND_CLASSES]
        data = [
            dict(zip(("cards", "fold", "call", "raise"), (hand, *row), strict=True))
            for hand, row in zip(cards, rows, strict=True)
        ]
        name = f"{betting or 'initial'}Preflop"
        (folder / f"{name}.js").write_text(f"var {name}Data = {json.dumps({'data': data[::-1]}, indent=1)};")


def test_the_published_table_has_the_known_frequencies_in_both_forms(outside_data):
    table = read_preflop_table(outside_data / "cepheus/published")
    assert table == read_preflop_table(outside_data / "cepheus/preflop.csv")
    known = {"": (0.17372, 0.00062, 0.82565), "r": (0.07158, 0.60384, 0.32457), "crr": (0, 0.72743, 0.27257)}
    for betting, frequencies in known.items():
        assert table.frequencies(betting) == pytest.approx(frequencies, abs=1e-5)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode(),
        TEXT.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        ("sep=;\nMy table, second try\n" + TEXT.replace(",", ";") + ";;;;\n").encode(),
        TEXT.replace(",", "\t").upper().encode("utf-16"),
        "\n".join('"' + line.replace(",", '","').replace(".", ",") + '"' for line in TEXT.splitlines()).encode(),
        "\n".join(", ".join(line.split(",")[::-1]) for line in TEXT.splitlines()).encode(),
        "\n".join([TEXT.split()[0], *random.Random(1).sample(TEXT.split()[1:], 8 * 169)]).encode(),
    ],
    ids=["plain", "european", "sep", "utf-16", "quoted", "columns", "rows"],
)
def test_a_spreadsheets_file_reads_the_same(saved, tmp_path):
    (tmp_path / "table.csv").write_bytes(saved)
    assert_is_ours(tmp_path / "table.csv")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("", "no row for T9s after the betting 'cr'"),
        ("cr,T9s,0.5,0.4,0", "T9s after the betting 'cr' has probabilities that sum to 0.9"),
        ("cr,T9s,-0.5,1,0.5", "T9s .* not a probability"),
        ("cr,T9s,nan,1,0", "T9s .* not a probability"),
        ("cr,T9s,0,1,n/a", "T9s .* for raise, which is not a number"),
        ("cr,T9s,0,0,5,0,5", "line 1353 has 7 cells"),
        ("cr,T9,0,1,0", "'T9' is not a hand"),
        ("cr,AA,0,1,0", "AA .* given twice"),
        ("rc,T9s,0,1,0", "the betting must be"),
    ],
)
def test_a_bad_row_is_refused_by_name(row, message, tmp_path):
    lines = [line for line in TEXT.splitlines() if not line.startswith("cr,T9s,")]
    (tmp_path / "table.csv").write_text("\n".join([*lines, row]))
    with pytest.raises(InputError, match=message):
        read_preflop_table(tmp_path / "table.csv")


def test_a_folder_is_read_and_its_faults_are_named(tmp_path):
    write_published(tmp_path)
    assert_is_ours(tmp_path)
    file = tmp_path / "rrPreflop.js"
    with pytest.raises(InputError, match="give the folder"):
        read_preflop_table(file)
    for text, message in [(file.read_text()[:900], "cut short"), ("[1]", "no list"), ('{"data": [3]}', "entry 1")]:
        file.write_text(text)
        with pytest.raises(InputError, match=message):
            read_preflop_table(tmp_path)
    file.unlink()
    with pytest.raises(InputError, match=r"lacks rrPreflop\.js"):
        read_preflop_table(tmp_path)
