/* Plays the responder's hands on one board. local_best_response.h has the method.
 * Each function that returns a bool returns false if the bot gave up or memory ran out. */
#include "solving/lbr/walk.h"

#include <math.h>

/* An action must beat the more passive ones by this share of the pot, so that rounding does not break ties. */
static const double TIE = 1e-6;
/* A line that is less likely than this is followed only now and then, with its weight raised to match. */
static const double RARE_LINE = 0.02;
/* A sampled bot that mixes may never repeat a size. So after a raise, the responder gives this much credit to the
   holdings that it saw raise by other amounts. */
static const double OTHER_SIZES = 0.05;

static bool take_action(pd_lbr *lbr, const pd_betting *before, pd_action action, pd_lbr_line line,
                        const pd_lbr_answer *answer);

static double *take_range(pd_lbr *lbr) {
    return pd_take_scratch(&lbr->scratch, (size_t)lbr->cards.holdings, sizeof(double));
}

/* A new range, or NULL. `probability` may be NULL from an earlier failure. */
static double *range_after(pd_lbr *lbr, const double *range, const double *probability) {
    double *after = probability ? take_range(lbr) : NULL;
    for (int holding = 0; after && holding < lbr->cards.holdings; holding++)
        after[holding] = range[holding] * probability[holding];
    return after;
}

/* A new range without the holdings that the board of `round` rules out, or NULL. */
static double *range_on_board(pd_lbr *lbr, const double *range, int round) {
    pd_cardset shown = pd_lbr_shown(&lbr->cards, round);
    double *left = take_range(lbr);
    for (int holding = 0; left && holding < lbr->cards.holdings; holding++)
        left[holding] = lbr->cards.sets[holding] & shown ? 0 : range[holding];
    return left;
}

/* --- The responder's turn --- */

static bool choose_actions(pd_lbr *lbr, const pd_betting *betting, pd_lbr_line line, const pd_action *actions, int count,
                           pd_lbr_answer *answers, int *choices) {
    pd_lbr_cards *cards = &lbr->cards;
    const float *margins = pd_lbr_margins(cards, betting->round, PD_TO_DECIDE, &lbr->scratch);
    double *best = pd_take_scratch(&lbr->scratch, (size_t)line.hand_count, sizeof *best), *staying = take_range(lbr);
    double *totals = pd_take_scratch(&lbr->scratch, (size_t)line.hand_count, sizeof *totals);
    if (lbr->scratch.exhausted) return false;

    /* Chips that the other player cannot match are left out. */
    double most = fmin(betting->ceiling[0], betting->ceiling[1]), to_call = pd_to_call(betting, lbr->responder);
    double pot = (double)pd_pot(betting) - fmax(0, betting->bet - most);
    int call = pd_can_fold(betting);
    for (int i = 0; i < line.hand_count; i++) {
        totals[i] = pd_lbr_dot(cards, line.belief, cards->unblocked, line.hands[i]);
        choices[i] = call; /* also where the draws of a sampled bot have left no holding */
        best[i] = totals[i] > 0 ? 0 : INFINITY;
    }
    for (int choice = call; choice < count; choice++) {
        const double *range = line.belief;
        double raise = 0;
        if (choice > call) {
            pd_betting after;
            pd_copy_betting(&after, betting);
            pd_apply(&after, actions[choice]);
            if (!pd_ask_to_decide(&lbr->asker, &after, line.belief, &answers[choice])) return false;
            const double *fold = answers[choice].probability[PD_LBR_FOLD];
            for (int holding = 0; holding < cards->holdings; holding++)
                staying[holding] = line.belief[holding] * (1 - fold[holding]);
            range = staying, raise = fmin(after.bet, most) - betting->bet;
        }
        for (int i = 0; i < line.hand_count; i++) {
            if (!(totals[i] > 0)) continue;
            double stays = choice > call ? pd_lbr_dot(cards, range, cards->unblocked, line.hands[i]) / totals[i] : 1;
            double wins = (stays + pd_lbr_dot(cards, range, margins, line.hands[i]) / totals[i]) / 2;
            double value = (1 - stays) * pot + wins * (pot + raise) - (stays - wins) * (to_call + raise);
            if (value > best[i] + TIE * pot) best[i] = value, choices[i] = choice;
            else if (choice == call) choices[i] = 0; /* the fold, or a free check */
        }
    }
    return true;
}

static bool respond(pd_lbr *lbr, const pd_betting *betting, pd_lbr_line line) {
    pd_action actions[PD_MAX_SLOTS];
    int count = pd_abstract_actions(lbr->settings.bets, betting, actions, PD_MAX_SLOTS);
    if (count == 1 || !pd_has(lbr->settings.active_rounds, betting->round))
        return take_action(lbr, betting, (pd_action){PD_CALL, 0}, line, NULL);

    pd_lbr_answer *answers = pd_take_scratch(&lbr->scratch, (size_t)count, sizeof *answers);
    int *choices = pd_take_scratch(&lbr->scratch, (size_t)line.hand_count, sizeof *choices);
    int *hands = pd_take_scratch(&lbr->scratch, (size_t)line.hand_count, sizeof *hands);
    if (lbr->scratch.exhausted || !choose_actions(lbr, betting, line, actions, count, answers, choices)) return false;
    /* The raise that was asked about last goes first, while a bot that solves subgames still has its solution. */
    for (int choice = count; choice--;) {
        pd_lbr_line next = {hands, 0, line.reach, line.belief};
        for (int i = 0; i < line.hand_count; i++)
            if (choices[i] == choice) hands[next.hand_count++] = line.hands[i];
        const pd_lbr_answer *answer = actions[choice].kind == PD_RAISE ? &answers[choice] : NULL;
        if (next.hand_count && !take_action(lbr, betting, actions[choice], next, answer)) return false;
    }
    return true;
}

/* --- The bot's turn --- */

/* The responder's belief after a sampled bot's action. An action that no draw took leaves the belief as it was. */
static const double *belief_after(pd_lbr *lbr, const pd_betting *betting, const double *belief,
                                  const pd_lbr_answer *believed, int branch, pd_action action) {
    const double *probability = believed->probability[branch];
    if (branch == PD_LBR_RAISE && betting->game.no_limit) {
        double *of_size = pd_ask_about_raise(&lbr->asker, betting, believed, belief, action);
        for (int holding = 0; of_size && believed->mixed && holding < lbr->cards.holdings; holding++)
            of_size[holding] += OTHER_SIZES * probability[holding];
        probability = of_size;
    }
    const double *after = range_after(lbr, belief, probability);
    return !after || pd_lbr_total(&lbr->cards, after) > 0 ? after : belief;
}

/* Plays on after the bot's action, with `reach` as its range. Hands that block all of that range are dropped. */
static bool follow_branch(pd_lbr *lbr, const pd_betting *betting, pd_lbr_line line, const pd_lbr_answer *believed,
                          int branch, pd_action action, const double *reach) {
    int *hands = pd_take_scratch(&lbr->scratch, (size_t)line.hand_count, sizeof *hands);
    pd_lbr_line next = {hands, 0, reach, reach};
    if (lbr->settings.bot.sampled) next.belief = belief_after(lbr, betting, line.belief, believed, branch, action);
    if (!hands || !next.belief) return false;
    for (const int *hand = line.hands; hand < line.hands + line.hand_count; hand++)
        if (pd_lbr_dot(&lbr->cards, reach, lbr->cards.unblocked, *hand) > 0) hands[next.hand_count++] = *hand;
    return !next.hand_count || take_action(lbr, betting, action, next, NULL);
}

static bool call_ends_hand(const pd_betting *betting) {
    pd_betting after;
    pd_copy_betting(&after, betting);
    pd_apply(&after, (pd_action){PD_CALL, 0});
    return after.finished;
}

/* `answer` is what the bot does here, if the responder has asked already. */
static bool follow_bot(pd_lbr *lbr, const pd_betting *betting, pd_lbr_line line, const pd_lbr_answer *answer) {
    pd_lbr_answer believed, scored;
    if (answer) believed = *answer;
    else if (!pd_ask_to_decide(&lbr->asker, betting, line.belief, &believed)) return false;
    if (!lbr->settings.bot.sampled) scored = believed;
    else if (!pd_ask_to_score(&lbr->asker, betting, line.reach, &believed, &scored)) return false;

    const pd_action actions[] = {{PD_FOLD, 0}, {PD_CALL, 0}, {PD_RAISE, pd_most_raise(betting)}, {PD_RAISE, 0}};
    const bool always_followed[] = {true, call_ends_hand(betting), true, false};
    double *ranges[PD_LBR_BRANCHES], weights[PD_LBR_BRANCHES];
    for (int branch = 0; branch < PD_LBR_BRANCHES; branch++) {
        if (!(ranges[branch] = range_after(lbr, line.reach, scored.probability[branch]))) return false;
        weights[branch] = pd_lbr_total(&lbr->cards, ranges[branch]);
        if (!always_followed[branch] || !(weights[branch] > 0)) continue;
        if (!follow_branch(lbr, betting, line, &believed, branch, actions[branch], ranges[branch])) return false;
        weights[branch] = 0;
    }

    /* One draw chooses the call, a raise or, on a rare line, neither. The action that is drawn carries all the weight. */
    double rare = RARE_LINE * pd_lbr_holdings_left(&lbr->cards, betting->round, 0);
    double carried = fmax(weights[PD_LBR_CALL] + weights[PD_LBR_RAISE], rare);
    double draw = carried * pd_random_unit(&lbr->random);
    if (draw >= weights[PD_LBR_CALL] + weights[PD_LBR_RAISE]) return true;
    int branch = draw < weights[PD_LBR_CALL] ? PD_LBR_CALL : PD_LBR_RAISE;
    pd_action action = actions[branch];
    double *reach = ranges[branch];
    if (branch == PD_LBR_RAISE && betting->game.no_limit) {
        int holding = pd_draw_holding(reach, lbr->cards.holdings, &lbr->random);
        if (!pd_draw_lbr_raise(&lbr->asker, betting, &scored, holding, &lbr->random, &action)) return false;
        if (!action.to) return true;
        reach = range_after(lbr, line.reach, pd_ask_about_raise(&lbr->asker, betting, &scored, reach, action));
        if (!reach) return false;
    }
    double weight = pd_lbr_total(&lbr->cards, reach);
    if (!(weight > 0)) return true;
    for (int holding = 0; holding < lbr->cards.holdings; holding++) reach[holding] *= carried / weight;
    return follow_branch(lbr, betting, line, &believed, branch, action, reach);
}

/* --- The walk --- */

/* `round` is that of the last action, and -1 at the start of the hand. */
static bool play_from(pd_lbr *lbr, const pd_betting *betting, int round, pd_lbr_line line, const pd_lbr_answer *answer) {
    if (round < 0 || (!betting->finished && betting->round != round)) {
        round = round < 0 ? 0 : betting->round;
        line.reach = range_on_board(lbr, line.reach, round);
        line.belief = lbr->settings.bot.sampled ? range_on_board(lbr, line.belief, round) : line.reach;
        if (lbr->scratch.exhausted) return false;
        if (!(pd_lbr_total(&lbr->cards, line.reach) > 0)) return true;
    }
    if (betting->finished) return pd_score_lbr_line(lbr, betting, round, line);
    return betting->actor == lbr->responder ? respond(lbr, betting, line) : follow_bot(lbr, betting, line, answer);
}

static bool take_action(pd_lbr *lbr, const pd_betting *before, pd_action action, pd_lbr_line line,
                        const pd_lbr_answer *answer) {
    const pd_scratch_block *mark = lbr->scratch.last;
    pd_betting betting;
    pd_copy_betting(&betting, before);
    pd_apply(&betting, action);
    bool played = play_from(lbr, &betting, before->round, line, answer);
    pd_free_scratch(&lbr->scratch, mark);
    return played;
}

static bool play_position(pd_lbr *lbr, int responder) {
    int deals = lbr->settings.deals, *hands = pd_take_scratch(&lbr->scratch, (size_t)deals, sizeof *hands);
    double *uniform = take_range(lbr);
    if (lbr->scratch.exhausted) return false;
    for (int deal = 0; deal < deals; deal++) hands[deal] = 2 * deal + responder;
    for (int holding = 0; holding < lbr->cards.holdings; holding++) uniform[holding] = 1;
    pd_betting betting;
    pd_start_betting(&betting, &lbr->settings.game);
    lbr->responder = responder;
    return play_from(lbr, &betting, -1, (pd_lbr_line){hands, deals, uniform, uniform}, NULL);
}

const pd_lbr_result *pd_play_lbr_board(pd_lbr *lbr, uint64_t seed, bool *out_of_memory) {
    const pd_scratch_block *mark = lbr->scratch.last;
    lbr->scratch.exhausted = false;
    lbr->random = (pd_random){seed};
    pd_deal_lbr_cards(&lbr->cards, &lbr->random);
    pd_restart_asker(&lbr->asker, pd_random_bits(&lbr->random));
    lbr->result.count = lbr->result.text_length = 0;
    bool played = play_position(lbr, 0) && play_position(lbr, 1);
    pd_free_scratch(&lbr->scratch, mark);
    lbr->result.mixed = lbr->asker.mixed;
    *out_of_memory = lbr->scratch.exhausted;
    return played ? &lbr->result : NULL;
}

pd_lbr *pd_open_lbr(const pd_lbr_settings *settings) {
    pd_lbr *lbr = calloc(1, sizeof *lbr);
    if (!lbr) return NULL;
    lbr->settings = *settings;
    lbr->asker.bot = settings->bot, lbr->asker.cards = &lbr->cards, lbr->asker.scratch = &lbr->scratch;
    if (pd_open_lbr_cards(&lbr->cards, &lbr->settings.game, settings->deals, settings->preflop_equity, &lbr->scratch))
        return lbr;
    pd_close_lbr(lbr);
    return NULL;
}

void pd_close_lbr(pd_lbr *lbr) {
    pd_free_scratch(&lbr->scratch, NULL);
    free(lbr->result.outcomes), free(lbr->result.text), free(lbr);
}
