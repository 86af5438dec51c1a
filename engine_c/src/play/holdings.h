/* All the holdings on a board at once: their order, their strength, and what a policy does with each. */
#ifndef PD_PLAY_HOLDINGS_H
#define PD_PLAY_HOLDINGS_H

#include "cards/matchups.h"
#include "play/policy.h"

/* python: begin */
/* `range` points into the rest, weakest holding first. `number` is a holding's place among all those of the deck,
   which go by higher card and then by lower. */
typedef struct {
    pd_range range;
    uint8_t holes[PD_HOLDINGS][2];
    uint16_t number[PD_HOLDINGS];
    uint32_t value[PD_HOLDINGS];
    double strength[PD_HOLDINGS];
} pd_ranking;

/* Ranks the two-card holdings on as much of `board` as `round` shows. */
void pd_rank_range(pd_ranking *ranking, const pd_game *game, int round, const uint8_t *board);

/* For a strategy without classes, a key is the cards themselves, from the lowest bits: the hole cards, then the board. */
enum { PD_BITS_A_CARD = 6 };
void pd_classify_by_cards(void *self, const pd_range *range, uint64_t *keys);
/* python: end */

/* python: callback void pd_python_classify(void *self, const pd_range *range, uint64_t *keys) */
/* python: callback bool pd_python_decide_keys(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) */

/* The `decide` of pd_classes for such keys, which asks the policy about one holding at a time. */
bool pd_decide_by_cards(const pd_policy *policy, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights);

/* Numbers the distinct keys among many, in order of first appearance. */
typedef struct {
    uint64_t *keys;
    uint32_t *slots, mask, count;
} pd_key_table;

bool pd_open_keys(pd_key_table *buckets, size_t most);
void pd_close_keys(pd_key_table *buckets);
void pd_clear_keys(pd_key_table *buckets);
/* Adds the key if it is new, for which there must be room. */
uint32_t pd_number_key(pd_key_table *buckets, uint64_t key);

/* Writes the bucket of each holding, in the order of the range. */
void pd_find_buckets(const pd_policy *policy, const pd_range *range, pd_key_table *buckets, uint32_t *bucket);
/* A row for each kind of action, with its probability in each bucket. Returns a bit for each kind that is ever taken,
   or 0 if the policy gave up. */
unsigned pd_decide_buckets(const pd_policy *policy, const pd_betting *betting, const pd_key_table *buckets, float *probabilities);

static inline int pd_deck_size(const pd_game *game) { return game->ranks * game->suits; }
static inline int pd_holdings_in(const pd_game *game) { return pd_deck_size(game) * (pd_deck_size(game) - 1) / 2; }

/* The card at this place in the game's deck, from the lowest. */
static inline uint8_t pd_deck_card(const pd_game *game, int place) {
    return pd_card(PD_RANKS - game->ranks + place / game->suits, PD_SUITS - game->suits + place % game->suits);
}

static inline int pd_deck_place(const pd_game *game, int card) {
    return (pd_rank_of(card) - (PD_RANKS - game->ranks)) * game->suits + pd_suit_of(card) - (PD_SUITS - game->suits);
}

static inline int pd_holding_number(const pd_game *game, const uint8_t *hole) {
    return pd_holding_index(pd_deck_place(game, hole[0]), pd_deck_place(game, hole[1]));
}

/* Writes the cards of a set, lowest first. */
static inline void pd_list_cards(pd_cardset set, uint8_t *cards) {
    for (int card = 0; card < PD_DECK; card++)
        if (set & pd_card_bit(card)) *cards++ = (uint8_t)card;
}

#endif
