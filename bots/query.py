"""Asks any bot with a fixed strategy for its action probabilities, with many holdings at once.

Best responses and variance reduction use this, so they need not know whether the bot is a C policy, answers for all
holdings in numpy, answers for one view at a time, or only acts. Cards come as rows of codes: the actor's hole cards,
and then the board.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from hashlib import sha256
from itertools import chain, groupby, islice
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.bots.act_check import every_decision, find_difference
from pokerdojo.bots.answers import read_range_probabilities
from pokerdojo.bots.bot import NativeBot, known_to_adapt, own_methods, range_strategy_at
from pokerdojo.bots.description import live_through
from pokerdojo.bots.hooks import own_method
from pokerdojo.bots.loading.options import option_parameters
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.memory_check import find_memory
from pokerdojo.bots.player import BotError
from pokerdojo.bots.policies.translating import has_one_strategy
from pokerdojo.bots.probing import call_bot, legal_action_probabilities
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.action_tables import (
    ActionTable,
    checked_rows,
    decide_action_rows,
    decide_holdings,
    decide_rows,
    listed_actions,
)
from pokerdojo.engine_c.play.holdings import Codes, Holdings, Numbers, on_board, view_with
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.probabilities import ActionProbabilities
from pokerdojo.engine_c.play.python_holdings import Keys, PythonBuckets, PythonHoldings
from pokerdojo.runtime.errors import InputError

NO_PROBABILITIES = (
    "it does not say how likely its actions are;"
    " give its class `probabilities(self, view)` or `action_probabilities(self, view)`"
)
_PROBED_HANDS = 40
_HOLDINGS_A_PROBE = 8
_PROBES_TO_REPEAT = 8
_CLOSE = 1e-5


class NoFixedStrategyError(InputError):
    """A bot's play is not a known function of the betting and the cards."""


class FixedStrategy:
    """A bot whose play depends only on the betting and the cards.

    Args:
        spec: The bot.
        game: The game to ask it about.
        act_samples: How often to call `act` for each holding, if the bot gives no probabilities. The frequencies then
            stand for its probabilities, and `sampled` is True. With 0, such a bot is refused.

    Raises:
        NoFixedStrategyError: The bot adapts, is a program of its own, or gives no probabilities.
    """

    def __init__(self, spec: BotSpec, game: Game, act_samples: int = 0) -> None:
        self.spec, self.game, self._act_samples = spec, game, act_samples
        if spec.factory is None:
            raise self.refusal("it plays over a socket, which shows its actions and not their probabilities")
        self._player = spec.player(game, 0, named=True)
        self.bot = self._player.bot
        self._own = own_methods(self.bot)
        in_python = self._own.for_one_holding or self._own.for_all_holdings
        self._native = None if in_python else self._player.native
        self.sampled, self._observes = not (in_python or self._native), self._player.observes
        if known_to_adapt(self.bot):
            raise self.refusal(
                "it adapts to its opponent, or observes the play and so may adapt;"
                " if earlier hands never change its play, give its class `adapts = False`"
            )
        if self.sampled and not act_samples:
            raise self.refusal(NO_PROBABILITIES)
        if self._native and self._native.observes:
            raise self.refusal("its play depends on what it has watched, and not only on the betting and the cards")

    def refusal(self, reason: str) -> NoFixedStrategyError:
        return NoFixedStrategyError(f"cannot read the strategy of {self.spec.label}: {reason}")

    @property
    def asked_one_by_one(self) -> bool:
        """Whether every holding costs a call into Python."""
        return not self._native and not self._own.for_all_holdings

    @cached_property
    def for_all_holdings(self) -> Policy | PythonHoldings:
        """The strategy as C code asks it, through `holdings.h` and `range_query.h`."""
        if not self._native and own_method(self.bot, "range_buckets"):
            return PythonBuckets(self.game, self._range_kinds, self.action_probabilities, self._buckets)
        return self._native or PythonHoldings(self.game, self._range_kinds, self.action_probabilities)

    def probabilities(self, state: Hand, cards: ArrayLike) -> Numbers:
        """A row of the probabilities of fold, call and raise at `state`, for each row of `cards`."""
        if self._native:
            return decide_rows(self._native, state, cards)
        rows = checked_rows(state, cards)
        if self.asked_one_by_one or not len(rows):
            return self._kinds_one_by_one(state, rows)
        return np.concatenate([self._range_kinds(*board)[places] for board, places in self._by_board(state, rows)])

    def action_probabilities(
        self, state: Hand, cards: ArrayLike, actions: Sequence[Action] | None = None
    ) -> ActionTable:
        """The probability of each action, sizes included, for each row of cards.

        Args:
            state: The betting. Its own cards are ignored.
            cards: Rows of the actor's hole cards and then the board.
            actions: The actions to ask about. By default they are the legal fold, the call, and each raise that the
                bot makes with any of the rows, so that every row sums to 1.

        Raises:
            TooManySizesError: No actions were named, and the bot raises to more than `MOST_SIZES` sizes.
        """
        if self._native:
            return decide_action_rows(self._native, state, cards, actions)
        rows = checked_rows(state, cards)
        if self.asked_one_by_one or not len(rows):
            return ActionTable.of_rows(state, self._one_by_one(state, rows), actions)
        tables = [(self._range_table(*board), places) for board, places in self._by_board(state, rows)]
        taken = (action for table, _ in tables for action in table.actions)
        listed = listed_actions(state, taken) if actions is None else tuple(actions)
        return ActionTable(listed, np.concatenate([table.only(listed).probabilities[at] for table, at in tables]))

    def range_action_probabilities(
        self, state: Hand, board: Sequence[int], actions: Sequence[Action] | None = None
    ) -> tuple[Holdings, ActionTable]:
        """Every holding that `board` leaves, and `action_probabilities` with a row for each of them."""
        state, hands = on_board(state, board)
        if self._native:
            return hands, decide_holdings(self._native, state, hands, actions)
        if self.asked_one_by_one:
            return hands, self.action_probabilities(state, hands.with_board, actions)
        return hands, self._range_table(state, hands).only(actions)

    def _by_board(self, state: Hand, cards: Codes) -> Iterator[tuple[tuple[Hand, Holdings], np.ndarray]]:
        """Each run of rows with one board: the state and holdings on it, and the rows' places among those holdings."""
        size = self.game.hole_cards
        for board, rows in groupby(cards.tolist(), lambda row: row[size:]):
            dealt, hands = on_board(state, board)
            yield (dealt, hands), hands.rows_of(np.array([sorted(row[:size], reverse=True) for row in rows]))

    def _one_by_one(self, state: Hand, cards: Codes) -> list[ActionProbabilities]:
        if self.sampled:
            return [self._frequencies(state, row) for row in cards.tolist()]
        return [legal_action_probabilities(self.bot, view_with(state, row)) for row in cards.tolist()]

    def _kinds_one_by_one(self, state: Hand, cards: Codes) -> Numbers:
        return np.array([row.kinds for row in self._one_by_one(state, cards)]).reshape(-1, 3)

    def _frequencies(self, state: Hand, cards: list[int]) -> ActionProbabilities:
        """A bot's generator restarts from each hand's number, so the samples need different numbers.

        The numbers depend on the decision alone, so that samples are independent and an answer can be repeated.
        """
        first = int.from_bytes(sha256(state.betting.encode() + bytes(cards)).digest()[:4]) // 2
        views = (view_with(state, cards, first + sample) for sample in range(self._act_samples))
        return ActionProbabilities.of_actions(state, Counter(map(self.act, views)))

    def act(self, view: View) -> Action:
        """One action at a decision taken out of its hand. A bot that observes is first shown the hand so far."""
        if self._observes:
            live_through(self._player, view)
        return self._player.act(view)

    def _range_table(self, state: Hand, hands: Holdings) -> ActionTable:
        return call_bot(self.bot, lambda: range_strategy_at(self.bot, state, hands))

    def _range_kinds(self, state: Hand, hands: Holdings) -> Numbers:
        bot = self.bot
        if self.asked_one_by_one:
            return self._kinds_one_by_one(state, hands.with_board)
        if not self._own.range_probabilities:
            return self._range_table(state, hands).by_kind()
        return call_bot(bot, lambda: read_range_probabilities(bot, state, hands, bot.range_probabilities(state, hands)))

    def _buckets(self, hands: Holdings) -> Keys:
        given = call_bot(self.bot, lambda: self.bot.range_buckets(hands))
        if not isinstance(given, np.ndarray) or given.shape != (len(hands),) or given.dtype.kind not in "biu":
            raise BotError(f"{type(self.bot).__name__}.range_buckets did not give an array of {len(hands):,} integers")
        return given.astype(np.int64)

    def check_agreement(self) -> None:
        """Refuse, with an example, a bot whose methods give different strategies, or whose `act` plays another."""
        own, built_in = self._own, isinstance(self.bot, NativeBot)
        if has_one_strategy(self.bot):
            self._check_repeatable()
        elif own.for_all_holdings and (own.for_one_holding or built_in):
            self._check_range_methods()
        if not (self._native or self.sampled) and (own.act or built_in):
            player = self.spec.player(self.game, 0, named=True)  # a second bot, since `act` may leave state behind
            if difference := find_difference(player, partial(legal_action_probabilities, self.bot)):
                raise self.refusal(f"its act and its probabilities differ {difference}")

    def _check_repeatable(self) -> None:
        for state, cards in islice(self._probes(), _PROBES_TO_REPEAT):
            if view := _first_unlike(state, cards, *(self._kinds_one_by_one(state, cards) for _ in range(2))):
                advice = "it must return probabilities and not a sampled action, with any dropout turned off"
                raise self.refusal(f"its policy gave two different answers at {view}; {advice}")

    def _check_range_methods(self) -> None:
        listed = every_decision(self.game, partial(legal_action_probabilities, self.bot))
        for state, cards in chain(self._probes(), ((state, np.array([row], np.uint8)) for state, row in listed)):
            single = self._one_by_one(state, cards)
            view = _first_unlike(
                state, cards, self.probabilities(state, cards), np.array([one.kinds for one in single])
            )
            if not view and (self.game.no_limit or self._own.range_action_probabilities):
                actions, together = self.action_probabilities(state, cards)
                view = _first_unlike(state, cards, together, ActionTable.of_rows(state, single, actions).probabilities)
            if view:
                one = "action_probabilities" if self._own.action_probabilities else "probabilities"
                many = "range_action_probabilities" if self._own.range_action_probabilities else "range_probabilities"
                raise self.refusal(f"its {one} and its {many} differ at {view}")

    def check_no_memory(self) -> None:
        """Refuse, with an example, a bot whose `act` is seen to depend on its earlier calls."""
        if memory := find_memory(self.spec.player(self.game, 0, named=True), list(self.probe_views())):
            advice = "a fixed strategy depends only on the view, and on `self.rng` for random draws"
            raise self.refusal(f"it adapts: {memory}; {advice}")

    def probe_views(self) -> Iterator[View]:
        """A few hundred decisions from every round, which are always the same. Each has its own hand number."""
        return (view_with(state, cards[0].tolist(), number) for number, (state, cards) in enumerate(self._probes()))

    def check_suits_alike(self) -> None:
        """Spot-check that permuting the suits never changes the bot's play, which suit isomorphism relies on."""
        lowest = 4 - self.game.suits
        for number, (state, cards) in enumerate(self._probes()):
            suits = np.array([*range(lowest), *Random(number).sample(range(lowest, 4), self.game.suits)], np.uint8)
            permuted = cards - cards % 4 + suits[cards % 4]
            if view := _first_unlike(state, cards, self._summary(state, cards), self._summary(state, permuted)):
                problem = f"it must treat the suits alike, but renaming them changes its play at {view}"
                advice = "; pass --lbr, or give a PolicyBot canonical_suits=True" * has_one_strategy(self.bot)
                raise self.refusal(problem + advice)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the bot's files or its play, so that one bot's work is never resumed for another."""
        return self._digest(self._summary(state, cards).round(5).tobytes() for state, cards in self._probes())

    @cached_property
    def quick_fingerprint(self) -> str:
        """Like `fingerprint`, but from the bot's options and first-round play, as later rounds may be slow to solve."""
        values = (getattr(self.bot, name, None) for name in option_parameters(type(self.bot)))
        options = [value for value in values if isinstance(value, int | float | str)]
        probes = () if self.sampled else (probe for probe in self._probes() if probe[0].round == 0)
        play = (self._summary(state, cards).round(5).tobytes() for state, cards in probes)
        return self._digest(chain([repr((type(self.bot).__name__, options)).encode()], play))

    def _digest(self, play: Iterable[bytes]) -> str:
        digest = sha256(self.spec.file.read_bytes() if self.spec.file else b"")
        if isinstance(self.bot, TrainedBot):
            digest.update(self.bot.file_for(self.game).data.fingerprint.encode())
        for part in play:
            digest.update(part)
        # Helper files get a suffix of their own, so that a checkpoint whose fingerprint lacks it can still be resumed.
        helpers = "".join(sorted(set(self.spec.helper_digests(code_only=True).values())))
        return digest.hexdigest()[:16] + (sha256(helpers.encode()).hexdigest()[:16] if helpers else "")

    def _summary(self, state: Hand, cards: Codes) -> Numbers:
        """The probabilities of each kind, and in no-limit also the expected total of a raise, in pots."""
        kinds = self.probabilities(state, cards)
        if not self.game.no_limit:
            return kinds
        rows = self._one_by_one(state, cards)
        totals = [sum(span.probability * (span.least + span.most) / 2 for span in row.raises) for row in rows]
        return np.column_stack([kinds, np.array(totals) / max(state.pot, 1)])

    def _probes(self) -> Iterator[tuple[Hand, Codes]]:
        """Always the same decisions, from every round, each with a few holdings."""
        game, random, deck = self.game, Random(0), deck_of(self.game)
        for _ in range(_PROBED_HANDS):
            state, board = Hand(game), random.sample(deck, game.board_size)
            rest = [card for card in deck if card not in board]
            while not state.finished:
                shown: Sequence[int] = board[: sum(game.board_cards[: state.round + 1])]
                rows = [[*random.sample(rest, game.hole_cards), *shown] for _ in range(_HOLDINGS_A_PROBE)]
                yield state, np.array(rows, np.uint8)
                state = state.after(random.choice(state.legal_actions[state.can_fold :]))


def _first_unlike(state: Hand, cards: Codes, these: Numbers, those: Numbers) -> str | None:
    unlike = np.flatnonzero(np.abs(these - those).max(axis=1) > _CLOSE)
    return str(view_with(state, cards[unlike[0]].tolist())) if unlike.size else None
