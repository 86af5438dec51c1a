/* The inputs that depend on the cards alone. */
#ifndef PD_STRATEGIES_PARETO_CARD_INPUTS_H
#define PD_STRATEGIES_PARETO_CARD_INPUTS_H

#include "cards/cardsets.h"
#include "cards/hand_features.h"
#include "strategies/pareto/inputs.h"
#include "cards/strength.h"

enum { SIX = 4, NINE = 7, TEN, JACK, QUEEN, KING, ACE };
static const float NEAR_NUTS_STRENGTH = 0.97f;

static inline unsigned ranks_of(pd_cardset cards) { return (cards | cards >> 16 | cards >> 32 | cards >> 48) & 0x1fff; }
static inline int top_rank(unsigned ranks) { return 31 ^ __builtin_clz(ranks | 1); }

/* Bit sets over the ten straights, the lowest first: those of which the ranks hold at least two, three and five cards.
 * */
typedef struct {
    unsigned two, three, five;
} straights;

static inline straights straights_in(unsigned ranks) {
    unsigned wide = ranks << 1 | ranks >> ACE, one = 0, two = 0, three = 0, five = 0x3ff;
    for (int card = 0; card < 5; card++, wide >>= 1) {
        three |= two & wide;
        two |= one & wide;
        one |= wide;
        five &= wide;
    }
    return (straights){two & 0x3ff, three & 0x3ff, five};
}

static inline void read_starting_hand(const uint8_t *hole, float *in) {
    pd_cardset cards = pd_cardset_of(hole, 2);
    unsigned ranks = ranks_of(cards);
    int high = top_rank(ranks), low = __builtin_ctz(ranks), points = pd_chen_points(hole[0], hole[1]);
    int shared_straights = count_of(straights_in(ranks).two);
    bool pair = high == low, suited = pd_suit_of(hole[0]) == pd_suit_of(hole[1]);

    in[IN_holds_ace] = pd_has(ranks, ACE);
    in[IN_holds_king] = pd_has(ranks, KING);
    in[IN_holds_queen] = pd_has(ranks, QUEEN);
    in[IN_holds_jack] = pd_has(ranks, JACK);
    in[IN_holds_ten] = pd_has(ranks, TEN);
    in[IN_pair] = pair;
    in[IN_aces_or_kings] = pair && low >= KING;
    in[IN_big_pair] = pair && low >= JACK;
    in[IN_medium_pair] = pair && low > SIX && low < JACK;
    in[IN_small_pair] = pair && low <= SIX;
    in[IN_suited] = suited;
    in[IN_offsuit] = !suited && !pair;
    in[IN_connected] = high - low == 1;
    in[IN_one_gap] = high - low == 2;
    in[IN_two_gaps] = high - low == 3;
    in[IN_unconnected] = !pair && !shared_straights;
    in[IN_suited_connector] = suited && high - low == 1;
    in[IN_suited_ace] = suited && high == ACE;
    in[IN_suited_king] = suited && high == KING;
    in[IN_big_ace] = !pair && high == ACE && low >= QUEEN;
    in[IN_weak_ace] = !suited && high == ACE && low <= NINE;
    in[IN_broadway] = !pair && low >= TEN;
    in[IN_low_cards] = !pair && high <= NINE;
    in[IN_high_rank] = high / (float)ACE;
    in[IN_low_rank] = low / (float)ACE;
    in[IN_pair_rank] = pair ? (low + 1) / (float)PD_RANKS : 0;
    in[IN_straights] = shared_straights / 4.f;
    in[IN_points] = (points + 1) / 21.f;
    in[IN_playable] = points >= 7;
    in[IN_premium] = points >= 10;
    in[IN_starting_strength] = (float)pd_hand_strength(cards, 0, PD_FULL_DECK);
}

/* From here on, conditions are joined by & and |, because branches on the cards would often be mispredicted. */

static inline void read_made_hand(const pd_hand_features *features, pd_cardset hole, pd_cardset board, float *in) {
    unsigned hole_ranks = ranks_of(hole), board_ranks = ranks_of(board);
    unsigned our_pairs = features->pocket_pair ? hole_ranks : hole_ranks & board_ranks;
    int made = features->made_with ? features->category : PD_HIGH_CARD;
    bool both = features->made_with == 2, two_pair = (made == PD_TWO_PAIR) & both & !features->pocket_pair;
    bool two_pair_or_better = two_pair | (made > PD_TWO_PAIR);

    in[IN_nothing] = !features->made_with;
    for (int kind = PD_UNDERPAIR; kind <= PD_OVERPAIR; kind++)
        in[IN_underpair + kind - PD_UNDERPAIR] = features->pair == kind;
    in[IN_two_pair] = two_pair;
    in[IN_set] = (made == PD_THREE_OF_A_KIND) & both;
    in[IN_trips] = (made == PD_THREE_OF_A_KIND) & !both;
    in[IN_straight] = made == PD_STRAIGHT;
    in[IN_flush] = made == PD_FLUSH;
    in[IN_full_house] = made == PD_FULL_HOUSE;
    in[IN_quads_or_better] = made >= PD_FOUR_OF_A_KIND;
    in[IN_top_pair_or_better] = two_pair_or_better | (features->pair >= PD_TOP_PAIR);
    in[IN_two_pair_or_better] = two_pair_or_better;
    in[IN_category] = features->category / (float)PD_STRAIGHT_FLUSH;
    in[IN_uses_both] = both;
    in[IN_pocket_pair] = features->pocket_pair;
    in[IN_kicker] = (features->kicker - (features->kicker > 0)) / (float)PD_RANKS;
    in[IN_top_kicker] = (our_pairs != 0) & (features->kicker > 0) & !features->better_kickers;
    in[IN_better_kickers] = pd_squash(features->better_kickers);
    in[IN_overcards] = features->overcards / 2.f;
    in[IN_ace_in_hand] = pd_has(hole_ranks, ACE);
    in[IN_ranks_over_pair] = pd_squash((float)((our_pairs != 0) * count_of(board_ranks >> top_rank(our_pairs) >> 1)));
}

static inline void read_standing(const pd_hand_features *features, pd_cardset hole, pd_cardset board, float *in) {
    pd_standing standing = pd_standing_of(hole, board, PD_FULL_DECK);
    float strength = (float)(2 * standing.ahead + standing.tied) / (float)(2 * standing.all);
    in[IN_strength] = strength;
    in[IN_strength_against_four] = strength * strength * strength * strength;
    in[IN_near_nuts] = strength >= NEAR_NUTS_STRENGTH;
    in[IN_nuts] = standing.ahead + standing.tied == standing.all;

    unsigned allowed = straights_in(ranks_of(board)).three, ours = straights_in(ranks_of(hole | board)).five;
    unsigned higher = allowed >> top_rank(ours) >> (ours != 0);
    in[IN_better_straights] = pd_squash((float)count_of(higher));
    in[IN_nut_straight] = (features->category == PD_STRAIGHT) & (features->made_with > 0) & !higher;

    pd_cardset flush_suit = pd_long_suits(board, 3);
    bool has_flush = features->suited >= 5;
    int better_flushes = has_flush ? features->better_flush_cards : count_of(flush_suit & ~(hole | board));
    in[IN_better_flushes] = pd_squash((float)better_flushes);
    in[IN_nut_flush] = has_flush & !better_flushes;
}

static inline void read_draws(const pd_hand_features *features, int board_size, float *in) {
    bool to_come = board_size < 5, flush = to_come & features->flush_draw;
    int straight = to_come * features->straight_draw;
    in[IN_flush_draw] = flush;
    in[IN_nut_flush_draw] = flush & !features->better_flush_cards;
    in[IN_backdoor_flush_draw] = (board_size == 3) & (features->suited == 3) & (features->suited_with == 2);
    in[IN_open_ended] = straight == PD_OPEN_ENDED;
    in[IN_gutshot] = straight == PD_GUTSHOT;
    in[IN_two_card_draw] =
        (flush & (features->suited_with == 2)) | ((straight > 0) & (features->straight_draw_with == 2));
    in[IN_double_draw] = flush & (straight > 0);
    in[IN_pair_and_draw] = (features->pair != PD_NO_PAIR) & (flush | (straight > 0));
    in[IN_outs] = to_come * pd_drawing_outs(features) / (float)MAX_OUTS;
    in[IN_missed_draw] =
        !to_come & !features->made_with & (features->flush_draw | (features->straight_draw == PD_OPEN_ENDED));
}

static inline void read_board(const pd_hand_features *features, pd_cardset board, int board_size, float *in) {
    unsigned ranks = ranks_of(board);
    int category = features->board_category;
    in[IN_flop] = board_size == 3;
    in[IN_turn] = board_size == 4;
    in[IN_river] = board_size == 5;
    in[IN_board_paired] = count_of(ranks) < board_size;
    in[IN_board_two_pair] = category == PD_TWO_PAIR;
    in[IN_board_trips] =
        (category == PD_THREE_OF_A_KIND) | (category == PD_FULL_HOUSE) | (category == PD_FOUR_OF_A_KIND);
    in[IN_board_rainbow] = features->board_suited == 1;
    in[IN_board_two_suited] = features->board_suited == 2;
    in[IN_flush_possible] = features->board_suited >= 3;
    in[IN_board_four_flush] = features->board_suited >= 4;
    in[IN_straight_possible] = features->board_connected >= 3;
    in[IN_board_four_straight] = features->board_connected >= 4;
    in[IN_board_ace] = pd_has(ranks, ACE);
    in[IN_board_high_rank] = top_rank(ranks) / (float)ACE;
    in[IN_board_broadway] = count_of(board & (0x1fff >> TEN << TEN) * PD_EACH_SUIT) / 5.f;
}

static inline void read_last_card(pd_cardset hole, pd_cardset board, int last_card, float *in) {
    pd_cardset card = last_card == PD_NO_CARD ? 0 : pd_card_bit(last_card);
    unsigned rank = ranks_of(card), before = ranks_of(board ^ card);
    in[IN_new_overcard] = rank > before;
    in[IN_new_board_pair] = (rank & before) != 0;
    in[IN_new_flush_card] = (card & pd_long_suits(board, 3)) != 0;
    in[IN_new_straight_card] = straights_in(before | rank).three != straights_in(before).three;
    in[IN_new_card_hit] = (rank & ranks_of(hole)) != 0;
}

/* `last_card` is the turn or river card just dealt, and PD_NO_CARD on the flop. */
static inline void read_postflop_cards(pd_cardset hole, pd_cardset board, int last_card, float *in) {
    pd_hand_features features = pd_hand_features_of(hole, board);
    int board_size = count_of(board);
    read_made_hand(&features, hole, board, in);
    read_standing(&features, hole, board, in);
    read_draws(&features, board_size, in);
    read_board(&features, board, board_size, in);
    read_last_card(hole, board, last_card, in);
}

#endif
