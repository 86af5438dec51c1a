#include "statistics/leaks.h"

#include "statistics/endings.h"

enum { PREFLOP, FLOP, NOBODY = -1 };

/* Who has taken the lead in a hand so far. */
typedef struct {
    int opener, preflop_aggressor;
    bool cbet_made;
} initiative;

static void count(pd_frequency *frequency, bool could, bool did) {
    frequency->opportunities += could;
    frequency->times += could && did;
}

static void count_size(pd_bet_sizes *sizes, const pd_betting *before, const pd_move *move, const double *edges) {
    if (move->spent == before->ceiling[move->position]) {
        sizes->all_in++;
        return;
    }
    double size = (double)(move->spent - before->bet) / (double)(pd_pot(before) + pd_to_call(before, move->position));
    int bin = 0;
    while (bin < PD_SIZE_BINS - 1 && size >= edges[bin]) bin++;
    sizes->bins[bin]++;
    sizes->size_sum += size;
}

static void count_decision(pd_leaks *leaks, const pd_betting *before, const pd_move *move, initiative *lead) {
    bool raises = move->kind == PD_RAISE, folds = move->kind == PD_FOLD, can_raise = pd_can_raise(before);
    int actor = move->position, bets = before->raises;
    count(&leaks->fold_to_bet[move->round], bets > 0 && pd_to_call(before, actor) > 0, folds);
    if (move->round == PREFLOP) {
        count(&leaks->three_bet, bets == 1 && can_raise, raises);
        count(&leaks->fold_to_three_bet, bets == 2 && actor == lead->opener, folds);
        if (raises && bets == 0) lead->opener = actor;
        if (raises) lead->preflop_aggressor = actor;
    } else if (move->round == FLOP) {
        bool could_cbet = bets == 0 && can_raise && actor == lead->preflop_aggressor;
        count(&leaks->continuation_bet, could_cbet, raises);
        count(&leaks->fold_to_continuation_bet, bets == 1 && lead->cbet_made, folds);
        lead->cbet_made |= could_cbet && raises;
    }
}

static void count_betting(const pd_betting *finished, const int32_t *players, const double *edges, pd_leaks *leaks) {
    initiative lead = {NOBODY, NOBODY, false};
    pd_betting before;
    pd_start_betting(&before, &finished->game);
    for (const pd_move *move = finished->moves; move < finished->moves + finished->move_count; move++) {
        pd_leaks *own = &leaks[players[move->position]];
        count_decision(own, &before, move, &lead);
        if (move->kind == PD_RAISE) count_size(&own->bet_sizes[move->round], &before, move, edges);
        pd_apply(&before, pd_action_of(*move));
    }
    bool is_walk = !pd_is_showdown(finished) && !(finished->live & finished->in_round[PREFLOP].acted);
    if (is_walk) leaks[players[__builtin_ctz(finished->live)]].walks++;
}

static void add(pd_winnings *winnings, pd_winnings hand) {
    winnings->hands += hand.hands;
    winnings->chips += hand.chips;
    winnings->big_blinds += hand.big_blinds;
}

void pd_count_leaks(const pd_records *records, const int32_t *players, double chip, double big_blind,
                    const double *size_edges, pd_leaks *leaks) {
    const pd_game *game = records->game;
    pd_betting betting;
    pd_deal deal;
    pd_ending endings[PD_MAX_PLAYERS];
    for (size_t row = 0; row < records->count; row++, players += game->players) {
        if (!pd_replay_record(records, row, &betting, &deal)) continue;
        count_betting(&betting, players, size_edges, leaks);
        pd_endings_of(&betting, &deal, endings);
        for (int position = 0; position < game->players; position++) {
            pd_leaks *own = &leaks[players[position]];
            pd_ending ending = endings[position];
            const uint8_t *hole = deal.hole[position];
            double value = records->rows[row].values[position];
            pd_winnings won = {1, value * chip, value / big_blind};
            add(&own->by_last_round[ending.last_round][ending.showdown], won);
            if (ending.made_hand >= 0) add(&own->by_made_hand[ending.made_hand], won);
            if (game->hole_cards == 2 && hole[0] != PD_NO_CARD && hole[1] != PD_NO_CARD)
                add(&own->by_hand_class[pd_hand_class(hole[0], hole[1])], won);
        }
    }
}
