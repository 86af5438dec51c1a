/* Counts, lists and enumerates the cards of a set. */
#ifndef PD_CARDS_CARDSETS_H
#define PD_CARDS_CARDSETS_H

#include "cards/cards.h"

/* Multiplying a mask of ranks by this gives those ranks in every suit. */
#define PD_EACH_SUIT ((pd_cardset)0x0001000100010001u)
#define PD_FULL_DECK (0x1fff * PD_EACH_SUIT)

/* The number of cards of each suit, in that suit's sixteen bits. Baseline x86-64 has no instruction for it. */
static inline uint64_t pd_suit_lengths(pd_cardset cards) {
    cards -= (cards >> 1) & 0x5555555555555555u;
    cards = (cards & 0x3333333333333333u) + ((cards >> 2) & 0x3333333333333333u);
    cards = (cards + (cards >> 4)) & 0x0f0f0f0f0f0f0f0fu;
    return (cards + (cards >> 8)) & 0x00ff00ff00ff00ffu;
}

static inline int pd_cardset_size(pd_cardset cards) { return (int)(pd_suit_lengths(cards) * PD_EACH_SUIT >> 48); }
static inline pd_cardset pd_first_card(pd_cardset cards) { return cards & -cards; }

/* Every rank of the suits in which `cards` has at least `length` cards. */
static inline pd_cardset pd_long_suits(pd_cardset cards, int length) {
    return ((pd_suit_lengths(cards) + (uint64_t)(16 - length) * PD_EACH_SUIT) >> 4 & PD_EACH_SUIT) * 0x1fff;
}

/* Writes each card as a set of its own, and returns how many there are. */
static inline int pd_split_cardset(pd_cardset cards, pd_cardset singles[PD_DECK]) {
    int count = 0;
    for (; cards; cards &= cards - 1) singles[count++] = pd_first_card(cards);
    return count;
}

static inline double pd_choose(int from, int wanted) {
    double ways = 1;
    for (int i = 0; i < wanted; i++) ways = ways * (from - i) / (i + 1);
    return wanted <= from ? ways : 0;
}

/* Start from pd_first_subset, and call pd_next_subset until it returns false, to visit every subset of one size. */
static inline pd_cardset pd_first_subset(pd_cardset cards, int size) {
    pd_cardset rest = cards;
    while (size-- > 0) rest &= rest - 1;
    return cards ^ rest;
}

static inline bool pd_next_subset(pd_cardset cards, pd_cardset *subset) {
    /* The carry runs through the lowest block of chosen cards, over the gaps between cards, to the next free card. */
    pd_cardset moved = ((*subset | ~cards) + pd_first_card(*subset)) & cards;
    if (!(moved & ~*subset)) return false;
    pd_cardset dropped = *subset & ~moved;
    for (dropped &= dropped - 1; dropped; dropped &= dropped - 1, cards &= cards - 1) moved |= pd_first_card(cards);
    *subset = moved;
    return true;
}

/* Writes up to `room` subsets, from `*next` on, and returns how many. Clears `*more` on writing the last. */
static inline int pd_take_subsets(pd_cardset cards, pd_cardset *next, bool *more, pd_cardset *subsets, int room) {
    int count = 0;
    while (*more && count < room) {
        subsets[count++] = *next;
        *more = pd_next_subset(cards, next);
    }
    return count;
}

#endif
