#include "solving/lbr/cards.h"

#include <string.h>

#include "cards/cardsets.h"
#include "cards/evaluator/paths.h"
#include "play/holdings.h"

/* The sampled runouts that a pair of hands is compared on, on average. A score needs few, as its error averages out. */
static const int SAMPLED_RUNOUTS[PD_LBR_PURPOSES] = {[PD_TO_DECIDE] = 700, [PD_TO_SCORE] = 50};
/* Up to this many times the size of a sample, all the runouts are dealt. That makes decisions on hold'em's flop exact. */
enum { EXACT_FACTOR = 2 };
enum { BLOCKED = INT32_MAX }; /* in place of a value, and above them all */

static void list_holdings(pd_lbr_cards *cards) {
    int size = cards->game->hole_cards, places[PD_MAX_HOLE + 1] = {0, 1, 2};
    for (int holding = 0; holding < cards->holdings; holding++) {
        for (int i = 0; i < size; i++) cards->holes[holding][size - 1 - i] = pd_deck_card(cards->game, places[i]);
        cards->sets[holding] = pd_cardset_of(cards->holes[holding], size);
        int moving = 0;
        for (; moving + 1 < size && places[moving] + 1 == places[moving + 1]; moving++) places[moving] = moving;
        places[moving]++;
    }
}

bool pd_open_lbr_cards(pd_lbr_cards *cards, const pd_game *game, int deals, const double *preflop_equity,
                       pd_scratch *scratch) {
    size_t holdings = (size_t)pd_choose(pd_deck_size(game), game->hole_cards), hands = 2 * (size_t)deals;
    *cards = (pd_lbr_cards){.game = game, .holdings = (int)holdings, .hands = (int)hands};
    cards->preflop_equity = preflop_equity;
    cards->holes = pd_take_scratch(scratch, holdings, sizeof *cards->holes);
    cards->sets = pd_take_scratch(scratch, holdings, sizeof *cards->sets);
    cards->own_holes = pd_take_scratch(scratch, hands, sizeof *cards->own_holes);
    cards->own_sets = pd_take_scratch(scratch, hands, sizeof *cards->own_sets);
    cards->unblocked = pd_take_scratch(scratch, hands * holdings, sizeof(float));
    for (int round = 0; round < game->rounds; round++)
        for (int purpose = 0; purpose < PD_LBR_PURPOSES; purpose++)
            cards->margins[round][purpose] = pd_take_scratch(scratch, hands * holdings, sizeof(float));
    if (scratch->exhausted) return false;
    list_holdings(cards);
    return true;
}

/* Moves a random card from among deck[place..size) to deck[place], and returns it. */
static uint8_t draw_card(uint8_t *deck, int place, int size, pd_random *random) {
    int chosen = place + (int)pd_random_below(random, (uint32_t)(size - place));
    uint8_t card = deck[chosen];
    deck[chosen] = deck[place];
    return deck[place] = card;
}

void pd_deal_lbr_cards(pd_lbr_cards *cards, pd_random *random) {
    const pd_game *game = cards->game;
    int size = pd_deck_size(game), board_size = pd_board_size(game, game->rounds - 1), place = 0;
    uint8_t deck[PD_DECK];
    for (int i = 0; i < size; i++) deck[i] = pd_deck_card(game, i);
    for (; place < board_size; place++) cards->board[place] = draw_card(deck, place, size, random);
    for (int hand = 0; hand < cards->hands; hand++) {
        /* Deals go through the deck before any card returns, which spreads the responder's hands evenly. */
        if (hand % 2 == 0 && place + 2 * game->hole_cards > size) place = board_size;
        for (int i = 0; i < game->hole_cards; i++) cards->own_holes[hand][i] = draw_card(deck, place++, size, random);
        pd_cardset own = cards->own_sets[hand] = pd_cardset_of(cards->own_holes[hand], game->hole_cards);
        float *row = cards->unblocked + (size_t)hand * (size_t)cards->holdings;
        for (int holding = 0; holding < cards->holdings; holding++) row[holding] = !(cards->sets[holding] & own);
    }
    cards->runout_key = pd_random_bits(random);
    memset(cards->known, 0, sizeof cards->known);
}

double pd_lbr_holdings_left(const pd_lbr_cards *cards, int round, int taken) {
    return pd_choose(pd_deck_size(cards->game) - pd_board_size(cards->game, round) - taken, cards->game->hole_cards);
}

double pd_lbr_dot(const pd_lbr_cards *cards, const double *range, const float *table, int hand) {
    enum { LANES = 8 }; /* separate sums, which the compiler may keep in vectors without changing the result */
    const float *row = table + (size_t)hand * (size_t)cards->holdings;
    double sums[LANES] = {0}, sum = 0;
    int holding = 0;
    for (; holding + LANES <= cards->holdings; holding += LANES)
        for (int lane = 0; lane < LANES; lane++) sums[lane] += range[holding + lane] * row[holding + lane];
    for (; holding < cards->holdings; holding++) sum += range[holding] * row[holding];
    for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
    return sum;
}

/* Counts over runouts. A hand meets a holding on `possible` - `missed` of them, and wins `half_pots` halves of a pot. */
typedef struct {
    pd_cardset *sets;            /* [holding] */
    uint32_t *values;            /* [holding] */
    int32_t *possible;           /* [holding] */
    int32_t *missed, *half_pots; /* [hand][holding] */
} showdown_counts;

static inline __attribute__((always_inline)) void count_showdowns(const pd_lbr_cards *cards, pd_cardset board,
                                                                  const showdown_counts *counts) {
    int holdings = cards->holdings, hands = cards->hands;
    int32_t *restrict values = (int32_t *)counts->values;
    for (int holding = 0; holding < holdings; holding++) counts->sets[holding] = cards->sets[holding] | board;
    pd_evaluate_sets(counts->sets, (size_t)holdings, counts->values);
    for (int holding = 0; holding < holdings; holding++) {
        pd_cardset shared = cards->sets[holding] & board;
        int32_t blocked = -(int32_t)((uint32_t)(shared | shared >> 32) != 0);
        values[holding] |= blocked & BLOCKED;
        counts->possible[holding] += 1 + blocked;
    }
    for (int hand = 0; hand < hands; hand++) {
        size_t row = (size_t)hand * (size_t)holdings;
        int32_t *restrict missed = counts->missed + row, *restrict half_pots = counts->half_pots + row;
        if (cards->own_sets[hand] & board) {
            for (int holding = 0; holding < holdings; holding++) missed[holding] += values[holding] != BLOCKED;
            continue;
        }
        int32_t own = (int32_t)pd_evaluate(cards->own_sets[hand] | board), above = own + 1;
        for (int holding = 0; holding < holdings; holding++)
            half_pots[holding] += (values[holding] < own) + (values[holding] < above);
    }
}

/* The compiler vectorises those loops once for each path. They count in integers, so all paths agree. */
typedef void showdown_counter(const pd_lbr_cards *cards, pd_cardset board, const showdown_counts *counts);

static void count_portable(const pd_lbr_cards *cards, pd_cardset board, const showdown_counts *counts) {
    count_showdowns(cards, board, counts);
}

#ifdef PD_X86
__attribute__((target("avx2"))) static void count_avx2(const pd_lbr_cards *cards, pd_cardset board,
                                                       const showdown_counts *counts) {
    count_showdowns(cards, board, counts);
}

static showdown_counter *fastest_counter(void) { return pd_best_simd() >= PD_AVX2 ? count_avx2 : count_portable; }
#else
static showdown_counter *fastest_counter(void) { return count_portable; }
#endif

static int cards_to_come(const pd_game *game, int round) {
    return pd_board_size(game, game->rounds - 1) - pd_board_size(game, round);
}

/* How many runouts to sample, or 0 to deal them all. */
static int sample_size(const pd_game *game, int round, pd_lbr_purpose purpose) {
    int unseen = pd_deck_size(game) - pd_board_size(game, round), to_come = cards_to_come(game, round);
    double runouts = pd_choose(unseen, to_come), for_a_pair = pd_choose(unseen - 2 * game->hole_cards, to_come);
    double wanted = SAMPLED_RUNOUTS[purpose];
    return for_a_pair <= EXACT_FACTOR * wanted ? 0 : (int)(wanted * runouts / for_a_pair);
}

static void count_runouts(const pd_lbr_cards *cards, int round, pd_lbr_purpose purpose, const showdown_counts *counts) {
    const pd_game *game = cards->game;
    pd_cardset shown = pd_lbr_shown(cards, round), unseen = pd_deck(game->ranks, game->suits) & ~shown;
    int to_come = cards_to_come(game, round), samples = sample_size(game, round, purpose);
    showdown_counter *count = fastest_counter();
    if (!samples) {
        pd_cardset runout = pd_first_subset(unseen, to_come);
        do count(cards, shown | runout, counts);
        while (pd_next_subset(unseen, &runout));
        return;
    }
    pd_random random = pd_random_stream(cards->runout_key, (uint64_t)round * PD_LBR_PURPOSES + purpose);
    uint8_t deck[PD_DECK];
    pd_list_cards(unseen, deck);
    while (samples--) {
        for (int place = 0; place < to_come; place++) draw_card(deck, place, pd_cardset_size(unseen), &random);
        count(cards, shown | pd_cardset_of(deck, to_come), counts);
    }
}

static void look_up_margins(const pd_lbr_cards *cards, float *margins) {
    for (int hand = 0; hand < cards->hands; hand++) {
        const double *equity = cards->preflop_equity + PD_HOLDINGS * pd_holding_number(cards->game, cards->own_holes[hand]);
        for (int holding = 0, pair = hand * PD_HOLDINGS; holding < PD_HOLDINGS; holding++, pair++)
            margins[pair] = cards->unblocked[pair] * (float)(2 * equity[holding] - 1);
    }
}

const float *pd_lbr_margins(pd_lbr_cards *cards, int round, pd_lbr_purpose purpose, pd_scratch *scratch) {
    /* An exact table serves both purposes. One that is slow to make is not made only for a score. */
    bool tabulated = round == 0 && cards->preflop_equity;
    bool at_hand = cards->known[round][PD_TO_DECIDE] && !sample_size(cards->game, round, PD_TO_DECIDE);
    if (tabulated || at_hand || !sample_size(cards->game, round, PD_TO_SCORE)) purpose = PD_TO_DECIDE;
    float *margins = cards->margins[round][purpose];
    if (cards->known[round][purpose]) return margins;
    cards->known[round][purpose] = true;
    if (tabulated) {
        look_up_margins(cards, margins);
        return margins;
    }

    const pd_scratch_block *mark = scratch->last;
    size_t holdings = (size_t)cards->holdings, pairs = (size_t)cards->hands * holdings;
    showdown_counts counts;
    counts.sets = pd_take_scratch(scratch, holdings, sizeof(pd_cardset));
    counts.values = pd_take_scratch(scratch, holdings, sizeof(uint32_t));
    counts.possible = pd_take_scratch(scratch, holdings, sizeof(int32_t));
    counts.missed = pd_take_scratch(scratch, pairs, sizeof(int32_t));
    counts.half_pots = pd_take_scratch(scratch, pairs, sizeof(int32_t));
    if (scratch->exhausted) return NULL;
    count_runouts(cards, round, purpose, &counts);
    for (size_t row = 0; row < pairs; row += holdings) {
        for (size_t holding = 0, pair = row; holding < holdings; holding++, pair++) {
            int32_t met = counts.possible[holding] - counts.missed[pair];
            margins[pair] = cards->unblocked[pair] * (float)(counts.half_pots[pair] - met) / (float)(met + !met);
        }
    }
    pd_free_scratch(scratch, mark);
    return margins;
}
