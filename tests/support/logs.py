"""A small log whose every figure was worked out apart from the engine, and ways to make larger ones."""

import random

from pokerdojo.analysis.summary import summarise
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol import Action, load_game

HEADER = "# name/game/hands/seed small holdem.limit.2p.reverse_blinds.game 4 1\n"
HANDS = """\
STATE:0:rc/crc/cc/cc:AsAd|7c2h/Kd9s4c/Jh/3d:30|-30:José|Zoë
STATE:1:f:8h8d|9c3s:5|-5:Zoë|José
STATE:2:crrc/rf:QsJs|Td6d/2c5h9d:30|-30:José|Zoë
STATE:3:cc/cc/rc/rrc:Kh4s|AcTc/Ts7d2s/Th/8c:-70|70:Zoë|José
"""
SCORE = "SCORE:125|-125:José|Zoë\n"
LOG = HEADER + HANDS + SCORE


def saved(folder, content, name="match.log"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def chips(summary):
    return {player.name: player.chips for player in summary.players}


def figures(paths, **options):
    """All that `stats` reports, but for the number of files."""
    return summarise(paths, **options).to_json() | {"files": None}


def random_hands(game, count, seed=0, deck_seed=0):
    """Finished hands, played at random. The cards depend only on `deck_seed`."""
    game, play, shuffle = load_game(game), random.Random(seed), random.Random(deck_seed)
    deck = [rank + suit for rank in "23456789TJQKA"[-game.ranks :] for suit in "cdhs"[-game.suits :]]
    for number in range(count):
        hand, cards = Hand(game), iter(shuffle.sample(deck, len(deck)))
        while not hand.finished:
            hand.apply(_any_action(hand, play))
        holes = "|".join("".join(next(cards) for _ in range(game.hole_cards)) for _ in range(game.players))
        boards = ["".join(next(cards) for _ in range(size)) for size in game.board_cards[1 : hand.round + 1]]
        yield Hand(game, hand.betting, "/".join([holes, *boards]), number=number)


def _any_action(hand, play):
    luck, sizes = play.random(), hand.raise_range
    if luck < 0.35 and sizes:
        return Action.raise_to(play.choice([*sizes, min(sizes[1], 2 * sizes[0])]))
    return Action.FOLD if luck > 0.75 and hand.can_fold else Action.CALL


def random_log(game, count, names, seed=0, deck_seed=0):
    """The players move one place with each hand, as at the dealer's table."""
    lines = [f"# name/game/hands/seed random {load_game(game).name}.game {count} {deck_seed}\n"]
    for hand in random_hands(game, count, seed, deck_seed):
        turn = hand.number % len(names)
        values, seated = "|".join(map(format_chips, hand.payoffs)), "|".join([*names[turn:], *names[:turn]])
        lines.append(f"STATE:{hand.number}:{hand.betting}:{hand.cards}:{values}:{seated}\n")
    return "".join(lines)
