/* The figures by which a player's leaks are found: how often it takes a line when it could, the sizes of its bets, and
   where its winnings come from. The definitions are those of the usual hand trackers. Every member is a double, so
   that Python adds two structs as flat arrays. */
#ifndef PD_STATISTICS_LEAKS_H
#define PD_STATISTICS_LEAKS_H

#include "cards/matchups.h"
#include "game/records.h"

/* python: begin */
enum { PD_MADE_HANDS = 9, PD_SIZE_BINS = 5 };

typedef struct {
    double times, opportunities;
} pd_frequency;

typedef struct {
    double hands, chips, big_blinds;
} pd_winnings;

/* A size is what a bet or raise adds to the call, as a fraction of the pot after that call. */
typedef struct {
    double bins[PD_SIZE_BINS]; /* the bets and raises that were not all-in, by size */
    double all_in;
    double size_sum; /* of those in `bins` */
} pd_bet_sizes;

/* An opportunity to bet or raise needs that to be legal. Blinds are not bets. */
typedef struct {
    double walks;                            /* hands that it won in the first round without having to act */
    pd_frequency three_bet;                  /* raising when it faces exactly one raise before the flop */
    pd_frequency fold_to_three_bet;          /* folding when it made the first raise before the flop, and faces the second */
    pd_frequency continuation_bet;           /* betting first on the flop, as the last raiser before it */
    pd_frequency fold_to_continuation_bet;   /* folding to that bet, if nobody has raised it */
    pd_frequency fold_to_bet[PD_MAX_ROUNDS]; /* folding, at each decision that faces a bet or raise */
    pd_bet_sizes bet_sizes[PD_MAX_ROUNDS];
    pd_winnings by_last_round[PD_MAX_ROUNDS][2]; /* without a showdown, and with one */
    pd_winnings by_made_hand[PD_MADE_HANDS];     /* see pd_ending */
    pd_winnings by_hand_class[PD_HAND_CLASSES];
} pd_leaks;

/* Adds to leaks[p] for each p in `players`, which has a row of the game's positions for each record. `chip` and
   `big_blind` convert the records' chips. `size_edges` are the PD_SIZE_BINS - 1 sizes at which the next bin starts. */
void pd_count_leaks(const pd_records *records, const int32_t *players, double chip, double big_blind,
                    const double *size_edges, pd_leaks *leaks);
/* python: end */

#endif
