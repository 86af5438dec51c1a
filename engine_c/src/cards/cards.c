#include "cards/cards.h"

pd_cardset pd_deck(int ranks, int suits) {
    pd_cardset one_suit = 0x1fff >> (PD_RANKS - ranks) << (PD_RANKS - ranks), deck = 0;
    for (int suit = PD_SUITS - suits; suit < PD_SUITS; suit++) deck |= one_suit << (16 * suit);
    return deck;
}
