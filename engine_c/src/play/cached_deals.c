#include "play/cached_deals.h"

#include <math.h>
#include <string.h>

#include "game/payoffs.h"
#include "cards/potential.h"
#include "cards/strength.h"

void pd_cache_deals(pd_cached_deal *deals, size_t count, bool with_potential) {
    for (pd_cached_deal *deal = deals; deal < deals + count; deal++) {
        for (int round = 0; round < PD_MAX_ROUNDS; round++) {
            pd_cardset board = pd_cardset_of(deal->board, round ? round + 2 : 0);
            for (int seat = 0; seat < 2; seat++) {
                pd_cardset hole = pd_cardset_of(deal->hole[seat], 2);
                deal->values[seat][round] =
                    (pd_card_values){pd_hand_strength(hole, board, pd_deck(PD_RANKS, PD_SUITS)),
                                     with_potential && seat == 0 ? pd_effective_potential(hole, board) : NAN};
            }
        }
    }
}

/* Stands between the table and a policy, and adds the cached strength of the seat's own cards to each view. */
typedef struct {
    const pd_policy *policy;
    pd_card_cache cache;
} cached_seat;

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const cached_seat *seat = self;
    pd_view with_strength = *view;
    with_strength.strength = &seat->cache.by_round[view->betting->round].strength;
    return seat->policy->decide(seat->policy->self, &with_strength, decision);
}

static bool observe(void *self, const pd_view *view) {
    const cached_seat *seat = self;
    return seat->policy->observe(seat->policy->self, view);
}

static void lend(const pd_policy *policy, const pd_card_cache *cache) {
    if (policy->use_cache) policy->use_cache(policy->self, cache);
}

static void write_lines(const pd_betting *betting, pd_duel_line by_position[2]) {
    int made[2] = {0, 0};
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++) {
        pd_duel_line symbol = 1u + PD_KINDS * move->round + move->kind;
        if (made[move->position] < PD_DUEL_LINE_DECISIONS)
            by_position[move->position] |= symbol << PD_DUEL_LINE_BITS * made[move->position]++;
    }
}

bool pd_duel(const pd_game *game, pd_cached_deal *deals, size_t count, const pd_seat seats[2], double *chips,
             pd_duel_line *our_lines, pd_duel_line *their_lines) {
    cached_seat cached[2];
    pd_seat seated[2] = {seats[0], seats[1]};
    for (int seat = 0; seat < 2; seat++) {
        cached[seat] = (cached_seat){.policy = &seats[seat].policy};
        seated[seat].policy.self = &cached[seat];
        seated[seat].policy.decide = decide;
        if (seats[seat].policy.observe) seated[seat].policy.observe = observe;
        /* One policy in both seats could not tell whose cache it has. */
        if (seats[0].policy.self != seats[1].policy.self) lend(&seats[seat].policy, &cached[seat].cache);
    }
    pd_betting betting;
    pd_deal cards;
    pd_clear_deal(&cards);
    size_t hand = 0;
    for (; hand < count; hand++) {
        pd_cached_deal *deal = &deals[hand];
        int ours = deal->position;
        for (int seat = 0; seat < 2; seat++) {
            memcpy(cards.hole[seat ^ ours], deal->hole[seat], sizeof deal->hole[seat]);
            cached[seat].cache.by_round = deal->values[seat];
        }
        memcpy(cards.board, deal->board, sizeof deal->board);
        if (!pd_play_hand(game, &cards, (uint32_t)hand, seated, ours, &betting)) break;

        double won[PD_MAX_PLAYERS];
        pd_duel_line lines[2] = {0, 0};
        pd_payoffs(&betting, &cards, won);
        write_lines(&betting, lines);
        chips[hand] = won[ours];
        our_lines[hand] = lines[ours];
        their_lines[hand] = lines[!ours];
    }
    for (int seat = 0; seat < 2; seat++) lend(&seats[seat].policy, NULL);
    return hand == count;
}
