"""What the ACPC asks of an entry beyond playing: the name of its folder, and a `README` that describes it.

The ACPC's `validate_submission.pl` tells the game from the folder's name. Its `README.submission` lists the questions
about the team and the agent, which the `README` written here answers in the same order.
"""

import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots import strategies
from pokerdojo.bots.bot import Bot, known_to_adapt
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import load_game

UNANSWERED = "(to be filled in)"
_GAME_OF_FOLDER = {
    "submission_2pl": "holdem.limit.2p.reverse_blinds",
    "submission_2pn": "holdem.nolimit.2p.reverse_blinds",
    "submission_3pl": "holdem.limit.3p",
}
_README = """\
{label}, a poker bot for {game}, exported by pokerdojo.

    ./startme.sh HOST PORT

It needs {fits}, and nothing else. A newer C library will do.
It logs each match in bot/. `./startme.sh --help` lists the options, such as --log, --deadline and --mqtt.
lib/ holds pokerdojo and the packages that it needs, each with its licence.


THE TEAM

Team Name: {team}
Agent Name: {label}
Members (name, whether team leader, e-mail, academic position if any, affiliation, location):
{members}
Academic class project, and its level: {class_project}


THE AGENT

1) Is it dynamic, so that its strategy changes during a match?
   {dynamic}
2) Does it play an approximate Nash equilibrium?
   {technique.equilibrium}
3) Does it model its opponents, online or offline?
   {technique.modelling}
4) Would it benefit from more CPU time during the competition?
   {resources}
5) Would it benefit from more RAM?
   {resources}
6) Would it benefit from more disk space?
   {resources}

Summary of technique:
{summary}

References:
{technique.references}
"""


class _Technique(NamedTuple):
    """The answers that follow from a built-in bot's method. The defaults are those of a bot with fixed rules."""

    references: str = "None."
    equilibrium: str = "No."
    modelling: str = "No."


_TRAINED_AGAINST_OTHERS = "Offline only: it is trained against other bots."
_BY_CFR = "Yes, computed offline by counterfactual regret minimisation."
_TECHNIQUES = {
    "baker": _Technique(),
    "bayes": _Technique(modelling="Yes, online: it infers the opponent's style from the hands of the match."),
    "cepheus": _Technique("Bowling et al., 2015; Zinkevich et al., 2007.", _BY_CFR),
    "cfr": _Technique("Zinkevich et al., 2007; Johanson et al., 2012.", _BY_CFR),
    "fft": _Technique("de Mesentier Silva et al., 2018.", modelling=_TRAINED_AGAINST_OTHERS),
    "hellmuth": _Technique(),
    "pareto": _Technique("Noble, 2002.", modelling="Yes, online: statistics on each opponent are among its inputs."),
    "regular": _Technique(),
    "sartre": _Technique("Rubin and Watson, 2009.", modelling="No. It imitates the player whose logs it learnt from."),
    "sbb": _Technique(
        "Bonson et al., 2016.", modelling="Yes, online: statistics on the opponent are among its inputs."
    ),
}
_UNKNOWN_TECHNIQUE = _Technique(UNANSWERED, UNANSWERED, UNANSWERED)


class Team(NamedTuple):
    """The answers that only the entrant knows. An empty one is left to be filled in."""

    name: str = ""
    members: Sequence[str] = ()
    class_project: str = ""


def game_of_folder(folder: Path) -> Game | None:
    """The game in which the ACPC would play an entry in this folder, or None if it would refuse the folder's name."""
    name = _GAME_OF_FOLDER.get(folder.absolute().name)
    return load_game(name) if name else None


def folder_for_game(game: Game) -> str | None:
    """The name that the ACPC gives to an entry's folder, or None if it has no event in this game."""
    return next((folder for folder, name in _GAME_OF_FOLDER.items() if load_game(name) == game), None)


def format_readme(label: str, bot: Bot, game: Game, fits: str, team: Team) -> str:
    """The entry's `README`. What cannot be known, such as the method of a user's own bot, is marked `UNANSWERED`.

    Args:
        label: The agent's name.
        bot: The bot, which need not be started.
        game: The game that the entry plays.
        fits: The platform that the entry runs on, in words.
        team: The entrant's answers.
    """
    package, _, module = type(bot).__module__.partition(f"{strategies.__name__}.")
    is_built_in = bool(module) and not package
    return _README.format(
        label=label,
        game=game.name,
        fits=fits,
        team=team.name or UNANSWERED,
        members="\n".join(f"   {member}" for member in team.members or [UNANSWERED]),
        class_project=team.class_project or UNANSWERED,
        dynamic="Yes." if known_to_adapt(bot) else UNANSWERED if bot.adapts else "No, its strategy is fixed.",
        technique=_TECHNIQUES.get(module.partition(".")[0], _UNKNOWN_TECHNIQUE) if is_built_in else _UNKNOWN_TECHNIQUE,
        resources="No. What it uses is fixed when it is exported." if is_built_in else UNANSWERED,
        summary=_summary(bot, game),
    )


def _summary(bot: Bot, game: Game) -> str:
    """The bot's docstring, without the list of its options, and how it was trained."""
    summary = inspect.cleandoc(type(bot).__doc__ or "").partition("\n\nArgs:")[0] or UNANSWERED
    if isinstance(bot, TrainedBot) and (training := bot.file_for(game).training):
        summary += f"\n\nIt was trained for {training.count:,} {training.unit}."
    return summary
