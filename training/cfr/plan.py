"""The options of `train cfr`, and the choice of a betting tree and a solver for them. Nothing large is allocated."""

import os
from contextlib import suppress
from typing import Literal, NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree, TreeTooLargeError
from pokerdojo.engine_c.solving.card_abstraction import MOST_CENTROIDS, why_not_clustered
from pokerdojo.engine_c.solving.discounted_cfr import dcfr_cost
from pokerdojo.engine_c.solving.solution import UnsolvableError, check_solvable, check_two_players
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.cfr.cfr_br import cfr_br_bytes
from pokerdojo.training.core.options import Options, option

_USUAL_TEXTURES, _USUAL_BUCKETS = (96, 128, 128), (128, 96, 28)
# Without --bets, a no-limit game gets the first of these that leaves it small, or else the last. A checkpoint does not
# record the choice, so changing this list or _SMALL_GAME would stop such checkpoints from resuming.
_USUAL_BETS = ("every", "25,50,75,100,150,200,allin", "50,100,200,allin", "50,100,allin", "100,allin")
_SMALL_GAME = 10**9  # multiplications in an iteration of discounted CFR
_MOST_BYTES = 16 << 30  # beyond this, the strategy would not fit in a .bot file


class CfrOptions(Options):
    game: Game = option(
        DEFAULT_GAME, "A two-player game, limit or small no-limit: a file, or a name from `pokerdojo games`."
    )
    abstraction: Literal["auto", "none", "clusters"] = option(
        "auto", "The card abstraction. By default, only a large limit game is clustered."
    )
    textures: tuple[int, ...] = option(
        (),
        "Clusters of boards: one number, or one for each round after the first. By default 96 128 128.",
        least=1,
        most=MOST_CENTROIDS,
    )
    buckets: tuple[int, ...] = option(
        (), "Buckets of hands on each texture, given likewise. By default 128 96 28.", least=1, most=MOST_CENTROIDS
    )
    bets: str | None = option(
        None, "No-limit bet sizes in percent of the pot, such as 50,100,allin. By default every legal size, if it fits."
    )
    raises: str | None = option(None, "No-limit raise sizes, given likewise. By default those of --bets.")


class SolverPlan(NamedTuple):
    """What to solve. `textures` and `buckets` have a number for each round after the first, or none if unclustered."""

    tree: BettingTree
    textures: tuple[int, ...] = ()
    buckets: tuple[int, ...] = ()


def plan_for(options: CfrOptions) -> SolverPlan:
    """Choose the bet abstraction and the card abstraction.

    Args:
        options: The command's options.

    Returns:
        A plan that fits in memory.

    Raises:
        InputError: If the options contradict each other, or the game cannot be solved with them.
    """
    game = options.game
    check_two_players(game)
    sized = bool(options.textures or options.buckets)
    if options.abstraction == "none" and sized:
        raise InputError("--textures and --buckets size an abstraction, so they do not go with --abstraction none")
    wants_clusters = sized or options.abstraction == "clusters"
    reason = "the card abstraction is for limit games, and it is no-limit" if game.no_limit else why_not_clustered(game)
    if wants_clusters and reason:
        raise UnsolvableError(f"{game.name} cannot be clustered: {reason}")
    tree = _betting_tree(options)
    cost = dcfr_cost(tree)
    if options.abstraction == "none" or reason or (not wants_clusters and cost.multiplications <= _SMALL_GAME):
        _check_memory(f"{game.name} is too large to solve whole", cost.bytes, reason or "try --abstraction clusters")
        return SolverPlan(tree)
    textures = _for_each_round(game, "--textures", options.textures, _USUAL_TEXTURES)
    buckets = _for_each_round(game, "--buckets", options.buckets, _USUAL_BUCKETS)
    needed = cfr_br_bytes(tree, textures, buckets)
    _check_memory(f"this abstraction of {game.name} is too large", needed, "give fewer --textures or --buckets")
    return SolverPlan(tree, textures, buckets)


def _betting_tree(options: CfrOptions) -> BettingTree:
    game = options.game
    if not game.no_limit:
        if options.bets is not None or options.raises is not None:
            raise InputError(f"--bets and --raises are for no-limit games, and {game.name} has fixed bets")
        return BettingTree(game)

    def tree_with(bets: str) -> BettingTree:
        tree = BettingTree(game, BetAbstraction(bets, options.raises))
        check_solvable(tree)
        return tree

    if options.bets is not None:
        return tree_with(options.bets)
    for bets in _USUAL_BETS[:-1]:
        with suppress(TreeTooLargeError, UnsolvableError):
            if dcfr_cost(tree := tree_with(bets)).multiplications <= _SMALL_GAME:
                return tree
    return tree_with(_USUAL_BETS[-1])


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
