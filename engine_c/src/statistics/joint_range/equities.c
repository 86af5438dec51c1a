/* The inputs of AIVAT's value function. An error here adds variance but no bias, so speed comes before exactness. */
#include "cards/strength.h"
#include "statistics/joint_range/support.h"

/* Systematic sampling: one random offset, and then equal steps through the cumulative weights. */
static void sample_holdings(const pd_joint_range *joint, const pd_support *support, int samples, pd_random *random,
                            pd_cardset *holes) {
    double step = support->cumulative[support->count - 1] / samples, offset = pd_random_unit(random);
    for (int sample = 0, n = 0; sample < samples; sample++) {
        while (n < support->count - 1 && support->cumulative[n] <= (sample + offset) * step) n++;
        holes[sample] = joint->holdings[support->index[n]];
    }
}

static void shuffle(pd_cardset *holes, int count, pd_random *random) {
    for (int i = count - 1; i > 0; i--) {
        uint32_t other = pd_random_below(random, (uint32_t)i + 1);
        pd_cardset held = holes[i];
        holes[i] = holes[other], holes[other] = held;
    }
}

/* Writes each player's hole cards with a shared runout, and returns how many samples have no card twice. */
static int sample_showdowns(const pd_joint_range *joint, int to_come, int samples, uint64_t seed,
                            pd_cardset cards[2][PD_MOST_EQUITY_SAMPLES]) {
    pd_random random = pd_random_stream(seed, 0);
    pd_support support;
    for (int player = 0; player < 2; player++) {
        pd_find_support(joint, player, &support);
        if (!support.count) return 0;
        sample_holdings(joint, &support, samples, &random, cards[player]);
        if (player && cards[0][0] != cards[0][samples - 1]) shuffle(cards[1], samples, &random);
    }
    pd_cardset unseen[PD_DECK];
    int unseen_count = pd_split_cardset(joint->deck & ~joint->board, unseen), kept = 0;
    for (int sample = 0; sample < samples; sample++) {
        pd_cardset first = cards[0][sample], second = cards[1][sample];
        if (first & second) continue;
        pd_cardset runout = pd_draw_cards(&random, unseen, unseen_count, first | second, to_come);
        cards[0][kept] = first | runout, cards[1][kept++] = second | runout;
    }
    return kept;
}

void pd_sample_equities(const pd_joint_range *joint, const pd_cardset *deals, int deal_count, int to_come, int samples,
                        uint64_t seed, double *equities) {
    pd_cardset cards[2][PD_MOST_EQUITY_SAMPLES], hands[2][PD_MOST_EQUITY_SAMPLES];
    uint32_t values[2][PD_MOST_EQUITY_SAMPLES];
    samples = sample_showdowns(joint, to_come, samples, seed, cards);
    for (int deal = 0; deal < deal_count; deal++) {
        pd_cardset board = joint->board | deals[deal];
        int count = 0, margin = 0;
        for (int sample = 0; sample < samples; sample++) {
            hands[0][count] = cards[0][sample] | board, hands[1][count] = cards[1][sample] | board;
            count += !((cards[0][sample] | cards[1][sample]) & deals[deal]);
        }
        for (int player = 0; player < 2; player++) pd_evaluate_sets(hands[player], (size_t)count, values[player]);
        for (int i = 0; i < count; i++) margin += (values[0][i] > values[1][i]) - (values[0][i] < values[1][i]);
        equities[deal] = 0.5 + (count ? 0.5 * margin / count : 0);
    }
}

void pd_strengths_after(const pd_joint_range *joint, pd_cardset hole, const pd_cardset *deals, int deal_count, double *strengths) {
    for (int deal = 0; deal < deal_count; deal++)
        strengths[deal] = pd_hand_strength(hole, joint->board | deals[deal], joint->deck);
}
