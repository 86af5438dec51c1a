#include "statistics/control_variates/bands.h"

#include "cards/evaluator.h"
#include "statistics/control_variates/quick_strength.h"

pd_future_bets pd_future_bets_of(const pd_betting *betting) {
    const pd_game *game = &betting->game;
    int32_t deepest = 0, next = 0;
    for (unsigned left = betting->with_chips; left; left &= left - 1) {
        int32_t behind = betting->ceiling[__builtin_ctz(left)] - betting->bet;
        if (behind > deepest) next = deepest, deepest = behind;
        else if (behind > next) next = behind;
    }
    float most = game->no_limit ? (float)next : 0;
    for (int round = betting->round; !game->no_limit && round < game->rounds; round++)
        most += (float)game->raise_size[round] * game->max_raises[round];
    /* The more players were dealt in, the less a hand's odds against one random hand are worth. */
    float even_bet = (float)pd_pot(betting) / 2 / (float)(game->players - 1);
    return (pd_future_bets){betting->live, even_bet, most < (float)next ? most : (float)next};
}

/* The bands are tenths of hand strength, and finer above 0.8, since the strongest hands bet the most. */
static int band_of(float strength) {
    int tenth = (int)(strength * 10);
    return tenth + (strength >= 0.85f) + (strength >= 0.95f) + (strength >= 0.975f) + (strength >= 0.99f && tenth < 10);
}

/* A guess at what the weaker of two hands will still pay: it goes on betting in proportion to its odds of being best. */
static float implied_chips(pd_future_bets bets, float strength) {
    float chips = bets.even_bet * strength / (1.005f - strength);
    return chips < bets.behind ? chips : bets.behind;
}

void pd_tally_bands(pd_strength_memo *memo, const pd_game *game, pd_future_bets bets, const pd_outcomes *all,
                    pd_round_variates *variates) {
    int positions[PD_MAX_PLAYERS], players = 0;
    for (unsigned live = bets.live; live; live &= live - 1) positions[players++] = __builtin_ctz(live);
    pd_cardset hands[(PD_MOST_OUTCOMES + 1) * PD_MAX_PLAYERS];
    uint32_t all_values[(PD_MOST_OUTCOMES + 1) * PD_MAX_PLAYERS];
    hands[0] = 0; /* the compiler cannot see that there is always an outcome */
    for (int outcome = 0; outcome < all->count; outcome++)
        for (int i = 0; i < players; i++)
            hands[outcome * players + i] = all->cards[outcome].board | all->cards[outcome].holes[positions[i]];
    pd_evaluate_sets(hands, (size_t)(all->count * players), all_values);

    pd_texture board = pd_texture_of(memo, game, all->cards[0].board);
    for (int outcome = 0; outcome < all->count; outcome++) {
        const pd_layout *cards = &all->cards[outcome];
        const uint32_t *values = all_values + outcome * players;
        if (cards->board != board.cards) board = pd_texture_of(memo, game, cards->board);
        float strengths[PD_MAX_PLAYERS], weight = all->weights[outcome];
        int bands[PD_MAX_PLAYERS];
        for (int i = 0; i < players; i++) {
            strengths[i] = pd_quick_strength(&board, cards->holes[positions[i]], values[i]);
            bands[i] = band_of(strengths[i]);
        }
        int best = players > 1 && values[1] > values[0], second = players > 1 && !best;
        for (int i = 2; i < players; i++) {
            if (values[i] > values[best]) second = best, best = i;
            else if (values[i] > values[second]) second = i;
        }
        for (int i = 0; i < players; i++) {
            int rival = i == best ? second : best;
            float ahead = weight * (float)((values[i] > values[rival]) + (values[i] >= values[rival])) / 2;
            float behind = weight - ahead;
            pd_round_variates *its = &variates[positions[i]];
            its->implied += (ahead - behind) * implied_chips(bets, strengths[i == best ? second : i]);
            its->own[0][bands[i]] += behind;
            its->own[1][bands[i]] += ahead;
            its->rival[0][bands[rival]] += behind;
            its->rival[1][bands[rival]] += ahead;
        }
    }
}
