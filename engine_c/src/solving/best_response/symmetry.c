#include "solving/best_response/symmetry.h"

static pd_cardset renamed(const uint8_t *suit, pd_cardset cards) {
    pd_cardset result = 0;
    for (int from = 0; from < PD_SUITS; from++) result |= (pd_cardset)pd_ranks_in_suit(cards, from) << 16 * suit[from];
    return result;
}

pd_symmetry pd_deck_symmetry(const pd_game *game) {
    pd_symmetry symmetry = {0};
    for (int code = 0; code < 1 << 2 * PD_SUITS && symmetry.count < PD_RENAMINGS; code++) {
        unsigned used = 0;
        for (int from = 0; from < PD_SUITS; from++) {
            int to = symmetry.suit[symmetry.count][from] = code >> 2 * from & 3;
            if (from >= PD_SUITS - game->suits || to == from) used |= 1u << to;
        }
        symmetry.count += used == (1u << PD_SUITS) - 1;
    }
    return symmetry;
}

pd_symmetry pd_symmetry_keeping(const pd_symmetry *symmetry, pd_cardset cards) {
    pd_symmetry kept = {0};
    for (int i = 0; i < symmetry->count; i++) {
        if (renamed(symmetry->suit[i], cards) != cards) continue;
        for (int from = 0; from < PD_SUITS; from++) kept.suit[kept.count][from] = symmetry->suit[i][from];
        kept.count++;
    }
    return kept;
}

int pd_deal_weight(const pd_symmetry *symmetry, pd_cardset deal) {
    int unchanged = 0;
    for (int i = 0; i < symmetry->count; i++) {
        pd_cardset other = renamed(symmetry->suit[i], deal);
        if (other < deal) return 0;
        unchanged += other == deal;
    }
    return symmetry->count / unchanged;
}

static int renamed_place(const pd_game *game, const uint8_t *suit, int place) {
    int from = pd_suit_of(pd_deck_card(game, place));
    return place - from + suit[from];
}

void pd_find_orbits(const pd_game *game, const pd_symmetry *symmetry, pd_orbits *orbits) {
    int places[PD_RENAMINGS][PD_DECK], size[PD_HOLDINGS] = {0}, number = 0;
    for (int i = 0; i < symmetry->count; i++)
        for (int place = 0; place < pd_deck_size(game); place++) places[i][place] = renamed_place(game, symmetry->suit[i], place);
    for (int high = 1; high < pd_deck_size(game); high++) {
        for (int low = 0; low < high; low++, number++) {
            int first = number;
            for (int i = 0; i < symmetry->count; i++) {
                int other = pd_holding_index(places[i][high], places[i][low]);
                if (other < first) first = other;
            }
            size[orbits->first[number] = (uint16_t)first]++;
        }
    }
    orbits->holdings = number;
    while (number--) orbits->share[number] = 1.0f / (float)size[orbits->first[number]];
}

void pd_average_orbits(const pd_orbits *orbits, float *values) {
    float sums[PD_HOLDINGS] = {0};
    for (int number = 0; number < orbits->holdings; number++) sums[orbits->first[number]] += values[number];
    for (int number = 0; number < orbits->holdings; number++) values[number] = sums[orbits->first[number]] * orbits->share[number];
}
