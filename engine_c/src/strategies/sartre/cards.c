/* The features of the cards: the hand's category and strength, and the board's texture. */
#include "cards/cardsets.h"
#include "cards/hand_features.h"
#include "random.h"
#include "strategies/sartre.h"
#include "cards/strength.h"

enum { UNGRADED, WEAK, STRONG, BEST };
enum { NO_FLUSH_DRAW, BACKDOOR }; /* then 2 for each grade, and 1 more if it uses both hole cards */

static int grade_by(int better_cards) { return better_cards == 0 ? BEST : better_cards <= 3 ? STRONG : WEAK; }

static pd_sartre_made one_pair(const pd_facts *facts) {
    switch (facts->pair) {
    case PD_UNDERPAIR: return PD_MADE_UNDERPAIR;
    case PD_BOTTOM_PAIR: return PD_MADE_BOTTOM_PAIR;
    case PD_MIDDLE_PAIR: return facts->pocket_pair ? PD_MADE_MIDDLE_POCKET_PAIR : PD_MADE_MIDDLE_PAIR;
    case PD_TOP_PAIR: return PD_MADE_TOP_PAIR;
    default: return PD_MADE_OVERPAIR;
    }
}

/* What the hole cards add: a pair on the board is everyone's, and belongs to the texture. */
static pd_sartre_made made_hand(const pd_facts *facts) {
    bool both = facts->made_with > 1;
    if (!facts->made_with) {
        if (facts->category >= PD_STRAIGHT && facts->category != PD_FOUR_OF_A_KIND) return PD_MADE_BOARD_PLAYS;
        if (facts->pocket_pair) return PD_MADE_NO_PAIR; /* the board has left it worthless */
        return facts->overcards > 1 ? PD_MADE_OVERCARDS : facts->overcards ? PD_MADE_ONE_OVERCARD : PD_MADE_NO_PAIR;
    }
    switch (facts->category) {
    case PD_PAIR: return one_pair(facts);
    case PD_TWO_PAIR:
        if (!both || facts->pocket_pair) return one_pair(facts);
        return facts->pair == PD_TOP_PAIR ? PD_MADE_TWO_PAIR_WITH_TOP : PD_MADE_TWO_PAIR;
    case PD_THREE_OF_A_KIND: return both ? PD_MADE_SET : PD_MADE_TRIPS;
    case PD_STRAIGHT: return both ? PD_MADE_STRAIGHT_USES_BOTH : PD_MADE_STRAIGHT_USES_ONE;
    case PD_FLUSH: return facts->suited_with > 1 ? PD_MADE_FLUSH_USES_BOTH : PD_MADE_FLUSH_USES_ONE;
    case PD_FULL_HOUSE: return both ? PD_MADE_FULL_HOUSE_USES_BOTH : PD_MADE_FULL_HOUSE_USES_ONE;
    case PD_FOUR_OF_A_KIND: return PD_MADE_FOUR_OF_A_KIND;
    default: return PD_MADE_STRAIGHT_FLUSH;
    }
}

static int grade(pd_sartre_made made, const pd_facts *facts) {
    switch (made) {
    case PD_MADE_FLUSH_USES_ONE:
    case PD_MADE_FLUSH_USES_BOTH: return grade_by(facts->better_flush_cards);
    case PD_MADE_NO_PAIR:
    case PD_MADE_ONE_OVERCARD:
    case PD_MADE_BOTTOM_PAIR:
    case PD_MADE_MIDDLE_PAIR:
    case PD_MADE_TOP_PAIR:
    case PD_MADE_TRIPS: return facts->kicker ? grade_by(facts->better_kickers) : UNGRADED;
    default: return UNGRADED;
    }
}

static int draws(const pd_facts *facts, int cards_to_come) {
    if (!cards_to_come || facts->category >= PD_FLUSH) return 0;
    int flush = cards_to_come > 1 && facts->suited == 3 && facts->suited_with > 1 ? BACKDOOR : NO_FLUSH_DRAW;
    if (facts->flush_draw) flush = 2 * grade_by(facts->better_flush_cards) + (facts->suited_with > 1);
    int straight = facts->straight_draw ? 2 * facts->straight_draw + (facts->straight_draw_with > 1) : 0;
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

/* A bucket for each hundredth up to 0.9, and four for each above it, where the big pots are decided. */
static uint8_t strength_bucket(double strength) {
    int quarters = (int)(400 * strength + 1e-9); /* a fraction that is exactly on an edge stays above it */
    return (uint8_t)(quarters < 360 ? quarters / 4 : 90 + quarters - 360);
}

pd_sartre_cards pd_sartre_read_cards(const pd_game *game, pd_cardset hole, pd_cardset board) {
    return pd_sartre_cards_of(game, hole, board, pd_hand_strength(hole, board, pd_deck(game->ranks, game->suits)));
}

pd_sartre_cards pd_sartre_cards_of(const pd_game *game, pd_cardset hole, pd_cardset board, double hand_strength) {
    uint8_t strength = strength_bucket(hand_strength);
    if (!board) return (pd_sartre_cards){(uint16_t)starting_hand(hole), 0, strength};
    pd_facts facts = pd_facts_of(hole, board);
    pd_sartre_made made = made_hand(&facts);
    int cards_to_come = pd_board_size(game, game->rounds - 1) - pd_cardset_size(board);
    int category = made << PD_SARTRE_MADE_SHIFT | grade(made, &facts) << PD_SARTRE_GRADE_SHIFT;
    return (pd_sartre_cards){(uint16_t)(category | draws(&facts, cards_to_come)), (uint8_t)texture(board), strength};
}

pd_sartre_point pd_sartre_point_of(const pd_sartre_line *line, pd_sartre_cards cards) {
    pd_sartre_point point = {{0}};
    uint8_t *at = point.at;
    for (int feature = 0; feature < PD_AT_STRENGTH; feature++) at[feature] = line->at[feature];
    at[PD_AT_STRENGTH] = cards.strength;
    if (cards.category & PD_SARTRE_STARTING_HAND) {
        at[PD_AT_HIGH_RANK] = cards.category >> PD_SARTRE_HIGH_SHIFT & 15;
        at[PD_AT_LOW_RANK] = cards.category >> PD_SARTRE_LOW_SHIFT & 15;
        at[PD_AT_SUITED] = cards.category & 1;
        at[PD_AT_MADE_HAND] = at[PD_AT_HIGH_RANK] == at[PD_AT_LOW_RANK];
        return point;
    }
    int made = cards.category >> PD_SARTRE_MADE_SHIFT;
    int flush = cards.category >> PD_SARTRE_FLUSH_SHIFT & 7, straight = cards.category & 7;
    /* Draws are spaced roughly by their outs. */
    static const uint8_t flush_draws[8] = {0, 1, 4, 6, 6, 7, 8, 8}, straight_draws[8] = {0, 0, 3, 4, 7, 8, 8, 8};
    at[made <= PD_MADE_OVERCARDS ? PD_AT_OVERCARDS : PD_AT_MADE_HAND] = (uint8_t)made;
    at[PD_AT_GRADE] = cards.category >> PD_SARTRE_GRADE_SHIFT & 3;
    at[PD_AT_FLUSH_DRAW] = flush_draws[flush];
    at[PD_AT_STRAIGHT_DRAW] = straight_draws[straight];
    at[PD_AT_BOARD_FLUSH] = cards.texture / 6;
    at[PD_AT_BOARD_STRAIGHT] = cards.texture / 2 % 3;
    at[PD_AT_BOARD_PAIRED] = cards.texture % 2;
    return point;
}

uint64_t pd_sartre_key_of(const pd_sartre_line *line, pd_sartre_cards cards) {
    return pd_scramble(line->path ^ ((uint64_t)cards.category << 8 | cards.texture));
}

void pd_sartre_locate(const pd_sartre_line *lines, const uint32_t *paths, const pd_sartre_cards *cards, size_t count,
                      pd_sartre_point *points, uint64_t *keys) {
    for (size_t i = 0; i < count; i++) {
        points[i] = pd_sartre_point_of(&lines[paths[i]], cards[i]);
        keys[i] = pd_sartre_key_of(&lines[paths[i]], cards[i]);
    }
}
