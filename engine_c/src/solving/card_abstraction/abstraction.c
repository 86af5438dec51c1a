#include "solving/card_abstraction/abstraction.h"

#include <math.h>

#include "cards/cardsets.h"
#include "random.h"
#include "cards/strength.h"

static pd_cardset deck_of(const pd_game *game) { return pd_deck(game->ranks, game->suits); }

/* The place of `cards` among the sets of as many cards of `deck`. */
static int64_t place_among(pd_cardset cards, pd_cardset deck) {
    double place = 0;
    for (int taken = 1; cards; cards &= cards - 1, taken++)
        place += pd_choose(pd_cardset_size(deck & (pd_first_card(cards) - 1)), taken);
    return (int64_t)place;
}

static int64_t place_of_boards(const pd_game *game, int round, const uint8_t *board) {
    pd_cardset unseen = deck_of(game);
    int64_t place = 0;
    for (int dealt = 0; dealt <= round; board += game->board_cards[dealt++]) {
        pd_cardset cards = pd_cardset_of(board, game->board_cards[dealt]);
        place *= (int64_t)pd_choose(pd_cardset_size(unseen), game->board_cards[dealt]);
        place += place_among(cards, unseen);
        unseen &= ~cards;
    }
    return place;
}

uint64_t pd_suitless_key(pd_cardset cards, pd_cardset suited) {
    uint64_t ranks = 0;
    for (pd_cardset rest = cards & ~suited; rest; rest &= rest - 1) ranks += 1ull << 3 * (__builtin_ctzll(rest) % 16);
    return pd_scramble(cards & suited) + ranks;
}

int pd_distinct_deals(const pd_game *game, pd_cardset board, pd_cardset unseen, int size, pd_cardset *deals, int *ways) {
    enum { SLOTS = 2048 };
    if (pd_choose(pd_cardset_size(unseen), size) > PD_MAX_DEALS) return 0;
    int later = pd_board_size(game, PD_MAX_ROUNDS) - pd_cardset_size(board) - size, count = 0;
    uint64_t keys[PD_MAX_DEALS];
    uint16_t numbers[SLOTS] = {0};
    pd_cardset deal = pd_first_subset(unseen, size);
    do {
        uint64_t key = pd_suitless_key(deal, pd_long_suits(board | deal, 5 - later - game->hole_cards));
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

float pd_worth_of_strength(double strength) {
    float plain = (float)strength, square = plain * plain, fourth = square * square;
    return 0.6f * plain + 0.4f * fourth * fourth;
}

float pd_worth(const pd_game *game, pd_cardset hole, pd_cardset board) {
    return pd_worth_of_strength(pd_hand_strength(hole, board, deck_of(game)));
}

void pd_describe_prospects(float now, double mean, double mean_square, float *features) {
    features[0] = (float)mean;
    features[1] = 0.8f * (float)sqrt(fmax(0, mean_square - mean * mean)); /* wide for a draw, narrow for a made hand */
    features[2] = 0.25f * now;
}

void pd_describe_hand(const pd_game *game, int round, pd_cardset hole, pd_cardset board, float *features) {
    pd_cardset deals[PD_MAX_DEALS];
    int ways[PD_MAX_DEALS], to_come = pd_board_size(game, PD_MAX_ROUNDS) - pd_board_size(game, round);
    int count = pd_distinct_deals(game, board, deck_of(game) & ~(hole | board), to_come, deals, ways);
    double sum = 0, squares = 0, all = 0;
    for (int deal = 0; deal < count; deal++) {
        double worth = pd_worth(game, hole, board | deals[deal]);
        sum += ways[deal] * worth, squares += ways[deal] * worth * worth, all += ways[deal];
    }
    pd_describe_prospects(pd_worth(game, hole, board), sum / all, squares / all, features);
}

static int nearest(const float *centres, int count, const float *point, int features) {
    float distance[PD_MAX_CENTRES];
    for (int centre = 0; centre < count; centre++) distance[centre] = 0;
    for (int feature = 0; feature < features; feature++, centres += count)
        for (int centre = 0; centre < count; centre++)
            distance[centre] += (centres[centre] - point[feature]) * (centres[centre] - point[feature]);
    int best = 0;
    float least = INFINITY;
    for (int centre = 0; centre < count; centre++)
        if (distance[centre] < least) least = distance[centre], best = centre;
    return best;
}

int pd_texture(const pd_abstraction *abstraction, int round, const uint8_t *board) {
    const pd_clusters *clusters = &abstraction->clusters[round];
    float features[PD_BOARD_FEATURES];
    pd_describe_board(&abstraction->game, round, board, features);
    return nearest(clusters->texture_centres, clusters->textures, features, PD_BOARD_FEATURES);
}

int pd_bucket(const pd_clusters *clusters, const float *features) {
    return nearest(clusters->hand_centres, clusters->buckets, features, PD_HAND_FEATURES);
}

int pd_last_bucket(const pd_clusters *clusters, float worth) {
    int step = (int)(worth * (float)clusters->buckets);
    return step < clusters->buckets ? step : clusters->buckets - 1;
}

int64_t pd_place_on_board(const pd_abstraction *abstraction, int round, pd_cardset hole, pd_cardset board) {
    const pd_game *game = &abstraction->game;
    const pd_clusters *clusters = &abstraction->clusters[round];
    if (!clusters->buckets) return abstraction->starting_hand[place_among(hole, deck_of(game))];
    if (round == game->rounds - 1) return pd_last_bucket(clusters, pd_worth(game, hole, board));
    float features[PD_HAND_FEATURES];
    pd_describe_hand(game, round, hole, board, features);
    return pd_bucket(clusters, features);
}

int64_t pd_first_cell(const pd_abstraction *abstraction, int round, const uint8_t *board) {
    int64_t buckets = abstraction->clusters[round].buckets;
    return buckets ? buckets * pd_texture(abstraction, round, board)
                   : abstraction->starting_hands * place_of_boards(&abstraction->game, round, board);
}

void pd_cells(const pd_abstraction *abstraction, int round, const pd_cardset *holes, size_t count, const uint8_t *board,
              int64_t *cells) {
    int64_t first = pd_first_cell(abstraction, round, board);
    pd_cardset shown = pd_cardset_of(board, pd_board_size(&abstraction->game, round));
    for (size_t i = 0; i < count; i++)
        cells[i] = holes[i] & shown ? -1 : first + pd_place_on_board(abstraction, round, holes[i], shown);
}

int64_t pd_cell(const pd_abstraction *abstraction, int round, pd_cardset hole, const uint8_t *board) {
    int64_t cell;
    pd_cells(abstraction, round, &hole, 1, board, &cell);
    return cell;
}
