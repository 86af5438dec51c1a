/* Decides for a whole range at once. A holding's class key has one bit for each statement whose clauses on the cards it
 * satisfies. The lowest bit that the betting also satisfies gives the action. */
#include <string.h>

#include "strategies/fft/fft.h"
#include "cards/matchups.h"

/* The statements whose clauses on the features from `first` to `last` are all true. */
static uint64_t allowed_by(const pd_fft_term *term, const pd_fft_situation *situation, int first, int last) {
    uint64_t allowed = 0;
    for (uint64_t bit = 1;; bit <<= 1, term++) {
        if (term->feature == PD_FFT_THEN) return allowed | bit;
        bool holds = true;
        for (; term->feature != PD_FFT_THEN; term++)
            holds &= term->feature < first || term->feature > last || pd_fft_holds(term, situation);
        allowed |= holds ? bit : 0;
    }
}

/* The statements that test no betting feature but the round. Once the cards satisfy one, later ones cannot matter. */
static uint64_t decided_by_cards(const pd_fft_term *term) {
    uint64_t settled = 0;
    for (uint64_t bit = 1;; bit <<= 1, term++) {
        if (term->feature == PD_FFT_THEN) return settled | bit;
        bool asks = false;
        for (; term->feature != PD_FFT_THEN; term++)
            asks |= pd_fft_group(term->feature) == PD_FFT_BETTING && term->feature != PD_FFT_ROUND;
        settled |= asks ? 0 : bit;
    }
}

/* Suits that can make neither a flush nor a flush draw are equivalent. Maps their cards to the first such suit. */
static void find_representatives(const pd_range *range, int board_size, uint8_t representatives[PD_DECK]) {
    int lengths[PD_SUITS] = {0}, first_irrelevant = -1;
    int needed = board_size < pd_board_size(range->game, PD_MAX_ROUNDS) ? 2 : 3;
    for (int card = 0; card < board_size; card++) lengths[pd_suit_of(range->board[card])]++;
    for (int suit = 0; suit < PD_SUITS; suit++) {
        bool irrelevant = lengths[suit] < needed;
        if (irrelevant && first_irrelevant < 0) first_irrelevant = suit;
        for (int rank = 0; rank < PD_RANKS; rank++)
            representatives[pd_card(rank, suit)] = pd_card(rank, irrelevant ? first_irrelevant : suit);
    }
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    if (range->round && pd_fft_is_preflop_only(self)) {
        memset(keys, 0, (size_t)range->count * sizeof *keys);
        return;
    }
    int board_size = pd_board_size(range->game, range->round);
    pd_cardset board = pd_cardset_of(range->board, board_size);
    pd_fft_situation situation = {.value[PD_FFT_ROUND] = range->round + 1};
    uint64_t by_round = allowed_by(self, &situation, PD_FFT_ROUND, PD_FFT_ROUND), settled = decided_by_cards(self);
    uint8_t representatives[PD_DECK];
    find_representatives(range, board_size, representatives);

    /* Both tables are filled on demand. The default's bit is always set, so 0 means not yet computed. */
    uint64_t by_hole[PD_HAND_CLASSES] = {0}, by_board[PD_DECK][PD_DECK] = {{0}};
    for (int i = 0; i < range->count; i++) {
        const uint8_t *hole = range->holes[i];
        int hand_class = pd_hand_class(hole[0], hole[1]);
        if (!by_hole[hand_class]) {
            pd_fft_read_hole(&situation, hand_class);
            by_hole[hand_class] = allowed_by(self, &situation, 0, PD_FFT_TOTAL_POT - 1);
        }
        uint64_t *on_board = &by_board[representatives[hole[0]]][representatives[hole[1]]];
        if (!*on_board) {
            pd_fft_read_board(&situation, pd_fft_board(range->game, pd_cardset_of(hole, 2), board));
            *on_board = allowed_by(self, &situation, PD_FFT_MADE_HAND, PD_FFT_FEATURES);
        }
        uint64_t allowed = by_round & by_hole[hand_class] & *on_board, certain = allowed & settled;
        keys[i] = allowed & (certain ^ (certain - 1));
    }
}

static bool decide(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_fft_situation situation;
    pd_fft_read_betting(&situation, betting);
    uint64_t by_betting = allowed_by(self, &situation, PD_FFT_TOTAL_POT, PD_FFT_MADE_HAND - 1);
    int actions[PD_FFT_MAX_CLASSIFIED], statements = pd_fft_length(self, NULL);
    const pd_fft_term *term = self;
    for (int statement = 0; statement < statements; term++)
        if (term->feature == PD_FFT_THEN) actions[statement++] = term->code;
    for (size_t i = 0; i < count; i++) {
        uint64_t firing = keys[i] & by_betting;
        weights[(size_t)(firing ? actions[__builtin_ctzll(firing)] : PD_CALL) * count + i] = 1;
    }
    return true;
}

const pd_classes PD_FFT_CLASSES = {classify, decide};
