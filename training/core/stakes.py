"""`--stack`, `--blinds` and `--ante`, for every training method that has the option `game`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pokerdojo.protocol.stakes import with_stakes
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.core.options import Options, OptionSpec

_STAKES = (
    OptionSpec("stack", int, None, "Every player's chips at the start of each hand, in place of the game's.", least=1),
    OptionSpec("blinds", str, None, "SMALL/BIG, such as 5/10. Limit bets are scaled with the big blind."),
    OptionSpec("ante", int, None, "Dead money that every player pays in each hand.", least=0),
)


def stakes_options(kind: type[Options]) -> list[OptionSpec]:
    """Those of the three that a method with these options takes. An option of the method's own keeps its name."""
    own = {option.name for option in kind.declared()}
    return [option for option in _STAKES if "game" in own and option.name not in own]


def options_with_stakes(kind: type[Options], given: Mapping[str, Any]) -> Any:
    """The options that `given` names, with any stakes among them applied to the game.

    The stakes become part of the game's name, so the stored command and the checkpoint need no options for them.
    """
    stakes = {option.name: given[option.name] for option in stakes_options(kind) if option.name in given}
    options = kind.of({name: value for name, value in given.items() if name not in stakes})
    if all(value is None for value in stakes.values()):
        return options
    if options.game_before_stakes is None:
        raise InputError(f"--{next(iter(stakes))} changes a game, so name one with --game")
    return replace(options, game=with_stakes(options.game_before_stakes, **stakes))  # type: ignore[call-arg]
