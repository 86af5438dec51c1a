/* Players that follow rules of thumb: the Chen formula before the flop, and a grade of the made hand after it. */
#include <string.h>

#include "cards/hand_features.h"
#include "cards/matchups.h"
#include "strategies/regular/common.h"

static bool decide_preflop(const pd_heuristic_style *style, const pd_view *view, const uint8_t *hole,
                           pd_decision *decision) {
    const pd_betting *betting = view->betting;
    /* The thresholds are for the button at a table of six: more players behind cost points, and empty seats add some.
     */
    int behind = betting->raises ? 2 : others_in(betting->owing, view);
    int empty_seats = betting->game.players < 6 ? 6 - betting->game.players : 0;
    double points = pd_chen_points(hole[0], hole[1]) - 0.4 * (behind - 2) + 0.8 * empty_seats;
    /* A raise that few players have called may be a steal, so the hand needs fewer points to continue. */
    if (betting->raises && others_in(betting->live, view) <= 2) points += 1.5;
    if (points >= style->points_to_raise + 3 * betting->raises) return always(decision, PD_RAISE);
    return always(decision, points >= style->points_to_call + 2 * (bets_to_call(view) - 1) ? PD_CALL : PD_FOLD);
}

enum { NOTHING, WEAK_PAIR, MIDDLE_PAIR, TOP_PAIR, STRONG_PAIR, STRONG, MONSTER };

/* The made hand's grade, lowered when the board makes a flush or a straight likely. */
static int grade_of(const pd_hand_features *features) {
    int made = features->made_with ? features->category : PD_HIGH_CARD, grade = NOTHING;
    if (made >= PD_FULL_HOUSE) return features->board_category >= PD_TWO_PAIR ? STRONG : MONSTER;
    if (made == PD_FLUSH)
        return features->better_flush_cards < (features->board_suited == 3 ? 5 : 2) ? MONSTER : TOP_PAIR;
    if (made >= PD_THREE_OF_A_KIND) grade = features->made_with == 2 ? MONSTER : STRONG;
    else if (made == PD_TWO_PAIR && features->made_with == 2 && !features->pocket_pair) grade = STRONG;
    else if (features->pair >= PD_TOP_PAIR) grade = features->better_kickers <= 1 ? STRONG_PAIR : TOP_PAIR;
    else if (features->pair) grade = features->pair == PD_MIDDLE_PAIR ? MIDDLE_PAIR : WEAK_PAIR;
    int danger = 2 * (features->board_suited >= 4) + (features->board_suited == 3 && grade > TOP_PAIR) +
                 (made < PD_STRAIGHT && features->board_connected >= 4) * (grade > TOP_PAIR ? 2 : 1);
    return grade > danger ? grade - danger : NOTHING;
}

/* Everything about the cards that the rules depend on. It fits in a 64-bit class key. */
typedef struct {
    uint8_t hole[2];                                /* before the flop */
    uint8_t grade, outs, overcards, pair, ace_high; /* from then on */
} hand_summary;

static hand_summary summarise_hand(int round, const uint8_t *hole, pd_cardset board) {
    if (round == 0) return (hand_summary){.hole = {hole[0], hole[1]}};
    pd_hand_features features = pd_hand_features_of(pd_cardset_of(hole, 2), board);
    int outs = pd_cardset_size(board) < 5 ? pd_drawing_outs(&features) : 0;
    return (hand_summary){{0},
                          (uint8_t)grade_of(&features),
                          (uint8_t)outs,
                          features.overcards,
                          features.pair != 0,
                          features.kicker == 14};
}

static bool decide_for_summary(const pd_heuristic_style *style, const pd_view *view, hand_summary cards,
                               pd_decision *decision) {
    const pd_betting *betting = view->betting;
    if (betting->round == 0) return decide_preflop(style, view, cards.hole, decision);
    int grade = cards.grade, opponents = others_in(betting->live, view), raises = betting->raises;
    int outs = cards.outs, on_the_flop = betting->round == 1;

    if (grade == MONSTER) return mix(decision, PD_RAISE, PD_CALL, on_the_flop ? style->trapping : 0);
    if (!raises) {
        if (grade >= style->grade_to_bet - (opponents == 1)) return always(decision, PD_RAISE);
        bool checked_to = opponents <= 2 && !others_in(betting->owing, view);
        return mix(decision, PD_CALL, PD_RAISE,
                   outs >= STRONG_DRAW_OUTS || (checked_to && grade == NOTHING) ? style->bluffing : 0);
    }
    if (grade >= style->grade_to_bet + raises + !on_the_flop) return always(decision, PD_RAISE);
    if (grade >= style->grade_to_call + (raises > 1)) return always(decision, PD_CALL);
    /* To defend against bluffs, the last to act calls with any pair, and heads-up also with ace high. */
    bool last_to_act = !others_in(betting->owing, view);
    if (last_to_act && (cards.pair ? opponents <= 2 : opponents == 1 && cards.ace_high && raises == 1))
        return always(decision, PD_CALL);
    /* The rule of two: each out hits about 2% of the time. A weak pair has five outs, and an overcard two. */
    if (view->board_size < 5) outs += grade > NOTHING ? 5 : 2 * cards.overcards;
    int32_t price = pd_to_call(betting, view->position);
    return always(decision, 0.02 * outs * (double)(pd_pot(betting) + 2 * (int64_t)price) >= price ? PD_CALL : PD_FOLD);
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    hand_summary cards = summarise_hand(view->betting->round, view->cards.hole[view->position], pd_view_board(view));
    return decide_for_summary(self, view, cards, decision);
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    (void)self;
    pd_cardset board = pd_cardset_of(range->board, pd_board_size(range->game, range->round));
    for (int i = 0; i < range->count; i++) {
        hand_summary cards = summarise_hand(range->round, range->holes[i], board);
        keys[i] = 0;
        memcpy(&keys[i], &cards, sizeof cards);
    }
}

static bool decide_classes(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_view view = {.betting = betting, .position = betting->actor};
    view.board_size = (uint8_t)pd_board_size(&betting->game, betting->round);
    for (size_t i = 0; i < count; i++) {
        hand_summary cards;
        pd_decision decision;
        pd_clear_decision(&decision);
        memcpy(&cards, &keys[i], sizeof cards);
        decide_for_summary(self, &view, cards, &decision);
        for (size_t kind = 0; kind < PD_KINDS; kind++) weights[kind * count + i] = (float)decision.weight[kind];
    }
    return true;
}

pd_policy pd_heuristic_policy(pd_heuristic_style *style) {
    static const pd_classes classes = {classify, decide_classes};
    return (pd_policy){.self = style, .decide = decide, .classes = &classes};
}
