#include "game/deal.h"

#include <string.h>

enum { TWIST_OFFSET = 397 };

void pd_seed_shuffler(pd_shuffler *shuffler, uint32_t seed) {
    for (uint32_t i = 0; i < PD_TWISTER_WORDS; i++) {
        shuffler->words[i] = seed;
        seed = 1812433253u * (seed ^ (seed >> 30)) + i + 1;
    }
    shuffler->next = PD_TWISTER_WORDS;
}

static inline uint32_t twisted(uint32_t word, uint32_t next, uint32_t distant) {
    uint32_t joined = (word & 0x80000000u) | (next & 0x7fffffffu);
    return distant ^ (joined >> 1) ^ (-(joined & 1) & 0x9908b0dfu);
}

/* Split where an index wraps round, so that each loop compiles to vector code. */
static void twist(uint32_t *words) {
    enum { LAST = PD_TWISTER_WORDS - 1, WRAP = PD_TWISTER_WORDS - TWIST_OFFSET };
    for (int i = 0; i < WRAP; i++) words[i] = twisted(words[i], words[i + 1], words[i + TWIST_OFFSET]);
    for (int i = WRAP; i < LAST; i++) words[i] = twisted(words[i], words[i + 1], words[i - WRAP]);
    words[LAST] = twisted(words[LAST], words[0], words[LAST - WRAP]);
}

static inline uint32_t tempered(uint32_t word) {
    word ^= word >> 11;
    word ^= (word << 7) & 0x9d2c5680u;
    word ^= (word << 15) & 0xefc60000u;
    return word ^ (word >> 18);
}

static void take_words(pd_shuffler *shuffler, uint32_t *restrict words, int count) {
    while (count > 0) {
        if (shuffler->next == PD_TWISTER_WORDS) {
            twist(shuffler->words);
            shuffler->next = 0;
        }
        int left = PD_TWISTER_WORDS - shuffler->next, run = count < left ? count : left;
        for (int i = 0; i < run; i++) words[i] = tempered(shuffler->words[shuffler->next + i]);
        shuffler->next += run, words += run, count -= run;
    }
}

static uint32_t fresh_deck(const pd_game *game, uint8_t *deck) {
#define SUIT(suit) {suit, 4 + suit, 8 + suit, 12 + suit, 16 + suit, 20 + suit, 24 + suit, 28 + suit, 32 + suit, \
                    36 + suit, 40 + suit, 44 + suit, 48 + suit}
    static const uint8_t IN_ORDER[PD_SUITS][PD_RANKS] = {SUIT(0), SUIT(1), SUIT(2), SUIT(3)};
#undef SUIT
    if (game->suits * game->ranks == PD_DECK) {
        memcpy(deck, IN_ORDER, PD_DECK);
        return PD_DECK;
    }
    uint32_t size = 0;
    for (int suit = PD_SUITS - game->suits; suit < PD_SUITS; suit++)
        for (int rank = PD_RANKS - game->ranks; rank < PD_RANKS; rank++) deck[size++] = IN_ORDER[suit][rank];
    return size;
}

static inline uint8_t draw(uint8_t *deck, uint32_t *left, uint32_t word) {
    uint32_t index = word % *left;
    uint8_t card = deck[index];
    deck[index] = deck[--*left];
    return card;
}

static int cards_in_a_deal(const pd_game *game) {
    return game->players * game->hole_cards + pd_board_size(game, PD_MAX_ROUNDS);
}

/* Each random word chooses one card from those that are left. */
static inline void deal_from(const uint32_t *word, const pd_game *game, pd_deal *deal) {
    int players = game->players, hole_cards = game->hole_cards, board_size = pd_board_size(game, PD_MAX_ROUNDS);
    uint8_t deck[PD_DECK];
    uint32_t left = fresh_deck(game, deck);
    pd_clear_deal(deal);
    for (int position = 0; position < players; position++)
        for (int card = 0; card < hole_cards; card++) deal->hole[position][card] = draw(deck, &left, *word++);
    for (uint8_t *card = deal->board; card < deal->board + board_size; card++) *card = draw(deck, &left, *word++);
}

void pd_deal_hand(pd_shuffler *shuffler, const pd_game *game, pd_deal *deal) {
    uint32_t words[sizeof *deal];
    take_words(shuffler, words, cards_in_a_deal(game));
    deal_from(words, game, deal);
}

void pd_deal_secure_hand(const uint32_t *key, uint32_t hand, const pd_game *game, pd_deal *deal) {
    const uint32_t nonce[PD_CHACHA_NONCE_WORDS] = {hand};
    uint32_t words[sizeof *deal], block[PD_CHACHA_BLOCK_WORDS], left = (uint32_t)(game->suits * game->ranks);
    int needed = cards_in_a_deal(game);
    for (int taken = 0, read = 0; taken < needed; read++) {
        if (read % PD_CHACHA_BLOCK_WORDS == 0) pd_chacha20_block(key, (uint32_t)read / PD_CHACHA_BLOCK_WORDS, nonce, block);
        uint32_t word = block[read % PD_CHACHA_BLOCK_WORDS];
        /* Without its lowest 2^32 mod `left` values, a word has every remainder equally often. */
        if (word >= -left % left) words[taken++] = word, left--;
    }
    deal_from(words, game, deal);
}

void pd_skip_hands(pd_shuffler *shuffler, const pd_game *game, uint32_t hands) {
    uint64_t cards = (uint64_t)cards_in_a_deal(game);
    uint64_t next = (uint64_t)shuffler->next + cards * hands;
    for (; next > PD_TWISTER_WORDS; next -= PD_TWISTER_WORDS) twist(shuffler->words);
    shuffler->next = (int)next;
}

void pd_clear_deal(pd_deal *deal) { memset(deal, PD_NO_CARD, sizeof *deal); }
