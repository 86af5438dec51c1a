"""Reads one hold'em hand of a PokerStars history.

The results come from the history's own amounts: what each player posted, bet, was returned and collected. They do not
depend on the rules, which check them afterwards.
"""

from functools import lru_cache
from operator import sub

from pokerdojo.engine_c.histories.pokerstars import (
    PokerStarsLineError,
    PokerStarsLines,
    PostedBets,
    read_pokerstars_lines,
)
from pokerdojo.protocol.histories.model import HandHistory, HistoryError, OtherGameError, Stakes, net_results
from pokerdojo.protocol.pokerstars.header import PokerStarsGame, parse_header


def parse_pokerstars(text: str) -> HandHistory:
    """Read one hand, from its header on.

    Raises:
        InputError: The hand is damaged or was cancelled, or is not limit or no-limit Texas hold'em.
    """
    header, _, body = text.partition("\n")
    label, game = parse_header(header)
    try:
        lines = read_pokerstars_lines(body)
    except PokerStarsLineError as error:
        raise (OtherGameError if error.cancelled else HistoryError)(str(error), error.line) from None
    stakes, stacks = _stakes(game, lines.forced_bets), lines.stacks
    if game.cap:
        stacks = [min(stack, game.cap + ante) for stack, ante in zip(stacks, stakes.antes, strict=True)]
    return HandHistory(
        label=label,
        names=lines.names,
        currency=game.currency,
        stakes=stakes,
        stacks=stacks,
        moves=lines.moves,
        holes=lines.holes,
        boards=lines.boards,
        mucked=lines.mucked,
        results=_results(lines),
        rake=lines.rake,
        cashed_out=lines.cashed_out,
    )


def _results(lines: PokerStarsLines) -> list[int]:
    if not any(lines.collected):
        raise HistoryError("nobody collects the pot")
    if lines.bets is None:
        return list(map(sub, lines.collected, lines.paid))
    # Old histories have no line for an uncalled bet.
    second, most = sorted(lines.bets)[-2:]
    bettor, paid = lines.bets.index(most), lines.paid.copy()
    paid[bettor] -= most - second
    return net_results(lines.collected, paid, most - second, bettor, lines.rake or 0)


@lru_cache(maxsize=1024)
def _stakes(game: PokerStarsGame, posts: PostedBets) -> Stakes:
    players, big_blind = len(posts.blinds), _big_blind_size(game, posts)
    blinds, poster = list(posts.blinds), posts.big_blind
    if poster is None and posts.small_blind is not None and (posts.small_blind + 1) % players in posts.all_in_for_ante:
        poster = (posts.small_blind + 1) % players  # who had nothing left to post
    if poster is not None:
        blinds[poster] = max(blinds[poster], big_blind)
    after_big_blind = 0 if poster is None else (poster + 1) % players
    # Whoever is all-in for the ante may have paid only a part of it.
    antes = [max(posts.antes) if at in posts.all_in_for_ante else ante for at, ante in enumerate(posts.antes)]
    limit_bets = (big_blind, game.big if game.small == big_blind else 2 * big_blind)
    return Stakes(
        blinds=tuple(blinds),
        antes=tuple(ante + dead for ante, dead in zip(antes, posts.dead_blinds, strict=True)),
        posted=posts.posted,
        first_player=after_big_blind if posts.first_to_act is None else posts.first_to_act,
        bets=limit_bets if game.limit else (big_blind,),
        full_big_blind=True,
        half_bet_rule=game.limit,
    )


def _big_blind_size(game: PokerStarsGame, posts: PostedBets) -> int:
    """In limit the header gives the bets, of which the smaller is the big blind; but some headers give the blinds."""
    small, big = (0 if at is None else posts.blinds[at] for at in (posts.small_blind, posts.big_blind))
    if big and posts.big_blind not in posts.all_in:
        return big
    return game.big if not game.limit or small == game.small or big > game.small else game.small
