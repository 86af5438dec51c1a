/* Suit isomorphism: deals that differ only by a permutation of the suits have the same value, so one can stand for all.
 *
 * The cards known so far leave some suits interchangeable: those in which every known set of cards has the same ranks.
 * A pd_suit_symmetry is the group of the permutations that swap only such suits. The deals that the group maps onto
 * each other are an isomorphism class (an orbit). The canonical deal of a class is its smallest pd_cardset, in which
 * the interchangeable suits have their rank masks in falling order.
 *
 * To sum a value over all deals, visit only those whose pd_isomorphic_deals is not 0, and weight each by that number.
 * If the value is a vector over holdings, finish with pd_average_isomorphic_holdings. Johanson, Waugh, Bowling and
 * Zinkevich (2011), "Accelerating Best Response Calculation in Large Extensive Games", use the same saving. */
#ifndef PD_CARDS_SUIT_ISOMORPHISM_H
#define PD_CARDS_SUIT_ISOMORPHISM_H

#include "cards/matchups.h"

/* python: begin */
enum { PD_SUIT_PERMUTATIONS = 24 };

typedef struct {
    int previous[PD_SUITS]; /* for each suit, the nearest lower suit that is interchangeable with it, or -1 */
    int permutations;       /* the size of the group */
} pd_suit_symmetry;

typedef struct {
    uint8_t to[PD_SUITS]; /* the suit that each suit becomes */
} pd_suit_permutation;

/* The symmetry before any card is dealt. Suits that a short deck lacks are interchangeable with each other. */
static inline pd_suit_symmetry pd_deck_symmetry(pd_cardset deck);
/* The subgroup that also maps `cards` onto itself. Call it once for each round's cards, since their order is known. */
static inline pd_suit_symmetry pd_symmetry_fixing(pd_suit_symmetry symmetry, pd_cardset cards);
/* The size of the isomorphism class of `cards` if it is the canonical deal of that class, and otherwise 0. */
static inline int pd_isomorphic_deals(const pd_suit_symmetry *symmetry, pd_cardset cards);
/* The canonical deal of the class of `cards`. */
pd_cardset pd_canonical_deal(const pd_suit_symmetry *symmetry, pd_cardset cards);
/* Writes the group's permutations, the identity first, and returns their number: at most PD_SUIT_PERMUTATIONS. */
int pd_list_suit_permutations(const pd_suit_symmetry *symmetry, pd_suit_permutation *permutations);
/* python: end */

/* The isomorphism classes of a deck's two-card holdings, which are numbered by higher card and then by lower. */
typedef struct {
    int holdings;
    uint16_t first[PD_HOLDINGS];     /* the lowest number in each holding's class */
    float inverse_size[PD_HOLDINGS]; /* one over the size of that class */
} pd_holding_classes;

void pd_find_holding_classes(const pd_suit_symmetry *symmetry, pd_cardset deck, pd_holding_classes *classes);
/* Replaces each holding's value by the mean of its class. That turns a weighted sum over the canonical deals into the
   sum over all deals. */
void pd_average_isomorphic_holdings(const pd_holding_classes *classes, float *values);

static inline uint8_t pd_permute_card(pd_suit_permutation permutation, int card) {
    return pd_card(pd_rank_of(card), permutation.to[pd_suit_of(card)]);
}

static inline pd_suit_symmetry pd_symmetry_fixing(pd_suit_symmetry symmetry, pd_cardset cards) {
    pd_suit_symmetry subgroup = {.permutations = 1};
    int place[PD_SUITS]; /* of each suit among those that are interchangeable with it, from 1 */
    for (int suit = 0; suit < PD_SUITS; suit++) {
        int other = symmetry.previous[suit];
        while (other >= 0 && pd_ranks_in_suit(cards, other) != pd_ranks_in_suit(cards, suit)) other = symmetry.previous[other];
        subgroup.previous[suit] = other;
        subgroup.permutations *= place[suit] = other < 0 ? 1 : place[other] + 1;
    }
    return subgroup;
}

static inline pd_suit_symmetry pd_deck_symmetry(pd_cardset deck) {
    return pd_symmetry_fixing((pd_suit_symmetry){{-1, 0, 1, 2}, PD_SUIT_PERMUTATIONS}, deck);
}

/* The size of a class is that of the group over the number of its permutations that leave the deal as it is. */
static inline int pd_isomorphic_deals(const pd_suit_symmetry *symmetry, pd_cardset cards) {
    int equal_run[PD_SUITS] = {1, 1, 1, 1}, unchanged_by = 1;
    for (int suit = 1; suit < PD_SUITS; suit++) {
        int other = symmetry->previous[suit];
        if (other < 0) continue;
        if (pd_ranks_in_suit(cards, suit) > pd_ranks_in_suit(cards, other)) return 0;
        if (pd_ranks_in_suit(cards, suit) == pd_ranks_in_suit(cards, other)) equal_run[suit] = equal_run[other] + 1;
        unchanged_by *= equal_run[suit];
    }
    return symmetry->permutations / unchanged_by;
}

#endif
