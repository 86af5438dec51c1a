"""Finds which bot played under a label, from the `run.json` of its run."""

import json
from contextlib import chdir
from hashlib import file_digest
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.logs.batch import clean_name
from pokerdojo.bots.loading.specs import BotSpec, RosterEntry, parse_spec
from pokerdojo.dealer.entries.wrapper import Wrapper
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import read_text

_DEEPEST_LOG = 3
"""A log lies in the run's folder, in a table's within that, or in a repeat's within that."""
_ADVICE = "name the bot to run with --bot"


class OriginalBot(NamedTuple):
    spec: BotSpec
    edited: bool = False
    """Whether its own file has changed since the run."""
    wrapper: Wrapper | None = None
    """The `--wrap` of the run."""

    @property
    def runs_in_process(self) -> bool:
        """A roster's entry is someone else's code, and so is a bot that was sandboxed. Each keeps its own process."""
        return self.spec.factory is not None and (self.wrapper is None or self.spec.built_in)


def original_bot(log: Path, label: str) -> OriginalBot:
    """The bot that played as `label` in the run that `log` belongs to.

    Raises:
        InputError: The log belongs to no run, or the bot cannot be found or is of a kind that cannot be started again.
    """
    folders = log.resolve().parents[:_DEEPEST_LOG]
    file = next((folder / "run.json" for folder in folders if (folder / "run.json").is_file()), None)
    if file is None:
        raise InputError(f"{log} is in no run's folder, so it is unknown which bot {label} is; {_ADVICE}")
    try:
        run = json.loads(read_text(file))
        bot = {clean_name(name): bot for name, bot in run["bots"].items()}[label]
        text, digest = str(bot["spec"]), bot["sha256"]
        entry = RosterEntry(Path(bot["entry"]["source"]), str(bot["entry"]["spec"])) if "entry" in bot else None
        wrapper = Wrapper(tuple(map(str, run["wrap"]))) if "wrap" in run else None
    except json.JSONDecodeError as error:
        raise InputError(f"{file} is damaged ({error}); {_ADVICE}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{file} does not say which bot {label} is; {_ADVICE}") from None
    if entry:
        return OriginalBot(BotSpec(label, text, entry=entry), wrapper=wrapper)
    if text == "open":
        raise InputError(f"{label} played in an open seat, so the run did not start it; {_ADVICE}")
    # A class is stored as its bare name. It must not be taken for a built-in bot, as `Random` would be.
    if text.isidentifier() and not text.islower() and label.startswith(text):
        raise InputError(f"{label} was given from Python as a class or an object; {_ADVICE}, such as mybot.py:{text}")
    spec = _parse_near(text, file.parent, label)
    if spec.file is None or digest is None:
        return OriginalBot(spec, wrapper=wrapper)
    with spec.file.open("rb") as content:
        return OriginalBot(spec, file_digest(content, "sha256").hexdigest() != digest, wrapper)


def _parse_near(text: str, run: Path, label: str) -> BotSpec:
    """A run does not record its working folder, so a relative path is tried from here and then from above the run."""
    errors = []
    for folder in (Path.cwd(), *run.parents[:_DEEPEST_LOG]):
        try:
            with chdir(folder):
                return parse_spec(text)
        except InputError as error:
            errors.append(error)
    raise InputError(f"{label} played as {text}, but {errors[0]}; go to the folder where the run began, or {_ADVICE}")
