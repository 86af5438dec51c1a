"""The PettingZoo environment. It has none of PettingZoo's wrappers, which would cost more than a step does."""

from typing import Any

import numpy as np
from gymnasium import spaces
from pettingzoo import AECEnv

from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.training.rl.state import RENDER_MODES, EnvironmentState, checked_render_mode


class PokerAECEnv(AECEnv):  # type: ignore[misc]
    """An episode is one hand. Agent `player_k` is seat k of a match, so its position moves round from hand to hand."""

    def __init__(self, encoder: ObservationEncoder, seed: int | None, render_mode: str | None) -> None:
        self.encoder, self.render_mode = encoder, checked_render_mode(render_mode)
        name = f"pokerdojo_v{encoder.version}"
        self.metadata = {"name": name, "render_modes": RENDER_MODES, "is_parallelizable": False}
        self.possible_agents = [f"player_{seat}" for seat in range(encoder.game.players)]
        self.agents: list[str] = []
        self._seats = {agent: seat for seat, agent in enumerate(self.possible_agents)}
        self._state = EnvironmentState(encoder, 1, None, seed)
        actions = len(encoder.action_names)
        self.action_spaces = {agent: spaces.Discrete(actions) for agent in self.possible_agents}
        self.observation_spaces = {
            agent: spaces.Dict(
                observation=spaces.Box(0, 1, (encoder.size,), np.float32),
                action_mask=spaces.Box(0, 1, (actions,), np.int8),
            )
            for agent in self.possible_agents
        }

    def observation_space(self, agent: str) -> spaces.Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        """Deal the next hand, or with a seed, the first hand of a match with that seed. `options` is not used."""
        tables = self._state.restart(seed)
        tables.deal()
        self.agents = agents = self.possible_agents.copy()
        self.rewards = dict.fromkeys(agents, 0.0)
        self._cumulative_rewards = self.rewards.copy()
        self.terminations = dict.fromkeys(agents, False)
        self.truncations = self.terminations.copy()
        self.infos: dict[str, dict[str, Any]] = {agent: {} for agent in agents}
        self.agent_selection = agents[tables.seat_to_act]
        if self.render_mode == "human":
            self.render()

    def observe(self, agent: str) -> dict[str, Any]:
        """The agent's `observation`, and its `action_mask`, which is all zeros unless it is to act."""
        if agent not in self._seats:
            raise InputError(unknown_name("agent", str(agent), self._seats))
        observation, mask = self._state.tables.observe(self._seats[agent])
        return {"observation": observation, "action_mask": mask}

    def step(self, action: Any) -> None:
        """Act for `agent_selection`. Once the hand is over, each agent takes one more step, with None."""
        tables = self._state.tables
        if self.agents and self.terminations[self.agent_selection]:
            self._was_dead_step(action)
            return
        rewards = tables.play(action)
        if rewards is None:
            self.agent_selection = self.possible_agents[tables.seat_to_act]
        else:
            self.rewards = dict(zip(self.agents, rewards, strict=True))
            self._cumulative_rewards = self.rewards.copy()
            self.terminations = dict.fromkeys(self.agents, True)
            self.agent_selection = self.agents[0]
        if self.render_mode == "human":
            self.render()

    def hand(self) -> Hand:
        """A copy of the hand as the dealer knows it, with every player's cards."""
        return self._state.tables.hand()

    def render(self) -> str | None:
        return self._state.render(self.render_mode)

    def close(self) -> None:
        self._state.close()
