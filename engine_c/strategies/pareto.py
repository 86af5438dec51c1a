"""Wraps Noble's pair of sparse networks and the cash tables at which they play, from `src/strategies/pareto/`."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.cards.evaluator import simd_path, simd_paths
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.engine_c.strategies.regular import require_limit_holdem
from pokerdojo.runtime.errors import InputError

INPUTS: tuple[int, int] = (lib.PD_PREFLOP_INPUTS, lib.PD_POSTFLOP_INPUTS)
CONNECTIONS: int = lib.PD_CONNECTIONS
HIDDEN: int = lib.PD_HIDDEN
TARGETS = (*(f"hidden_{number + 1}" for number in range(HIDDEN)), "fold", "call", "raise")

CONNECTION = np.dtype([("source", np.int32), ("target", np.int32), ("weight", np.float32)])
Genes = NDArray[np.void]
"""An array of `CONNECTION` with shape (..., 2, 50): each player's pre-flop network, and then its post-flop one."""


@cache
def input_meanings(postflop: bool) -> dict[str, str]:
    """Each input's name and meaning, in the order of their numbers."""
    labels = (lib.pd_pareto_input(postflop, number) for number in range(INPUTS[postflop]))
    return {ffi.string(label.name).decode(): ffi.string(label.meaning).decode() for label in labels}


def source_names(postflop: bool) -> list[str]:
    return [*input_meanings(postflop), *TARGETS[:HIDDEN]]


def why_invalid(genes: Genes) -> str | None:
    """Why these genes do not describe valid networks, or None if they do."""
    if genes.dtype != CONNECTION or genes.shape[-2:] != (2, CONNECTIONS):
        return f"a player is two networks of {CONNECTIONS} connections"
    source, target, inputs = genes["source"], genes["target"], np.array(INPUTS)[:, None]
    if ((source < 0) | (source >= inputs + HIDDEN) | (target < 0) | (target >= len(TARGETS))).any():
        return "a connection joins a neuron that does not exist"
    if ((source >= inputs) & (target < HIDDEN)).any():
        return "a connection joins two hidden neurons"
    return None if (np.abs(genes["weight"]) < 1).all() else "a weight is not between -1 and 1"


class Networks:
    """One player's networks, compiled for play."""

    def __init__(self, genes: Genes) -> None:
        if fault := why_invalid(genes) or (genes.ndim != 2 and "these are the networks of several players"):
            raise InputError(fault)
        self._struct = ffi.new("pd_networks *")
        lib.pd_compile_networks(self._struct, ffi.from_buffer("pd_connection[]", np.ascontiguousarray(genes)))


class ForwardPass(NamedTuple):
    """The inputs of the network that made a decision, and the activations of its hidden and output neurons, by name."""

    inputs: dict[str, float]
    activations: dict[str, float]


class NetworkPolicy(Policy):
    """Plays the networks, and updates its opponent statistics from each finished hand that it observes."""

    def __init__(self, game: Game, networks: Networks) -> None:
        require_limit_holdem(game)
        stats = ffi.new("pd_opponent_stats *")
        self._player = ffi.new("pd_pareto_player *", {"incumbent": {"networks": networks._struct}, "stats": stats})
        super().__init__(game, lib.pd_pareto(self._player, simd_paths().index(simd_path())), networks, stats)

    def forward_pass(self, view: View) -> ForwardPass:
        self._check_turn(view)
        inputs, activations = ffi.new("float[]", max(INPUTS)), ffi.new("pd_activations *")
        count = lib.pd_pareto_explain(self._player, view._view, inputs, activations)
        names = input_meanings(view.round > 0)
        return ForwardPass(
            dict(zip(names, inputs[0:count], strict=True)), dict(zip(TARGETS, activations.of, strict=True))
        )


class ChallengedNetworks(NamedTuple):
    """The `incumbent` plays. Each hand in which the `challenger` would act differently is replayed with it instead."""

    incumbent: Networks
    challenger: Networks


Entrant = Networks | ChallengedNetworks | Policy


class TableResults(NamedTuple):
    """Chips, with shape (tables, seats, seats): what a seat won from another, and how much more its challenger won."""

    won: NDArray[np.float64]
    challenger_gain: NDArray[np.float64]


class DecisionRecorder:
    """Collects one player's decisions with the value of each action, and searches them for better networks.

    `guided.h` has the method. Each of the two networks has room for about `capacity` decisions.
    """

    def __init__(self, genes: Genes, capacity: int, exploration: float) -> None:
        self._genes, self.networks = genes.copy(), Networks(genes)
        room = -(-capacity // lib.PD_DECISION_BLOCK) * lib.PD_DECISION_BLOCK
        self._arrays = [[np.zeros((rows, room), np.float32) for rows in (inputs, lib.PD_KINDS)] for inputs in INPUTS]
        samples = [(0, room, *(ffi.from_buffer("float[]", array) for array in pair)) for pair in self._arrays]
        self._struct = ffi.new("pd_decision_recorder *", (self.networks._struct, exploration, samples))

    def sample(self, postflop: bool) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """The inputs as [input, decision], and each action's gain over a call, in big blinds, as [action, decision]."""
        (inputs, values), count = self._arrays[postflop], self._struct.samples[postflop].count
        return inputs[:, :count], values[:, :count]

    def improved_genes(self, mutations: int, penalty: float, rng: np.random.Generator) -> Genes:
        """Try this many mutations on each network. `penalty` is in standard errors of the sample's total value."""
        genes = self._genes.copy()
        for postflop in (False, True):
            noise = float(np.sqrt(np.square(self.sample(postflop)[1], dtype=np.float64).sum()))
            links, sample = ffi.from_buffer("pd_connection[]", genes[int(postflop)]), self._struct.samples + postflop
            seed = int(rng.integers(2**63))
            if not lib.pd_search_connections(links, INPUTS[postflop], sample, mutations, penalty * noise, seed):
                raise MemoryError
        return genes


def play_cash_tables(
    game: Game,
    entrants: Sequence[Entrant],
    seatings: ArrayLike,
    seeds: ArrayLike,
    hands: int,
    recorder: DecisionRecorder | None = None,
) -> TableResults:
    """Play `hands` at each table, for table stakes. The game's first stack is the buy-in, and rebuys are automatic.

    A row of `seatings` indexes `entrants`. A table's seed gives its cards, as an ACPC seed does, and its bots' draws.
    A `recorder` records the entrant that is its `networks`.
    """
    require_limit_holdem(game)
    seats, keys = np.ascontiguousarray(seatings, np.int32), np.ascontiguousarray(seeds, np.uint64)
    if keys.ndim != 1 or seats.shape != (len(keys), game.players):
        raise InputError(f"each table of {game.name} needs a seed and {game.players} players")
    if ((seats < 0) | (seats >= len(entrants))).any():
        raise InputError(f"the seatings must number the {len(entrants)} entrants from 0")
    listed = ffi.new("pd_entrant[]", [_entry(entrant, game) for entrant in entrants])
    cash_game = ffi.new("pd_cash_game *", (game._struct[0], hands, listed, recorder._struct if recorder else ffi.NULL))
    results = TableResults(*np.zeros((2, len(keys), game.players, game.players)))
    tables = ffi.from_buffer("int32_t[]", seats), ffi.from_buffer("uint64_t[]", keys)
    if not lib.pd_play_cash_tables(
        cash_game, len(keys), *tables, *(ffi.from_buffer("double[]", part) for part in results)
    ):
        raise callback_error()
    return results


def _entry(entrant: Entrant, game: Game) -> dict[str, Any]:
    if isinstance(entrant, Networks):
        return {"networks": entrant._struct}
    if isinstance(entrant, ChallengedNetworks):
        return {"networks": entrant.incumbent._struct, "challenger": entrant.challenger._struct}
    entrant.check_game(game)
    return {"policy": entrant._struct[0]}
