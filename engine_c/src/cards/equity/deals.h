/* Random deals. */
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

#endif
