#include "cards.h"

pd_cardset pd_deck(int ranks, int suits) {
    pd_cardset deck = 0;
    for (int suit = PD_SUITS - suits; suit < PD_SUITS; suit++)
        for (int rank = PD_RANKS - ranks; rank < PD_RANKS; rank++) deck |= pd_card_bit(pd_card(rank, suit));
    return deck;
}
