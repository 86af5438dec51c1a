"""Makes the environments that need the extra `rl`. PettingZoo and Gymnasium are imported only here, on use."""

from typing import TYPE_CHECKING

from pokerdojo.engine_c.rl.action_space import BetsLike
from pokerdojo.engine_c.rl.encoder import ObservationEncoder
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.extras import missing_extra
from pokerdojo.training.rl.opponents import OpponentsLike

if TYPE_CHECKING:
    from pokerdojo.training.rl.aec import PokerAECEnv
    from pokerdojo.training.rl.gym import PokerGymEnv


def aec_env(
    game: GameLike = DEFAULT_GAME,
    bets: BetsLike = None,
    *,
    seed: int | None = None,
    version: int = 1,
    render_mode: str | None = None,
) -> "PokerAECEnv":
    """Make a PettingZoo AEC environment, with an agent for each seat. An episode is one hand.

    Args:
        game: A built-in game's name, a game definition file, an OpenSpiel game string, or a `Game`.
        bets: The no-limit raise sizes, such as `"33,75,allin"`. The default is half the pot, the pot and all-in.
        seed: The seed of the first `reset`, if that is given none. By default it is chosen at random.
        version: The version of the observations.
        render_mode: `"ansi"` for `render()` to return the hand as text, or `"human"` to print it at each step.

    Returns:
        The environment. An observation is a dictionary of `observation` and `action_mask`. Rewards are in big blinds.

    Raises:
        InputError: An argument is wrong.
        PokerdojoError: PettingZoo is not installed.
    """
    try:
        from pokerdojo.training.rl.aec import PokerAECEnv
    except ModuleNotFoundError as error:
        raise missing_extra("aec_env", "PettingZoo", "rl", error) from None
    return PokerAECEnv(ObservationEncoder(load_game(game), bets, version), seed, render_mode)


def gym_env(
    game: GameLike = DEFAULT_GAME,
    opponents: OpponentsLike = "random",
    bets: BetsLike = None,
    *,
    seed: int | None = None,
    version: int = 1,
    render_mode: str | None = None,
) -> "PokerGymEnv":
    """Make a Gymnasium environment, which seats one learner against bots. An episode is one hand.

    Args:
        game: A built-in game's name, a game definition file, an OpenSpiel game string, or a `Game`.
        opponents: A bot for each other seat, or one for them all, named as in a match.
        bets: The learner's no-limit raise sizes. The default is half the pot, the pot and all-in.
        seed: The seed of the first `reset`, if that is given none. By default it is chosen at random.
        version: The version of the observations.
        render_mode: `"ansi"` for `render()` to return the hand as text, or `"human"` to print it at each step.

    Returns:
        The environment. The mask is `info["action_mask"]`, and also `action_masks()`. Rewards are in big blinds.

    Raises:
        InputError: An argument is wrong, or an opponent cannot play the game.
        PokerdojoError: Gymnasium is not installed.
    """
    try:
        from pokerdojo.training.rl.gym import PokerGymEnv
    except ModuleNotFoundError as error:
        raise missing_extra("gym_env", "Gymnasium", "rl", error) from None
    if opponents is None:
        raise InputError("gym_env needs opponents; for self-play, use aec_env or VectorEnv")
    return PokerGymEnv(ObservationEncoder(load_game(game), bets, version), opponents, seed, render_mode)
