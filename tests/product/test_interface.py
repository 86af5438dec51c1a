"""Pins the public Python names, commands, options and JSON keys, one to a line of `interface.txt`.

A line may be added, by running this file with Python, but never changed or removed.
"""

import dataclasses
import inspect
import json
import os
import tempfile
from enum import Enum
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from unittest import mock

import pytest
import typer
from typer.testing import CliRunner

from pokerdojo.bots.loading.options import option_parameters
from pokerdojo.bots.loading.registry import built_in_bots
from pokerdojo.bots.strategies.cepheus import download
from pokerdojo.cli.app import application
from pokerdojo.cli.dealer import USAGE
from pokerdojo.protocol.games import GAMES

PINNED = Path(__file__).with_name("interface.txt")
REFERENCE = Path(__file__).parents[2] / "docs/reference/interface.md"
KEYED_BY_THE_RUN = {"options", "figures", "warnings", "by_holding", "sha256"}
KEYED_BY_THE_RUN |= {"fold_to_bet", "bet_sizes", "by_last_round", "by_starting_hand", "by_hand_class", "by_made_hand"}
SOLVED_HANDS = "json solve.decision.hands"
CRASHING_BOT = "from pokerdojo.bots import Bot\nclass Crash(Bot):\n    def act(self, view): 1 / 0\n"
KEYED_BY_BOT = "thinking"
CONSTRUCTED = {
    "Action",
    "Game",
    "Hand",
    "Range",
    "View",
    "ObservationEncoder",
    "OpenSpielBot",
    "PolicyBot",
    "VectorEnv",
}
"""The classes whose constructors are public. The others come only as results."""
PACKAGES = ["analysis", "bots", "dealer", "engine_c", "protocol", "runtime", "training"]


def parameters_of(name, function):
    for index, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{index}: "
        yield f"{name}({place}{parameter.name}{'' if parameter.default is parameter.empty else '=...'})"


def members_of(name, cls):
    if issubclass(cls, Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in cls)
        return
    ours = [base for base in cls.__mro__ if base.__module__.startswith("pokerdojo")]
    for member in {key for base in ours for key in (*vars(base), *inspect.get_annotations(base)) if key[0] != "_"}:
        yield f"{name}.{member}"
        if inspect.isfunction(method := getattr(cls, member, None)):
            yield from parameters_of(f"{name}.{member}", method)
    if cls.__name__ in CONSTRUCTED:
        yield from parameters_of(name, cls)


def python_names():
    for package in PACKAGES:
        module = import_module(f"pokerdojo.{package}")
        for name in module.__all__:
            item, name = getattr(module, name), f"python {package}.{name}"
            yield name
            if inspect.isclass(item):
                yield from members_of(name, item)
            elif inspect.isfunction(item):
                yield from parameters_of(name, item)


def commands(command=None, name="command"):
    command = command or typer.main.get_command(application([]))
    for parameter in command.params:
        yield from (f"{name} {flag}" for flag in (*parameter.opts, *parameter.secondary_opts) if flag[0] == "-")
    for sub in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield f"{name} {sub}"
        yield from commands(command.get_command(None, sub), f"{name} {sub}")


def other_names():
    flags = {word.strip(",") for line in USAGE.splitlines() for word in line[:22].split() if word[0] == "-"}
    yield from (f"command dealer {flag}" for flag in flags)
    yield from (f"game {name}" for name in GAMES)
    for name, bot in built_in_bots().items():
        yield f"bot {name}"
        yield from (f"bot {name}:{option}" for option in option_parameters(bot))


def keys_of(name, content):
    for item in content if isinstance(content, list) else [content]:
        for key, value in item.items() if isinstance(item, dict) else ():
            yield f"{name}.{key}"
            if key == KEYED_BY_BOT:
                yield from keys_of(f"{name}.{key}.BOT", list((value or {}).values()))
            elif key not in KEYED_BY_THE_RUN and f"{name}.{key}" != SOLVED_HANDS:
                yield from keys_of(f"{name}.{key}", value)


def json_keys():
    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, XDG_CONFIG_HOME=folder),
        mock.patch.object(download, "SHA256", {"table.js": sha256(b"made up").hexdigest()}),
    ):
        Path(folder, "table.js").write_bytes(b"made up")
        Path(folder, "crash.py").write_text(CRASHING_BOT)
        here = "--in-process --workers 0 --seed 1"
        for line in (
            f"match baker-la random --hands 50 {here} --out {folder}/match",
            f"match baker-la random --hands 40 {here} --repeats 2 --aivat --time-per-hand 100",
            f"match always-raise always-fold --hands 500 {here} --until-significant",
            f"league baker-la baker-ta --against random --hands 40 {here} --repeats 2 --aivat --time-per-hand 100",
            f"league baker-la random always-call --hands 50 {here} --out {folder}/league",
            f"tournament kill-phil --field sklansky-basic --tournaments 20 {here}",
            f"stats {folder}/league",
            f"stats {folder}/match --aivat baker-la=baker-la",
            f"hands {folder}/match --limit 1",
            f"hands {folder}/match --limit 1 --by decision",
            f"replay {folder}/match --seating 1 --hand 1 --player random",
            f"match {folder}/crash.py always-raise --hands 2 {here} --on-fault fold --out {folder}/crash --no-report",
            f"replay {folder}/crash --seating 1 --hand 0 --player crash",
            f"convert {folder}/match --out {folder}/hands.phhs",
            f"train cfr --game kuhn.limit.2p --iterations 10 --workers 0 --out {folder}/kuhn.bot",
            "exploit random --game kuhn.limit.2p --workers 0",
            "exploit always-fold --game holdem.nolimit.2p.reverse_blinds --hands 60 --seed 1 --workers 0"
            f" --checkpoint {folder}/lbr",
            "check always-call --game kuhn.limit.2p --hands 1 --deadline 10",
            "equity AhKh QdQc --board Ks9h5d",
            "solve --board Ks9h5d2c7h --oop AA,33 --ip QQ --pot 100 --stack 100",
            f"fetch cepheus --from {folder}",
            "bots",
            "games",
        ):
            words = [*line.split(), "--json"]
            output = CliRunner().invoke(application(words), words, catch_exceptions=False).stdout
            yield from keys_of(f"json {words[0]}", json.loads(output))
    yield from (f"json connect.{field.name}" for field in dataclasses.fields(import_module("pokerdojo.bots").Session))
    yield from keys_of("json slumbot", import_module("pokerdojo.dealer").SlumbotResult("bot", 1).to_json())


def interface():
    return {*python_names(), *commands(), *other_names(), *json_keys()}


@pytest.mark.slow
def test_the_interface_is_the_pinned_one():
    pinned, present = set(PINNED.read_text().splitlines()), interface()
    assert sorted(pinned - present) == [], "these were released, and must keep working"
    assert sorted(present - pinned) == [], f"to make these public, run python {__file__}"


@pytest.mark.parametrize("kind", ["python", "command"])
def test_the_reference_names_every_command_and_python_name(kind):
    names = [line.split()[1] for line in PINNED.read_text().splitlines() if line.startswith(kind)]
    wanted = {name.split("(")[0].split(".")[1] if kind == "python" else name for name in names if name[0] != "-"}
    assert [name for name in sorted(wanted) if f"`{name}" not in REFERENCE.read_text()] == []


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted({*PINNED.read_text().splitlines(), *interface()})))
