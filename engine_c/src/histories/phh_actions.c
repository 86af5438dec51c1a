#include "histories/phh_actions.h"

#include <string.h>

#include "histories/text.h"

/* The first two count characters, two for each card. */
enum { HOLE = 4, BOARDS = 2 * PD_DECK, MOST_SHOWS = 128, LONGEST_SHOW = 1 + HOLE + 1, MOST_WORDS = 4 };

typedef struct {
    pd_phh_actions *actions;
    int players;
    char holes[PD_MAX_PLAYERS][HOLE + 1], board[BOARDS + 1], shows[MOST_SHOWS * LONGEST_SHOW + 1];
    size_t shows_size;
} reader;

static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
static bool is(pd_cursor word, const char *expected) { return pd_accept_words(&word, expected) && word.at == word.end; }

/* Splits what comes before any commentary. Returns the number of words, or one more than fit. */
static int split_words(pd_cursor text, pd_cursor *words) {
    for (int count = 0;; count++) {
        while (text.at < text.end && is_space(*text.at)) text.at++;
        if (text.at == text.end || *text.at == '#') return count;
        if (count == MOST_WORDS) return count + 1;
        words[count].at = text.at;
        while (text.at < text.end && !is_space(*text.at) && *text.at != '#') text.at++;
        words[count].end = text.at;
    }
}

static pd_phh_fault read_player(const reader *self, pd_cursor word, int *position) {
    uint64_t number;
    if (!pd_accept_words(&word, "p") || !pd_read_number(&word, UINT32_MAX, &number) || word.at != word.end)
        return PD_PHH_NOT_AN_ACTION;
    if (number < 1 || number > (uint64_t)self->players) return PD_PHH_NO_SUCH_PLAYER;
    *position = (int)number - 1;
    return PD_PHH_OK;
}

/* Appends to `cards`, which is zero-filled and may grow to `most` characters. */
static pd_phh_fault append_cards(pd_cursor word, char *cards, size_t most) {
    for (size_t size = strlen(cards); word.at < word.end; size += 2) {
        if (size == most) return PD_PHH_TOO_MANY_CARDS;
        if (word.end - word.at >= 2 && (word.at[0] == '?' || word.at[1] == '?')) {
            cards[size] = cards[size + 1] = '?';
            word.at += 2;
        } else if (!pd_read_card(&word, cards + size)) {
            return PD_PHH_NOT_AN_ACTION;
        }
    }
    return PD_PHH_OK;
}

static pd_phh_fault add_move(reader *self, int position, int kind, int64_t to) {
    size_t cards = strlen(self->board) / 2;
    if (cards && (cards < 3 || cards > 5)) return PD_PHH_BETWEEN_ROUNDS;
    if (self->actions->move_count == PD_MAX_MOVES) return PD_PHH_TOO_LONG;
    int round = cards ? (int)cards - 2 : 0;
    pd_set_stated_move(&self->actions->moves[self->actions->move_count++], round, position, kind, to);
    return PD_PHH_OK;
}

static pd_phh_fault add_show(reader *self, int position, const pd_cursor *cards) {
    if (self->shows_size + LONGEST_SHOW >= sizeof self->shows) return PD_PHH_TOO_LONG;
    char *show = self->shows + self->shows_size;
    show[0] = '\n', show[1] = (char)('0' + position);
    pd_phh_fault fault = PD_PHH_OK;
    if (cards && is(*cards, "-")) show[2] = '-';
    else if (cards) fault = append_cards(*cards, show + 2, HOLE);
    self->shows_size += strlen(show);
    return fault;
}

static pd_phh_fault read_action(reader *self, pd_cursor text) {
    pd_cursor words[MOST_WORDS];
    int count = split_words(text, words), position;
    int64_t to;
    pd_phh_fault fault;
    if (!count) return PD_PHH_OK;
    if (count == 3 && is(words[0], "d") && is(words[1], "db")) return append_cards(words[2], self->board, BOARDS);
    if (count == 4 && is(words[0], "d") && is(words[1], "dh")) {
        fault = read_player(self, words[2], &position);
        return fault ? fault : append_cards(words[3], self->holes[position], HOLE);
    }
    if ((fault = read_player(self, words[0], &position))) return fault;
    if (count == 2 && is(words[1], "f")) return add_move(self, position, PD_FOLD, 0);
    if (count == 2 && is(words[1], "cc")) return add_move(self, position, PD_CALL, 0);
    if (count == 3 && is(words[1], "cbr") && pd_read_amount(words[2], &to))
        return add_move(self, position, PD_RAISE, to);
    if ((count == 2 || count == 3) && is(words[1], "sm"))
        return add_show(self, position, count == 3 ? &words[2] : NULL);
    return PD_PHH_NOT_AN_ACTION;
}

static char *put(char *out, const char *text) {
    size_t size = strlen(text);
    memcpy(out, text, size);
    return out + size;
}

pd_phh_fault pd_read_phh_actions(const char *text, size_t size, int players, pd_phh_actions *actions) {
    reader self = {.actions = actions, .players = players};
    _Static_assert(sizeof self <= sizeof actions->text, "the text fits");
    actions->move_count = 0;
    const char *end = text + size;
    for (actions->action = 0;; actions->action++) {
        const char *separator = memchr(text, '\0', (size_t)(end - text));
        pd_phh_fault fault = read_action(&self, (pd_cursor){text, separator ? separator : end});
        if (fault) return fault;
        if (!separator) break;
        text = separator + 1;
    }
    char *out = actions->text;
    for (int position = 0; position < players; position++) out = put(put(out, self.holes[position]), "\n");
    actions->text_size = (uint32_t)(put(put(out, self.board), self.shows) - actions->text);
    return PD_PHH_OK;
}
