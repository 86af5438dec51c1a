"""TOML that would take quadratic time or memory, or exhaust the stack, is refused by every reader."""

import tomllib

import pytest
from hypothesis import given, strategies as st

from pokerdojo.runtime.files.toml import TomlError, parse_toml
from support.cli import refusal

COSTLY = {
    "key": ("a." * 20_000 + "a = 1", "dotted key"),
    "quoted key": ("'a' . \"b\"\t.c." * 3_000 + "a = 1", "dotted key"),
    "header": ("[" + "a." * 20_000 + "a]", "dotted key"),
    "array of tables": ("[[" + "a." * 20_000 + "a]]", "dotted key"),
    "key in an inline table": ("x = {" + "a." * 20_000 + "a = 1}", "dotted key"),
    "key after tricky strings": ("x = {y = '''#''''', z = \"\\\"#\", " + "a." * 20_000 + "a = 1}", "dotted key"),
    "arrays": ("x = " + "[" * 20_000 + "]" * 20_000, "nested"),
    "inline tables": ("x = " + "{a=" * 10_000 + "1" + "}" * 10_000, "nested"),
}


@pytest.mark.parametrize("kind", COSTLY)
def test_costly_toml_is_refused_with_its_line(kind):
    text, cause = COSTLY[kind]
    with pytest.raises(TomlError, match=f"line 4: .*{cause}"):
        parse_toml(f"note = '''\n\n'''\n{text}\n")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("b =\N{NO-BREAK SPACE}1", "no-break space"),
        ("b = \u201cann.py\u201d", "curly quotes"),
        (r'b = "uploads\ann.py"', "write / in a path"),
        ("b = leduc.limit.2p", "put text in quotes"),
        ("b = true false", r"\)$"),
    ],
)
def test_a_typing_mistake_is_named(line, advice):
    with pytest.raises(TomlError, match=f"line 2: .*{advice}"):
        parse_toml(f"a = 1\n{line}\nc = 3\n")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["stats", "train cfr --out a.bot --config", "tournament random random --structure"])
def test_every_reader_refuses_a_long_key(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "long.toml").write_text(f"variant = 'NT'\n{COSTLY['key'][0]}\n")
    assert "dotted key has more than 16 parts" in " ".join(refusal(*command.split(), "long.toml").split())


def test_dots_and_brackets_in_strings_comments_and_numbers_do_not_count():
    junk = "a.[{" * 99 + "a." * 99
    text = f'a = \'{junk}\' # {junk}\nb = """\n{junk}\\""""\nc = [{"1.5, " * 99}]\nd = [{"[1], " * 99}]\n'
    assert parse_toml(text) == tomllib.loads(text)


@given(st.lists(st.sampled_from([*"a1.=[]{}#,\\\n '\"", "'''", '"""', "a = "]), max_size=15).map("".join))
def test_small_documents_read_as_tomllib_reads_them(text):
    try:
        expected = tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        with pytest.raises(TomlError):
            parse_toml(text)
    else:
        assert parse_toml(text) == expected


STRINGS = st.text("a, #'\"\\é\t", max_size=4).flatmap(lambda text: st.sampled_from([f"'{text}'", f'"{text}"']))
ATOMS = STRINGS | st.sampled_from(["0", "-0", "01", "1.50", "1.", "-inf", "true", "23:59:59", "24:00:00", "9" * 19])
VALUES = ATOMS | st.lists(ATOMS, max_size=3).map(lambda items: f"[{', '.join(items)}]")


@given(st.lists(st.tuples(st.sampled_from("abc"), VALUES), max_size=2))
def test_plain_lines_read_as_tomllib_reads_them(items):
    test_small_documents_read_as_tomllib_reads_them.hypothesis.inner_test("".join(f"{k} = {v}\n" for k, v in items))
