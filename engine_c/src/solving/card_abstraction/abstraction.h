/* Which cards a strategy tells apart. Those that it does not share a cell.
 *
 * In an exact round, each sequence of boards has a cell for each starting hand. In a clustered round, a cell is a
 * texture (the nearest of some typical boards) with a bucket (the nearest of some typical prospects for a hand). */
#ifndef PD_SOLVING_CARD_ABSTRACTION_ABSTRACTION_H
#define PD_SOLVING_CARD_ABSTRACTION_ABSTRACTION_H

#include "game/rules.h"

/* python: begin */
enum { PD_BOARD_FEATURES = 16, PD_HAND_FEATURES = 3, PD_MAX_CENTRES = 1024, PD_MAX_DEALS = 1400 };

typedef struct {
    int32_t textures, buckets;                   /* both 0 in an exact round */
    const float *texture_centres, *hand_centres; /* a row for each feature */
} pd_clusters;

typedef struct {
    pd_game game;
    int32_t starting_hands;
    const uint16_t *starting_hand; /* for each holding. Holdings, like all sets here, go in order of their bits */
    pd_clusters clusters[PD_MAX_ROUNDS];
} pd_abstraction;

/* `board` has the cards in the order dealt, and these functions read as many as `round` shows. */
void pd_describe_board(const pd_game *game, int round, const uint8_t *board, float *features);
void pd_describe_hand(const pd_game *game, int round, pd_cardset hole, pd_cardset board, float *features);
int64_t pd_cell(const pd_abstraction *abstraction, int round, pd_cardset hole, const uint8_t *board);
/* The same for many holdings, with -1 for those that share a card with the board. */
void pd_cells(const pd_abstraction *abstraction, int round, const pd_cardset *holes, size_t count, const uint8_t *board,
              int64_t *cells);
/* python: end */

/* A cell is the sum of these two. */
int64_t pd_first_cell(const pd_abstraction *abstraction, int round, const uint8_t *board);
int64_t pd_place_on_board(const pd_abstraction *abstraction, int round, pd_cardset hole, pd_cardset board);

/* A hand's strength, stretched at the top, where small differences decide the largest pots. */
float pd_worth_of_strength(double strength);
float pd_worth(const pd_game *game, pd_cardset hole, pd_cardset board);
/* From a hand's worth now, and the mean of its worth and of its squared worth on the last board. */
void pd_describe_prospects(float now, double mean, double mean_square, float *features);
int pd_texture(const pd_abstraction *abstraction, int round, const uint8_t *board);
int pd_bucket(const pd_clusters *clusters, const float *features);
/* The buckets of the last round are equal steps of worth. */
int pd_last_bucket(const pd_clusters *clusters, float worth);

/* Writes the sets of `size` cards that can join `board`, one for all that differ only in suits that can make no flush,
 * with the number that each stands for. Returns how many, or 0 if there are more than PD_MAX_DEALS. */
int pd_distinct_deals(const pd_game *game, pd_cardset board, pd_cardset unseen, int size, pd_cardset *deals, int *ways);
/* Equal for sets that have the same ranks, and the same cards among `suited`. */
uint64_t pd_suitless_key(pd_cardset cards, pd_cardset suited);

#endif
