"""Random games and random play, for property tests."""

from hypothesis import strategies as st

from pokerdojo.protocol import Action, Game, Kind


@st.composite
def games(draw, *, short_limit_stacks=True):
    players, rounds, no_limit = draw(st.integers(2, 10)), draw(st.integers(1, 4)), draw(st.booleans())
    hole_cards = draw(st.integers(1, 3))
    board = draw(st.tuples(st.just(0), *[st.integers(1, 2)] * (rounds - 1)))
    needed = players * hole_cards + sum(board)
    suits = draw(st.integers(-(-needed // 13), 4))
    blinds = draw(st.tuples(*[st.integers(0, 6)] * players))
    least_stack = 7 if no_limit or short_limit_stacks else 500
    return Game(
        players=players,
        rounds=rounds,
        no_limit=no_limit,
        blinds=blinds,
        stacks=draw(st.tuples(*[st.integers(least_stack, least_stack + 40)] * players)),
        raise_sizes=draw(st.tuples(*[st.integers(1, 8)] * rounds)),
        first_players=draw(st.tuples(*[st.integers(0, players - 1)] * rounds)),
        max_raises=draw(st.tuples(*[st.integers(0, 5)] * rounds)),
        board_cards=board,
        suits=suits,
        ranks=draw(st.integers(max(-(-needed // suits), 2), 13)),
        hole_cards=hole_cards,
    )


def any_action(hand, chance):
    action = chance.choice([*hand.legal_actions, Action.CALL])
    if action.kind is Kind.RAISE and hand.game.no_limit:
        least, most = hand.raise_range
        return Action.raise_to(chance.choice([least, most, chance.randint(least, most)]))
    return action


def no_limit_game(*stacks):
    """Hold'em with blinds of 1 and 2."""
    blinds = (1, 2) + (0,) * (len(stacks) - 2)
    return Game(
        players=len(stacks),
        rounds=4,
        no_limit=True,
        blinds=blinds,
        stacks=stacks,
        first_players=(2, 0, 0, 0),
        board_cards=(0, 3, 1, 1),
    )
