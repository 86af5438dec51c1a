#include "solving/lbr/cards.h"

#include <string.h>

#include "cards/cardsets.h"
#include "play/holdings.h"
#include "solving/lbr/showdowns.h"

/* The sampled runouts that a pair of hands is compared on, on average. A score needs few, as its error averages out. */
static const int SAMPLED_RUNOUTS[PD_LBR_PURPOSES] = {[PD_TO_DECIDE] = 700, [PD_TO_SCORE] = 50};
/* Up to this many times the size of a sample, all the runouts are dealt. That makes decisions on hold'em's flop exact. */
enum { EXACT_FACTOR = 2 };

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

enum { LANES = 8 }; /* separate sums, which the compiler may keep in vectors without changing the result */

double pd_lbr_total(const pd_lbr_cards *cards, const double *range) {
    double sums[LANES] = {0}, sum = 0;
    int holding = 0;
    for (; holding + LANES <= cards->holdings; holding += LANES)
        for (int lane = 0; lane < LANES; lane++) sums[lane] += range[holding + lane];
    for (; holding < cards->holdings; holding++) sum += range[holding];
    for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
    return sum;
}

double pd_lbr_dot(const pd_lbr_cards *cards, const double *range, const float *table, int hand) {
    const float *row = table + (size_t)hand * (size_t)cards->holdings;
    double sums[LANES] = {0}, sum = 0;
    int holding = 0;
    for (; holding + LANES <= cards->holdings; holding += LANES)
        for (int lane = 0; lane < LANES; lane++) sums[lane] += range[holding + lane] * row[holding + lane];
    for (; holding < cards->holdings; holding++) sum += range[holding] * row[holding];
    for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
    return sum;
}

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

static void count_runouts(const pd_lbr_cards *cards, int round, pd_lbr_purpose purpose, pd_showdown_counts *counts) {
    const pd_game *game = cards->game;
    pd_cardset shown = pd_lbr_shown(cards, round), unseen = pd_deck(game->ranks, game->suits) & ~shown;
    int to_come = cards_to_come(game, round), samples = sample_size(game, round, purpose);
    if (!samples) {
        pd_cardset runout = pd_first_subset(unseen, to_come);
        do pd_add_showdown(counts, shown | runout);
        while (pd_next_subset(unseen, &runout));
        return;
    }
    pd_random random = pd_random_stream(cards->runout_key, (uint64_t)round * PD_LBR_PURPOSES + purpose);
    uint8_t deck[PD_DECK];
    pd_list_cards(unseen, deck);
    while (samples--) {
        for (int place = 0; place < to_come; place++) draw_card(deck, place, pd_cardset_size(unseen), &random);
        pd_add_showdown(counts, shown | pd_cardset_of(deck, to_come));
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
    pd_showdown_counts counts;
    if (!pd_open_showdowns(&counts, cards, scratch)) return NULL;
    count_runouts(cards, round, purpose, &counts);
    pd_write_margins(&counts, margins);
    pd_free_scratch(scratch, mark);
    return margins;
}
