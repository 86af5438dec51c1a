"""Chooses the abstractions for `train cfr`, or refuses the game. Nothing large is allocated.

It is here, and not in `training`, because the bot asks it whether to advise training for a game.
"""

import os
from contextlib import suppress
from typing import Literal, NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree, TreeTooLargeError
from pokerdojo.engine_c.solving.card_abstraction import why_not_clustered
from pokerdojo.engine_c.solving.cfr_br import cfr_br_bytes
from pokerdojo.engine_c.solving.discounted_cfr import dcfr_cost, showdown_bytes
from pokerdojo.engine_c.solving.solution import UnsolvableError, check_solvable, check_two_players
from pokerdojo.runtime.errors import InputError

_USUAL_TEXTURES, _USUAL_BUCKETS = (96, 128, 128), (128, 96, 28)
_SMALL_GAME = 10**9  # multiplications in an iteration of discounted CFR
# Without --bets, a no-limit game gets the first of these sizes that stays within its number of multiplications, or else
# the fewest. A checkpoint does not record the choice, so a change here would stop such checkpoints from resuming.
_USUAL_BETS = {
    "every": _SMALL_GAME,
    "25,50,75,100,150,200,allin": _SMALL_GAME // 10,
    "50,100,200,allin": _SMALL_GAME // 10,
    "50,100,allin": _SMALL_GAME // 10,
}
_FEWEST_BETS = "100,allin"
_MOST_BYTES = 16 << 30  # beyond this, the strategy would not fit in a .bot file


class SolverPlan(NamedTuple):
    """What to solve. `textures` and `buckets` have a number for each round after the first, or none if unclustered."""

    tree: BettingTree
    textures: tuple[int, ...] = ()
    buckets: tuple[int, ...] = ()


def plan_for(
    game: Game,
    abstraction: Literal["auto", "none", "clusters"] = "auto",
    textures: tuple[int, ...] = (),
    buckets: tuple[int, ...] = (),
    bets: str | None = None,
    raises: str | None = None,
) -> SolverPlan:
    """Choose the bet abstraction and the card abstraction.

    Args:
        game: The game to solve.
        abstraction: The card abstraction. With `auto`, only a large limit game is clustered.
        textures: The board textures: none for the usual numbers, one number, or one for each round after the first.
        buckets: The hand buckets, given likewise.
        bets: No-limit bet sizes. By default, the finest of some usual lists that leaves the game small.
        raises: No-limit raise sizes. By default, the same as the bets.

    Returns:
        A plan that fits in memory.

    Raises:
        InputError: If the options contradict each other, or the game cannot be solved with them.
    """
    check_two_players(game)
    sized = bool(textures or buckets)
    if abstraction == "none" and sized:
        raise InputError("--textures and --buckets size an abstraction, so they do not go with --abstraction none")
    wants_clusters = sized or abstraction == "clusters"
    reason = "the card abstraction is for limit games, and it is no-limit" if game.no_limit else why_not_clustered(game)
    if wants_clusters and reason:
        raise UnsolvableError(f"{game.name} cannot be clustered: {reason}")
    if game.no_limit:
        advice = "in no-limit, cfr solves only games with a small deck, such as leduc.nolimit.2p"
        _check_memory(f"{game.name} is too large to solve", showdown_bytes(game), advice)
    tree = _betting_tree(game, bets, raises)
    cost = dcfr_cost(tree)
    if abstraction == "none" or reason or (not wants_clusters and cost.multiplications <= _SMALL_GAME):
        advice = "use fewer bet sizes or smaller stacks" if game.no_limit else reason or "try --abstraction clusters"
        _check_memory(f"{game.name} is too large to solve whole", cost.bytes, advice)
        return SolverPlan(tree)
    textures = _for_each_round(game, "--textures", textures, _USUAL_TEXTURES)
    buckets = _for_each_round(game, "--buckets", buckets, _USUAL_BUCKETS)
    needed = cfr_br_bytes(tree, textures, buckets)
    _check_memory(f"this abstraction of {game.name} is too large", needed, "give fewer --textures or --buckets")
    return SolverPlan(tree, textures, buckets)


def _betting_tree(game: Game, bets: str | None, raises: str | None) -> BettingTree:
    if not game.no_limit:
        if bets is not None or raises is not None:
            raise InputError(f"--bets and --raises are for no-limit games, and {game.name} has fixed bets")
        return BettingTree(game)

    def tree_with(sizes: str) -> BettingTree:
        tree = BettingTree(game, BetAbstraction(sizes, raises))
        check_solvable(tree)
        return tree

    if bets is not None:
        return tree_with(bets)
    for sizes, most in _USUAL_BETS.items():
        with suppress(TreeTooLargeError, UnsolvableError):
            if dcfr_cost(tree := tree_with(sizes)).multiplications <= most:
                return tree
    return tree_with(_FEWEST_BETS)


def _for_each_round(game: Game, flag: str, given: tuple[int, ...], usual: tuple[int, ...]) -> tuple[int, ...]:
    rounds = game.rounds - 1
    if len(given) not in (0, 1, rounds):
        wanted = f"one number, or one for each of the {rounds} rounds after the first"
        raise InputError(f"{flag} takes {wanted}, not {len(given)}")
    return (given * rounds)[:rounds] if given else usual[-rounds:]


def _check_memory(problem: str, needed: int, advice: str) -> None:
    allowed = min(_MOST_BYTES, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2)
    if needed > allowed:
        sizes = f"it needs {needed / 1e9:,.1f} GB of memory, and may take {allowed / 1e9:,.1f}"
        raise UnsolvableError(f"{problem}: {sizes}; {advice}")
