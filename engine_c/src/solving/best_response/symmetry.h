/* Deals that differ only by a renaming of suits are worked out once. */
#ifndef PD_SOLVING_BEST_RESPONSE_SYMMETRY_H
#define PD_SOLVING_BEST_RESPONSE_SYMMETRY_H

#include "play/holdings.h"

enum { PD_RENAMINGS = 24 };

/* The renamings of the deck's suits that leave each round's board as it is. */
typedef struct {
    int count;
    uint8_t suit[PD_RENAMINGS][PD_SUITS];
} pd_symmetry;

pd_symmetry pd_deck_symmetry(const pd_game *game);
pd_symmetry pd_symmetry_keeping(const pd_symmetry *symmetry, pd_cardset cards);
/* How many deals this one stands for; 0 if another stands for it. */
int pd_deal_weight(const pd_symmetry *symmetry, pd_cardset deal);

/* Holdings that are renamings of each other. `first` is the lowest number in a holding's orbit. */
typedef struct {
    int holdings;
    uint16_t first[PD_HOLDINGS];
    float share[PD_HOLDINGS];
} pd_orbits;

void pd_find_orbits(const pd_game *game, const pd_symmetry *symmetry, pd_orbits *orbits);
/* Turns a weighted sum over the deals that stand for others into the sum over them all. */
void pd_average_orbits(const pd_orbits *orbits, float *values);

#endif
