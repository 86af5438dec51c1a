"""Turns a board, a pot and a stack into a hand that the rules engine can play on from."""

from itertools import accumulate, pairwise

from pokerdojo.engine_c.cards.cards import Card, Cards, NotationError, to_cards
from pokerdojo.engine_c.cards.ranges import Range, RangeLike
from pokerdojo.engine_c.cards.validation import unseen_cards, whole_number
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.protocol.games import GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.wording import one_of

_MOST_CHIPS = 10**9
# Without blinds the least bet is one chip, so the user may count chips in any unit.
_NO_LIMIT_HOLDEM = Game(
    name="no-limit hold'em", players=2, rounds=4, no_limit=True, blinds=(0, 0), board_cards=(0, 3, 1, 1)
)


def read_range(name: str, hands: RangeLike) -> Range:
    """Read a player's range, and name that player in any error."""
    try:
        return Range(hands)
    except InputError as error:
        raise type(error)(f"the {name} range: {error}") from None


def starting_hand(board: Cards, pot: int, stack: int | None, game: GameLike | None) -> Hand:
    """Build the state at the start of a round, with position 0 to act.

    Args:
        board: The community cards, whose number gives the round.
        pot: The chips in the pot. They are posted as antes and blinds.
        stack: What each player has behind. By default, the game's stack less half of the pot.
        game: Gives the deck, the rounds, limit bet sizes and the least no-limit bet. The default is no-limit hold'em.

    Returns:
        A hand of a two-player game that is made for the purpose, checked down to the board's round.

    Raises:
        InputError: If the board does not fit the game, or the chips are impossible.
    """
    rules = _NO_LIMIT_HOLDEM if game is None else load_game(game)
    if rules.hole_cards != 2:
        raise InputError(f"a range has two hole cards, but {rules.name} deals {rules.hole_cards}")
    deals = _split_board(board, rules)
    pot = whole_number("the pot", pot, 1, _MOST_CHIPS)
    blind = max(rules.blinds) if rules.no_limit else 0
    if pot < 2 * blind:
        raise InputError(f"after the first round of {rules.name}, the pot is at least {2 * blind:,}, not {pot:,}")
    shares = (pot // 2, pot - pot // 2)
    stack = _default_stack(rules, shares[1]) if stack is None else whole_number("the stack", stack, 1, _MOST_CHIPS)
    heads_up = Game(
        name="this spot",
        players=2,
        rounds=rules.rounds,
        no_limit=rules.no_limit,
        blinds=(blind, blind),
        antes=tuple(share - blind for share in shares),
        stacks=tuple(share + stack for share in shares),
        board_cards=rules.board_cards,
        raise_sizes=rules.raise_sizes,
        max_raises=rules.max_raises,
        ranks=rules.ranks,
        suits=rules.suits,
    )
    return Hand(heads_up, "cc/" * len(deals), "|" + "".join("/" + "".join(map(str, cards)) for cards in deals))


def _split_board(board: Cards, rules: Game) -> list[tuple[Card, ...]]:
    """Return the cards of each round after the first, as far as the board goes."""
    try:
        cards = to_cards(board.replace(",", " ").replace("/", " ") if isinstance(board, str) else board)
    except NotationError as error:
        raise NotationError(f"the board: {error}") from None
    sizes = list(accumulate(rules.board_cards))
    if sizes[0] or not sizes[-1]:
        raise InputError(f"the solver needs a board that is dealt after the first round, which {rules.name} lacks")
    if not cards or len(cards) not in sizes:
        raise InputError(f"the board must have {one_of(sorted(set(sizes) - {0}))} cards, not {len(cards)}")
    unseen_cards(cards, 0, rules.ranks, rules.suits)
    return [cards[start:end] for start, end in pairwise(sizes) if end <= len(cards)]


def _default_stack(rules: Game, share_of_pot: int) -> int:
    shortest = min(rules.stacks)
    if shortest == UNBOUNDED and rules.no_limit:
        raise InputError("give the stack: the chips that each player has behind")
    if shortest <= share_of_pot:
        raise InputError(f"that pot takes the whole stack of {shortest:,} in {rules.name}; give a stack")
    return min(shortest - share_of_pot, _MOST_CHIPS)
