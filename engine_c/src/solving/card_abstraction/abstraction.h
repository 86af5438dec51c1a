/* The card abstraction: it maps a player's cards to one of the information sets of a decision node.
 *
 * In an exact round, each sequence of boards has an information set for each starting hand. In a clustered round,
 *
 *     information set = texture * buckets + bucket
 *
 * The texture is the nearest centroid to the board's features (texture.c). The bucket is the nearest centroid to the
 * hand's features: the mean and the standard deviation of its scaled strength over all last boards, and its scaled
 * strength now. In the last round, the buckets are equal intervals of scaled strength. The abstraction has imperfect
 * recall: it forgets the textures and buckets of earlier rounds. The features and their weights were designed here. */
#ifndef PD_SOLVING_CARD_ABSTRACTION_ABSTRACTION_H
#define PD_SOLVING_CARD_ABSTRACTION_ABSTRACTION_H

#include "game/rules.h"

/* python: begin */
enum { PD_BOARD_FEATURES = 16, PD_HAND_FEATURES = 3, PD_MAX_CENTROIDS = 1024, PD_MAX_DEALS = 1400 };

typedef struct {
    int32_t textures, buckets;                         /* both 0 in an exact round */
    const float *texture_centroids, *bucket_centroids; /* [feature][centroid] */
} pd_clusters;

typedef struct {
    pd_game game;
    int32_t starting_hands;
    const uint16_t *starting_hand; /* [holding], with the holdings in rising order of their pd_cardset */
    pd_clusters clusters[PD_MAX_ROUNDS];
} pd_card_abstraction;

/* `board` has the cards in the order dealt, and these functions read as many as `round` shows. */
void pd_board_features(const pd_game *game, int round, const uint8_t *board, float *features);
void pd_bucket_features(const pd_game *game, int round, pd_cardset hole, pd_cardset board, float *features);
int64_t pd_infoset(const pd_card_abstraction *abstraction, int round, pd_cardset hole, const uint8_t *board);
/* The same for many holdings, with -1 for those that share a card with the board. */
void pd_infosets(const pd_card_abstraction *abstraction, int round, const pd_cardset *holes, size_t count,
                 const uint8_t *board, int64_t *infosets);
/* python: end */

/* The lowest information set on this board. A hand's bucket, or its starting hand in an exact round, is added to it. */
int64_t pd_first_infoset(const pd_card_abstraction *abstraction, int round, const uint8_t *board);

/* Hand strength, stretched at the top, where small differences decide the largest pots. It stays within 0 to 1. */
float pd_scale_strength(double strength);
float pd_scaled_strength(const pd_game *game, pd_cardset hole, pd_cardset board);
/* A hand's features, from its scaled strength now and the first two moments of that on the last board. */
void pd_features_from_moments(float now, double mean, double mean_square, float *features);
int pd_texture(const pd_card_abstraction *abstraction, int round, const uint8_t *board);
int pd_bucket(const pd_clusters *clusters, const float *features);
int pd_last_round_bucket(const pd_clusters *clusters, float scaled_strength);

/* Writes the sets of `size` cards that can join `board`. Of those that differ only in suits that can make no flush, it
 * writes one, and their number in `ways`. Returns how many it wrote, or 0 if there are more than PD_MAX_DEALS. */
int pd_distinct_deals(const pd_game *game, pd_cardset board, pd_cardset unseen, int size, pd_cardset *deals, int *ways);
/* A hash that is equal for sets with the same ranks and the same cards among `flush_suits`. */
uint64_t pd_ranks_and_flush_key(pd_cardset cards, pd_cardset flush_suits);

#endif
