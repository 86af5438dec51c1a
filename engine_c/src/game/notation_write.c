#include <math.h>
#include <string.h>

#include "game/notation.h"

static char *put_text(char *out, const char *text) {
    size_t length = strlen(text);
    memcpy(out, text, length);
    return out + length;
}

static char *put_number(char *out, uint64_t number) {
    char digits[20];
    int count = 0;
    do digits[count++] = (char)('0' + number % 10);
    while (number /= 10);
    while (count) *out++ = digits[--count];
    return out;
}

static char *put_cards(char *out, const uint8_t *cards, int count) {
    for (int i = 0; i < count && cards[i] != PD_NO_CARD; i++) {
        *out++ = "23456789TJQKA"[pd_rank_of(cards[i])];
        *out++ = "cdhs"[pd_suit_of(cards[i])];
    }
    return out;
}

size_t pd_write_betting(char *out, const pd_betting *betting) {
    char *at = out;
    int round = 0;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++) {
        for (; round < move->round; round++) *at++ = '/';
        *at++ = "fcr"[move->kind];
        if (move->kind == PD_RAISE && betting->game.no_limit) at = put_number(at, (uint64_t)move->spent);
    }
    for (; round < betting->round; round++) *at++ = '/';
    return (size_t)(at - out);
}

size_t pd_write_cards(char *out, const pd_betting *betting, const pd_deal *deal) {
    const pd_game *game = &betting->game;
    char *at = out;
    for (int position = 0; position < game->players; position++) {
        if (position) *at++ = '|';
        at = put_cards(at, deal->hole[position], game->hole_cards);
    }
    const uint8_t *board = deal->board;
    for (int round = 0; round <= betting->round; board += game->board_cards[round++]) {
        if (round) *at++ = '/';
        at = put_cards(at, board, game->board_cards[round]);
    }
    return (size_t)(at - out);
}

static char *put_hand(char *at, uint32_t hand, const pd_betting *betting, const pd_deal *deal) {
    at = put_text(put_number(at, hand), ":");
    at = put_text(at + pd_write_betting(at, betting), ":");
    return at + pd_write_cards(at, betting, deal);
}

size_t pd_write_match_state(char *out, const pd_view *view) {
    char *at = put_text(put_number(put_text(out, "MATCHSTATE:"), view->position), ":");
    return (size_t)(put_hand(at, view->hand, view->betting, &view->cards) - out);
}

/* Not printf, which is slow and writes a decimal comma in some locales. */
size_t pd_write_value(char *out, double value) {
    double size = fmin(fabs(value), 0x1p63);
    uint64_t whole = (uint64_t)size, millionths = (uint64_t)((size - (double)whole) * 1e6 + 0.5);
    if (millionths == 1000000) whole++, millionths = 0;
    char *at = out;
    if (value < 0 && (whole || millionths)) *at++ = '-';
    at = put_number(at, whole);
    if (millionths) *at++ = '.';
    for (uint64_t unit = 100000; millionths; millionths %= unit, unit /= 10) *at++ = (char)('0' + millionths / unit);
    return (size_t)(at - out);
}

size_t pd_write_log_line(char *out, uint32_t hand, const pd_betting *betting, const pd_deal *deal,
                         const double *values, const char *const *names) {
    char *at = put_hand(put_text(out, "STATE:"), hand, betting, deal);
    for (int position = 0; position < betting->game.players; position++) {
        *at++ = position ? '|' : ':';
        at += pd_write_value(at, values[position]);
    }
    for (int position = 0; position < betting->game.players; position++) {
        *at++ = position ? '|' : ':';
        at = put_text(at, names[position]);
    }
    *at++ = '\n';
    return (size_t)(at - out);
}

static char *put_by_position(char *at, const char *key, const int32_t *numbers, int players) {
    at = put_text(at, key);
    for (int position = 0; position < players; position++) {
        *at++ = position ? '|' : '=';
        at = put_number(at, (uint64_t)numbers[position]);
    }
    return at;
}

size_t pd_write_table_line(char *out, const pd_game *game) {
    int32_t seats[PD_MAX_PLAYERS];
    for (int position = 0; position < game->players; position++) seats[position] = game->seat[position];
    char *at = put_number(put_text(out, "#pokerdojo table version=1 tournament="), game->tournament);
    at = put_number(put_text(at, " level="), game->level);
    at = put_number(put_text(at, " first="), game->first_player[0]);
    at = put_by_position(at, " seats", seats, game->players);
    at = put_by_position(at, " stacks", game->stack, game->players);
    at = put_by_position(at, " blinds", game->blind, game->players);
    return (size_t)(put_by_position(at, " antes", game->ante, game->players) - out);
}
