#include "statistics/style.h"

/* The player's row of the chart, or NULL if this is not hold'em or its cards are hidden. */
static int64_t *chart_row(pd_style *style, const pd_game *game, const uint8_t *hole) {
    bool charted = game->hole_cards == 2 && hole[0] != PD_NO_CARD;
    return charted ? style->chart[pd_hand_class(hole[0], hole[1])] : NULL;
}

/* The chips that a position has bet, less any that nobody matched. It loses these if it wins no pot. */
static int32_t at_risk(const int32_t *spent, int players, int position) {
    int32_t matched = 0;
    for (int other = 0; other < players; other++)
        if (other != position && spent[other] > matched) matched = spent[other];
    return spent[position] < matched ? spent[position] : matched;
}

static void count_hand(const pd_betting *betting, const pd_record *record, const int32_t *players, pd_style *styles) {
    const pd_game *game = &betting->game;
    int32_t spent[PD_MAX_PLAYERS];
    unsigned decided = 0, played = 0, raised = 0, folded_preflop = 0;
    for (int position = 0; position < game->players; position++) spent[position] = game->blind[position];

    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++) {
        pd_style *style = &styles[players[move->position]];
        unsigned actor = 1u << move->position;
        bool paid = move->spent > spent[move->position];
        spent[move->position] = move->spent;
        if (move->round == 0) {
            int64_t *row = chart_row(style, game, record->deal.hole[move->position]);
            if (row && !(decided & actor)) row[1 + move->kind]++;
            decided |= actor;
            if (paid) played |= actor;
            if (move->kind == PD_RAISE) raised |= actor;
            if (move->kind == PD_FOLD) folded_preflop |= actor;
        }
        if (move->round > 0 || game->rounds == 1) {
            style->bets += move->kind == PD_RAISE;
            style->calls += move->kind == PD_CALL && paid;
        }
    }
    for (int position = 0; position < game->players; position++) {
        pd_style *style = &styles[players[position]];
        int64_t *row = chart_row(style, game, record->deal.hole[position]);
        bool shown = pd_is_showdown(betting) && pd_has(betting->live, position);
        if (row) row[0]++;
        style->hands++;
        style->played += pd_has(played, position);
        style->raised += pd_has(raised, position);
        style->showdowns += shown;
        style->showdowns_won += shown && record->values[position] > 0;
        style->flops += game->rounds == 1 || (betting->round > 0 && !pd_has(folded_preflop, position));
        double loss = (double)at_risk(spent, game->players, position) + pd_ante_paid(betting, position);
        style->showdowns_paid += shown && record->values[position] > -loss;
    }
}

void pd_count_styles(const pd_records *records, const int32_t *players, pd_style *styles) {
    pd_betting betting;
    pd_deal deal;
    for (size_t row = 0; row < records->count; row++)
        if (pd_replay_record(records, row, &betting, &deal))
            count_hand(&betting, &records->rows[row], players + row * records->game->players, styles);
}
