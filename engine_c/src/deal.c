#include "deal.h"

#include <string.h>

enum { TWIST_OFFSET = 397 };

void pd_seed_shuffler(pd_shuffler *shuffler, uint32_t seed) {
    for (uint32_t i = 0; i < PD_TWISTER_WORDS; i++) {
        shuffler->words[i] = seed;
        seed = 1812433253u * (seed ^ (seed >> 30)) + i + 1;
    }
    shuffler->next = PD_TWISTER_WORDS;
}

static void twist(uint32_t *words) {
    for (int i = 0; i < PD_TWISTER_WORDS; i++) {
        uint32_t joined = (words[i] & 0x80000000u) | (words[(i + 1) % PD_TWISTER_WORDS] & 0x7fffffffu);
        words[i] = words[(i + TWIST_OFFSET) % PD_TWISTER_WORDS] ^ (joined >> 1) ^ (joined & 1 ? 0x9908b0dfu : 0);
    }
}

static uint32_t next_word(pd_shuffler *shuffler) {
    if (shuffler->next == PD_TWISTER_WORDS) {
        twist(shuffler->words);
        shuffler->next = 0;
    }
    uint32_t word = shuffler->words[shuffler->next++];
    word ^= word >> 11;
    word ^= (word << 7) & 0x9d2c5680u;
    word ^= (word << 15) & 0xefc60000u;
    return word ^ (word >> 18);
}

static void draw(pd_shuffler *shuffler, uint8_t *deck, uint32_t *left, uint8_t *cards, int count) {
    for (int i = 0; i < count; i++) {
        uint32_t index = next_word(shuffler) % *left;
        cards[i] = deck[index];
        deck[index] = deck[--*left];
    }
}

void pd_deal_hand(pd_shuffler *shuffler, const pd_game *game, pd_deal *deal) {
    uint8_t deck[PD_DECK];
    uint32_t left = 0;
    for (int suit = PD_SUITS - game->suits; suit < PD_SUITS; suit++)
        for (int rank = PD_RANKS - game->ranks; rank < PD_RANKS; rank++) deck[left++] = pd_card(rank, suit);
    pd_clear_deal(deal);
    for (int position = 0; position < game->players; position++)
        draw(shuffler, deck, &left, deal->hole[position], game->hole_cards);
    draw(shuffler, deck, &left, deal->board, pd_board_size(game, PD_MAX_ROUNDS));
}

void pd_skip_hands(pd_shuffler *shuffler, const pd_game *game, uint32_t hands) {
    uint64_t cards = (uint64_t)(game->players * game->hole_cards + pd_board_size(game, PD_MAX_ROUNDS));
    uint64_t next = (uint64_t)shuffler->next + cards * hands;
    for (; next > PD_TWISTER_WORDS; next -= PD_TWISTER_WORDS) twist(shuffler->words);
    shuffler->next = (int)next;
}

void pd_clear_deal(pd_deal *deal) { memset(deal, PD_NO_CARD, sizeof *deal); }
