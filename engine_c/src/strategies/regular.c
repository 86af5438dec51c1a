#include "strategies/regular.h"

#include <string.h>

#include "cards/cardsets.h"
#include "cards/hand_features.h"
#include "cards/matchups.h"

/* Takes `bold` this often, and `usual` otherwise. */
static bool mix(pd_decision *decision, int usual, int bold, double often) {
    decision->weight[usual] = 1 - often;
    decision->weight[bold] += often;
    return true;
}

static bool always(pd_decision *decision, int kind) { return mix(decision, kind, kind, 0); }

static int others_in(unsigned positions, const pd_view *view) {
    return pd_cardset_size(positions & ~(1u << view->position));
}

static double bets_to_call(const pd_view *view) {
    const pd_betting *betting = view->betting;
    int32_t bet = betting->game.raise_size[betting->round];
    return pd_to_call(betting, view->position) / (bet ? (double)bet : 1);
}

static bool count_points(const pd_book_style *style, const pd_view *view, const uint8_t *hole, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    int behind = betting->raises ? 2 : others_in(betting->owing, view);
    int empty_seats = betting->game.players < 6 ? 6 - betting->game.players : 0;
    double points = pd_chen_points(hole[0], hole[1]) - 0.4 * (behind - 2) + 0.8 * empty_seats;
    /* A raise that has left few players in may be a steal, so it gets less respect. */
    if (betting->raises && others_in(betting->live, view) <= 2) points += 1.5;
    if (points >= style->points_to_raise + 3 * betting->raises) return always(decision, PD_RAISE);
    return always(decision, points >= style->points_to_call + 2 * (bets_to_call(view) - 1) ? PD_CALL : PD_FOLD);
}

enum { NOTHING, WEAK_PAIR, MIDDLE_PAIR, TOP_PAIR, STRONG_PAIR, STRONG, MONSTER };

static int grade_of(const pd_facts *facts) {
    int made = facts->made_with ? facts->category : PD_HIGH_CARD, grade = NOTHING;
    if (made >= PD_FULL_HOUSE) return facts->board_category >= PD_TWO_PAIR ? STRONG : MONSTER;
    if (made == PD_FLUSH) return facts->better_flush_cards < (facts->board_suited == 3 ? 5 : 2) ? MONSTER : TOP_PAIR;
    if (made >= PD_THREE_OF_A_KIND) grade = facts->made_with == 2 ? MONSTER : STRONG;
    else if (made == PD_TWO_PAIR && facts->made_with == 2 && !facts->pocket_pair) grade = STRONG;
    else if (facts->pair >= PD_TOP_PAIR) grade = facts->better_kickers <= 1 ? STRONG_PAIR : TOP_PAIR;
    else if (facts->pair) grade = facts->pair == PD_MIDDLE_PAIR ? MIDDLE_PAIR : WEAK_PAIR;
    int danger = 2 * (facts->board_suited >= 4) + (facts->board_suited == 3 && grade > TOP_PAIR) +
                 (made < PD_STRAIGHT && facts->board_connected >= 4) * (grade > TOP_PAIR ? 2 : 1);
    return grade > danger ? grade - danger : NOTHING;
}

/* All that the book asks of the cards. It is small enough to be a key. */
typedef struct {
    uint8_t hole[2];                                /* before the flop */
    uint8_t grade, outs, overcards, pair, ace_high; /* from then on */
} reading;

static reading read_cards(int round, const uint8_t *hole, pd_cardset board) {
    if (round == 0) return (reading){.hole = {hole[0], hole[1]}};
    pd_facts facts = pd_facts_of(pd_cardset_of(hole, 2), board);
    int outs = pd_cardset_size(board) < 5 ? pd_drawing_outs(&facts) : 0;
    return (reading){{0}, (uint8_t)grade_of(&facts), (uint8_t)outs, facts.overcards, facts.pair != 0, facts.kicker == 14};
}

static bool follow_the_book(const pd_book_style *style, const pd_view *view, reading cards, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    if (betting->round == 0) return count_points(style, view, cards.hole, decision);
    int grade = cards.grade, opponents = others_in(betting->live, view), raises = betting->raises;
    int outs = cards.outs, on_the_flop = betting->round == 1;

    if (grade == MONSTER) return mix(decision, PD_RAISE, PD_CALL, on_the_flop ? style->trapping : 0);
    if (!raises) {
        if (grade >= style->grade_to_bet - (opponents == 1)) return always(decision, PD_RAISE);
        bool checked_to = opponents <= 2 && !others_in(betting->owing, view);
        return mix(decision, PD_CALL, PD_RAISE, outs >= 8 || (checked_to && grade == NOTHING) ? style->bluffing : 0);
    }
    if (grade >= style->grade_to_bet + raises + !on_the_flop) return always(decision, PD_RAISE);
    if (grade >= style->grade_to_call + (raises > 1)) return always(decision, PD_CALL);
    /* Someone must keep the bettor honest: the last to answer calls with any pair, and alone with ace high. */
    bool last_to_answer = !others_in(betting->owing, view);
    if (last_to_answer && (cards.pair ? opponents <= 2 : opponents == 1 && cards.ace_high && raises == 1))
        return always(decision, PD_CALL);
    /* The rule of two: each out is worth two in a hundred. A small pair has five, and each overcard two. */
    if (view->board_size < 5) outs += grade > NOTHING ? 5 : 2 * cards.overcards;
    int32_t price = pd_to_call(betting, view->position);
    return always(decision, 0.02 * outs * (double)(pd_pot(betting) + 2 * (int64_t)price) >= price ? PD_CALL : PD_FOLD);
}

static bool by_the_book(void *self, const pd_view *view, pd_decision *decision) {
    reading cards = read_cards(view->betting->round, view->cards.hole[view->position], pd_view_board(view));
    return follow_the_book(self, view, cards, decision);
}

static void read_range(void *self, const pd_range *range, uint64_t *keys) {
    (void)self;
    pd_cardset board = pd_cardset_of(range->board, pd_board_size(range->game, range->round));
    for (int i = 0; i < range->count; i++) {
        reading cards = read_cards(range->round, range->holes[i], board);
        keys[i] = 0;
        memcpy(&keys[i], &cards, sizeof cards);
    }
}

static bool decide_readings(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_view view = {.betting = betting, .position = betting->actor};
    view.board_size = (uint8_t)pd_board_size(&betting->game, betting->round);
    for (size_t i = 0; i < count; i++) {
        reading cards;
        pd_decision decision;
        pd_clear_decision(&decision);
        memcpy(&cards, &keys[i], sizeof cards);
        follow_the_book(self, &view, cards, &decision);
        for (size_t kind = 0; kind < PD_KINDS; kind++) weights[kind * count + i] = (float)decision.weight[kind];
    }
    return true;
}

pd_policy pd_by_the_book(pd_book_style *style) {
    static const pd_classes readings = {read_range, decide_readings};
    return (pd_policy){.self = style, .decide = by_the_book, .classes = &readings};
}

/* High cards count most, then pairs, suits and closeness. */
static int appeal_of(int first, int second) {
    int high = pd_rank_of(first > second ? first : second), low = pd_rank_of(first > second ? second : first);
    if (high == low) return 56 + 5 * high;
    int closeness = high - low < 5 ? 2 * (5 - (high - low)) : 0;
    bool has_ace = high == PD_RANKS - 1, suited = pd_suit_of(first) == pd_suit_of(second);
    return 4 * high + 2 * low + closeness + 6 * has_ace + 9 * suited;
}

static bool pick_hands(const pd_odds_style *style, const pd_view *view, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    const uint8_t *hole = view->cards.hole[view->position];
    double better = style->better_hands[pd_hand_class(hole[0], hole[1])];
    double room = 7.0 / (others_in(betting->live, view) + 2), price = bets_to_call(view), raising = style->raising * room;
    for (int raise = 0; raise < betting->raises; raise++) raising /= 3.5;
    if (better < raising) return always(decision, PD_RAISE);
    return always(decision, better * price * (price > 1 ? price : 1) < style->playing * room ? PD_CALL : PD_FOLD);
}

static bool by_the_odds(void *self, const pd_view *view, pd_decision *decision) {
    const pd_odds_style *style = self;
    const pd_betting *betting = view->betting;
    if (betting->round == 0) return pick_hands(style, view, decision);
    int opponents = others_in(betting->live, view), shown = 0;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        if (move->kind == PD_RAISE && move->position != view->position) shown += move->round == betting->round ? 2 : 1;
    double strength = pd_view_strength(view), ahead = 1;
    for (int rival = opponents + (int)(style->respect * shown / 2); rival > 0; rival--) ahead *= strength;
    pd_facts facts = pd_facts_of(pd_view_hole(view), pd_view_board(view));
    int outs = view->board_size < 5 ? pd_drawing_outs(&facts) : 0;

    if (ahead >= style->value + 0.12 * betting->raises) return always(decision, PD_RAISE);
    if (!betting->raises) {
        bool stealing = strength < 0.5 && opponents <= 2 && !others_in(betting->owing, view);
        return mix(decision, PD_CALL, PD_RAISE, outs >= 8 || stealing ? style->bluffing : 0);
    }
    double improving = view->board_size < 5 ? (outs + 3) / 46.0 : 0, winning = ahead + (1 - ahead) * improving;
    double price = pd_to_call(betting, view->position);
    if (style->optimism * winning * ((double)pd_pot(betting) + price) < price) return always(decision, PD_FOLD);
    bool semi_bluff = outs >= 8 && betting->round == 1 && betting->raises == 1;
    return mix(decision, PD_CALL, PD_RAISE, semi_bluff ? style->bluffing : 0);
}

pd_policy pd_by_the_odds(pd_odds_style *style) {
    enum { MOST_APPEAL = 56 + 5 * (PD_RANKS - 1), HOLDINGS = 1326 };
    int above[MOST_APPEAL + 1] = {0};
    for (int first = 0; first < PD_DECK; first++)
        for (int second = 0; second < first; second++) above[appeal_of(first, second) - 1]++;
    for (int appeal = MOST_APPEAL; appeal > 0; appeal--) above[appeal - 1] += above[appeal];
    for (int first = 0; first < PD_DECK; first++)
        for (int second = 0; second < first; second++)
            style->better_hands[pd_hand_class(first, second)] = above[appeal_of(first, second)] / (double)HOLDINGS;
    return (pd_policy){.self = style, .decide = by_the_odds};
}
