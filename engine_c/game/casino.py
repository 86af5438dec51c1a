"""The options of the rules engine for hands that were played in a casino or on a poker site."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from pokerdojo.engine_c.game.game import Game, check_setting


@dataclass(frozen=True, kw_only=True)
class CasinoGame(Game):
    """A game under casino rules, which differ from the ACPC's in three ways besides the options.

    A player may fold when checking is free. The last player with chips has no turn unless it faces a bet. A player
    may muck at the showdown, and so give up the pot.

    Args:
        min_bet: The smallest no-limit bet or raise. The ACPC's is the largest blind, even if that is a straddle.
        trims_antes: Whether a player who is short of the ante wins only that much of each other ante.
        full_big_blind: Whether the others must call the whole big blind when its poster is short of it.
        half_bet_rule: Whether, in limit, an all-in of less than half a bet is completed and not raised by a full bet.
        whole_chips: Whether a split pot is paid in whole chips, with the odd ones to the first winner.
        posted: The positions whose blind was posted out of turn, to join the game. The rules do not use it.
    """

    min_bet: int = 1
    trims_antes: bool = True
    full_big_blind: bool = False
    half_bet_rule: bool = False
    whole_chips: bool = False
    posted: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        check_setting("raise_sizes", self.min_bet)

    @property
    def big_blind(self) -> int:
        """The unit of results. A straddle does not change it."""
        return max(self.blinds[:2]) or self.min_bet

    @cached_property
    def _struct(self) -> Any:
        struct = super()._struct
        struct.casino = {
            "enabled": True,
            "untrimmed_antes": not self.trims_antes,
            "full_big_blind": self.full_big_blind,
            "half_bet_rule": self.half_bet_rule and not self.no_limit,
            "whole_chips": self.whole_chips,
            "min_bet": self.min_bet,
        }
        return struct


def with_acpc_rules(game: Game) -> Game:
    """The same table and stakes, without the casino's rules."""
    if not isinstance(game, CasinoGame):
        return game
    return Game(**{setting.name: getattr(game, setting.name) for setting in fields(Game)})
