"""Everything that the caller of a match, a league or a series of tournaments has asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Literal

from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, ignore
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
