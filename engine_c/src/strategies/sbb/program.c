#include <math.h>
#include <string.h>

#include "strategies/sbb.h"

static bool is_condition(const pd_sbb_instruction *instruction) {
    return instruction->operation == PD_SBB_IF_LESS || instruction->operation == PD_SBB_IF_AT_LEAST;
}

double pd_sbb_run(const pd_sbb_program *program, double *registers, const double *inputs) {
    double cells[PD_SBB_REGISTERS + PD_SBB_INPUTS];
    memcpy(cells, registers, PD_SBB_REGISTERS * sizeof *cells);
    memcpy(cells + PD_SBB_REGISTERS, inputs, PD_SBB_INPUTS * sizeof *cells);
    const pd_sbb_instruction *next = program->code, *end = next + program->length;
    while (next < end) {
        pd_sbb_instruction instruction = *next++;
        double x = cells[instruction.target], y = cells[instruction.source];
        switch (instruction.operation) {
        case PD_SBB_ADD: x += y; break;
        case PD_SBB_SUBTRACT: x -= y; break;
        case PD_SBB_MULTIPLY: x *= y; break;
        case PD_SBB_DIVIDE: x /= y; break;
        /* The library is slow to report an error, so it is given nothing that would cause one. */
        case PD_SBB_LOG: x = x > 0 ? log(x) : x; break;
        case PD_SBB_EXP: x = x > 710 ? x : x < -746 ? 0 : exp(x); break;
        case PD_SBB_COS: x = cos(x); break;
        case PD_SBB_NEGATE_IF_LESS: x = x < y ? -x : x; break;
        case PD_SBB_NEGATE_IF_AT_LEAST: x = x >= y ? -x : x; break;
        default:
            /* A false condition skips any conditions that follow it, and the instruction that they all guard. */
            if (!(instruction.operation == PD_SBB_IF_LESS ? x < y : x >= y))
                while (next < end && is_condition(next++)) continue;
            continue;
        }
        if (isfinite(x)) cells[instruction.target] = x;
    }
    memcpy(registers, cells, PD_SBB_REGISTERS * sizeof *cells);
    return cells[0];
}

void pd_sbb_bids(const pd_sbb_program *program, const double *inputs, size_t count, double *bids) {
    for (size_t row = 0; row < count; row++) {
        double registers[PD_SBB_REGISTERS] = {0};
        bids[row] = pd_sbb_run(program, registers, inputs + row * PD_SBB_INPUTS);
    }
}
