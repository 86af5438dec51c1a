"""Teams of bidding programs, evolved as by Bonson et al. (2016)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from pokerdojo.bots.blocks import ACTIONS, Block, Heading, Listing, Table
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.probing import probed_strategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import is_heads_up_limit_holdem
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.bayes import BayesPolicy, Likelihoods
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive

if TYPE_CHECKING:  # these load numpy, which listing the bots should not
    from pokerdojo.engine_c.strategies.sbb import Team, TeamPolicy


class _Stored(NamedTuple):
    champion: "Team"
    opponents: list[str]
    specialists: "list[Team]"
    likelihoods: Likelihoods
    together: bool


class Sbb(TrainedBot):
    """Evolved teams of small programs, which bid for each decision from the cards and a model of the opponent.

    With `together=false` the champion team plays alone. With `together=true` it infers which of its training opponents
    it faces, and plays the team that did best against that one. Training sets the default, by a test.
    """

    kind = "sbb"
    adapts = True

    def __init__(self, together: bool | None = None) -> None:
        self.together = together

    def suits(self, trained_for: Game, game: Game) -> bool:
        return is_heads_up_limit_holdem(game)

    def why_not_trainable(self, game: Game) -> str | None:
        return "sbb plays heads-up limit hold'em"

    def make_policy(self, game: Game) -> Policy:
        from pokerdojo.engine_c.strategies.sbb import TeamPolicy

        stored = _read(self.file_for(game).data)
        if not (stored.together if self.together is None else self.together):
            return TeamPolicy(game, stored.champion)
        return BayesPolicy(game, [TeamPolicy(game, team) for team in stored.specialists], stored.likelihoods)

    def describe(self) -> Iterator[Block]:
        from pokerdojo.bots.strategies.sbb.teams import inputs_used, listing

        yield Heading("Its first hand, before it has seen the opponent")
        yield from probed_strategy(self)
        roles: dict[Team, list[str]] = {}
        for role, policy in self._roles():
            roles.setdefault(policy.team, []).append(role)
        for team, names in roles.items():
            yield Heading(f"The team against {', '.join(names)}" if any(names) else "The champion")
            yield f"It uses {', '.join(inputs_used(team)) or 'no input'}."
            yield Listing(listing(team))

    def explain(self, view: View) -> Iterator[Block]:
        self.probabilities(view)
        role, playing = self._roles()[self.policy.most_probable if isinstance(self.policy, BayesPolicy) else 0]
        if role:
            yield f"The team against {role} decides."
        yield Table(["input", "value"], [[name, f"{value:.3f}"] for name, value in playing.inputs.items()])
        legal = (view.can_fold, True, view.can_raise)
        rows = [
            [
                f"{place + 1}{' wins' if place == playing.winner else ''}",
                ACTIONS[program.action],
                f"{registers[0]:.6g}" if legal[program.action] else "not legal",
            ]
            for place, (program, registers) in enumerate(zip(playing.team, playing.registers, strict=True))
        ]
        yield Table(["program", "action", "bid"], rows, text_columns=2)

    def _roles(self) -> "list[tuple[str, TeamPolicy]]":
        """Each team that can play, with the opponent that it specialises in. The champion's is an empty string."""
        from pokerdojo.engine_c.strategies.sbb import TeamPolicy

        roles = [("", self.policy)]
        if isinstance(self.policy, BayesPolicy):
            roles = list(zip(_read(self.file_for(self.game).data).opponents, self.policy.counters, strict=True))
        return [(role, policy) for role, policy in roles if isinstance(policy, TeamPolicy)]


@lru_cache(maxsize=8)  # a trainer seats it afresh in every generation
def _read(data: Archive) -> _Stored:
    import numpy as np

    from pokerdojo.bots.strategies.sbb.teams import unpacked

    teams, opponents = unpacked(data), data.value("opponents", list)
    if len(teams) != 1 + len(opponents) or not all(isinstance(name, str) and name for name in opponents):
        raise data.damaged("it should have a champion, and a team for each opponent that it names")
    probabilities = data.array("likelihoods", np.float64, [len(opponents), len(opponents), len(ACTIONS)])
    try:
        likelihoods = Likelihoods(probabilities.tolist())
    except InputError as error:
        raise data.damaged(str(error)) from None
    return _Stored(teams[0], opponents, teams[1:], likelihoods, data.value("together", bool))


BOTS = {"sbb": Sbb}
