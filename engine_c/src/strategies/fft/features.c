/* Computes the features that a clause can test. */
#include "cards/hand_features.h"
#include "strategies/fft/fft.h"

/* The scale of madeHand. From three of a kind up it follows pd_category. */
enum { NOTHING, LOW_PAIR, MIDDLE_PAIR, TOP_PAIR, OVERPAIR, TWO_PAIR, MADE_HANDS = 12 };

void pd_fft_read_hole(pd_fft_situation *situation, int hand_class) {
    int row = hand_class / PD_RANKS, column = hand_class % PD_RANKS;
    int high = 14 - (row < column ? row : column), low = 14 - (row < column ? column : row);
    double *value = situation->value;
    value[PD_FFT_HIGHEST_CARD] = high;
    value[PD_FFT_LOWEST_CARD] = low;
    value[PD_FFT_CARD_DIFFERENCE] = high - low;
    value[PD_FFT_HAS_PAIR] = row == column;
    value[PD_FFT_IS_SAME_SUIT] = row < column;
}

/* Whether the actor is the last live player to act, in the final round. */
static bool in_position(const pd_betting *betting) {
    int players = betting->game.players, last = betting->game.first_player[betting->game.rounds - 1];
    do {
        last = (last + players - 1) % players;
    } while (!pd_has(betting->live, last));
    return last == betting->actor;
}

void pd_fft_read_betting(pd_fft_situation *situation, const pd_betting *betting) {
    double *value = situation->value;
    value[PD_FFT_TOTAL_POT] = (double)pd_pot(betting) / (betting->big_blind ? betting->big_blind : 1);
    value[PD_FFT_BET_LEVEL] = betting->raises + (betting->round == 0);
    value[PD_FFT_ROUND] = betting->round + 1;
    value[PD_FFT_IN_POSITION] = in_position(betting);
    value[PD_FFT_FACING_BET] = pd_can_fold(betting);
}

/* A hand that is entirely on the board is shared by all players, so it counts as nothing. */
static int made_hand(const pd_hand_features *features) {
    if (!features->made_with || features->category == PD_HIGH_CARD) return NOTHING;
    if (features->category > PD_TWO_PAIR) return TWO_PAIR + features->category - PD_TWO_PAIR;
    if (features->category == PD_TWO_PAIR && features->made_with == 2 && !features->pocket_pair) return TWO_PAIR;
    return features->pair <= PD_BOTTOM_PAIR ? LOW_PAIR : MIDDLE_PAIR + features->pair - PD_MIDDLE_PAIR;
}

int pd_fft_board(const pd_game *game, pd_cardset hole, pd_cardset board) {
    pd_hand_features features = pd_hand_features_of(hole, board);
    bool more_cards = __builtin_popcountll(board) < pd_board_size(game, game->rounds - 1);
    bool flush_draw = more_cards && features.flush_draw;
    bool straight_draw = more_cards && features.straight_draw == PD_OPEN_ENDED;
    int overcards = board ? features.overcards : 0;
    return made_hand(&features) + MADE_HANDS * (flush_draw + 2 * straight_draw + 4 * overcards);
}

int pd_fft_empty_board(int hand_class) { return hand_class / PD_RANKS == hand_class % PD_RANKS ? OVERPAIR : NOTHING; }

void pd_fft_read_board(pd_fft_situation *situation, int board) {
    int made = board % MADE_HANDS, draws = board / MADE_HANDS % 4;
    double *value = situation->value;
    value[PD_FFT_MADE_HAND] = made;
    value[PD_FFT_HAS_TOP_PAIR] = made >= TOP_PAIR;
    value[PD_FFT_HAS_FLUSH_DRAW] = draws & 1;
    value[PD_FFT_HAS_STRAIGHT_DRAW] = draws >> 1;
    value[PD_FFT_HAS_DRAW] = draws != 0;
    value[PD_FFT_OVERCARDS] = board / MADE_HANDS / 4;
}
