"""Push-or-fold bots: the evolved one, the paper's threshold strategies, and the heads-up equilibrium."""

from collections.abc import Iterator

from pokerdojo.bots.blocks import Block, Table
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.bots.strategies.pushfold.base import PushBot
from pokerdojo.bots.strategies.pushfold.charts import (
    GROUP_SIZE,
    GROUPS,
    chart_block,
    ranking,
)
from pokerdojo.bots.strategies.pushfold.description import (
    describe_endgame,
    describe_every_situation,
    describe_sample_situations,
)
from pokerdojo.bots.strategies.pushfold.storage import read_endgame, read_strategy
from pokerdojo.bots.strategies.pushfold.thresholds import BINARY_FACTORS, Knowledge, single_factor
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.game.game import Game, sit_and_go_game
from pokerdojo.engine_c.strategies.pushfold import PushStrategy
from pokerdojo.protocol.games import is_no_limit_holdem
from pokerdojo.runtime.errors import InputError

_MAX_CELLS_LISTED = 32


class EvolvedPushBot(PushBot, TrainedBot):
    """All in or fold in tournaments, evolved against a mixed field.

    `depth` is the stack, in big blinds, for which `show` draws the heads-up charts.
    """

    kind = "pushfold"

    def __init__(self, depth: float = 10) -> None:
        if not depth > 0:
            raise InputError(f"depth is a number of big blinds above zero, not {depth}")
        self.depth = depth

    def suits(self, trained_for: Game, game: Game) -> bool:
        return is_no_limit_holdem(game)

    def cannot_play(self, game: Game) -> str | None:
        return PushBot.cannot_play(self, game) or TrainedBot.cannot_play(self, game)

    def make_strategy(self, game: Game) -> PushStrategy:
        data = self.file_for(game).data
        strategy, endgame = read_strategy(data), read_endgame(data)
        try:
            return endgame.added_to(strategy) if endgame else strategy
        except InputError as error:
            raise data.damaged(str(error)) from None

    def describe(self) -> Iterator[Block]:
        data = self.file_for(self.game).data
        strategy = read_strategy(data)
        small = len(strategy.lookups) == 1 and len(strategy.lookups[0].cells) <= _MAX_CELLS_LISTED
        yield from describe_every_situation(strategy) if small else describe_sample_situations(strategy)
        if endgame := read_endgame(data):
            yield from describe_endgame(endgame, self.depth)


class EquilibriumBot(EvolvedPushBot):
    """The heads-up push-or-fold equilibrium for the nearest stack depth, solved here.

    `depth` is the stack, in big blinds, for which `show` draws the charts.
    """

    def cannot_play(self, game: Game) -> str | None:
        return super().cannot_play(game) or (None if game.players == 2 else "it is solved for two players")

    def usual_game(self, preferred: Game) -> Game:
        return sit_and_go_game((1000, 1000), 10, 20)

    def describe(self) -> Iterator[Block]:
        if endgame := read_endgame(self.file_for(self.game).data):
            yield from describe_endgame(endgame, self.depth)


class ThresholdBot(PushBot):
    """All in with the best x of 13 groups of hands when its factor is true, and the best y when it is false.

    The factors are Carter and Levine's: bet (nobody has entered the pot), level (at most 6), stack (M is at most 5),
    position (in the first half to act), and coin, their control. With none, it always uses x.
    """

    def __init__(self, factor: Knowledge = "none", x: int = 4, y: int = 4) -> None:
        for name, groups in (("x", x), ("y", y)):
            if not 0 <= groups <= GROUPS:
                raise InputError(f"{name} is a number of groups, from 0 to {GROUPS}, not {groups}")
        self.factor, self.x, self.y = factor, x, y

    def make_strategy(self, game: Game) -> PushStrategy:
        return single_factor(self.factor, self.x, self.y)

    def describe(self) -> Iterator[Block]:
        titles = BINARY_FACTORS[self.factor][1:] if self.factor in BINARY_FACTORS else ["always"]
        for title, chart in zip(titles, self.strategy.charts, strict=True):
            yield chart_block(title[0].upper() + title[1:], chart)
        groups = [ranking()[start : start + GROUP_SIZE] for start in range(0, len(HAND_CLASSES), GROUP_SIZE)]
        rows = [[str(number), " ".join(hands)] for number, hands in enumerate(groups, 1)]
        yield Table(["group", "hands, in the order of Sklansky and Chubukov"], rows, text_columns=2)


BOTS = {"pushfold": EvolvedPushBot, "pushfold-equilibrium": EquilibriumBot, "pushfold-threshold": ThresholdBot}
