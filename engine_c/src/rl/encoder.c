#include "rl/encoder.h"

#include <string.h>

static void encode_table(const pd_encoder *encoder, const pd_betting *betting, int position, float *out) {
    const pd_observation_layout *at = &encoder->at;
    const pd_game *game = &betting->game;
    double scale = encoder->scale;
    out[at->position + position] = 1;
    out[at->round + betting->round] = 1;
    out[at->pot] = (float)((double)pd_pot(betting) / (scale * game->players));
    out[at->to_call] = (float)(pd_to_call(betting, position) / scale);
    for (int other = 0; other < game->players; other++) {
        double put_in = betting->spent[other] + pd_ante_paid(betting, other);
        double usable = game->stack[other] < scale ? game->stack[other] : scale;
        out[at->stacks + other] = (float)((usable - put_in) / scale);
        out[at->spent + other] = (float)(put_in / scale);
        out[at->folded + other] = !pd_has(betting->live, other);
    }
}

static void encode_moves(const pd_encoder *encoder, const pd_betting *betting, float *out) {
    const pd_game *game = &betting->game;
    int32_t spent[PD_MAX_PLAYERS];
    int64_t pot = 0;
    for (int position = 0; position < game->players; position++) {
        int32_t ceiling = betting->ceiling[position];
        spent[position] = game->blind[position] < ceiling ? game->blind[position] : ceiling;
        pot += spent[position] + pd_ante_paid(betting, position);
    }
    uint8_t turns_taken[PD_MAX_ROUNDS][PD_MAX_PLAYERS] = {{0}};
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++) {
        int turn = turns_taken[move->round][move->position]++;
        if (turn >= encoder->turns) turn = encoder->turns - 1;
        float *features = out + ((move->round * encoder->turns + turn) * game->players + move->position) * PD_MOVE_FEATURES;
        int32_t added = move->spent - spent[move->position];
        spent[move->position] = move->spent;
        pot += added;
        for (int kind = 0; kind < PD_KINDS; kind++) features[kind] = move->kind == kind;
        features[PD_MOVE_CHIPS] = (float)(added / encoder->scale);
        features[PD_MOVE_POT_SHARE] = (float)(added / (double)(pot ? pot : 1));
    }
}

/* Everything but the cards, which are left as zeros. */
static void encode_public(const pd_encoder *encoder, const pd_betting *betting, int position, float *out) {
    memset(out, 0, (size_t)encoder->size * sizeof *out);
    encode_table(encoder, betting, position, out);
    encode_moves(encoder, betting, out + encoder->at.betting);
}

static void encode_cards(const pd_encoder *encoder, const uint8_t *hole, const uint8_t *board, int shown, float *out) {
    for (int card = 0; card < encoder->game.hole_cards; card++) out[encoder->at.hole + encoder->card_index[hole[card]]] = 1;
    for (int card = 0; card < shown; card++)
        out[encoder->at.board + encoder->board_offset[card] + encoder->card_index[board[card]]] = 1;
}

void pd_encode(const pd_encoder *encoder, const pd_betting *betting, int position, const uint8_t *hole,
               const uint8_t *board, float *observation) {
    encode_public(encoder, betting, position, observation);
    encode_cards(encoder, hole, board, pd_board_size(&betting->game, betting->round), observation);
}

void pd_encode_rows(const pd_encoder *encoder, const pd_betting *betting, const uint8_t *cards, size_t count,
                    float *observations) {
    if (!count) return;
    size_t size = (size_t)encoder->size;
    int hole_cards = encoder->game.hole_cards, shown = pd_board_size(&betting->game, betting->round);
    encode_public(encoder, betting, betting->actor, observations);
    /* The first row is the pattern for the others, so it gets its cards last. */
    for (size_t row = count; row-- > 0;) {
        const uint8_t *hole = cards + row * (size_t)(hole_cards + shown);
        if (row) memcpy(observations + row * size, observations, size * sizeof *observations);
        encode_cards(encoder, hole, hole + hole_cards, shown, observations + row * size);
    }
}
