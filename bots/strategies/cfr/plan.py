"""Chooses the abstractions for `train cfr`, or refuses the game. Nothing large is allocated.

It is here, and not in `training`, because the bot asks it whether to advise training for a game.
"""

import os
from contextlib import suppress
from math import comb
from typing import Literal, NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree, TreeTooLargeError
from pokerdojo.engine_c.solving.blueprint.betting_graph import BettingGraph
from pokerdojo.engine_c.solving.blueprint.mccfr import BYTES_AN_ENTRY
from pokerdojo.engine_c.solving.card_abstraction import board_sequences, why_not_clustered
from pokerdojo.engine_c.solving.cfr_br import cfr_br_bytes
from pokerdojo.engine_c.solving.discounted_cfr import dcfr_cost, showdown_bytes
from pokerdojo.engine_c.solving.solution import UnsolvableError, check_solvable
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

# A blueprint's usual abstractions, which a checkpoint does not record either. All were designed here. Every decision
# offers all-in, so that no real bet is taken for a far smaller one. Heads-up, most of the file goes to the flop, since
# search replaces the later rounds.
_HEADS_UP_BLUEPRINT_CLUSTERS = (32, 10, 6), (80, 64, 24)
_MULTIWAY_BLUEPRINT_CLUSTERS = (6, 4, 3), (40, 32, 16)
_HEADS_UP_BLUEPRINT_BETS = (
    "allin; preflop bet: 50,75,125,250,allin; preflop raise1: 70,115,180,300,allin; preflop raise2: 55,100,180,allin; "
    "preflop raise3+: 70,allin; flop bet: 30,65,110,200,allin; flop raise1: 50,100,200,allin; flop raise2+: 70,allin; "
    "turn bet: 40,80,150,allin; turn raise1: 75,allin; river bet: 40,80,160,allin; river raise1: 80,allin"
)
_MULTIWAY_BLUEPRINT_BETS = (
    "allin; bet: 60,allin; raise1: 80,allin; preflop bet: 70,allin; preflop raise1: 100,allin; preflop raise2: 70,allin"
)
_MOST_EXACT_INFOSETS = 5_000  # at one decision; Monte Carlo CFR clusters the cards of a game with more
_CHECKPOINT_COPIES = 2  # saving a checkpoint takes about as much memory again


class SolverPlan(NamedTuple):
    """What to solve. `textures` and `buckets` have a number for each round after the first, or none if unclustered."""

    tree: BettingTree
    textures: tuple[int, ...] = ()
    buckets: tuple[int, ...] = ()


class BlueprintPlan(NamedTuple):
    """What Monte Carlo CFR is to train. `textures` and `buckets` are as in `SolverPlan`."""

    bets: BetAbstraction
    textures: tuple[int, ...] = ()
    buckets: tuple[int, ...] = ()


def plan_for(
    game: Game,
    abstraction: Literal["auto", "none", "clusters"] = "auto",
    textures: tuple[int, ...] = (),
    buckets: tuple[int, ...] = (),
    bets: str | None = None,
    raises: str | None = None,
    monte_carlo: bool = False,
) -> SolverPlan | BlueprintPlan:
    """Choose the solver, the bet abstraction and the card abstraction.

    Args:
        game: The game to solve.
        abstraction: The card abstraction. With `auto`, only a large game is clustered.
        textures: The board textures: none for the usual numbers, one number, or one for each round after the first.
        buckets: The hand buckets, given likewise.
        bets: No-limit bet sizes. By default, the finest of some usual lists that leaves the game small.
        raises: No-limit raise sizes. By default, the same as the bets.
        monte_carlo: Use Monte Carlo CFR even for a game that has a faster solver.

    Returns:
        A plan that fits in memory.

    Raises:
        InputError: If the options contradict each other, or the game cannot be solved with them.
    """
    if not game.no_limit and (bets is not None or raises is not None):
        raise InputError(f"--bets and --raises are for no-limit games, and {game.name} has fixed bets")
    sized = bool(textures or buckets)
    if abstraction == "none" and sized:
        raise InputError("--textures and --buckets size an abstraction, so they do not go with --abstraction none")
    wants_clusters = sized or abstraction == "clusters"
    reason = why_not_clustered(game)
    if wants_clusters and reason:
        raise UnsolvableError(f"{game.name} cannot be clustered: {reason}")
    exact_infosets = comb(game.ranks * game.suits, game.hole_cards) * board_sequences(game)[-1]
    clustered = wants_clusters or (abstraction == "auto" and not reason and exact_infosets > _MOST_EXACT_INFOSETS)
    too_large = game.no_limit and (wants_clusters or (clustered and showdown_bytes(game) > _SMALL_GAME // 10))
    if monte_carlo or game.players > 2 or too_large:
        return _blueprint_plan(game, (textures, buckets) if clustered else None, bets, raises)
    if game.no_limit:
        _check_memory(
            f"{game.name} is too large to solve", showdown_bytes(game), reason or "try --abstraction clusters"
        )
    tree = _betting_tree(game, bets, raises)
    cost = dcfr_cost(tree)
    if abstraction == "none" or reason or game.no_limit or (not wants_clusters and cost.multiplications <= _SMALL_GAME):
        advice = "use fewer bet sizes or smaller stacks" if game.no_limit else reason or "try --abstraction clusters"
        _check_memory(f"{game.name} is too large to solve whole", cost.bytes, advice)
        return SolverPlan(tree)
    textures = _for_each_round(game, "--textures", textures, _USUAL_TEXTURES)
    buckets = _for_each_round(game, "--buckets", buckets, _USUAL_BUCKETS)
    needed = cfr_br_bytes(tree, textures, buckets)
    _check_memory(f"this abstraction of {game.name} is too large", needed, "give fewer --textures or --buckets")
    return SolverPlan(tree, textures, buckets)


def _blueprint_plan(
    game: Game, sizes: tuple[tuple[int, ...], tuple[int, ...]] | None, bets: str | None, raises: str | None
) -> BlueprintPlan:
    """`sizes` has the textures and the buckets that were asked for, or is None for an exact card abstraction."""
    heads_up, holdings = game.players == 2, comb(game.ranks * game.suits, game.hole_cards)
    usual_bets = (_HEADS_UP_BLUEPRINT_BETS if heads_up else _MULTIWAY_BLUEPRINT_BETS) if sizes else _FEWEST_BETS
    plan = BlueprintPlan(BetAbstraction(bets or usual_bets, raises) if game.no_limit else BetAbstraction())
    infosets = [holdings * boards for boards in board_sequences(game)]
    if sizes:
        usual = _HEADS_UP_BLUEPRINT_CLUSTERS if heads_up else _MULTIWAY_BLUEPRINT_CLUSTERS
        textures, buckets = map(_for_each_round, (game, game), ("--textures", "--buckets"), sizes, usual)
        plan = plan._replace(textures=textures, buckets=buckets)
        infosets[1:] = [boards * hands for boards, hands in zip(textures, buckets, strict=True)]
    entries = BettingGraph(game, plan.bets, perfect_recall=not sizes).entries(infosets).sum()
    advice = "give fewer --textures, --buckets or --bets" if sizes else why_not_clustered(game)
    needed = int(entries * BYTES_AN_ENTRY * _CHECKPOINT_COPIES)
    _check_memory(f"this blueprint of {game.name} is too large", needed, advice or "try --abstraction clusters")
    return plan


def _betting_tree(game: Game, bets: str | None, raises: str | None) -> BettingTree:
    if not game.no_limit:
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
