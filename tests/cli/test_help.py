import re

import pytest
from typer.testing import CliRunner

from pokerdojo.cli.app import application


def help_of(command):
    words = [*command.split(), "--help"]
    return CliRunner().invoke(application(words), words, prog_name="pokerdojo", catch_exceptions=False).stdout


@pytest.mark.parametrize("command", ["", "match", "hands", "slumbot", "report", "export", "train cfr"])
def test_help_shows_no_python_types_or_bounds(command):
    assert re.findall(r"<(?:int|str|bool|list|path|float)|x[<>]=|INTEGER|{[A-Za-z. ]+}\.\.\.", help_of(command)) == []


def test_the_usage_line_names_the_arguments():
    assert help_of("connect").startswith("Usage: pokerdojo connect [OPTIONS] BOT HOST PORT [POSITION]\n")


def test_a_long_list_of_options_has_headings():
    headings = re.findall(r"(?m)^(\w.*):$", help_of("tournament"))
    assert headings == ["Arguments", "Options", "Structure", "Faults and limits", "Output", "Running"]


def test_a_summary_is_not_cut_short():
    assert "does selecting for novelty give better teams of programs?" in " ".join(help_of("study").split())
