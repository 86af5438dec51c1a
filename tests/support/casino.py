"""Random hands that PokerKit plays, written as PHH by PokerKit and as PokerStars text by the code here."""

import random
import warnings

NAMES = ["Ann", "Bo: 1", "Cy (2)", "Dée", "[Ed]", "Flo said", "Seat 7", "Hal, jr", "I collected"]
_DECK = [rank + suit for rank in "23456789TJQKA" for suit in "cdhs"]


def random_state(seed, *, site=False):
    """A finished hand with antes, straddles, posts, unequal stacks, short all-ins and mucks.

    With `site`, it keeps to what PokerStars' rules and PokerKit's agree on.
    """
    from pokerkit import Automation, FixedLimitTexasHoldem, Mode, NoLimitTexasHoldem

    rng = random.Random(seed)
    players, limit = rng.choice([2, 2, 3, 4, 6, 6, 9]), rng.random() < 0.3
    blinds = [5, 10] + [0] * (players - 2)
    if players > 3 and rng.random() < 0.3:
        blinds[rng.choice([2, players - 1])] = -10 if site or limit else rng.choice([20, -10])
    antes = rng.choice([0, 0, 3] if site else [0, 3, [0, 10] + [0] * (players - 2)])
    shortest = 200 if site and limit else 14 if site else 1
    stacks = [shortest + rng.randrange(rng.choice([30, 200, 2000])) for _ in range(players)]
    manual = (Automation.HOLE_DEALING, Automation.BOARD_DEALING, Automation.CARD_BURNING)
    automations = tuple(set(Automation) - {*manual, Automation.HOLE_CARDS_SHOWING_OR_MUCKING})
    trims = site or (isinstance(antes, int) and rng.random() < 0.5)
    variant, bets = (FixedLimitTexasHoldem, (10, 20)) if limit else (NoLimitTexasHoldem, (10,))
    game = variant(automations, trims, antes, blinds, *bets, mode=Mode.CASH_GAME)
    state, deck = game(stacks, players), rng.sample(_DECK, len(_DECK))
    with warnings.catch_warnings(action="ignore"):
        while state.status:
            _step(state, rng, deck)
    return game, state


def _step(state, rng, deck):
    luck = rng.random()
    if state.can_burn_card("??"):
        state.burn_card("??")
    elif state.hole_dealee_index is not None:
        state.deal_hole(deck.pop() + deck.pop())
    elif state.actor_index is not None:
        if luck < 0.25 and state.can_complete_bet_or_raise_to():
            least = state.min_completion_betting_or_raising_to_amount
            most = state.max_completion_betting_or_raising_to_amount
            state.complete_bet_or_raise_to(rng.choice([least, least, min(most, 2 * least + 1), most]))
        elif luck > 0.65 and (state.checking_or_calling_amount or (luck > 0.97 and all(state.stacks))):
            state.fold()
        else:
            state.check_or_call()
    elif state.showdown_index is not None:
        # Some muck the best hand. With side pots PokerKit may then burn chips, so there they muck only losers.
        mucks = luck < 0.2 and all(state.stacks) and sum(state.statuses) > 1
        state.show_or_muck_hole_cards(False if mucks else None)
    else:
        state.deal_board("".join(deck.pop() for _ in range(state.board_dealing_count)))


def as_phh(game, state, number):
    from pokerkit import HandHistory

    history = HandHistory.from_game_state(game, state, hand=number, players=NAMES[: state.player_count])
    history.ante_trimming_status = state.ante_trimming_status  # which PokerKit does not carry over
    return f"[{number}]\n{history.dumps()}\n\n"


def as_pokerstars(state, number, *, rake=0):
    """In cents, so that a chip is $0.01. `rake` comes out of the first pot that is collected."""
    players, limit = state.player_count, state.streets[0].max_completion_betting_or_raising_count is not None
    seats = [(position + number) % players + 1 for position in range(players)]
    lines = [
        f"PokerStars Hand #{200_000_000_000 + number}:  Hold'em "
        f"{'Limit ($0.10/$0.20' if limit else 'No Limit ($0.05/$0.10'} USD) - 2020/01/02 3:04:05 ET",
        f"Table 'Test' 9-max Seat #{seats[-1]} is the button",
    ]
    for seat, name, stack in sorted(zip(seats, NAMES, state.starting_stacks, strict=False)):
        lines.append(f"Seat {seat}: {name} ({_dollars(stack)} in chips) ")
    lines += _PokerStarsLines(state, rake).lines
    pot = sum(sum(step.amounts) for step in state.operations if type(step).__name__ == "ChipsPushing")
    return "\n".join([*lines, "*** SUMMARY ***", f"Total pot {_dollars(pot)} | Rake {_dollars(rake)} ", "", "", ""])


def _dollars(cents):
    return f"${cents / 100:.2f}".removesuffix(".00")


class _PokerStarsLines:
    """Has a method for each of PokerKit's operations that leaves a line."""

    def __init__(self, state, rake):
        self.lines, self.bets, self.board, self.rake = [], [0] * state.player_count, [], rake
        self.posts = []
        for step in state.operations:
            write = getattr(self, f"on_{type(step).__name__}", None)
            if write:
                write(step, NAMES[getattr(step, "player_index", 0)])

    def on_AntePosting(self, step, name):
        self.lines.append(f"{name}: posts the ante {_dollars(step.amount)}")

    def on_BlindOrStraddlePosting(self, step, name):
        self.bets[step.player_index] = step.amount
        self.posts.append((step.amount, f"{name}: posts {'small' if step.amount == 5 else 'big'} blind"))

    def on_HoleDealing(self, step, name):
        if step.player_index == 0:
            self.lines += [f"{text} {_dollars(amount)}" for amount, text in sorted(self.posts, key=lambda p: p[0])]
            self.lines += ["*** HOLE CARDS ***", f"Dealt to {name} [{' '.join(map(repr, step.cards))}]"]

    def on_Folding(self, step, name):
        self.lines.append(f"{name}: folds ")

    def on_CheckingOrCalling(self, step, name):
        self.bets[step.player_index] += step.amount
        self.lines.append(f"{name}: calls {_dollars(step.amount)}" if step.amount else f"{name}: checks ")

    def on_CompletionBettingOrRaisingTo(self, step, name):
        verb = f"raises {_dollars(step.amount - max(self.bets))} to" if any(self.bets) else "bets"
        self.bets[step.player_index] = step.amount
        self.lines.append(f"{name}: {verb} {_dollars(step.amount)}")

    def on_BetCollection(self, step, _):
        second, most = sorted(self.bets)[-2:]
        if most > second:
            self.lines.append(f"Uncalled bet ({_dollars(most - second)}) returned to {NAMES[self.bets.index(most)]}")
        # PokerKit leaves the last bet of a player who wins without a showdown out of the pot.
        self.uncollected = [min(bet, second) - taken for bet, taken in zip(self.bets, step.bets, strict=True)]
        self.bets = [0] * len(self.bets)

    def on_BoardDealing(self, step, _):
        cards = " ".join(map(repr, step.cards))
        earlier = f"[{' '.join(self.board)}] " if self.board else ""
        self.lines.append(f"*** {['FLOP', 'TURN', 'RIVER'][len(self.board)]} *** {earlier}[{cards}]")
        self.board.append(cards)

    def on_HoleCardsShowingOrMucking(self, step, name):
        cards = " ".join(map(repr, step.hole_cards))
        self.lines.append(f"{name}: shows [{cards}] (a hand)" if cards else f"{name}: mucks hand ")

    def on_ChipsPushing(self, step, _):
        for position, amount in enumerate(step.amounts):
            if amount:
                won = amount + max(self.uncollected[position], 0) - self.rake
                self.lines.append(f"{NAMES[position]} collected {_dollars(won)} from pot")
                self.rake = self.uncollected[position] = 0
