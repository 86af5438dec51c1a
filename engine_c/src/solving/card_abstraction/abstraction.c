#include "solving/card_abstraction/abstraction.h"

#include <math.h>

#include "cards/cardsets.h"
#include "cards/strength.h"
#include "random.h"

/* Scaled strength is a blend of hand strength and its eighth power. */
static const float LINEAR_WEIGHT = 0.6f, EIGHTH_POWER_WEIGHT = 0.4f;
/* The weights of a hand's features in the distance to a centroid, where the mean on the last board has weight 1. */
static const float DEVIATION_WEIGHT = 0.8f, PRESENT_WEIGHT = 0.25f;

static pd_cardset deck_of(const pd_game *game) { return pd_deck(game->ranks, game->suits); }

/* The colexicographic index of `cards` among the subsets of `deck` that have as many cards. */
static int64_t subset_index(pd_cardset cards, pd_cardset deck) {
    double place = 0;
    for (int taken = 1; cards; cards &= cards - 1, taken++)
        place += pd_choose(pd_cardset_size(deck & (pd_first_card(cards) - 1)), taken);
    return (int64_t)place;
}

static int64_t board_sequence_index(const pd_game *game, int round, const uint8_t *board) {
    pd_cardset unseen = deck_of(game);
    int64_t place = 0;
    for (int dealt = 0; dealt <= round; board += game->board_cards[dealt++]) {
        pd_cardset cards = pd_cardset_of(board, game->board_cards[dealt]);
        place *= (int64_t)pd_choose(pd_cardset_size(unseen), game->board_cards[dealt]);
        place += subset_index(cards, unseen);
        unseen &= ~cards;
    }
    return place;
}

uint64_t pd_ranks_and_flush_key(pd_cardset cards, pd_cardset flush_suits) {
    uint64_t ranks = 0;
    for (pd_cardset rest = cards & ~flush_suits; rest; rest &= rest - 1)
        ranks += 1ull << 3 * (__builtin_ctzll(rest) % 16);
    return pd_scramble(cards & flush_suits) + ranks;
}

int pd_distinct_deals(const pd_game *game, pd_cardset board, pd_cardset unseen, int size, pd_cardset *deals,
                      int *ways) {
    enum { SLOTS = 2048 };
    if (pd_choose(pd_cardset_size(unseen), size) > PD_MAX_DEALS) return 0;
    int later = pd_board_size(game, PD_MAX_ROUNDS) - pd_cardset_size(board) - size, count = 0;
    uint64_t keys[PD_MAX_DEALS];
    uint16_t numbers[SLOTS] = {0};
    pd_cardset deal = pd_first_subset(unseen, size);
    do {
        uint64_t key = pd_ranks_and_flush_key(deal, pd_long_suits(board | deal, 5 - later - game->hole_cards));
        unsigned slot = pd_scramble(key) % SLOTS;
        while (numbers[slot] && keys[numbers[slot] - 1] != key) slot = (slot + 1) % SLOTS;
        if (!numbers[slot]) {
            keys[count] = key, deals[count] = deal, ways[count] = 0;
            numbers[slot] = (uint16_t)++count;
        }
        ways[numbers[slot] - 1]++;
    } while (pd_next_subset(unseen, &deal));
    return count;
}

float pd_scale_strength(double strength) {
    float plain = (float)strength, square = plain * plain, fourth = square * square;
    return LINEAR_WEIGHT * plain + EIGHTH_POWER_WEIGHT * fourth * fourth;
}

float pd_scaled_strength(const pd_game *game, pd_cardset hole, pd_cardset board) {
    return pd_scale_strength(pd_hand_strength(hole, board, deck_of(game)));
}

void pd_features_from_moments(float now, double mean, double mean_square, float *features) {
    features[0] = (float)mean;
    features[1] = DEVIATION_WEIGHT *
                  (float)sqrt(fmax(0, mean_square - mean * mean)); /* wide for a draw, narrow for a made hand */
    features[2] = PRESENT_WEIGHT * now;
}

void pd_bucket_features(const pd_game *game, int round, pd_cardset hole, pd_cardset board, float *features) {
    pd_cardset deals[PD_MAX_DEALS];
    int ways[PD_MAX_DEALS], to_come = pd_board_size(game, PD_MAX_ROUNDS) - pd_board_size(game, round);
    int count = pd_distinct_deals(game, board, deck_of(game) & ~(hole | board), to_come, deals, ways);
    double sum = 0, squares = 0, all = 0;
    for (int deal = 0; deal < count; deal++) {
        double strength = pd_scaled_strength(game, hole, board | deals[deal]);
        sum += ways[deal] * strength, squares += ways[deal] * strength * strength, all += ways[deal];
    }
    pd_features_from_moments(pd_scaled_strength(game, hole, board), sum / all, squares / all, features);
}

/* The index of the centroid with the least Euclidean distance from `point`. */
static int nearest(const float *centroids, int count, const float *point, int features) {
    float distance[PD_MAX_CENTROIDS];
    for (int centroid = 0; centroid < count; centroid++) distance[centroid] = 0;
    for (int feature = 0; feature < features; feature++, centroids += count)
        for (int centroid = 0; centroid < count; centroid++)
            distance[centroid] += (centroids[centroid] - point[feature]) * (centroids[centroid] - point[feature]);
    int best = 0;
    float least = INFINITY;
    for (int centroid = 0; centroid < count; centroid++)
        if (distance[centroid] < least) least = distance[centroid], best = centroid;
    return best;
}

int pd_texture(const pd_card_abstraction *abstraction, int round, const uint8_t *board) {
    const pd_clusters *clusters = &abstraction->clusters[round];
    float features[PD_BOARD_FEATURES];
    pd_board_features(&abstraction->game, round, board, features);
    return nearest(clusters->texture_centroids, clusters->textures, features, PD_BOARD_FEATURES);
}

int pd_bucket(const pd_clusters *clusters, const float *features) {
    return nearest(clusters->bucket_centroids, clusters->buckets, features, PD_HAND_FEATURES);
}

int pd_last_round_bucket(const pd_clusters *clusters, float scaled_strength) {
    int step = (int)(scaled_strength * (float)clusters->buckets);
    return step < clusters->buckets ? step : clusters->buckets - 1;
}

/* The hand's bucket, or its starting hand in an exact round. */
static int64_t infoset_on_board(const pd_card_abstraction *abstraction, int round, pd_cardset hole, pd_cardset board) {
    const pd_game *game = &abstraction->game;
    const pd_clusters *clusters = &abstraction->clusters[round];
    if (!clusters->buckets) return abstraction->starting_hand[subset_index(hole, deck_of(game))];
    if (round == game->rounds - 1) return pd_last_round_bucket(clusters, pd_scaled_strength(game, hole, board));
    float features[PD_HAND_FEATURES];
    pd_bucket_features(game, round, hole, board, features);
    return pd_bucket(clusters, features);
}

int64_t pd_first_infoset(const pd_card_abstraction *abstraction, int round, const uint8_t *board) {
    int64_t buckets = abstraction->clusters[round].buckets;
    return buckets ? buckets * pd_texture(abstraction, round, board)
                   : abstraction->starting_hands * board_sequence_index(&abstraction->game, round, board);
}

void pd_infosets(const pd_card_abstraction *abstraction, int round, const pd_cardset *holes, size_t count,
                 const uint8_t *board, int64_t *infosets) {
    int64_t first = pd_first_infoset(abstraction, round, board);
    pd_cardset shown = pd_cardset_of(board, pd_board_size(&abstraction->game, round));
    for (size_t i = 0; i < count; i++)
        infosets[i] = holes[i] & shown ? -1 : first + infoset_on_board(abstraction, round, holes[i], shown);
}

int64_t pd_infoset(const pd_card_abstraction *abstraction, int round, pd_cardset hole, const uint8_t *board) {
    int64_t infoset;
    pd_infosets(abstraction, round, &hole, 1, board, &infoset);
    return infoset;
}
