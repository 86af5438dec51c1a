/* Players that compare an estimate of their chance of winning with the pot odds.
 *
 * After the flop, P(ahead) = strength ^ n, where n is the number of opponents plus `respect` for each bet or raise that
 * they have made (half as much in earlier rounds). P(win) = P(ahead) + (1 - P(ahead)) * P(improve on the next card). */
#include "cards/hand_features.h"
#include "cards/matchups.h"
#include "strategies/regular/common.h"

/* Ranks starting hands. High cards count most, then pairs, suitedness and connectedness. */
static int preflop_score(int first, int second) {
    int high = pd_rank_of(first > second ? first : second), low = pd_rank_of(first > second ? second : first);
    if (high == low) return 56 + 5 * high;
    int closeness = high - low < 5 ? 2 * (5 - (high - low)) : 0;
    bool has_ace = high == PD_RANKS - 1, suited = pd_suit_of(first) == pd_suit_of(second);
    return 4 * high + 2 * low + closeness + 6 * has_ace + 9 * suited;
}

static bool decide_preflop(const pd_pot_odds_style *style, const pd_view *view, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    const uint8_t *hole = view->cards.hole[view->position];
    double better = style->better_hands[pd_hand_class(hole[0], hole[1])];
    /* The range widens as players fold: the factor is 1 against five opponents. Each raise narrows it again. */
    double table_factor = 7.0 / (others_in(betting->live, view) + 2), price = bets_to_call(view),
           raising = style->raising * table_factor;
    for (int raise = 0; raise < betting->raises; raise++) raising /= 3.5;
    if (better < raising) return always(decision, PD_RAISE);
    return always(decision,
                  better * price * (price > 1 ? price : 1) < style->playing * table_factor ? PD_CALL : PD_FOLD);
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_pot_odds_style *style = self;
    const pd_betting *betting = view->betting;
    if (betting->round == 0) return decide_preflop(style, view, decision);
    int opponents = others_in(betting->live, view), aggression = 0;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        if (move->kind == PD_RAISE && move->position != view->position)
            aggression += move->round == betting->round ? 2 : 1;
    double strength = pd_view_strength(view), ahead = 1;
    for (int opponent = opponents + (int)(style->respect * aggression / 2); opponent > 0; opponent--) ahead *= strength;
    pd_hand_features features = pd_hand_features_of(pd_view_hole(view), pd_view_board(view));
    int outs = view->board_size < 5 ? pd_drawing_outs(&features) : 0;

    if (ahead >= style->value + 0.12 * betting->raises) return always(decision, PD_RAISE);
    if (!betting->raises) {
        bool stealing = strength < 0.5 && opponents <= 2 && !others_in(betting->owing, view);
        return mix(decision, PD_CALL, PD_RAISE, outs >= STRONG_DRAW_OUTS || stealing ? style->bluffing : 0);
    }
    /* Any hand is given three outs beyond its draws, among the 46 cards that are unseen on the turn. */
    double improving = view->board_size < 5 ? (outs + 3) / 46.0 : 0, winning = ahead + (1 - ahead) * improving;
    double price = pd_to_call(betting, view->position);
    if (style->optimism * winning * ((double)pd_pot(betting) + price) < price) return always(decision, PD_FOLD);
    bool semi_bluff = outs >= STRONG_DRAW_OUTS && betting->round == 1 && betting->raises == 1;
    return mix(decision, PD_CALL, PD_RAISE, semi_bluff ? style->bluffing : 0);
}

pd_policy pd_pot_odds_policy(pd_pot_odds_style *style) {
    enum { MAX_SCORE = 56 + 5 * (PD_RANKS - 1), HOLDINGS = 1326 };
    int above[MAX_SCORE + 1] = {0};
    for (int first = 0; first < PD_DECK; first++)
        for (int second = 0; second < first; second++) above[preflop_score(first, second) - 1]++;
    for (int score = MAX_SCORE; score > 0; score--) above[score - 1] += above[score];
    for (int first = 0; first < PD_DECK; first++)
        for (int second = 0; second < first; second++)
            style->better_hands[pd_hand_class(first, second)] = above[preflop_score(first, second)] / (double)HOLDINGS;
    return (pd_policy){.self = style, .decide = decide};
}
