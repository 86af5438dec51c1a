/* Cards and sets of cards. A card is rank * 4 + suit: ranks 23456789TJQKA, suits cdhs. */
#ifndef PD_CARDS_CARDS_H
#define PD_CARDS_CARDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* python: begin */
enum { PD_RANKS = 13, PD_SUITS = 4, PD_DECK = 52, PD_NO_CARD = 255, PD_MAX_HOLE = 3, PD_MAX_BOARD = 7 };

/* Sixteen bits for each suit, and in them one bit for each rank. */
typedef uint64_t pd_cardset;

/* A short deck keeps the highest ranks and the last suits. */
pd_cardset pd_deck(int ranks, int suits);
/* python: end */

static inline int pd_rank_of(int card) { return card >> 2; }
static inline int pd_suit_of(int card) { return card & 3; }
static inline uint8_t pd_card(int rank, int suit) { return (uint8_t)(rank * 4 + suit); }
static inline pd_cardset pd_card_bit(int card) { return (pd_cardset)1 << (16 * pd_suit_of(card) + pd_rank_of(card)); }
static inline unsigned pd_ranks_in_suit(pd_cardset cards, int suit) { return (cards >> (16 * suit)) & 0x1fff; }

static inline pd_cardset pd_cardset_of(const uint8_t *cards, int count) {
    pd_cardset set = 0;
    for (int i = 0; i < count; i++) set |= pd_card_bit(cards[i]);
    return set;
}

#endif
