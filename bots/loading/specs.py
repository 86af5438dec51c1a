"""`[LABEL=]SPEC`: the one way to name a bot."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.options import split_options, to_arguments
from pokerdojo.bots.loading.registry import built_in_bot, built_in_bots, file_opener
from pokerdojo.bots.loading.user_files import load_class
from pokerdojo.bots.player import BotError, Player, refuse_wrong_game
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.acpc.log import safe_name
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.seeds import choose_seed, derive_seed

_LONGEST_LABEL = 100
_ENTRY_SCRIPT = "startme.sh"
_INTERPRETER = re.compile(r"(python|pypy)[\d.]*|(ba|z|da)?sh|java|node|perl|ruby|env")
_FILE = re.compile(r"(.+?\.[A-Za-z]+)(?::(.*))?", re.DOTALL)


@dataclass(frozen=True)
class BotSpec:
    """How to fill a seat: with a bot from `factory`, with the program `command`, or, given neither, by waiting."""

    label: str
    text: str
    factory: Callable[[], Bot] | None = None
    command: tuple[str, ...] = ()
    folder: Path | None = None
    file: Path | None = None
    built_in: bool = False

    def create(self, game: Game) -> Bot:
        """A fresh bot, not yet started, that can play `game`."""
        if self.factory is None:
            raise InputError(f"{self.text} plays only over sockets, as its own program")
        try:
            bot = self.factory()
            reason = _why_unfinished(bot)
        except InputError as error:
            raise InputError(f"{self.text}: {error}") from error
        except PokerdojoError:
            raise
        except (Exception, SystemExit) as error:
            raise BotError.of(error, f"creating {self.label}") from error
        if reason:
            raise InputError(f"{self.text}: {reason}")
        refuse_wrong_game(bot, game, self.label)
        return bot

    def player(self, game: Game, key: int) -> Player:
        return Player(self.create(game), game, key)

    def files_needed(self) -> list[Path]:
        """The files and folders that a cluster sends along with it."""
        from pokerdojo.bots.loading.dependencies import belongings, files_among

        words = self.command[1:] if self.command else re.split("[:,]", self.text)[1:]
        return belongings([*filter(None, (self.folder, self.file)), *files_among(words)])


BotLike = str | os.PathLike[str] | Bot | type[Bot] | BotSpec
"""A spec, a class, or a bot of which each seat gets a fresh copy."""


def _why_unfinished(bot: Bot) -> str | None:
    idle = type(bot).act is Bot.act and type(bot).probabilities is Bot.probabilities
    return f"{type(bot).__name__} must define act(self, view) or probabilities(self, view)" if idle else None


def make_bot(spec: BotLike, game: GameLike = DEFAULT_GAME, seed: int | None = None) -> Bot:
    """A started bot, ready for `act` and `probabilities`."""
    return parse_spec(spec).player(load_game(game), derive_seed(choose_seed(seed), "bot")).bot


def parse_spec(spec: BotLike) -> BotSpec:
    if isinstance(spec, BotSpec):
        return spec
    if isinstance(spec, Bot):
        return BotSpec(type(spec).__name__, type(spec).__name__, partial(deepcopy, spec))
    if isinstance(spec, type) and issubclass(spec, Bot):
        return BotSpec(spec.__name__, spec.__name__, spec)
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"a bot is a name, a file, or a subclass of Bot, not {spec!r:.60}")
    label, text = _split_label(os.fspath(spec))
    parsed = _parse_unlabelled(text)
    return replace(parsed, label=safe_name((label or parsed.label)[:_LONGEST_LABEL]))


def parse_specs(specs: Iterable[BotLike]) -> list[BotSpec]:
    """A bot that is named again gets a number, so that labels are distinct."""
    if isinstance(specs, str):
        raise InputError(f"give the bots as a list, such as [{specs!r}, 'baker-ta']")
    parsed = [parse_spec(spec) for spec in specs]
    given = {spec.label for spec in parsed}
    distinct: dict[str, BotSpec] = {}
    for spec in parsed:
        name = safe_name(spec.label)
        label, number = name, 1
        while label in distinct or (number > 1 and label in given):
            number += 1
            label = f"{name}-{number}"
        distinct[label] = replace(spec, label=label)
    return list(distinct.values())


def _split_label(text: str) -> tuple[str, str]:
    """Labels and paths may both hold `=`, so the longest ending that is a file wins, and else the last `=`."""
    head = text.partition(":")[0]
    starts = [0, *(found.end() for found in re.finditer("=", head))]
    start = next((start for start in starts if os.access(head[start:], os.F_OK)), starts[-1])
    return text[: max(start - 1, 0)], text[start:]


def _parse_unlabelled(text: str) -> BotSpec:
    name, _, rest = text.partition(":")
    if text == "open":
        return BotSpec(text, text)
    if name == "exec":
        return _program(text, rest)
    if (found := _FILE.fullmatch(text)) and ("." in name or "/" in name):
        return _file(text, Path(found[1]).expanduser().absolute(), found[2] or "")
    if "/" in name:
        raise InputError(f"{text} is not a bot's file; to run it as a program, write exec:{text}")
    if os.access(f"{name}.py", os.F_OK) and name.lower() not in built_in_bots():
        raise InputError(f"unknown bot {name!r}; did you mean {name + '.py' + text.removeprefix(name)!r}?")
    factory = partial(_construct, built_in_bot(name.lower()), split_options(rest))
    return BotSpec(_with_options(name.lower(), rest), text, factory, built_in=True)


def _with_options(name: str, options: str) -> str:
    return f"{name}({options})" if options else name


def _construct(factory: Callable[..., Bot], options: Mapping[str, str], *arguments: object) -> Bot:
    bound = partial(factory, *arguments) if arguments else factory
    return bound(**to_arguments(bound, options))


def _construct_users(path: Path, name: str, options: Mapping[str, str]) -> Bot:
    return _construct(load_class(path, name), options)


def _file(text: str, path: Path, rest: str) -> BotSpec:
    if not os.access(path, os.F_OK):
        raise InputError(f"there is no file {path}")
    if path.suffix.lower() == ".py":
        name, _, options = ("", "", rest) if "=" in rest.partition(":")[0] else rest.partition(":")
        factory = partial(_construct_users, path, name, split_options(options))
        return BotSpec(_with_options(name or path.stem, options), text, factory, file=path)
    opener = file_opener(path.suffix)
    if opener is None:
        raise InputError(f"{path.name} is not a bot's file; to run it as a program, write exec:{text}")
    factory = partial(_construct, opener, split_options(rest), path)
    return BotSpec(_with_options(path.stem, rest), text, factory, file=path, built_in=True)


def _program(text: str, line: str) -> BotSpec:
    from shutil import which

    try:
        words = [line] if os.access(line, os.F_OK) else shlex.split(line)
    except ValueError as error:
        raise InputError(f"{text}: {str(error).lower()}") from None
    if not words:
        raise InputError("exec: needs a program after it")
    program = Path(words[0]).expanduser()
    if program.is_dir():
        program /= _ENTRY_SCRIPT
    elif "/" not in words[0]:
        program = Path(which(words[0]) or program)
    program = program.absolute()
    if not program.is_file():
        raise InputError(f"{text}: there is no program {words[0] if '/' not in words[0] else program}")
    if not os.access(program, os.X_OK):
        raise InputError(f"{text}: {program} is not executable; try chmod +x")
    command = (str(program), *words[1:])
    if program.name == _ENTRY_SCRIPT and len(words) == 1:  # a competition entry expects to run in its own folder
        return BotSpec(program.parent.name, text, command=command, folder=program.parent, file=program)
    named = (word for word in command if not _INTERPRETER.fullmatch(Path(word).name) and not word.startswith("-"))
    return BotSpec(Path(next(named, program)).stem, text, command=command, file=program)
