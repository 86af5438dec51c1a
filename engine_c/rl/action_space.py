"""The discrete actions of a learner, and how often it can act in one betting round."""

from itertools import cycle

from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.native import lib
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.bet_sizes import BetSize, BetSizeError
from pokerdojo.engine_c.solving.local_best_response import offers_every_size

BetsLike = str | BetAbstraction | None

# Trained weights depend on these, as they do on the layout of an observation.
DEFAULT_BETS = "50,pot,allin"
_OPENSPIEL_NAMES = {"fc": "none", "fcpa": "pot,allin", "fchpa": DEFAULT_BETS}
_THE_LIMIT_RAISE = BetAbstraction("min")
_MOST_TURNS: int = lib.PD_ROUND_MOVES // 2


def learner_bets(game: Game, bets: BetsLike) -> BetAbstraction:
    """The abstraction whose slots are a learner's actions. A limit game has one raise, whatever `bets` is."""
    if not isinstance(bets, BetsLike):
        raise BetSizeError(f"give the bet sizes as text, such as {DEFAULT_BETS!r}, not {bets!r:.60}")
    if not isinstance(bets, BetAbstraction):
        bets = BetAbstraction(DEFAULT_BETS if bets is None else _OPENSPIEL_NAMES.get(bets.strip().lower(), bets))
    if not game.no_limit:
        return _THE_LIMIT_RAISE
    if offers_every_size(bets):
        raise BetSizeError(f"a learner has a fixed set of actions, so list its bet sizes, such as {DEFAULT_BETS!r}")
    return bets


def most_turns(game: Game, bets: BetAbstraction) -> int:
    """An upper bound on one player's moves in one round.

    In no-limit it holds if every player keeps to `bets`, and heads-up if one of the two does.
    """
    raises = max(game.max_raises)
    if game.no_limit:
        who_keeps_to_bets = [(True, False), (False, True)] if game.players == 2 else [(True,)]
        full_raises = max(_most_full_raises(game, bets, pattern) for pattern in who_keeps_to_bets)
        short_all_ins = len({stack - ante for stack, ante in zip(game.stacks, game.antes, strict=True)}) - 1
        raises = min(raises, full_raises + short_all_ins)
    # Heads-up, the two players share a check, the raises and a call. Otherwise one player may answer every raise.
    return min((raises + 3) // 2 if game.players == 2 else raises + 1, _MOST_TURNS)


def _most_full_raises(game: Game, bets: BetAbstraction, keeps_to_bets: tuple[bool, ...]) -> int:
    """Count the raises up to the deepest stack, if each is as small as it can be. The pattern of raisers repeats."""
    sizes = [BetSize(size.unit, size.amount) for size in bets.struct.sizes[0 : bets.struct.size_count]]
    bet = max(min(blind, stack - ante) for blind, stack, ante in zip(game.blinds, game.stacks, game.antes, strict=True))
    bet, step, this_round = max(bet, 0), game.big_blind, 0
    for count, keeps in zip(range(2 * _MOST_TURNS), cycle(keeps_to_bets)):
        if bet >= max(game.stacks) or (keeps and not sizes):
            return count
        if keeps:
            step = max(step, min(_least_step(size, bet, this_round) for size in sizes))
        bet, this_round = bet + step, this_round + step
    return 2 * _MOST_TURNS


def _least_step(size: BetSize, bet: int, this_round: int) -> int:
    """The fewest chips by which a size can raise. After a call, the pot holds at least two bets."""
    if size.unit == lib.PD_SIZE_POT:
        return int(size.amount * 2 * bet)
    if size.unit == lib.PD_SIZE_MULTIPLE:
        return int((size.amount - 1) * this_round)
    return UNBOUNDED if size.unit == lib.PD_SIZE_ALL_IN else 0
