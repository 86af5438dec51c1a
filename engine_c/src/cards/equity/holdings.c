#include "cards/equity/holdings.h"

#include "cards/cardsets.h"
#include "cards/evaluator.h"

static void group_cards(pd_cardset board, pd_cardset unseen, pd_holdings *holdings) {
    pd_cardset suited = unseen & pd_long_suits(board, 3), plain = unseen ^ suited;
    int groups = 0;
    for (int rank = 0; rank < PD_RANKS; rank++) {
        pd_cardset suits = plain >> rank & PD_EACH_SUIT;
        holdings->cards[groups] = suits << rank;
        holdings->size[groups] = (int16_t)(suits * PD_EACH_SUIT >> 48);
        groups += suits != 0;
    }
    for (; suited; suited &= suited - 1, groups++) {
        holdings->cards[groups] = pd_first_card(suited);
        holdings->size[groups] = 1;
    }
    holdings->groups = groups;
}

void pd_rank_holdings(pd_cardset board, pd_cardset unseen, pd_holdings *holdings) {
    group_cards(board, unseen, holdings);
    pd_cardset with_one[PD_MAX_GROUPS + PD_GROUP_RUN], hands[PD_MAX_KINDS + PD_GROUP_RUN];
    int16_t sizes[PD_MAX_GROUPS + PD_GROUP_RUN];
    for (int a = 0; a < holdings->groups; a++) {
        with_one[a] = board | pd_first_card(holdings->cards[a]);
        sizes[a] = holdings->size[a];
    }
    for (int a = 0; a < PD_GROUP_RUN; a++) with_one[holdings->groups + a] = 0, sizes[holdings->groups + a] = 0;
    int kind = 0;
    for (int b = 0; b < holdings->groups; b++) {
        pd_cardset cards = holdings->cards[b], first = pd_first_card(cards);
        int16_t size = holdings->size[b];
        /* Whole runs are far quicker to write than short rows. The next row overwrites the excess. */
        for (int a = 0; a < b; a += PD_GROUP_RUN) {
            for (int i = 0; i < PD_GROUP_RUN; i++) hands[kind + a + i] = with_one[a + i] | first;
            for (int i = 0; i < PD_GROUP_RUN; i++) holdings->ways[kind + a + i] = (int16_t)(sizes[a + i] * size);
        }
        kind += b;
        hands[kind] = with_one[b] | pd_first_card(cards ^ first);
        holdings->ways[kind++] = (int16_t)(size * (size - 1) / 2);
    }
    holdings->kinds = kind;
    pd_evaluate_sets(hands, (size_t)kind, holdings->value);
}
