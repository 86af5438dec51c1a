"""Reads the notation of de Mesentier Silva et al. (2018), in which line breaks, spacing and letter case are free."""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.strategies.fft.dead_rules import dead_rules
from pokerdojo.bots.strategies.fft.words import ACTION_NAMES, MADE_HANDS, WORDS, Word
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.fft.heuristic import Clause, Comparison, Heuristic, Statement
from pokerdojo.runtime.errors import InputError, InputWarning, unknown_name
from pokerdojo.runtime.files.reading import read_text

VERSION = 1
VERSION_LINE = f"# fft notation {VERSION}"
MAX_COMPLEXITY = 2000

_SPELLINGS = {
    # The last five are how the sign arrives from Mac Roman, DOS, GBK, Shift JIS, and UTF-8 that was encoded twice.
    Comparison.AT_MOST: ("<=", "=<", "≤", "≦", "⩽", "²", "ó", "¡Ü", "\ufffd…", "â‰¤"),
    Comparison.AT_LEAST: (">=", "=>", "≥", "≧", "⩾", "³", "ò", "¡Ý", "\ufffd†", "â‰¥"),
    Comparison.UNEQUAL: ("!=", "<>", "≠"),
    Comparison.EQUAL: ("==", "="),
    Comparison.LESS: ("<",),
    Comparison.GREATER: (">",),
}
_COMPARISONS = {sign: test for test, signs in _SPELLINGS.items() for sign in signs} | {"is": Comparison.EQUAL}
_SIGN = "|".join(sign for signs in _SPELLINGS.values() for sign in signs)
_TOKEN = re.compile(rf"(#|//).*|{_SIGN}|[0-9]*\.[0-9]+|[0-9]+|(?:(?!{_SIGN})[^\W\d]|(?<=\w)-(?=[^\W\d]))+|[^\s\u200b]")
_NUMBER = re.compile(r"[0-9]*\.?[0-9]+")
_STATED_VERSION = re.compile(r"^# fft notation ([0-9]{1,9})\s*$", re.MULTILINE)

_FEATURES = {word.name.lower(): feature for feature, word in WORDS.items()}
_ACTIONS = {
    Kind.FOLD: ("fold", "check/fold"),
    Kind.CALL: ("check/call", "call/check", "call", "check"),
    Kind.RAISE: ("raise", "bet", "bet/raise"),
}
_KINDS = {name: kind for kind, names in _ACTIONS.items() for name in names}
_OTHER_NAMES = {
    **{"t": "10", "ten": "10", "jack": "j", "queen": "q", "king": "k", "ace": "a"},
    **{"highcard": "nothing", "pair": "lowpair", "bottompair": "lowpair", "trips": "threeofakind"},
    **{"set": "threeofakind", "quads": "fourofakind"},
}
_ENDINGS = ("else", "otherwise")


class _Token(NamedTuple):
    """`key` is the text as it is looked up; the end of the file has none."""

    text: str
    key: str
    line: int
    column: int


def read_heuristic(path: Path) -> Heuristic:
    return parse_heuristic(read_text(path), str(path))


def parse_heuristic(text: str, source: str = "the heuristic") -> Heuristic:
    """A mistake raises `InputError`, and a rule that can never fire draws an `InputWarning`."""
    if (stated := _STATED_VERSION.search(text)) and int(stated[1]) > VERSION:
        raise InputError(f"{source} is in notation {stated[1]}, and this release reads {VERSION}; upgrade pokerdojo")
    parser = _Parser(text, source)
    heuristic = parser.heuristic()
    for number, reason in dead_rules(heuristic).items():
        place = f"{source}, line {parser.rule_lines[number]}"
        warnings.warn(f"{place}: this rule can never fire, since {reason}", InputWarning, stacklevel=2)
    return heuristic


def _tokens(lines: list[str]) -> Iterator[_Token]:
    end = _Token("", "", 1, 1)
    for number, line in enumerate(lines, 1):
        for found in _TOKEN.finditer(line):
            if not found[1]:
                text = found[0]
                # Text copied from a PDF has ligatures and italic letters.
                key = (
                    text
                    if text in _COMPARISONS
                    else re.sub(r"\B_|\b-\b", "", unicodedata.normalize("NFKC", text).lower())
                )
                yield _Token(text, key, number, found.start() + 1)
                end = _Token("", "", number, found.end() + 1)
    yield end


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self.rule_lines: list[int] = []
        self._source = source
        self._lines = text.split("\n")
        self._tokens = _tokens(self._lines)
        self._next = next(self._tokens)
        self._clauses = 0

    def heuristic(self) -> Heuristic:
        if not self._next.key:
            raise InputError(f"{self._source} has no rules; the shortest list is one action, such as CHECK/CALL")
        statements: list[Statement] = []
        while True:
            self.rule_lines.append(self._next.line)
            ending = self._accept(*_ENDINGS)
            if self._accept("if", "elif", "elseif"):
                statements.append(self._statement(len(statements)))
            elif ending or (not statements and self._next.key in _KINDS):
                default = self._action("if")
                break
            elif self._next.key:
                raise self._unexpected("'if' or 'else'", ["if", "else"])
            else:
                raise self._error("the list must end with what to do otherwise, such as 'else CHECK/CALL'")
        if self._next.key not in ("", "figure"):  # a figure may be pasted with its caption
            raise self._error("nothing can follow the last 'else', which decides all that is left")
        return Heuristic(tuple(statements), default)

    def _statement(self, earlier: int) -> Statement:
        clauses: list[Clause] = []
        while not clauses or self._accept("and"):
            self._clauses += 1
            if self._clauses + earlier + 2 > MAX_COMPLEXITY:
                raise self._error(f"a list may have at most {MAX_COMPLEXITY:,} clauses and actions")
            clauses.append(self._clause())
        if self._next.key == "or":
            raise self._error("there is no 'or'; write two rules with the same action")
        if not self._accept("then"):
            raise self._unexpected("'and' or 'then'", ["and", "then"])
        return Statement(tuple(clauses), self._action())

    def _clause(self) -> Clause:
        negated = self._accept("not")
        if self._next.key not in _FEATURES:
            raise self._unexpected("something to test", [word.name for word in WORDS.values()], listed=True)
        feature = _FEATURES[self._take().key]
        word = WORDS[feature]
        if word.yes_or_no:
            if self._next.key in _COMPARISONS:
                raise self._error(f"{word.name} takes no comparison; write '{word.name}' or 'not {word.name}'")
            return Clause(feature, Comparison.EQUAL, int(not negated))
        if self._next.key not in _COMPARISONS:
            lost = "; if that was ≤ or ≥, the file's encoding lost it" if self._next.key in ("?", "\ufffd") else ""
            raise self._error(f"{word.name} needs a comparison: <=, >=, <, >, = or !={lost}")
        test = _COMPARISONS[self._take().key]
        negated ^= self._accept("not")
        return Clause(feature, ~test if negated else test, self._value(word))

    def _value(self, word: Word) -> float:
        key, names = _OTHER_NAMES.get(self._next.key, self._next.key), [name.lower() for name in word.names]
        if key in names:
            value: float = word.least + names.index(key)
        elif _NUMBER.fullmatch(key) and word.names != MADE_HANDS:
            value = float(key)
            if not word.least <= value <= min(word.most, 1e9) or (word.names and not value.is_integer()):
                span = f"{word.least} to {min(word.most, 1e9):,.0f}"
                raise self._error(f"{word.name} runs from {span}, so it cannot be {self._next.text:.20}")
        else:
            raise self._unexpected(f"a value of {word.name}" if names else "a number", word.names, listed=bool(names))
        self._take()
        return value

    def _action(self, *also: str) -> Kind:
        first = self._next
        if first.key not in _KINDS:
            raise self._unexpected("FOLD, CHECK/CALL or RAISE", [*ACTION_NAMES.values(), "CALL", "CHECK", *also])
        name = self._take().key
        if self._accept("/"):
            second = self._take()
            name += f"/{second.key}"
            if name not in _KINDS:
                written = f"{first.text}/{second.text:.40}"
                raise self._error(unknown_name("action", written, ACTION_NAMES.values()), first)
        self._accept(".", ";", ",")
        return _KINDS[name]

    def _take(self) -> _Token:
        taken, self._next = self._next, next(self._tokens, self._next)
        return taken

    def _accept(self, *keys: str) -> bool:
        return self._next.key in keys and bool(self._take())

    def _unexpected(self, wanted: str, known: Iterable[str], *, listed: bool = False) -> InputError:
        if not self._next.key:
            return self._error(f"the file ends where {wanted} should be")
        text = self._next.text[:40]
        nearest = unknown_name("word", text, known)
        if text.isalpha() and (listed or nearest.endswith("?")):
            return self._error(nearest)
        return self._error(f"expected {wanted}, not {text!r}")

    def _error(self, problem: str, token: _Token | None = None) -> InputError:
        token = token or self._next
        start = max(token.column - 70, 0)
        shown = "".join(c if c.isprintable() else " " for c in self._lines[token.line - 1][start : start + 100])
        pointer = " " * (token.column - 1 - start) + "^" * min(max(len(token.text), 1), 30)
        place = f"{self._source}, line {token.line}, column {token.column}"
        return InputError(f"{place}: {problem}\n  {shown.rstrip()}\n  {pointer}")
