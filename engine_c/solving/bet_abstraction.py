"""The bet abstraction that solvers, best responders and learners share, and the translation of real bets onto it.

`src/solving/bet_abstraction.h` has the rules and the formula. `bet_sizes.py` has the notation.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from pokerdojo.engine_c.game.actions import Action, IllegalActionError, action_of
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.bet_sizes import RAISE_LEVELS, BetSize, BetSizeError, SizeRule, read_rules

FORMAT_VERSION = 1


@dataclass(frozen=True)
class BetAbstraction:
    """The bet sizes on offer, by round, position and number of raises. In limit, any size means the one legal raise.

    Args:
        bets: The sizes for the first bet of a round, such as `"50,100,allin"` or `"75; flop oop: 33"`. The first raise
            over the blinds counts as a bet. The default is every legal size.
        raises: The sizes for later raises. Without it, `bets` serves for them too.

    Raises:
        BetSizeError: If the text cannot be read, or has more than 62 different sizes.
    """

    bets: str = "every"
    raises: str | None = None

    def __post_init__(self) -> None:
        if self.raises is None:
            rules = read_rules(self.bets, RAISE_LEVELS)
        else:
            rules = read_rules(self.bets, RAISE_LEVELS[:1]) + read_rules(self.raises, RAISE_LEVELS[1:])
        self.__dict__["_struct"] = _compile(rules)

    def __reduce__(self) -> tuple[Any, ...]:
        return BetAbstraction, (self.bets, self.raises)

    @property
    def struct(self) -> Any:
        """The `pd_bet_abstraction *` for the other wrappers of the engine."""
        return self.__dict__["_struct"]

    @property
    def slot_names(self) -> tuple[str, ...]:
        """The fixed meaning of each entry of `slots`: `fold`, `call`, then each size that appears anywhere."""
        sizes = self.struct.sizes[0 : self.struct.size_count]
        return ("fold", "call", *(str(BetSize(size.unit, size.amount)) for size in sizes))

    def actions(self, state: PublicState) -> tuple[Action, ...]:
        """List the distinct legal actions on offer.

        Args:
            state: A hand or a view of one.

        Returns:
            The fold if it is legal, the call, and the raises from the smallest. A finished hand has none.
        """
        count = lib.pd_abstract_actions(self.struct, state._betting, ffi.NULL, 0)
        actions = ffi.new("pd_action[]", count)
        lib.pd_abstract_actions(self.struct, state._betting, actions, count)
        return tuple(action_of(action.kind, action.to) for action in actions)

    def slots(self, state: PublicState) -> tuple[Action | None, ...]:
        """List the actions under fixed numbers, as a learner with a discrete action space needs them.

        Args:
            state: A hand or a view of one.

        Returns:
            For each of `slot_names`, its action, or None if it is illegal, not on offer, or the same as a later slot.
            `every` has no slot, so give a limit game a size such as `min`.
        """
        actions = ffi.new("pd_action[]", lib.PD_RAISE + self.struct.size_count)
        available = lib.pd_action_slots(self.struct, state._betting, actions)
        return tuple(action_of(at.kind, at.to) if available >> slot & 1 else None for slot, at in enumerate(actions))

    def translate(
        self, state: PublicState, action: Action, abstract: PublicState | None = None, *, may_call: bool = True
    ) -> dict[Action, float]:
        """Map a real action onto the abstraction, by the pseudo-harmonic rule.

        Args:
            state: The real state before the action.
            action: A legal action there.
            abstract: The state that earlier translations have led to, if it differs from the real one.
            may_call: Whether a small bet may become a check or a call, which counts as a bet of zero.

        Returns:
            One or two actions at the abstract state, with their probabilities.

        Raises:
            IllegalActionError: If the action is illegal, or the abstract hand is over.
        """
        abstract = state if abstract is None else abstract
        if not state.is_legal(action) or abstract.finished:
            raise IllegalActionError(f"{action} cannot be played after {state.betting!r}")
        found = lib.pd_translate(self.struct, abstract._betting, state._betting, (action.kind, action.to), may_call)
        smaller, larger = (action_of(each.kind, each.to) for each in (found.smaller, found.larger))
        return {larger: 1 - found.smaller_probability, smaller: found.smaller_probability}

    def to_json(self) -> dict[str, Any]:
        """Return the abstraction as plain values, which `from_json` reads."""
        return {"version": FORMAT_VERSION, "bets": self.bets, "raises": self.raises}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "BetAbstraction":
        """Read a stored abstraction.

        Args:
            stored: What `to_json` returned.

        Returns:
            An equal abstraction.

        Raises:
            BetSizeError: If `stored` is something else, or comes from a later version.
        """
        if not isinstance(stored, Mapping) or stored.get("version") != FORMAT_VERSION or "bets" not in stored:
            raise BetSizeError(f"this is not a bet abstraction of format version {FORMAT_VERSION}")
        return cls(stored["bets"], stored.get("raises"))


def _compile(rules: list[SizeRule]) -> Any:
    sizes = sorted({size for rule in rules for size in rule.sizes or ()})
    if len(sizes) > lib.PD_MAX_SIZES:
        raise BetSizeError(f"there are {len(sizes)} different bet sizes, and the most is {lib.PD_MAX_SIZES}")
    struct = ffi.new("pd_bet_abstraction *", {"size_count": len(sizes), "sizes": sizes})
    for rule in rules:
        bits = [lib.PD_EVERY_SIZE_BIT] if rule.sizes is None else map(sizes.index, rule.sizes)
        offered = sum(1 << bit for bit in bits)
        for round_, position, level in product(rule.rounds, rule.positions, rule.levels):
            struct.offered[round_][position][level] = offered
    return struct
