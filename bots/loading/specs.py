"""`[LABEL=]SPEC`: the one way to name a bot."""

import os
import re
import shlex
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from pokerdojo.bots.bot import Bot, WrongGameError, own_methods
from pokerdojo.bots.loading.libraries import SITE_FOLDERS
from pokerdojo.bots.loading.module_scope import CALLER, ModuleScope
from pokerdojo.bots.loading.objects import ObjectFactory, PickleFactory, bind_to_scope, origin_of
from pokerdojo.bots.loading.options import construct, split_options
from pokerdojo.bots.loading.registry import built_in_bot, built_in_bots, file_opener
from pokerdojo.bots.loading.spec_text import split_class, split_file, split_label
from pokerdojo.bots.loading.user_files import FileFactory, LoadError
from pokerdojo.bots.player import BotError, Player, refuse_wrong_game
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.acpc.log import safe_name
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.seeds import choose_seed, derive_seed

_LONGEST_LABEL = 100
ENTRY_SCRIPT = "startme.sh"
_INTERPRETER = re.compile(r"(python|pypy)[\d.]*|(ba|z|da)?sh|java|node|perl|ruby|env")


@dataclass
class ImportRecord:
    """What a bot was seen to import while it was created: its own files, and the folders of its search path."""

    files: set[str] = field(default_factory=set)
    folders: set[str] = field(default_factory=set)

    @staticmethod
    def of(scope: ModuleScope) -> "ImportRecord":
        added = set(scope.path) - set(CALLER.path) | ({str(scope.folder)} if scope.folder else set())
        own = (file for file in scope.own_files() if set(SITE_FOLDERS).isdisjoint(Path(file).parts))
        return ImportRecord(set(map(os.path.abspath, own)), set(map(os.path.abspath, added)))

    def update(self, other: "ImportRecord") -> None:
        self.files |= other.files
        self.folders |= other.folders


@dataclass(frozen=True)
class RosterEntry:
    """A bot that runs in a fresh copy of the file or folder `source`. `spec` names it from inside that copy."""

    source: Path
    spec: str


@dataclass(frozen=True)
class BotSpec:
    """How to fill a seat: with a bot from `factory`, the program `command` or an `entry`, or else by waiting."""

    label: str
    text: str
    factory: Callable[[], Bot] | None = None
    command: tuple[str, ...] = ()
    folder: Path | None = None
    file: Path | None = None
    built_in: bool = False
    imports: ImportRecord = field(default_factory=ImportRecord, compare=False)
    entry: RosterEntry | None = None

    @property
    def is_open(self) -> bool:
        """Whether the seat waits for a program that someone else starts."""
        return not (self.factory or self.command or self.entry)

    @property
    def is_outside_program(self) -> bool:
        """Whether it is its own ACPC client, which learns nothing but what the protocol sends."""
        return self.entry.spec.startswith("exec:") if self.entry else not self.factory

    @property
    def runs_user_code(self) -> bool:
        """Whether it is a Python bot that pokerdojo did not write."""
        return isinstance(self.factory, FileFactory | ObjectFactory | PickleFactory)

    def create(self, game: Game) -> Bot:
        """A fresh bot, not yet started, that can play `game`. It shares no module of its own with any other bot."""
        return bind_to_scope(*self.load(game), self.file)

    def load(self, game: Game) -> tuple[Bot, ModuleScope]:
        """Like `create`, for a caller that activates the bot's scope itself before each call, which is faster."""
        if self.factory is None:
            raise InputError(f"{self.text} plays only over sockets, as its own program")
        is_isolated = isinstance(self.factory, FileFactory | PickleFactory)
        scope = ModuleScope.for_bot(self.file) if is_isolated else CALLER
        # Built-in bots import only libraries, so they need not disturb whichever scope is active.
        with scope if self.runs_user_code else nullcontext():
            bot = self._call_factory(self.factory, game)
        if is_isolated and self.file:
            self.imports.update(ImportRecord.of(scope))
        return bot, scope

    @property
    def _is_named_by_text(self) -> bool:
        """Whether the label adds nothing to the text, as for `baker-ta:alpha=1` or `mybot.py`."""
        return self.label.partition("(")[0] in (self.text.partition(":")[0], self.text.partition(".")[0])

    def _call_factory(self, factory: Callable[[], Bot], game: Game) -> Bot:
        entrant = self.text if self._is_named_by_text else f"{self.label} ({self.text})"
        try:
            bot = factory()
            reason = _why_unfinished(bot)
            if not reason:
                refuse_wrong_game(bot, game, self.label)
        except WrongGameError:
            raise
        except InputError as error:
            raise InputError(f"{entrant}: {error}") from error
        except LoadError as error:
            raise BotError.of(error.__cause__ or error, f"loading {entrant}") from error.__cause__
        except PokerdojoError:
            raise
        except (Exception, SystemExit) as error:
            raise BotError.of(error, f"creating {entrant}") from error
        if reason:
            raise InputError(f"{entrant}: {reason}")
        return bot

    def player(self, game: Game, key: int, *, named: bool = False) -> Player:
        """A fresh bot, started with the 64-bit seed `key`. If it is `named`, its errors begin with its label."""
        return Player(self.create(game), game, key, self.label if named else "")

    def files_needed(self) -> list[Path]:
        """Its file or folder, and the files and folders that those import or name. A cluster sends them along."""
        from pokerdojo.bots.loading.dependencies import dependencies, files_among

        if self.entry:
            return [self.entry.source]
        words = self.command[1:] if self.command else re.split("[:,]", self.text)[1:]
        named = [*filter(None, (self.folder, self.file)), *files_among(words)]
        imported, search_path = (sorted(map(Path, paths)) for paths in (self.imports.files, self.imports.folders))
        return dependencies([*named, *imported], search_path)

    def helper_digests(self, *, code_only: bool = False) -> dict[str, str]:
        """The SHA-256 of each file in `files_needed` other than `file`, by its path from the bot's folder.

        Create the bot first, so that the folders which it adds to `sys.path` are known. `code_only` leaves out data
        files, some of which the bot may write to.
        """
        from pokerdojo.bots.loading.dependencies import digests, files_in

        files = {file for path in self.files_needed() for file in files_in(path)} - {self.file}
        wanted = (file for file in files if not code_only or file.suffix in (".py", ".so"))
        return digests(wanted, self.file.parent if self.file else Path.cwd())


BotLike = str | os.PathLike[str] | Bot | type[Bot] | BotSpec
"""A spec, a class, or a bot of which each seat gets a fresh copy."""


def _why_unfinished(bot: Bot) -> str | None:
    idle = type(bot).act is Bot.act and type(bot).probabilities is Bot.probabilities and not any(own_methods(bot))
    methods = "act(self, view) or probabilities(self, view), or action_probabilities(self, view) to mix raise sizes"
    return f"{type(bot).__name__} must define {methods}" if idle else None


def make_bot(spec: BotLike, game: GameLike = DEFAULT_GAME, seed: int | None = None) -> Bot:
    """Create a bot and start it, so that it can be asked about views directly.

    A bot from a `.py` file gets its own copy of the file and of the modules that it imports, apart from installed
    libraries. Two calls therefore give bots that share no state.

    Args:
        spec: A built-in name such as `"baker-ta:alpha=0.7"`, a `.py`, `.bot` or `.fft` file, a `Bot` subclass, or a
            bot to copy.
        game: The game that it will play: a `Game`, a built-in game's name, or a game definition file.
        seed: The seed of the bot's random draws. By default it is chosen at random.

    Returns:
        The bot, ready for `act` and `probabilities`.

    Raises:
        InputError: The spec or an option is wrong, or the spec names a program.
        WrongGameError: The bot cannot play this game.
        PokerdojoError: The bot's own code raised an exception while loading or starting.
    """
    return parse_spec(spec).player(load_game(game), derive_seed(choose_seed(seed), "bot")).bot


def parse_spec(spec: BotLike) -> BotSpec:
    if isinstance(spec, BotSpec):
        return spec
    if isinstance(spec, Bot) or (isinstance(spec, type) and issubclass(spec, Bot)):
        return _object(spec)
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"a bot is a name, a file, or a subclass of Bot, not {spec!r:.60}")
    label, text = split_label(os.fspath(spec))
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


def _object(original: Bot | type[Bot]) -> BotSpec:
    kind = original if isinstance(original, type) else type(original)
    name = kind.__name__
    if origin := origin_of(original):  # it came from `make_bot`
        return BotSpec(name, name, PickleFactory.of(original), file=origin[1])
    if kind.__module__.startswith("pokerdojo."):
        return BotSpec(name, name, kind if original is kind else partial(deepcopy, original))  # type: ignore[arg-type]
    return BotSpec(name, name, ObjectFactory(original))


def _parse_unlabelled(text: str) -> BotSpec:
    name, _, rest = text.partition(":")
    if text == "open":
        return BotSpec(text, text)
    if name == "exec":
        return _program(text, rest)
    if found := split_file(text):
        return _file(text, *found)
    if "/" in name:
        raise InputError(f"{text} is not a bot's file; to run it as a program, write exec:{text}")
    if os.access(f"{name}.py", os.F_OK) and name.lower() not in built_in_bots():
        raise InputError(f"unknown bot {name!r}; did you mean {name + '.py' + text.removeprefix(name)!r}?")
    factory = partial(construct, built_in_bot(name.lower()), split_options(rest))
    return BotSpec(_with_options(name.lower(), rest), text, factory, built_in=True)


def _with_options(name: str, options: str) -> str:
    return f"{name}({options})" if options else name


def _file(text: str, path: Path, rest: str) -> BotSpec:
    if not os.access(path, os.F_OK):
        raise InputError(f"there is no file {path}")
    if path.suffix.lower() == ".py":
        name, options = split_class(rest)
        factory: Callable[[], Bot] = FileFactory(path, name, split_options(options))
        return BotSpec(_with_options(name or path.stem, options), text, factory, file=path)
    opener = file_opener(path.suffix)
    if opener is None:
        raise InputError(f"{path.name} is not a bot's file; to run it as a program, write exec:{text}")
    factory = partial(construct, opener, split_options(rest), path)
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
        program /= ENTRY_SCRIPT
    elif "/" not in words[0]:
        program = Path(which(words[0]) or program)
    program = program.absolute()
    if not program.is_file():
        raise InputError(f"{text}: there is no program {words[0] if '/' not in words[0] else program}")
    if not os.access(program, os.X_OK):
        raise InputError(f"{text}: {program} is not executable; try chmod +x")
    command = (str(program), *words[1:])
    if program.name == ENTRY_SCRIPT and len(words) == 1:  # a competition entry expects to run in its own folder
        return BotSpec(program.parent.name, text, command=command, folder=program.parent, file=program)
    named = (word for word in command if not _INTERPRETER.fullmatch(Path(word).name) and not word.startswith("-"))
    return BotSpec(Path(next(named, program)).stem, text, command=command, file=program)
