import math
import operator
from random import Random

import pytest

from pokerdojo.bots.strategies.sbb.teams import inputs_used, statements
from pokerdojo.engine_c.strategies.sbb import INPUTS, Operation, Program, bids, run
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.sbb.variation import Breeder

AWKWARD = [math.inf, -math.inf, math.nan, 0.0, -0.0, 1e308, -1e308, 5e-324, 709.9, -745.0, -746.5]
ARITHMETIC = {
    "ADD": operator.add,
    "SUBTRACT": operator.sub,
    "MULTIPLY": operator.mul,
    "DIVIDE": operator.truediv,
    "LOG": lambda x, _: math.log(x),
    "EXP": lambda x, _: math.exp(x),
    "COS": lambda x, _: math.cos(x),
    "NEGATE_IF_LESS": lambda x, y: -x if x < y else x,
    "NEGATE_IF_AT_LEAST": lambda x, y: -x if x >= y else x,
}
TESTS = {"IF_LESS": operator.lt, "IF_AT_LEAST": operator.ge}


def plainly(program, registers, inputs):
    cells, allowed = [*registers, *inputs], True
    for operation, target, source in program.instructions:
        name, x, y = Operation(operation).name, cells[target], cells[source]
        if name in TESTS:
            allowed = allowed and TESTS[name](x, y)
            continue
        try:
            if allowed and math.isfinite(result := ARITHMETIC[name](x, y)):
                cells[target] = result
        except (ArithmeticError, ValueError):
            pass
        allowed = True
    return cells[:5]


def random_inputs(random):
    return [random.choice(AWKWARD) if random.random() < 0.3 else random.uniform(0, 10) for _ in INPUTS]


def test_c_agrees_with_plain_python_on_random_programs_with_infinities_and_nan():
    random, breeder = Random(1), Breeder(1, negations=True)
    for _ in range(1000):
        program, registers = breeder.new_program(0), [0.0] * 5
        for _ in range(3):
            inputs = random_inputs(random)
            expected = plainly(program, registers, inputs)
            registers = run(program, registers, inputs)
            assert registers == expected


def test_pruning_never_changes_a_bid_however_many_decisions_a_hand_has():
    random, breeder, removed = Random(2), Breeder(2, negations=True), 0
    for _ in range(500):
        program = breeder.new_program(0)
        pruned = program.pruned()
        removed += len(program.code) - len(pruned.code)
        whole = short = [0.0] * 5
        for decision in range(6):
            inputs = random_inputs(random)
            whole, short = run(program, whole, inputs), run(pruned, short, inputs)
            assert whole[0] == short[0]
            assert decision or bids(program, [inputs])[0] == whole[0]
    assert removed > 1000


def test_a_register_written_after_it_is_read_is_live_and_the_rest_is_dead():
    strength, potential, pot_odds, position = range(5, 9)
    program = Program.of(
        2,
        [
            (Operation.ADD, 0, 1),
            (Operation.IF_LESS, 3, position),
            (Operation.ADD, 2, potential),
            (Operation.IF_AT_LEAST, 4, pot_odds),
            (Operation.ADD, 1, strength),
            (Operation.COS, 0, potential),
            (Operation.IF_LESS, 0, position),
        ],
    )
    assert list(statements(program.pruned())) == [
        "r0 += r1",
        "if r4 >= pot_odds:",
        "    r1 += strength",
        "r0 = cos(r0)",
    ]
    assert inputs_used((program,)) == ["strength", "pot_odds"]


@pytest.mark.parametrize(
    "program",
    [Program(3, b""), Program(0, b"\0"), *(Program.of(0, [bad]) for bad in [(11, 0, 0), (0, 5, 0), (0, 0, 19)])],
)
def test_c_is_never_given_a_program_that_would_leave_its_arrays(program):
    with pytest.raises(InputError):
        bids(program, [[0] * 14])
