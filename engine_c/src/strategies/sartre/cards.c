/* The features of the cards: the hand's category and strength, and the board's texture. */
#include "cards/cardsets.h"
#include "cards/hand_features.h"
#include "random.h"
#include "strategies/sartre/sartre.h"
#include "cards/strength.h"

enum { UNGRADED, WEAK, STRONG, BEST };
enum { NO_FLUSH_DRAW, BACKDOOR }; /* a real flush draw is 2 * grade, plus 1 if it uses both hole cards */

static int grade_by(int better_cards) { return better_cards == 0 ? BEST : better_cards <= 3 ? STRONG : WEAK; }

static pd_sartre_made one_pair(const pd_hand_features *features) {
    switch (features->pair) {
    case PD_UNDERPAIR: return PD_MADE_UNDERPAIR;
    case PD_BOTTOM_PAIR: return PD_MADE_BOTTOM_PAIR;
    case PD_MIDDLE_PAIR: return features->pocket_pair ? PD_MADE_MIDDLE_POCKET_PAIR : PD_MADE_MIDDLE_PAIR;
    case PD_TOP_PAIR: return PD_MADE_TOP_PAIR;
    default: return PD_MADE_OVERPAIR;
    }
}

/* The made hand that the hole cards contribute. A pair on the board is shared, so it counts as texture instead. */
static pd_sartre_made made_hand(const pd_hand_features *features) {
    bool both = features->made_with > 1;
    if (!features->made_with) {
        if (features->category >= PD_STRAIGHT && features->category != PD_FOUR_OF_A_KIND) return PD_MADE_BOARD_PLAYS;
        if (features->pocket_pair) return PD_MADE_NO_PAIR; /* the board has counterfeited the pair */
        return features->overcards > 1 ? PD_MADE_OVERCARDS
               : features->overcards   ? PD_MADE_ONE_OVERCARD
                                       : PD_MADE_NO_PAIR;
    }
    switch (features->category) {
    case PD_PAIR: return one_pair(features);
    case PD_TWO_PAIR:
        if (!both || features->pocket_pair) return one_pair(features);
        return features->pair == PD_TOP_PAIR ? PD_MADE_TWO_PAIR_WITH_TOP : PD_MADE_TWO_PAIR;
    case PD_THREE_OF_A_KIND: return both ? PD_MADE_SET : PD_MADE_TRIPS;
    case PD_STRAIGHT: return both ? PD_MADE_STRAIGHT_USES_BOTH : PD_MADE_STRAIGHT_USES_ONE;
    case PD_FLUSH: return features->suited_with > 1 ? PD_MADE_FLUSH_USES_BOTH : PD_MADE_FLUSH_USES_ONE;
    case PD_FULL_HOUSE: return both ? PD_MADE_FULL_HOUSE_USES_BOTH : PD_MADE_FULL_HOUSE_USES_ONE;
    case PD_FOUR_OF_A_KIND: return PD_MADE_FOUR_OF_A_KIND;
    default: return PD_MADE_STRAIGHT_FLUSH;
    }
}

static int grade(pd_sartre_made made, const pd_hand_features *features) {
    switch (made) {
    case PD_MADE_FLUSH_USES_ONE:
    case PD_MADE_FLUSH_USES_BOTH: return grade_by(features->better_flush_cards);
    case PD_MADE_NO_PAIR:
    case PD_MADE_ONE_OVERCARD:
    case PD_MADE_BOTTOM_PAIR:
    case PD_MADE_MIDDLE_PAIR:
    case PD_MADE_TOP_PAIR:
    case PD_MADE_TRIPS: return features->kicker ? grade_by(features->better_kickers) : UNGRADED;
    default: return UNGRADED;
    }
}

static int draws(const pd_hand_features *features, int cards_to_come) {
    if (!cards_to_come || features->category >= PD_FLUSH) return 0;
    int flush = cards_to_come > 1 && features->suited == 3 && features->suited_with > 1 ? BACKDOOR : NO_FLUSH_DRAW;
    if (features->flush_draw) flush = 2 * grade_by(features->better_flush_cards) + (features->suited_with > 1);
    int straight = features->straight_draw ? 2 * features->straight_draw + (features->straight_draw_with > 1) : 0;
    return flush << PD_SARTRE_FLUSH_SHIFT | straight;
}

static unsigned ranks_of(pd_cardset cards) { return (cards | cards >> 16 | cards >> 32 | cards >> 48) & 0x1fff; }

static int starting_hand(pd_cardset hole) {
    int high = 31 ^ __builtin_clz(ranks_of(hole)), size = pd_cardset_size(hole);
    pd_cardset others = hole ^ pd_first_card(hole & PD_EACH_SUIT << high);
    int low = others ? 31 ^ __builtin_clz(ranks_of(others)) : high;
    bool suited = size > 1 && pd_long_suits(hole, size);
    return PD_SARTRE_STARTING_HAND | high << PD_SARTRE_HIGH_SHIFT | low << PD_SARTRE_LOW_SHIFT | suited;
}

/* As in the paper, three cards of a suit or of consecutive ranks make a hand possible, and four highly possible. */
static int texture(pd_cardset board) {
    unsigned ranks = ranks_of(board), wide = ranks << 1 | ranks >> 12; /* the ace is low too */
    unsigned three = wide & wide >> 1 & wide >> 2, four = three & wide >> 3;
    int flush = (pd_long_suits(board, 3) != 0) + (pd_long_suits(board, 4) != 0);
    return 6 * flush + 2 * ((three != 0) + (four != 0)) + (pd_cardset_size(ranks) < pd_cardset_size(board));
}

/* Buckets are 0.01 wide up to a strength of 0.9, and 0.0025 wide above it, where the big pots are decided. */
enum { FINE_STEPS = 400, FINE_PER_COARSE = 4, FIRST_FINE = 360 };

double pd_sartre_least_strength(int bucket) {
    int coarse = bucket < FIRST_FINE / FINE_PER_COARSE ? bucket : FIRST_FINE / FINE_PER_COARSE;
    return (double)(coarse * FINE_PER_COARSE + bucket - coarse) / FINE_STEPS;
}

static uint8_t strength_bucket(double strength) {
    int fine = (int)(FINE_STEPS * strength + 1e-9); /* the 1e-9 keeps a value on a boundary from rounding down */
    return (uint8_t)(fine < FIRST_FINE ? fine / FINE_PER_COARSE : FIRST_FINE / FINE_PER_COARSE + fine - FIRST_FINE);
}

pd_sartre_cards pd_sartre_read_cards(const pd_game *game, pd_cardset hole, pd_cardset board) {
    return pd_sartre_cards_of(game, hole, board, pd_hand_strength(hole, board, pd_deck(game->ranks, game->suits)));
}

pd_sartre_cards pd_sartre_cards_of(const pd_game *game, pd_cardset hole, pd_cardset board, double hand_strength) {
    uint8_t strength = strength_bucket(hand_strength);
    if (!board) return (pd_sartre_cards){(uint16_t)starting_hand(hole), 0, strength};
    pd_hand_features features = pd_hand_features_of(hole, board);
    pd_sartre_made made = made_hand(&features);
    int cards_to_come = pd_board_size(game, game->rounds - 1) - pd_cardset_size(board);
    int category = made << PD_SARTRE_MADE_SHIFT | grade(made, &features) << PD_SARTRE_GRADE_SHIFT;
    return (pd_sartre_cards){(uint16_t)(category | draws(&features, cards_to_come)), (uint8_t)texture(board), strength};
}

pd_sartre_point pd_sartre_point_of(const pd_sartre_betting *history, pd_sartre_cards cards) {
    pd_sartre_point point = {{0}};
    uint8_t *features = point.features;
    for (int feature = 0; feature < PD_FEATURE_STRENGTH; feature++) features[feature] = history->features[feature];
    features[PD_FEATURE_STRENGTH] = cards.strength;
    if (cards.category & PD_SARTRE_STARTING_HAND) {
        features[PD_FEATURE_HIGH_RANK] = cards.category >> PD_SARTRE_HIGH_SHIFT & 15;
        features[PD_FEATURE_LOW_RANK] = cards.category >> PD_SARTRE_LOW_SHIFT & 15;
        features[PD_FEATURE_SUITED] = cards.category & 1;
        features[PD_FEATURE_MADE_HAND] = features[PD_FEATURE_HIGH_RANK] == features[PD_FEATURE_LOW_RANK];
        return point;
    }
    int made = cards.category >> PD_SARTRE_MADE_SHIFT;
    int flush = cards.category >> PD_SARTRE_FLUSH_SHIFT & 7, straight = cards.category & 7;
    /* Draws are spaced roughly by their outs. */
    static const uint8_t flush_draws[8] = {0, 1, 4, 6, 6, 7, 8, 8}, straight_draws[8] = {0, 0, 3, 4, 7, 8, 8, 8};
    features[made <= PD_MADE_OVERCARDS ? PD_FEATURE_OVERCARDS : PD_FEATURE_MADE_HAND] = (uint8_t)made;
    features[PD_FEATURE_GRADE] = cards.category >> PD_SARTRE_GRADE_SHIFT & 3;
    features[PD_FEATURE_FLUSH_DRAW] = flush_draws[flush];
    features[PD_FEATURE_STRAIGHT_DRAW] = straight_draws[straight];
    features[PD_FEATURE_BOARD_FLUSH] = cards.texture / 6;
    features[PD_FEATURE_BOARD_STRAIGHT] = cards.texture / 2 % 3;
    features[PD_FEATURE_BOARD_PAIRED] = cards.texture % 2;
    return point;
}

uint64_t pd_sartre_key_of(const pd_sartre_betting *history, pd_sartre_cards cards) {
    return pd_scramble(history->path ^ ((uint64_t)cards.category << 8 | cards.texture));
}

void pd_sartre_encode(const pd_sartre_betting *bettings, const uint32_t *paths, const pd_sartre_cards *cards,
                      size_t count, pd_sartre_point *points, uint64_t *keys) {
    for (size_t i = 0; i < count; i++) {
        points[i] = pd_sartre_point_of(&bettings[paths[i]], cards[i]);
        keys[i] = pd_sartre_key_of(&bettings[paths[i]], cards[i]);
    }
}
