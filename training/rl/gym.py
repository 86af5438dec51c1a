"""The Gymnasium environment."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.rl.encoder import Masks, ObservationEncoder, Observations
from pokerdojo.training.rl.opponents import OpponentsLike
from pokerdojo.training.rl.state import RENDER_MODES, EnvironmentState, checked_render_mode


class LegalActionSpace(spaces.Discrete[np.int64]):
    """A discrete space whose `sample()` is legal, since Gymnasium's tools play its samples without a mask.

    Those tools also seed the space, draw a sample, and only then reset the environment. Seeding therefore forgets the
    decision at hand. Without a decision, the sample is the call, which is legal at every one.
    """

    mask: NDArray[np.int8] | None = None

    def seed(self, seed: int | None = None) -> Any:
        self.mask = None
        return super().seed(seed)

    def sample(self, mask: Any = None, probability: Any = None) -> np.int64:
        if probability is not None:
            return super().sample(mask, probability)
        if mask is None and (self.mask is None or not self.mask.any()):
            return np.int64(Kind.CALL)
        return super().sample(self.mask if mask is None else mask)

    def __reduce__(self) -> tuple[Any, ...]:
        """Libraries save the space with a model, which must load in an exported entry, where this module is absent."""
        return spaces.Discrete, (int(self.n),)


class PokerGymEnv(gymnasium.Env[Observations, Any]):
    """An episode is one hand. The learner has seat 0 of a match, so its position moves round from hand to hand."""

    def __init__(
        self, encoder: ObservationEncoder, opponents: OpponentsLike, seed: int | None, render_mode: str | None
    ) -> None:
        self.encoder, self.render_mode = encoder, checked_render_mode(render_mode)
        self.metadata = {"render_modes": RENDER_MODES, "render_fps": 1}
        self.observation_space = spaces.Box(0, 1, (encoder.size,), np.float32)
        self.action_space = self._legal_actions = LegalActionSpace(len(encoder.action_names))
        self._state = EnvironmentState(encoder, 1, opponents, seed)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.action_space = self._legal_actions = LegalActionSpace(len(self.encoder.action_names))

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        """Deal the next hand, or with a seed, start a match with that seed. `options` is not used."""
        super().reset(seed=seed)
        with self._state.reporting_faults():
            self._state.restart(seed).deal()
        return self._observe()

    def step(self, action: Any) -> tuple[Observations, float, bool, bool, dict[str, Any]]:
        """Take the learner's action, and let the opponents play until its next turn or the end of the hand."""
        with self._state.reporting_faults():
            rewards = self._state.tables.play(action)
        observation, info = self._observe()
        return observation, rewards[0] if rewards else 0.0, rewards is not None, False, info

    def _observe(self) -> tuple[Observations, dict[str, Any]]:
        observation, mask = self._state.tables.observe(0)
        self._legal_actions.mask = mask.copy()
        if self.render_mode == "human":
            self.render()
        return observation, {"action_mask": mask}

    def action_masks(self) -> Masks:
        """The legal actions, under the name by which sb3-contrib's `MaskablePPO` asks for them."""
        return self._state.tables.observe(0)[1].astype(np.bool_)

    def hand(self) -> Hand:
        """A copy of the hand as the dealer knows it, with every player's cards."""
        return self._state.tables.hand()

    def render(self) -> Any:
        return self._state.render(self.render_mode)

    def close(self) -> None:
        self._state.close()
