"""Everything that the caller of a match, a league or a series of tournaments has asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Literal

from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.dealer.budgets import Budgets, parse_memory
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.entries.wrapper import Wrapper
from pokerdojo.protocol.games import load_game
from pokerdojo.protocol.stakes import with_stakes
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers


@dataclass(frozen=True, kw_only=True)
class RunConfig:
    """What to play, where to play it, and what to write. The other attributes are described at `play_match`.

    Attributes:
        kind: The command that the run belongs to. A folder can be resumed only by a run of the same kind.
        match: What the workers need to play a seating.
        seed_given: Whether the caller chose the seed. If not, a resumed run takes the seed stored in its folder.
        rule: When a match may stop before its last hand.
        stored_settings: Further settings that are stored in the folder, and must be the same on resuming.
    """

    kind: Literal["match", "league", "tournament"]
    match: MatchConfig
    seed_given: bool
    rule: StoppingRule | None = None
    stored_settings: Mapping[str, Any] = field(default_factory=dict)
    out: str | PathLike[str] | None = None
    resume: bool = False
    overwrite: bool = False
    report: bool = True
    luck: bool | None = None
    aivat: bool = False
    workers: Workers | int | None = None
    listener: Listener = ignore

    @staticmethod
    def from_arguments(
        kind: Literal["match", "league"], arguments: Mapping[str, Any], rule: StoppingRule | None = None
    ) -> "RunConfig":
        """Interpret the arguments that `play_match` and `play_league` have in common.

        Args:
            kind: Which of the two was called.
            arguments: Its arguments, by name. Those that are not shared are ignored.
            rule: When a match may stop before its last hand.

        Raises:
            InputError: An argument is invalid.
        """

        def named(*names: str) -> dict[str, Any]:
            return {name: arguments[name] for name in names}

        seed, secure_deal, wrap = arguments["seed"], arguments["secure_deal"], arguments["wrap"]
        match = MatchConfig(
            game=with_stakes(load_game(arguments["game"]), **named("stack", "blinds", "ante")),
            seed=choose_seed(seed),
            budgets=Budgets(
                **named("timeout", "startup_timeout", "time_per_hand"), memory=parse_memory(arguments["memory"])
            ),
            secure_deal=arguments["roster"] is not None if secure_deal is None else secure_deal,
            wrapper=None if wrap is None else Wrapper.parse(wrap),
            **named("hands", "repeats", "duplicate", "in_process", "on_fault", "pin", "listen"),
        )
        unchanged = named("out", "resume", "overwrite", "report", "luck", "aivat", "workers", "listener")
        return RunConfig(kind=kind, match=match, seed_given=seed is not None, rule=rule, **unchanged)

    def __post_init__(self) -> None:
        if self.resume and self.out is None:
            raise InputError("--resume needs the --out of the run to go on with")
        if self.resume and self.overwrite:
            raise InputError("--resume and --overwrite contradict each other")
        if self.rule and self.match.repeats > 1:
            raise InputError(
                "--repeats cannot be combined with --until-significant or --precision, because matches that stop on "
                "their own results would bias the mean; choose their length with --hands"
            )
