#include <math.h>
#include <string.h>

#include "strategies/sbb/sbb.h"

/* exp() overflows a double above the first of these, and is 0 below the second. */
enum { EXP_OVERFLOWS = 710, EXP_UNDERFLOWS = -746 };

static bool is_condition(const pd_sbb_instruction *instruction) {
    return instruction->operation == PD_SBB_IF_LESS || instruction->operation == PD_SBB_IF_AT_LEAST;
}

double pd_sbb_run(const pd_sbb_program *program, double *registers, const double *inputs) {
    double operands[PD_SBB_REGISTERS + PD_SBB_INPUTS];
    memcpy(operands, registers, PD_SBB_REGISTERS * sizeof *operands);
    memcpy(operands + PD_SBB_REGISTERS, inputs, PD_SBB_INPUTS * sizeof *operands);
    const pd_sbb_instruction *next = program->code, *end = next + program->length;
    while (next < end) {
        pd_sbb_instruction instruction = *next++;
        double x = operands[instruction.target], y = operands[instruction.source];
        switch (instruction.operation) {
        case PD_SBB_ADD: x += y; break;
        case PD_SBB_SUBTRACT: x -= y; break;
        case PD_SBB_MULTIPLY: x *= y; break;
        case PD_SBB_DIVIDE: x /= y; break;
        /* libm is slow to report domain and range errors, so it is never given an argument that causes one. */
        case PD_SBB_LOG: x = x > 0 ? log(x) : x; break;
        case PD_SBB_EXP: x = x > EXP_OVERFLOWS ? x : x < EXP_UNDERFLOWS ? 0 : exp(x); break;
        case PD_SBB_COS: x = cos(x); break;
        case PD_SBB_NEGATE_IF_LESS: x = x < y ? -x : x; break;
        case PD_SBB_NEGATE_IF_AT_LEAST: x = x >= y ? -x : x; break;
        default:
            /* A false condition skips any conditions that follow it, and the instruction that they all guard. */
            if (!(instruction.operation == PD_SBB_IF_LESS ? x < y : x >= y))
                while (next < end && is_condition(next++)) continue;
            continue;
        }
        if (isfinite(x)) operands[instruction.target] = x;
    }
    memcpy(registers, operands, PD_SBB_REGISTERS * sizeof *operands);
    return operands[0];
}

void pd_sbb_bids(const pd_sbb_program *program, const double *inputs, size_t count, double *bids) {
    for (size_t row = 0; row < count; row++) {
        double registers[PD_SBB_REGISTERS] = {0};
        bids[row] = pd_sbb_run(program, registers, inputs + row * PD_SBB_INPUTS);
    }
}
