#include "game/records.h"

#include <math.h>
#include <string.h>

#include "game/payoffs.h"

static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
static bool at_digit(const pd_cursor *text) { return text->at < text->end && *text->at >= '0' && *text->at <= '9'; }

static void skip_blanks(pd_cursor *text) {
    while (text->at < text->end && is_blank(*text->at)) text->at++;
}

static pd_cursor trimmed(pd_cursor text) {
    skip_blanks(&text);
    while (text.end > text.at && is_blank(text.end[-1])) text.end--;
    return text;
}

/* Steps over `word`, which is given in lower case, if it comes next in either case. */
static bool accept_word(pd_cursor *text, const char *word) {
    const char *at = text->at;
    for (; *word; word++, at++)
        if (at == text->end || (*at | 0x20) != *word) return false;
    text->at = at;
    return true;
}

static bool take_field(pd_cursor *line, pd_cursor *field) {
    const char *colon = memchr(line->at, ':', (size_t)(line->end - line->at));
    if (!colon) return false;
    *field = trimmed((pd_cursor){line->at, colon});
    line->at = colon + 1;
    return true;
}

/* FNV-1a. */
static const uint64_t EMPTY_KEY = 0xcbf29ce484222325;
static uint64_t keyed(uint64_t key, uint32_t item) { return (key ^ item) * 0x100000001b3; }

static uint64_t with_cards(uint64_t key, const uint8_t *cards, int count) {
    for (int i = 0; i < count && key; i++) key = cards[i] == PD_NO_CARD ? 0 : keyed(key, cards[i]);
    return key;
}

/* Not strtod, which is slow, follows the locale, and reads "nan". */
static bool read_value(pd_cursor *text, double *value) {
    bool negative = pd_accept(text, '-');
    if (!negative) pd_accept(text, '+');
    double digits = 0, unit = 1;
    int count = 0;
    for (; at_digit(text); count++) digits = digits * 10 + (*text->at++ - '0');
    if (pd_accept(text, '.'))
        for (; at_digit(text); count++, unit *= 10) digits = digits * 10 + (*text->at++ - '0');
    if (accept_word(text, "e")) {
        bool small = pd_accept(text, '-');
        uint64_t exponent;
        if (!small) pd_accept(text, '+');
        if (!pd_read_number(text, 99, &exponent)) return false;
        *(small ? &unit : &digits) *= pow(10, (double)exponent);
    }
    *value = (negative ? -digits : digits) / unit;
    return count > 0 && fabs(*value) < 1e15;
}

static pd_log_stop read_values(pd_cursor text, int players, double *values) {
    for (int position = 0; position < players; position++) {
        if (position && !pd_accept(&text, '|')) return text.at == text.end ? PD_LOG_WRONG_VALUES : PD_LOG_BAD_VALUE;
        skip_blanks(&text);
        if (!read_value(&text, &values[position])) return PD_LOG_BAD_VALUE;
        skip_blanks(&text);
    }
    return text.at == text.end ? PD_LOG_END : *text.at == '|' ? PD_LOG_WRONG_VALUES : PD_LOG_BAD_VALUE;
}

/* Shortens `text` to the names, without any comment after them. */
static bool read_names(pd_cursor *text, int players, uint64_t *key) {
    int names = 0;
    bool begun = false;
    *key = EMPTY_KEY;
    for (const char *at = text->at; at < text->end; at++) {
        if (*at == '#' && is_blank(at[-1])) {
            text->end = at;
            break;
        }
        if (*at == '\0' || (*at == '|' && !begun)) return false;
        if (*at == '|') names++, begun = false;
        else if (!is_blank(*at)) begun = true;
        *key = keyed(*key, (uint8_t)*at);
    }
    return begun && names + 1 == players;
}

/* A casino gives the odd chip of a split pot to one winner, where the engine splits it exactly. */
static bool same_values(const double *recorded, const double *exact, int players) {
    double total = 0;
    for (int position = 0; position < players; position++) {
        bool whole = exact[position] == floor(exact[position]);
        bool rounded = !whole && recorded[position] == floor(recorded[position]);
        if (fabs(recorded[position] - exact[position]) > (rounded ? 1 : 1e-5)) return false;
        total += recorded[position];
    }
    return fabs(total) < 1e-4;
}

/* With the cards of a showdown hidden, the rules still say what each may lose, and that no chip is made or lost. */
static bool possible_values(const double *recorded, const pd_betting *betting) {
    double total = 0;
    for (int position = 0; position < betting->game.players; position++) {
        double returned = recorded[position] + betting->spent[position] + pd_ante_paid(betting, position);
        if (returned < -1e-5 || (returned > 1e-5 && !pd_has(betting->live, position))) return false;
        total += recorded[position];
    }
    return fabs(total) < 1e-4;
}

static bool has_tie(const pd_betting *betting, const uint32_t *ranks) {
    for (unsigned left = betting->live; left; left &= left - 1)
        for (unsigned others = left & (left - 1); others; others &= others - 1)
            if (ranks[__builtin_ctz(left)] && ranks[__builtin_ctz(left)] == ranks[__builtin_ctz(others)]) return true;
    return false;
}

/* A casino's results may fall short of the rules' by the rake, which is taken from the winners in its own proportions.
   A rake of more than half the pot is taken for an error. */
static bool casino_values_fit(const pd_record *row, const pd_betting *betting) {
    const double rounding = 0.01;
    uint32_t ranks[PD_MAX_PLAYERS];
    double exact[PD_MAX_PLAYERS], total = row->rake;
    bool decided = row->runs <= 1 && !row->cashed_out && pd_rank_hands(betting, &row->deal, ranks);
    if (decided) pd_settle(betting, ranks, exact);
    double odd_chips = decided && has_tie(betting, ranks) ? betting->game.players : 0;
    int bettor;
    int32_t uncalled = pd_uncalled_bet(betting, &bettor);
    for (int position = 0; position < betting->game.players; position++) {
        double value = row->values[position];
        double paid = (double)betting->spent[position] + pd_ante_paid(betting, position);
        double won = value + paid - (position == bettor) * uncalled;
        if (won < -rounding - uncalled * !pd_has(betting->live, position)) return false;
        if (won > rounding && !pd_has(betting->live, position)) return false;
        if (decided && value > exact[position] + odd_chips + rounding) return false;
        total += value;
    }
    return (row->cashed_out || fabs(total) < 10 * rounding) && 2 * row->rake <= (double)row->pot;
}

static bool values_fit(const pd_record *row, const pd_betting *betting) {
    if (betting->game.casino.enabled) return casino_values_fit(row, betting);
    double exact[PD_MAX_PLAYERS];
    bool decided = pd_payoffs(betting, &row->deal, exact);
    return decided ? same_values(row->values, exact, betting->game.players) : possible_values(row->values, betting);
}

static void start_betting(pd_betting *betting, const pd_game *game, const pd_record *row) {
    if (!game->casino.enabled) {
        pd_start_betting(betting, game);
        return;
    }
    pd_game table = *game;
    memcpy(table.stack, row->stack, game->players * sizeof *table.stack);
    pd_start_betting(betting, &table);
    betting->mucked = row->mucked;
}

static void judge(pd_record *row, const pd_betting *betting) {
    int bettor;
    row->pot = pd_pot(betting) - pd_uncalled_bet(betting, &bettor);
    row->misvalued = !values_fit(row, betting);
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        row->play_key = keyed(keyed(row->play_key, move->kind), (uint32_t)move->spent);
}

static void note_fault(pd_record *row, pd_read_fault fault, const char *at, const char *text) {
    bool unreadable = fault == PD_BAD_ACTION || fault == PD_BAD_CARD;
    if (!fault || (row->fault && !unreadable)) return;
    row->fault = (uint8_t)fault;
    row->fault_at = (uint32_t)(at - text);
}

static void replay(pd_record *row, const pd_game *game, pd_cursor actions, pd_cursor cards, const char *text) {
    pd_betting betting;
    start_betting(&betting, game, row);
    pd_read_fault fault = pd_read_betting(&actions, &betting);
    note_fault(row, fault, actions.at, text);
    /* A hand history may leave the board unknown. */
    fault = pd_read_cards(&cards, game, fault || game->casino.enabled ? 0 : betting.round, &row->deal);
    note_fault(row, fault, cards.at, text);
    if (fault) pd_clear_deal(&row->deal);

    row->holes_key = row->play_key = EMPTY_KEY;
    for (int position = 0; position < game->players; position++)
        row->holes_key = with_cards(row->holes_key, row->deal.hole[position], game->hole_cards);
    row->board_key = with_cards(EMPTY_KEY, row->deal.board, pd_board_size(game, PD_MAX_ROUNDS));
    row->replayable = !row->fault && betting.finished;
    if (row->replayable) judge(row, &betting);
}

void pd_check_records(const pd_game *game, const char *text, pd_record *rows, size_t count) {
    for (pd_record *row = rows; row < rows + count; row++) {
        pd_cursor actions = {text + row->betting_at, text + row->cards_at - 1};
        replay(row, game, actions, (pd_cursor){text + row->cards_at, text + row->names_at - 1}, text);
    }
}

/* `line` starts after the word STATE. PD_LOG_END means that the row is good. */
static pd_log_stop read_state(pd_cursor line, const pd_game *game, const char *text, pd_record *row) {
    pd_cursor nothing, digits, actions, cards, values;
    if (!take_field(&line, &nothing) || nothing.at != nothing.end) return PD_LOG_OTHER_LINE;
    if (!take_field(&line, &digits) || !take_field(&line, &actions) || !take_field(&line, &cards) ||
        !take_field(&line, &values))
        return PD_LOG_MISSING_FIELD;
    uint64_t number;
    if (!pd_read_number(&digits, UINT32_MAX, &number) || digits.at != digits.end) return PD_LOG_BAD_NUMBER;
    pd_log_stop stop = read_values(values, game->players, row->values);
    if (stop) return stop;
    if (!read_names(&line, game->players, &row->names_key)) return PD_LOG_WRONG_NAMES;

    row->number = (uint32_t)number;
    row->betting_at = (uint32_t)(actions.at - text);
    row->cards_at = (uint32_t)(cards.at - text);
    row->names_at = (uint32_t)(line.at - text);
    row->end_at = (uint32_t)(line.end - text);
    replay(row, game, actions, cards, text);
    return row->fault == PD_BAD_ACTION || row->fault == PD_BAD_CARD ? PD_LOG_BAD_NOTATION : PD_LOG_END;
}

static bool says_nothing(pd_cursor line) {
    if (line.at == line.end) return true;
    if (!pd_accept(&line, '#') && !pd_accept(&line, ';')) return false;
    skip_blanks(&line);
    return !accept_word(&line, "name/") && !accept_word(&line, "pokerdojo ");
}

pd_log_stop pd_read_log(pd_log_reader *reader, const pd_game *game) {
    const char *end = reader->text + reader->size;
    while (reader->at < reader->size) {
        const char *start = reader->text + reader->at, *newline = memchr(start, '\n', (size_t)(end - start));
        pd_cursor line = trimmed((pd_cursor){start, newline ? newline : end});
        if (accept_word(&line, "state")) {
            if (reader->count == reader->capacity) return PD_LOG_FULL;
            pd_record *row = &reader->rows[reader->count];
            memset(row, 0, sizeof *row);
            row->line = reader->line;
            pd_log_stop stop = read_state(line, game, reader->text, row);
            if (stop) return stop;
            reader->count++;
        } else if (!says_nothing(line)) {
            return PD_LOG_OTHER_LINE;
        }
        reader->at = newline ? (uint32_t)(newline + 1 - reader->text) : reader->size;
        reader->line++;
    }
    return PD_LOG_END;
}

bool pd_replay_record(const pd_records *records, size_t row, pd_betting *betting, pd_deal *deal) {
    const pd_record *record = &records->rows[row];
    if (!record->replayable) return false;
    pd_cursor actions = {records->text + record->betting_at, records->text + record->cards_at};
    start_betting(betting, records->game, record);
    pd_read_betting(&actions, betting); /* known to be legal; a blank after the last action only stops it */
    *deal = record->deal;
    return true;
}
