#include "cards/suit_isomorphism.h"

pd_cardset pd_canonical_deal(const pd_suit_symmetry *symmetry, pd_cardset cards) {
    unsigned ranks[PD_SUITS];
    /* An insertion sort within each chain of interchangeable suits. */
    for (int suit = 0; suit < PD_SUITS; suit++) {
        unsigned moving = pd_ranks_in_suit(cards, suit);
        int place = suit;
        for (int other; (other = symmetry->previous[place]) >= 0 && ranks[other] < moving; place = other) ranks[place] = ranks[other];
        ranks[place] = moving;
    }
    pd_cardset canonical = 0;
    for (int suit = 0; suit < PD_SUITS; suit++) canonical |= (pd_cardset)ranks[suit] << 16 * suit;
    return canonical;
}

int pd_list_suit_permutations(const pd_suit_symmetry *symmetry, pd_suit_permutation *permutations) {
    int count = 1;
    permutations[0] = (pd_suit_permutation){{0, 1, 2, 3}};
    /* Each permutation of the lower suits is extended by swapping this suit with each that is interchangeable with it. */
    for (int suit = 1; suit < PD_SUITS; suit++) {
        int known = count;
        for (int other = symmetry->previous[suit]; other >= 0; other = symmetry->previous[other]) {
            for (int i = 0; i < known; i++, count++) {
                permutations[count] = permutations[i];
                permutations[count].to[suit] = permutations[i].to[other];
                permutations[count].to[other] = (uint8_t)suit;
            }
        }
    }
    return count;
}

void pd_find_holding_classes(const pd_suit_symmetry *symmetry, pd_cardset deck, pd_holding_classes *classes) {
    pd_suit_permutation permutations[PD_SUIT_PERMUTATIONS];
    int count = pd_list_suit_permutations(symmetry, permutations), cards = 0, number = 0;
    uint8_t card_at[PD_DECK], place_of[PD_DECK], permuted_place[PD_SUIT_PERMUTATIONS][PD_DECK];
    for (int card = 0; card < PD_DECK; card++)
        if (deck & pd_card_bit(card)) place_of[card] = (uint8_t)cards, card_at[cards++] = (uint8_t)card;
    for (int i = 0; i < count; i++)
        for (int place = 0; place < cards; place++) permuted_place[i][place] = place_of[pd_permute_card(permutations[i], card_at[place])];

    int size[PD_HOLDINGS] = {0};
    for (int high = 1; high < cards; high++) {
        for (int low = 0; low < high; low++, number++) {
            int first = number;
            for (int i = 1; i < count; i++) {
                int other = pd_holding_index(permuted_place[i][high], permuted_place[i][low]);
                if (other < first) first = other;
            }
            size[classes->first[number] = (uint16_t)first]++;
        }
    }
    classes->holdings = number;
    while (number--) classes->inverse_size[number] = 1.0f / (float)size[classes->first[number]];
}

void pd_average_isomorphic_holdings(const pd_holding_classes *classes, float *values) {
    float sums[PD_HOLDINGS] = {0};
    for (int number = 0; number < classes->holdings; number++) sums[classes->first[number]] += values[number];
    for (int number = 0; number < classes->holdings; number++)
        values[number] = sums[classes->first[number]] * classes->inverse_size[number];
}
