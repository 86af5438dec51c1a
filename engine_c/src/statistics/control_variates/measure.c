#include <string.h>

#include "cards/cardsets.h"
#include "cards/equity.h"
#include "statistics/control_variates.h"
#include "statistics/control_variates/bands.h"
#include "game/payoffs.h"

enum {
    SMALL_POT_RUNOUTS = 64,
    BIG_POT_RUNOUTS = 1024, /* enough to count every turn and river */
    BIG_POT_BLINDS = 32,
};

/* A hand being measured. It keeps the last shares that it found, since one round's end is the next one's start. */
typedef struct {
    const pd_game *game;
    uint32_t number;
    pd_betting betting;
    pd_deal deal;
    struct {
        pd_cardset board;
        unsigned contenders;
        int runouts;
        double shares[PD_MAX_PLAYERS];
    } last;
} measured_hand;

static bool all_known(const uint8_t *cards, int count) { return !memchr(cards, PD_NO_CARD, (size_t)count); }

static unsigned known_positions(const measured_hand *hand) {
    unsigned known = 0;
    for (int position = 0; position < hand->game->players; position++)
        known |= (unsigned)all_known(hand->deal.hole[position], hand->game->hole_cards) << position;
    return known;
}

static bool all_holes_known(const measured_hand *hand) { return known_positions(hand) + 1 == 1u << hand->game->players; }

static bool load(const pd_records *records, size_t row, measured_hand *hand) {
    hand->game = records->game;
    hand->number = records->rows[row].number;
    hand->last.contenders = 0;
    return pd_replay_record(records, row, &hand->betting, &hand->deal) &&
           all_known(hand->deal.board, pd_board_size(hand->game, hand->betting.round));
}

/* Adds `chips` times each contender's share of a showdown, which is exact if there are at most `runouts` boards. */
static void add_shares(measured_hand *hand, const pd_layout *cards, unsigned contenders, double chips, int runouts,
                       double *won) {
    if (hand->last.contenders != contenders || hand->last.board != cards->board || hand->last.runouts != runouts) {
        pd_cardset holes[PD_MAX_PLAYERS], left = pd_undealt(hand->game, cards);
        int count = 0, to_come = pd_board_size(hand->game, PD_MAX_ROUNDS) - pd_cardset_size(cards->board);
        for (unsigned rest = contenders; rest; rest &= rest - 1) holes[count++] = cards->holes[__builtin_ctz(rest)];
        int samples = pd_choose(pd_cardset_size(left), to_come) <= runouts ? 0 : runouts;
        uint64_t seed = ~pd_seed_of(hand->game, cards, hand->number);
        pd_showdown_shares(holes, count, cards->board, to_come, left, samples, seed, hand->last.shares);
        hand->last.contenders = contenders, hand->last.board = cards->board, hand->last.runouts = runouts;
    }
    for (int i = 0; contenders; contenders &= contenders - 1) won[__builtin_ctz(contenders)] += chips * hand->last.shares[i++];
}

/* Adds the change, from one board to a longer one, in what each position can expect from the pots as they stand. */
static void add_equity_change(measured_hand *hand, const pd_betting *betting, const pd_layout *before,
                              const pd_layout *after, int runouts, double *chips) {
    pd_side_pot pots[PD_MAX_POTS];
    for (int count = pd_side_pots(betting, pots), pot = 0; pot < count; pot++) {
        unsigned contenders = pots[pot].contenders;
        if (pot + 1 < count && pots[pot + 1].contenders == contenders) {
            pots[pot + 1].chips += pots[pot].chips;
        } else if (pd_several(contenders)) {
            add_shares(hand, before, contenders, -(double)pots[pot].chips, runouts, chips);
            add_shares(hand, after, contenders, (double)pots[pot].chips, runouts, chips);
        }
    }
}

/* The hole cards of `positions`, which must be known. */
static void measure_first_round(pd_strength_memo *memo, measured_hand *hand, const pd_betting *start, unsigned positions,
                            pd_round_variates *variates) {
    const pd_game *game = hand->game;
    pd_layout dealt = {.board = pd_cardset_of(hand->deal.board, game->board_cards[0])};
    for (unsigned left = positions; left; left &= left - 1)
        dealt.holes[__builtin_ctz(left)] = pd_cardset_of(hand->deal.hole[__builtin_ctz(left)], game->hole_cards);
    pd_outcomes all;
    pd_list_first_rounds(game, positions, &dealt, hand->number, &all);
    pd_tally_bands(memo, game, (pd_future_bets){.live = positions}, &all, variates);

    double pot = (double)pd_pot(start), won[PD_MAX_PLAYERS] = {0};
    if (pd_several(positions)) add_shares(hand, &dealt, positions, pot, SMALL_POT_RUNOUTS, won);
    for (unsigned left = positions; left; left &= left - 1) {
        int position = __builtin_ctz(left);
        variates[position].pot = (float)(pot ? pot : 1);
        if (pd_several(positions)) variates[position].equity = (float)(won[position] - pot / game->players);
    }
}

/* `betting` stands at the start of a round after the first. */
static void measure_board(pd_strength_memo *memo, measured_hand *hand, const pd_betting *betting,
                          pd_round_variates *variates) {
    pd_layout before = pd_layout_of(hand->game, &hand->deal, betting->round - 1);
    pd_layout after = pd_layout_of(hand->game, &hand->deal, betting->round);
    if (before.board == after.board) return;
    pd_outcomes all;
    pd_list_boards(hand->game, &before, &after, hand->number, &all);
    pd_tally_bands(memo, hand->game, pd_future_bets_of(betting), &all, variates);

    int64_t pot = pd_pot(betting);
    int runouts = pot > (int64_t)BIG_POT_BLINDS * betting->big_blind ? BIG_POT_RUNOUTS : SMALL_POT_RUNOUTS;
    double change[PD_MAX_PLAYERS] = {0};
    add_equity_change(hand, betting, &before, &after, runouts, change);
    for (unsigned live = betting->live; live; live &= live - 1) {
        variates[__builtin_ctz(live)].pot = (float)(pot ? pot : 1);
        variates[__builtin_ctz(live)].equity = (float)change[__builtin_ctz(live)];
    }
}

void pd_measure_variates(pd_strength_memo *memo, const pd_records *records, pd_round_variates *variates) {
    const pd_game *game = records->game;
    measured_hand hand;
    pd_betting replay;
    for (size_t row = 0; row < records->count; row++, variates += game->rounds * game->players) {
        if (!load(records, row, &hand) || !all_holes_known(&hand)) continue;
        pd_start_betting(&replay, &hand.betting.game); /* with this hand's stacks */
        measure_first_round(memo, &hand, &replay, replay.live, variates);
        for (int move = 0; move < hand.betting.move_count; move++) {
            int round = replay.round;
            pd_apply(&replay, pd_action_of(hand.betting.moves[move]));
            if (!replay.finished && replay.round > round)
                measure_board(memo, &hand, &replay, variates + replay.round * game->players);
        }
    }
}

void pd_measure_own_variates(pd_strength_memo *memo, const pd_records *records, const bool *seats,
                             pd_round_variates *variates) {
    const pd_game *game = records->game;
    measured_hand hand;
    pd_betting start;
    pd_start_betting(&start, game);
    for (size_t row = 0; row < records->count; row++, seats += game->players, variates += game->rounds * game->players) {
        if (!load(records, row, &hand)) continue;
        for (int position = 0; position < game->players; position++)
            if (seats[position] && pd_has(known_positions(&hand), position))
                measure_first_round(memo, &hand, &start, 1u << position, variates);
    }
}

/* The round in which the betting closed for good before a showdown with cards still to come, or else -1. */
static int all_in_round(const pd_betting *betting) {
    int closed = betting->move_count ? betting->moves[betting->move_count - 1].round : 0;
    return pd_is_showdown(betting) && closed < betting->round ? closed : -1;
}

void pd_measure_all_ins(const pd_records *records, double *chips) {
    measured_hand hand;
    for (size_t row = 0; row < records->count; row++, chips += records->game->players) {
        if (!load(records, row, &hand) || all_in_round(&hand.betting) < 0 || !all_holes_known(&hand)) continue;
        if (records->rows[row].runs > 1 || records->rows[row].cashed_out) continue; /* this board did not decide it */
        pd_layout before = pd_layout_of(hand.game, &hand.deal, all_in_round(&hand.betting));
        pd_layout after = pd_layout_of(hand.game, &hand.deal, hand.betting.round);
        add_equity_change(&hand, &hand.betting, &before, &after, BIG_POT_RUNOUTS, chips);
    }
}

bool pd_hides_an_all_in(const pd_records *records) {
    measured_hand hand;
    for (size_t row = 0; row < records->count; row++)
        if (load(records, row, &hand) && all_in_round(&hand.betting) >= 0 && hand.betting.live & ~known_positions(&hand))
            return true;
    return false;
}
