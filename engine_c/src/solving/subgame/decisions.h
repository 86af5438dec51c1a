/* The steps at decisions, with a different hand in each lane. Part of kernel.h. */

/* Regrets that sum to less than this count as none, so that their reciprocal is finite. */
#define LEAST_REGRET 1e-20f
/* Taken off each new regret. Without it, a regret that is only ever discounted would become subnormal, which is slow. */
#define REGRET_BIAS 1e-25f
/* The current strategy has this weight in the average. It decides only for a hand that almost never reaches the node,
 * whose average would otherwise be that of the first few iterations. */
#define CURRENT_STRATEGY_WEIGHT 1e-5f

/* Regret matching: an action's probability is its positive regret times `scale`, plus `uniform`. */
typedef struct {
    vector scale, uniform;
} regret_matching;

INLINE regret_matching match_regrets(const vector *regrets, int actions) {
    vector total = larger(regrets[0], splat(0));
    for (int action = 1; action < actions; action++) total += larger(regrets[action], splat(0));
    mask any = total > LEAST_REGRET;
    return (regret_matching){where(any, 1 / larger(total, splat(LEAST_REGRET))), where(~any, splat(1.0f / actions))};
}

INLINE vector current_probability(regret_matching matching, vector regret) {
    return larger(regret, splat(0)) * matching.scale + matching.uniform;
}

INLINE vector average_scale(const vector *average, int actions) {
    vector total = splat(CURRENT_STRATEGY_WEIGHT);
    for (int action = 0; action < actions; action++) total += average[action];
    return 1 / total;
}

INLINE vector average_weight(regret_matching matching, vector regret, vector average) {
    return average + CURRENT_STRATEGY_WEIGHT * current_probability(matching, regret);
}

/* A decision on one board. The rows of its children are at `rows + operands[action].row * row_vectors`. */
typedef struct {
    vector *restrict regrets, *restrict average, *restrict rows;
    const pd_operand *restrict operands;
    size_t row_vectors;
    int vectors;
} decision;

INLINE vector *child_row(decision at, int action) { return at.rows + at.operands[action].row * at.row_vectors; }

INLINE void copy_reach(decision at, int actions) {
    for (int i = 0; i < at.vectors; i++) {
        vector reach = child_row(at, 0)[i];
        for (int action = 1; action < actions; action++) child_row(at, action)[i] = reach;
    }
}

INLINE void split_by_current_strategy(decision at, int actions, float discount) {
    for (int i = 0; i < at.vectors; i++, at.regrets += actions, at.average += actions) {
        prefetch_ahead(at.regrets, actions);
        prefetch_ahead(at.average, actions);
        regret_matching matching = match_regrets(at.regrets, actions);
        vector reach = child_row(at, 0)[i];
        for (int action = 0; action < actions; action++) {
            vector after = reach * current_probability(matching, at.regrets[action]);
            child_row(at, action)[i] = after;
            at.average[action] = at.average[action] * discount + after * (1 - discount);
        }
    }
}

INLINE void split_by_average_strategy(decision at, int actions) {
    for (int i = 0; i < at.vectors; i++, at.regrets += actions, at.average += actions) {
        prefetch_ahead(at.regrets, actions);
        prefetch_ahead(at.average, actions);
        regret_matching matching = match_regrets(at.regrets, actions);
        vector scaled_reach = child_row(at, 0)[i] * average_scale(at.average, actions);
        for (int action = 0; action < actions; action++)
            child_row(at, action)[i] = scaled_reach * average_weight(matching, at.regrets[action], at.average[action]);
    }
}

INLINE void add_values(decision at, int actions) {
    for (int i = 0; i < at.vectors; i++) {
        vector value = child_row(at, 0)[i];
        for (int action = 1; action < actions; action++) value += child_row(at, action)[i];
        child_row(at, 0)[i] = value;
    }
}

INLINE void take_best_value(decision at, int actions) {
    for (int i = 0; i < at.vectors; i++) {
        vector value = child_row(at, 0)[i];
        for (int action = 1; action < actions; action++) value = larger(value, child_row(at, action)[i]);
        child_row(at, 0)[i] = value;
    }
}

INLINE void take_average_value(decision at, int actions) {
    for (int i = 0; i < at.vectors; i++, at.regrets += actions, at.average += actions) {
        regret_matching matching = match_regrets(at.regrets, actions);
        vector value = splat(0);
        for (int action = 0; action < actions; action++)
            value += child_row(at, action)[i] * average_weight(matching, at.regrets[action], at.average[action]);
        child_row(at, 0)[i] = value * average_scale(at.average, actions);
    }
}

INLINE void update_regrets(decision at, int actions, float positive_discount, float negative_discount) {
    for (int i = 0; i < at.vectors; i++, at.regrets += actions) {
        prefetch_ahead(at.regrets, actions);
        regret_matching matching = match_regrets(at.regrets, actions);
        vector value = splat(REGRET_BIAS);
        for (int action = 0; action < actions; action++)
            value += child_row(at, action)[i] * current_probability(matching, at.regrets[action]);
        for (int action = 0; action < actions; action++) {
            vector regret = at.regrets[action];
            /* The positive discount is never below the negative one, so the larger product is the right one. */
            vector discounted = larger(regret * positive_discount, regret * negative_discount);
            at.regrets[action] = discounted + (child_row(at, action)[i] - value);
        }
        child_row(at, 0)[i] = value;
    }
}

INLINE void run_decision_of_size(const pd_round_context *context, const pd_step *step, int actions) {
    const pd_subgame_pass *pass = context->pass;
    const pd_board_range *ranges = context->board->ranges, *acting = &ranges[step->actor];
    bool down = step->kind == PD_STEP_SPLIT, own = step->actor == pass->player, training = pass->mode == PD_PASS_TRAIN;
    size_t start = (size_t)step->first_action * acting->vectors;
    decision at = {(vector *)acting->regrets + start, (vector *)acting->average + start, (vector *)context->rows,
                   step->operands, context->row_floats / LANES, ranges[down ? 1 - pass->player : pass->player].vectors};
    if (down && own) copy_reach(at, actions);
    else if (down && training) split_by_current_strategy(at, actions, pass->average_discount);
    else if (down) split_by_average_strategy(at, actions);
    else if (!own) add_values(at, actions);
    else if (training) update_regrets(at, actions, pass->positive_discount, pass->negative_discount);
    else if (pass->mode == PD_PASS_BEST_RESPONSE) take_best_value(at, actions);
    else take_average_value(at, actions);
}

/* A constant number of actions lets the compiler unroll the loops over them. */
static TARGET void run_decision(const pd_round_context *context, const pd_step *step) {
    switch (step->count) {
    case 2: run_decision_of_size(context, step, 2); break;
    case 3: run_decision_of_size(context, step, 3); break;
    case 4: run_decision_of_size(context, step, 4); break;
    default: run_decision_of_size(context, step, step->count);
    }
}
