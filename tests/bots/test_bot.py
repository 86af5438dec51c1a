import pytest

from pokerdojo.bots import Bot
from pokerdojo.bots.bot import known_to_adapt
from pokerdojo.bots.loading.registry import built_in_bot


class Silent(Bot):
    pass


class Watches(Bot):
    def observe(self, view):
        pass


class WatchesButIsFixed(Watches):
    adapts = False


class Learns(Bot):
    adapts = True


class LearnsIfAsked(WatchesButIsFixed):
    def __init__(self):
        self.adapts = True


class WatchingBuiltIn(built_in_bot("always-call")):
    def observe(self, view):
        pass


@pytest.mark.parametrize("kind", [Watches, Learns, LearnsIfAsked, WatchingBuiltIn, "bayes", "sbb", "pareto"])
def test_a_bot_that_says_so_or_observes_is_known_to_adapt(kind):
    assert known_to_adapt((built_in_bot(kind) if isinstance(kind, str) else kind)())


@pytest.mark.parametrize("kind", [Silent, WatchesButIsFixed, "random", "cfr", "regular"])
def test_any_other_bot_is_not_known_to_adapt(kind):
    assert not known_to_adapt((built_in_bot(kind) if isinstance(kind, str) else kind)())
