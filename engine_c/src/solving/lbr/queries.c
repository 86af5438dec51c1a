#include "solving/lbr/queries.h"

#include <string.h>

/* What is left of a probability of 1 after the other actions is rounding error if it is below this. */
static const double ROUNDING = 1e-7;

/* A sampled bot is asked once for each holding, and then this often again to see whether it mixes at the state. */
enum { REPEATED_CALLS = 48 };
/* If it mixes, the calls are shared among the holdings, within limits for each. */
typedef struct {
    int calls, fewest, most;
} call_budget;
static const call_budget BUDGETS[PD_LBR_PURPOSES] = {[PD_TO_DECIDE] = {512, 4, 32}, [PD_TO_SCORE] = {64, 1, 8}};

void pd_restart_asker(pd_lbr_asker *asker, uint64_t seed) {
    asker->hand_numbers = (pd_random){seed};
    asker->mixed = false;
    for (int round = 0; round < PD_MAX_ROUNDS; round++) /* groups last where there is no board */
        asker->grouped[round] &= !pd_board_size(asker->cards->game, round);
}

static double *take_row(const pd_lbr_asker *asker) {
    return pd_take_scratch(asker->scratch, (size_t)asker->cards->holdings, sizeof(double));
}

static pd_action all_in(const pd_betting *betting) { return (pd_action){PD_RAISE, pd_most_raise(betting)}; }

/* Writes a holding's cards and then the board, and returns how many that is. */
static size_t write_row(const pd_lbr_cards *cards, int round, int holding, uint8_t *row) {
    size_t hole_size = cards->game->hole_cards, board_size = (size_t)pd_board_size(cards->game, round);
    memcpy(row, cards->holes[holding], hole_size);
    memcpy(row + hole_size, cards->board, board_size);
    return hole_size + board_size;
}

static pd_view view_of(const pd_lbr_cards *cards, const pd_betting *betting, int holding) {
    pd_deal deal;
    pd_view view;
    pd_clear_deal(&deal);
    memcpy(deal.hole[betting->actor], cards->holes[holding], cards->game->hole_cards);
    memcpy(deal.board, cards->board, sizeof deal.board);
    pd_look(&view, betting, &deal, 0, betting->actor);
    return view;
}

/* --- Bots that give their probabilities --- */

static const pd_holding_groups *groups_of(pd_lbr_asker *asker, int round) {
    if (!asker->grouped[round]) {
        pd_rank_range(&asker->rankings[round], asker->cards->game, round, asker->cards->board);
        pd_group_holdings(&asker->groups[round], asker->bot.policy, &asker->rankings[round].range);
        asker->grouped[round] = true;
    }
    return &asker->groups[round];
}

/* Writes the probability of actions[i] with each holding of the range into columns[i]. */
static bool ask_policy(pd_lbr_asker *asker, const pd_betting *betting, const double *range, const pd_action *actions,
                       size_t action_count, double *const *columns) {
    const pd_lbr_cards *cards = asker->cards;
    const pd_policy *policy = asker->bot.policy;
    const pd_scratch_block *mark = asker->scratch->last;
    size_t holdings = (size_t)cards->holdings, count = 0;
    double *found = pd_take_scratch(asker->scratch, holdings * action_count, sizeof *found);
    uint16_t *listed = pd_take_scratch(asker->scratch, holdings, sizeof *listed);
    uint8_t *rows = pd_take_scratch(asker->scratch, holdings, PD_MAX_HOLE + PD_MAX_BOARD), *end = rows;
    if (asker->scratch->exhausted) return false;

    if (cards->game->hole_cards == 2 && !policy->decide_rows) {
        const pd_holding_groups *groups = groups_of(asker, betting->round);
        if (!pd_decide_range(policy, betting, groups, actions, action_count, found)) return false;
        listed = asker->rankings[betting->round].number;
        count = (size_t)groups->range->count;
    } else {
        for (int holding = 0; holding < cards->holdings; holding++) {
            if (!(range[holding] > 0)) continue;
            listed[count++] = (uint16_t)holding;
            end += write_row(cards, betting->round, holding, end);
        }
        if (count && !pd_decide_action_rows(policy, betting, rows, count, actions, action_count, found)) return false;
    }
    for (size_t i = 0; i < action_count; i++)
        for (size_t row = 0; row < count; row++) columns[i][listed[row]] = found[row * action_count + i];
    pd_free_scratch(asker->scratch, mark);
    return true;
}

static bool read_probabilities(pd_lbr_asker *asker, const pd_betting *betting, const double *range,
                               const pd_lbr_answer *answer) {
    const pd_action actions[] = {{PD_FOLD, 0}, {PD_CALL, 0}, all_in(betting)};
    double *const *p = answer->probability;
    bool may_raise = pd_can_raise(betting);
    if (!may_raise && !pd_can_fold(betting)) {
        for (int holding = 0; holding < asker->cards->holdings; holding++) p[PD_LBR_CALL][holding] = 1;
        return true;
    }
    if (!ask_policy(asker, betting, range, actions, may_raise && betting->game.no_limit ? 3 : 2, p)) return false;
    for (int holding = 0; may_raise && holding < asker->cards->holdings; holding++) {
        double rest = 1 - p[PD_LBR_FOLD][holding] - p[PD_LBR_CALL][holding] - p[PD_LBR_ALL_IN][holding];
        p[PD_LBR_RAISE][holding] = range[holding] > 0 && rest > ROUNDING ? rest : 0;
    }
    return true;
}

/* The total at this quantile of a decision's raises short of all-in, or 0 if it has none. */
static int32_t raise_at(const pd_decision *decision, int32_t all_in_total, double quantile) {
    double each[PD_MAX_RAISE_SPANS], sizes[PD_MAX_RAISE_SPANS], total = 0;
    for (int i = 0; i < decision->span_count; i++) {
        pd_raise_span span = decision->spans[i];
        each[i] = span.weight / (span.most - span.least + 1.0);
        sizes[i] = span.most - span.least + (span.most < all_in_total ? 1.0 : 0.0);
        total += each[i] * sizes[i];
    }
    double left = quantile * total;
    for (int i = 0; i < decision->span_count; left -= each[i] * sizes[i], i++)
        if (left >= 0 && left < each[i] * sizes[i]) return decision->spans[i].least + (int32_t)(left / each[i]);
    return 0;
}

/* --- Sampled bots --- */

/* The hand's number seeds the bot's generator. A dealer gives hole cards in any order, so that is drawn too. */
static bool draw_action(pd_lbr_asker *asker, const pd_betting *betting, int holding, pd_action *action) {
    pd_view view = view_of(asker->cards, betting, holding);
    uint8_t *hole = view.cards.hole[view.position];
    for (uint32_t left = betting->game.hole_cards; left > 1; left--) {
        uint32_t chosen = pd_random_below(&asker->hand_numbers, left);
        uint8_t card = hole[chosen];
        hole[chosen] = hole[left - 1], hole[left - 1] = card;
    }
    view.hand = pd_random_below(&asker->hand_numbers, INT32_MAX);
    return pd_act(asker->bot.policy, &view, 0, action);
}

static bool same_action(pd_action one, pd_action other) { return one.kind == other.kind && one.to == other.to; }

static int branch_of(const pd_betting *betting, pd_action action) {
    if (action.kind != PD_RAISE) return action.kind == PD_FOLD ? PD_LBR_FOLD : PD_LBR_CALL;
    return betting->game.no_limit && same_action(action, all_in(betting)) ? PD_LBR_ALL_IN : PD_LBR_RAISE;
}

static int count_holdings(const pd_lbr_asker *asker, const double *range) {
    int count = 0;
    for (int holding = 0; holding < asker->cards->holdings; holding++) count += range[holding] > 0;
    return count;
}

static int samples_for(const pd_lbr_asker *asker, const double *range, pd_lbr_purpose purpose) {
    call_budget budget = BUDGETS[purpose];
    int samples = budget.calls / (count_holdings(asker, range) + 1);
    return samples < budget.fewest ? budget.fewest : samples > budget.most ? budget.most : samples;
}

/* Brings the answer to `samples` draws for each holding of the range. */
static bool draw_actions(pd_lbr_asker *asker, const pd_betting *betting, const double *range, int samples,
                         pd_lbr_answer *answer) {
    pd_action *draws = pd_take_scratch(asker->scratch, (size_t)asker->cards->holdings * (size_t)samples, sizeof *draws);
    if (!draws) return false;
    for (int holding = 0; holding < asker->cards->holdings; holding++) {
        int counts[PD_LBR_BRANCHES] = {0};
        for (int sample = 0; range[holding] > 0 && sample < samples; sample++) {
            pd_action *draw = &draws[holding * samples + sample];
            if (sample < answer->samples) *draw = answer->draws[holding * answer->samples + sample];
            else if (!draw_action(asker, betting, holding, draw)) return false;
            counts[branch_of(betting, *draw)]++;
        }
        for (int branch = 0; branch < PD_LBR_BRANCHES; branch++)
            answer->probability[branch][holding] = counts[branch] / (double)samples;
    }
    answer->draws = draws, answer->samples = samples;
    return true;
}

/* Asks again about holdings spread evenly over the range, until one changes its action. */
static bool detect_mixing(pd_lbr_asker *asker, const pd_betting *betting, const double *range, pd_lbr_answer *answer) {
    int count = count_holdings(asker, range), passed = 0, calls = 0;
    for (int holding = 0; holding < asker->cards->holdings; holding++) {
        if (!(range[holding] > 0)) continue;
        for (passed++; calls < REPEATED_CALLS * passed / count && !answer->mixed; calls++) {
            pd_action again;
            if (!draw_action(asker, betting, holding, &again)) return false;
            answer->mixed = !same_action(again, answer->draws[holding]);
        }
    }
    asker->mixed |= answer->mixed;
    return true;
}

/* --- Either kind --- */

static bool start_answer(const pd_lbr_asker *asker, pd_lbr_answer *answer) {
    *answer = (pd_lbr_answer){0};
    for (int branch = 0; branch < PD_LBR_BRANCHES; branch++) answer->probability[branch] = take_row(asker);
    return !asker->scratch->exhausted;
}

bool pd_ask_to_decide(pd_lbr_asker *asker, const pd_betting *betting, const double *range, pd_lbr_answer *answer) {
    if (!start_answer(asker, answer)) return false;
    if (!asker->bot.sampled) return read_probabilities(asker, betting, range, answer);
    if (!draw_actions(asker, betting, range, 1, answer) || !detect_mixing(asker, betting, range, answer)) return false;
    return !answer->mixed || draw_actions(asker, betting, range, samples_for(asker, range, PD_TO_DECIDE), answer);
}

bool pd_ask_to_score(pd_lbr_asker *asker, const pd_betting *betting, const double *range, const pd_lbr_answer *believed,
                     pd_lbr_answer *answer) {
    int samples = believed->mixed ? samples_for(asker, range, PD_TO_SCORE) : 1;
    return start_answer(asker, answer) && draw_actions(asker, betting, range, samples, answer);
}

bool pd_draw_lbr_raise(pd_lbr_asker *asker, const pd_betting *betting, const pd_lbr_answer *answer, int holding,
                       pd_random *random, pd_action *raise) {
    const pd_lbr_bot *bot = &asker->bot;
    if (bot->sampled) {
        do *raise = answer->draws[holding * answer->samples + (int)pd_random_below(random, (uint32_t)answer->samples)];
        while (branch_of(betting, *raise) != PD_LBR_RAISE);
        return true;
    }
    if (bot->raise_at) {
        uint8_t row[PD_MAX_HOLE + PD_MAX_BOARD];
        write_row(asker->cards, betting->round, holding, row);
        *raise = (pd_action){PD_RAISE, bot->raise_at(bot->policy->self, betting, row, pd_random_unit(random))};
        return raise->to >= 0;
    }
    pd_view view = view_of(asker->cards, betting, holding);
    pd_decision decision;
    if (!pd_decide(bot->policy, &view, &decision)) return false;
    *raise = (pd_action){PD_RAISE, raise_at(&decision, pd_most_raise(betting), pd_random_unit(random))};
    return true;
}

double *pd_ask_about_raise(pd_lbr_asker *asker, const pd_betting *betting, const pd_lbr_answer *answer,
                           const double *range, pd_action raise) {
    double *probability = take_row(asker);
    if (!probability) return NULL;
    if (!asker->bot.sampled) return ask_policy(asker, betting, range, &raise, 1, &probability) ? probability : NULL;
    for (int draw = 0; draw < asker->cards->holdings * answer->samples; draw++)
        probability[draw / answer->samples] += same_action(answer->draws[draw], raise) / (double)answer->samples;
    return probability;
}
