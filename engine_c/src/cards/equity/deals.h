/* Random deals, and deals that differ only in the names of their suits. */
#ifndef PD_CARDS_EQUITY_DEALS_H
#define PD_CARDS_EQUITY_DEALS_H

#include "cards/cardsets.h"
#include "random.h"

typedef struct {
    pd_cardset cards[PD_DECK];
    int size, dealt; /* setting `dealt` to 0 takes every card back */
    pd_random random;
} pd_pack;

static inline void pd_open_pack(pd_pack *pack, pd_cardset cards, uint64_t seed) {
    pack->size = pd_split_cardset(cards, pack->cards);
    pack->dealt = 0;
    pack->random = pd_random_stream(seed, 0);
}

static inline pd_cardset pd_draw_from_pack(pd_pack *pack, int count) {
    pd_cardset drawn = 0;
    for (; count > 0; count--, pack->dealt++) {
        int place = pack->dealt + (int)pd_random_below(&pack->random, (uint32_t)(pack->size - pack->dealt));
        pd_cardset card = pack->cards[place];
        pack->cards[place] = pack->cards[pack->dealt];
        pack->cards[pack->dealt] = card;
        drawn |= card;
    }
    return drawn;
}

/* Suits are twins when the cards known so far do not tell them apart. */
typedef struct {
    int twin[PD_SUITS]; /* the nearest earlier twin, or -1 */
    int renamings;      /* ways to swap twins */
} pd_suit_symmetry;

static inline pd_suit_symmetry pd_symmetry_of(pd_cardset hole, pd_cardset board, pd_cardset deck) {
    pd_suit_symmetry symmetry = {{-1, -1, -1, -1}, 1};
    for (int suit = 0; suit < PD_SUITS; suit++) {
        int family = 1;
        for (int earlier = 0; earlier < suit; earlier++) {
            if (pd_ranks_in_suit(hole, suit) != pd_ranks_in_suit(hole, earlier) ||
                pd_ranks_in_suit(board, suit) != pd_ranks_in_suit(board, earlier) ||
                pd_ranks_in_suit(deck, suit) != pd_ranks_in_suit(deck, earlier))
                continue;
            symmetry.twin[suit] = earlier;
            family++;
        }
        symmetry.renamings *= family;
    }
    return symmetry;
}

/* How many deals `cards` stands for: all its renamings if its twin suits are in falling order, and otherwise none. */
static inline int pd_deals_alike(const pd_suit_symmetry *symmetry, pd_cardset cards) {
    int equal_run[PD_SUITS] = {1, 1, 1, 1}, unchanged_by = 1;
    for (int suit = 1; suit < PD_SUITS; suit++) {
        int twin = symmetry->twin[suit];
        if (twin < 0) continue;
        if (pd_ranks_in_suit(cards, suit) > pd_ranks_in_suit(cards, twin)) return 0;
        if (pd_ranks_in_suit(cards, suit) == pd_ranks_in_suit(cards, twin)) equal_run[suit] = equal_run[twin] + 1;
        unchanged_by *= equal_run[suit];
    }
    return symmetry->renamings / unchanged_by;
}

#endif
