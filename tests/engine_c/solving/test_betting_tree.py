import re

import pytest

from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import CHANCE, FOLDED, SHOWDOWN, BettingTree, TreeTooLargeError
from pokerdojo.protocol import Action, Game, Hand, load_game

NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")


def test_limit_holdem_has_the_known_number_of_decisions():
    # Seven lines reach the flop. Each later round has ten decisions, and nine lines that go on.
    tree = BettingTree(load_game("holdem.limit.2p.reverse_blinds"))
    rounds = [tree.nodes[node].round for node in tree.decisions()]
    assert [rounds.count(round_) for round_ in range(4)] == [8, 70, 630, 5670]


def test_every_legal_size_gives_the_whole_game():
    def decisions(hand):
        least, most = hand.raise_range or (1, 0)
        actions = {*hand.legal_actions, *map(Action.raise_to, range(least, most + 1))}
        return bool(actions) + sum(decisions(hand.after(action)) for action in actions)

    game = Game(players=2, rounds=2, no_limit=True, blinds=(2, 1), stacks=(12, 9), board_cards=(0, 1))
    assert len(BettingTree(game).decisions()) == decisions(Hand(game))


def test_a_node_may_have_hundreds_of_sizes():
    tree = BettingTree(Hand(NO_LIMIT, "r19700c/cc/cc/"), BetAbstraction("every", "none"))
    assert [action.to for action in tree.actions(0)] == [0, *range(19800, 20001)]


@pytest.mark.parametrize(("name", "start"), [(NO_LIMIT.name, "r300c/cr900"), ("holdem.nolimit.6p", "fffr300cc/cr900")])
def test_each_node_is_the_state_that_its_line_gives(name, start):
    game = load_game(name)
    tree = BettingTree(Hand(game, start), BetAbstraction("100", "allin"))
    for number, node in enumerate(tree.nodes):
        hand = Hand(game, start)
        for kind, total in re.findall(r"([fcr])(\d*)", tree.line(number)):
            hand.apply(Action("fcr".index(kind), int(total or 0)))
        assert (node.pot, tree.spent(number)) == (hand.pot, hand.spent)
        assert all(child > number and tree.nodes[child].parent == number for child in tree.children(number))
        assert node.round < hand.round if node.type == CHANCE else node.round == hand.round
        if game.players == 2 and node.type == FOLDED:
            assert (node.base, node.stake) == (hand.payoffs[0], 0)
        if game.players == 2 and node.type == SHOWDOWN:
            assert (node.base, node.stake) == (0, hand.pot / 2)


def test_a_huge_tree_is_refused():
    with pytest.raises(TreeTooLargeError, match="more than 10,000 states; use fewer bet sizes"):
        BettingTree(NO_LIMIT, most_nodes=10_000)
