import numpy as np

from pokerdojo.engine_c.solving.blueprint.pooling import best_pooled_actions

FOLD, CALL = 0, 1


def test_one_lucky_hand_does_not_call_among_hands_that_fold():
    gains = np.linspace(-30, 9, 40, dtype=np.float32)  # of a call over a fold, from the weakest hand
    gains[10] = 50
    regrets = np.stack([np.zeros_like(gains), gains], axis=1)[None]
    alone, pooled = (best_pooled_actions(regrets, radius)[0].argmax(axis=1) for radius in (0, 4))
    assert alone[10] == CALL
    assert list(pooled) == [FOLD] * 31 + [CALL] * 9


def test_the_strongest_hand_keeps_its_own_action_and_textures_stay_apart():
    regrets = np.zeros((2, 10, 2), np.float32)
    regrets[0, :, CALL] = [-9] * 9 + [1]
    best = best_pooled_actions(regrets, 5)
    assert list(best[0].argmax(axis=1)) == [FOLD] * 9 + [CALL]
    assert not best[1].any()
