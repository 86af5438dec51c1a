"""The adapter between the C table and Python functions, which reuses a view unless the function keeps it."""

import gc
import sys
import threading
import weakref

import pytest

from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.play.policy import PythonPolicy
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import Action, View, load_game

GAME = load_game("holdem.nolimit.2p.reverse_blinds")


def play(policy, hands=5):
    return TableLoop(GAME, [policy, PythonPolicy(GAME, lambda view: Action.CALL)], [0, 0], 1).play(hands)


def in_a_frame(view):
    frame = sys._getframe()
    return lambda: frame.f_locals["view"]


def on_a_generators_stack(view):
    def waiting(held):
        yield held, (held := None), (yield)

    next(generator := waiting(view))
    return lambda: next(generator)[0]


# From Python 3.14, a frame may borrow a reference without counting it. One that outlives the call must count it.
@pytest.mark.parametrize("every", [1, 3])
@pytest.mark.parametrize(
    "keep", [lambda view: lambda: view, lambda view: view.__str__, in_a_frame, on_a_generators_stack]
)
def test_a_view_that_is_kept_never_changes(every, keep):
    kept, calls = [], iter(range(1000))

    def look(view):
        if next(calls) % every == 0:
            kept.append((keep(view), str(view)))
        return view.bet_or_call(0.5)

    play(PythonPolicy(GAME, look, look))
    assert len(kept) > 10
    assert [str(recall()) for recall, _ in kept] == [line for _, line in kept]


def test_a_view_survives_a_call_of_the_same_policy_from_within():
    other = View(GAME, "MATCHSTATE:1:77::|AsKs")

    def act(view):
        before = str(view)
        if view.hand_number != 77:
            policy.act(other, 0)
        assert str(view) == before
        return Action.CALL

    policy = PythonPolicy(GAME, act)
    assert play(policy).hands == 5


def test_each_hand_is_announced_once_and_an_illegal_action_is_reported():
    hands, illegal = [], []
    play(PythonPolicy(GAME, lambda view: Action.raise_to(1), None, lambda *both: illegal.append(both), hands.append))
    assert hands == list(range(5))
    assert illegal and all(view.my_turn and action == Action.raise_to(1) for view, action in illegal)


@pytest.mark.parametrize(
    ("act", "error"), [(lambda view: 1 / 0, ZeroDivisionError), (lambda view: "c", AttributeError)]
)
def test_an_error_reaches_the_caller(act, error):
    with pytest.raises(error):
        play(PythonPolicy(GAME, act))


def test_other_threads_run_while_python_bots_play():
    asked, answered = threading.Event(), threading.Event()
    threading.Thread(target=lambda: asked.wait() and answered.set()).start()

    def act(view):
        asked.set()
        assert answered.wait(30)
        return Action.CALL

    assert play(PythonPolicy(GAME, act)).hands == 5


def test_a_bot_is_freed_with_its_policy():
    class Large:
        def act(self, view):
            return Action.CALL

    bot = Large()
    alive, policy = weakref.ref(bot), PythonPolicy(GAME, bot.act)
    play(policy)
    gc.disable()
    try:
        del bot, policy
        assert alive() is None
    finally:
        gc.enable()


def test_a_views_strength_is_exactly_that_of_its_cards():
    def act(view):
        assert view.strength() == hand_strength(view.hole, view.board)
        return Action.CALL

    assert play(PythonPolicy(GAME, act), 500).hands == 500
