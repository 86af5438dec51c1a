#include "histories/pokerstars.h"

#include <string.h>

#include "histories/text.h"

enum { MOST_AMOUNTS = 512, LARGEST_SEAT = 99 };

typedef struct {
    pd_cursor name;
    int number, position;
    int64_t stack, ante, dead_blind, blind, collected;
    int64_t bet, round_base; /* in the whole hand, blinds included; and what that was when this round began */
    bool dealt_in, mucked, posted, posted_both;
    char hole[5];
} seat;

typedef struct {
    pd_stars_hand *hand; /* until the end, its moves hold indexes into `seats` */
    seat seats[PD_MAX_PLAYERS], *small_blind, *big_blind;
    int seat_count, button, round, amounts;
    bool straddled;
    char boards[PD_MOST_RUNS][11];
    pd_stars_fault fault;
} reader;

static bool at_end(pd_cursor text) { return text.at == text.end; }
static size_t size_of(pd_cursor text) { return (size_t)(text.end - text.at); }

static pd_cursor up_to(pd_cursor text, const char *words) {
    const char *found = pd_find_words(text, words);
    return (pd_cursor){text.at, found ? found : text.end};
}

static bool accept_name(pd_cursor *text, const seat *player) {
    size_t size = size_of(player->name);
    if (size_of(*text) < size || memcmp(text->at, player->name.at, size)) return false;
    text->at += size;
    return true;
}

static int64_t amount_in(reader *self, pd_cursor text) {
    int64_t amount;
    if (++self->amounts > MOST_AMOUNTS) self->fault = PD_STARS_TOO_LONG;
    else if (pd_read_amount(text, &amount)) return amount;
    else self->fault = PD_STARS_BAD_AMOUNT;
    return 0;
}

static void add_move(reader *self, const seat *player, int kind, int64_t to) {
    if (self->hand->move_count == PD_MAX_MOVES) {
        self->fault = PD_STARS_TOO_LONG;
        return;
    }
    int index = (int)(player - self->seats);
    pd_set_stated_move(&self->hand->moves[self->hand->move_count++], self->round, index, kind, to);
}

/* A player who missed the blinds posts them on returning. That small blind is dead, and the big one is live. */
static bool read_post(reader *self, seat *player, pd_cursor rest) {
    int64_t *total = &player->blind;
    if (pd_accept_words(&rest, "the ante ") || pd_accept_words(&rest, "ante ")) {
        total = &player->ante;
    } else if (pd_accept_words(&rest, "dead blind ")) {
        total = &player->dead_blind;
    } else if (pd_accept_words(&rest, "small blind ")) {
        if (self->small_blind || self->big_blind) total = &player->dead_blind;
        else self->small_blind = player;
    } else if (pd_accept_words(&rest, "big blind ")) {
        if (self->big_blind) player->posted = true;
        else self->big_blind = player;
    } else if (pd_accept_words(&rest, "small & big blinds ")) {
        player->posted = player->posted_both = true;
    } else if (pd_accept_words(&rest, "straddle ")) {
        self->straddled = true;
    } else {
        return false;
    }
    int64_t amount = amount_in(self, rest);
    if (total == &player->blind && player->posted_both && self->big_blind && amount > self->big_blind->blind) {
        player->dead_blind += amount - self->big_blind->blind;
        amount = self->big_blind->blind;
    }
    *total += amount;
    if (total == &player->blind) player->bet += amount;
    return true;
}

/* Whether `rest` is just these words, with perhaps some cards, which are kept if there are two. */
static bool is_verb(pd_cursor rest, const char *words, seat *player) {
    if (!pd_accept_words(&rest, words)) return false;
    if (!at_end(rest) && !pd_accept_words(&rest, " [") && !pd_accept_words(&rest, " (")) return false;
    bool has_cards = pd_read_bracketed_cards(rest, 2, player->hole);
    if (*words == 's') player->mucked = !has_cards; /* showing one card is not enough to win */
    return true;
}

/* `rest` follows the player's name and a colon. */
static bool read_action(reader *self, seat *player, pd_cursor rest) {
    pd_cursor sized = up_to(rest, " and "); /* "and is all-in", or "and has reached the cap" */
    if (is_verb(rest, "folds", player)) {
        add_move(self, player, PD_FOLD, 0);
    } else if (is_verb(rest, "checks", player)) {
        add_move(self, player, PD_CALL, 0);
    } else if (pd_accept_words(&sized, "calls ")) {
        player->bet += amount_in(self, sized);
        add_move(self, player, PD_CALL, 0);
    } else if (pd_accept_words(&sized, "bets ")) {
        player->bet += amount_in(self, sized);
        add_move(self, player, PD_RAISE, player->bet - player->round_base);
    } else if (pd_accept_words(&sized, "raises ")) {
        sized.at = up_to(sized, "to ").end;
        pd_accept_words(&sized, "to ");
        player->bet = player->round_base + amount_in(self, sized);
        add_move(self, player, PD_RAISE, player->bet - player->round_base);
    } else if (is_verb(rest, "mucks hand", player)) {
        player->mucked = true;
    } else if (pd_accept_words(&sized, "posts ") || pd_find_words(sized, "straddle ") == sized.at) {
        return read_post(self, player, sized);
    } else {
        return is_verb(rest, "shows", player);
    }
    return true;
}

/* Returns whether the line is this player's action or payout. */
static bool read_player_line(reader *self, seat *player, pd_cursor line) {
    if (!accept_name(&line, player)) return false;
    if (pd_accept_words(&line, ": ")) return !pd_find_words(line, ": ") && read_action(self, player, line);
    if (pd_accept_words(&line, " collected ") && pd_find_words(line, " from ")) {
        player->collected += amount_in(self, up_to(line, " from "));
    } else if (pd_accept_words(&line, " cashed out the hand for ")) {
        player->collected += amount_in(self, up_to(line, " |"));
        self->hand->cashed_out = true;
    } else {
        return false;
    }
    return true;
}

static seat *seat_named(reader *self, pd_cursor name) {
    for (seat *player = self->seats; player < self->seats + self->seat_count; player++)
        if (size_of(name) == size_of(player->name) && accept_name(&name, player)) return player;
    return NULL;
}

static bool accept_seat_number(pd_cursor *line, int *number) {
    uint64_t read;
    if (!pd_accept_words(line, "seat ") || !pd_read_number(line, LARGEST_SEAT, &read)) return false;
    *number = (int)read;
    return pd_accept_words(line, ": ");
}

/* Such as "Seat 3: Ann ($50 in chips, $1 bounty) is sitting out". */
static bool read_seat(reader *self, pd_cursor line) {
    int number;
    if (self->hand->move_count || self->big_blind || !accept_seat_number(&line, &number)) return false;
    const char *chips = pd_find_last_words(line, " in chips");
    const char *bracket = chips ? pd_find_last_words((pd_cursor){line.at, chips}, " (") : NULL;
    if (!bracket) return false;
    pd_cursor name = {line.at, bracket};
    bool taken = seat_named(self, name);
    for (int other = 0; other < self->seat_count; other++) taken |= self->seats[other].number == number;
    if (taken || at_end(name) || size_of(name) > PD_LONGEST_NAME || self->seat_count == PD_MAX_PLAYERS) {
        self->fault = PD_STARS_BAD_SEAT;
        return true;
    }
    int64_t stack = amount_in(self, (pd_cursor){bracket + 2, chips});
    self->seats[self->seat_count++] = (seat){.name = name, .number = number, .stack = stack};
    return true;
}

/* `line` follows the opening stars of a line such as "*** SECOND TURN *** [2c 7d 9h] [Js]". */
static void read_street(reader *self, pd_cursor line) {
    static const char *const STREETS[] = {"flop ***", "turn ***", "river ***"};
    int run = pd_accept_words(&line, "second ") ? 1 : pd_accept_words(&line, "third ") ? 2 : 0;
    pd_accept_words(&line, "first ");
    for (int street = 0; street < 3; street++) {
        if (!pd_accept_words(&line, STREETS[street])) continue;
        self->round = street + 1;
        if (!pd_read_bracketed_cards(line, street + 3, self->boards[run])) self->fault = PD_STARS_BAD_BOARD;
        for (int index = 0; index < self->seat_count; index++) self->seats[index].round_base = self->seats[index].bet;
    }
}

/* Chat and notices are ignored. */
static void read_line(reader *self, pd_cursor line) {
    if (read_seat(self, line)) return;
    for (seat *player = self->seats; player < self->seats + self->seat_count; player++) {
        if (!read_player_line(self, player, line)) continue;
        player->dealt_in = true; /* all who are dealt in post or act, unlike those who sit out */
        return;
    }
    const char *mark;
    seat *player;
    uint64_t button;
    if (pd_accept_words(&line, "*** ")) {
        read_street(self, line);
    } else if (pd_accept_words(&line, "uncalled bet (") && (mark = pd_find_words(line, ") returned to "))) {
        if (!(player = seat_named(self, (pd_cursor){mark + strlen(") returned to "), line.end}))) return;
        player->bet -= amount_in(self, (pd_cursor){line.at, mark});
        self->hand->returned_a_bet = true;
    } else if (pd_accept_words(&line, "dealt to ") && (mark = pd_find_last_words(line, " ["))) {
        if ((player = seat_named(self, (pd_cursor){line.at, mark})))
            pd_read_bracketed_cards((pd_cursor){mark, line.end}, 2, player->hole);
    } else if (pd_accept_words(&line, "hand cancelled") && at_end(line)) {
        self->fault = PD_STARS_CANCELLED;
    } else if (!self->seat_count && (mark = pd_find_last_words(line, "seat #"))) {
        if (pd_read_number(&(pd_cursor){mark + strlen("seat #"), line.end}, LARGEST_SEAT, &button))
            self->button = (int)button;
    }
}

/* The summary gives the rake, and the cards that were mucked at a showdown. */
static void read_summary_line(reader *self, pd_cursor line) {
    const char *mark;
    int number;
    if (pd_accept_words(&line, "total pot ") && (mark = pd_find_words(line, "| rake "))) {
        int64_t rake;
        if (pd_read_amount(up_to((pd_cursor){mark + strlen("| rake "), line.end}, " |"), &rake))
            self->hand->rake = rake;
    } else if (accept_seat_number(&line, &number)) {
        for (seat *player = self->seats; player < self->seats + self->seat_count; player++) {
            if (!player->mucked || player->number != number || !accept_name(&line, player)) continue;
            if ((mark = pd_find_words(line, " mucked [")))
                pd_read_bracketed_cards((pd_cursor){mark + strlen(" mucked "), line.end}, 2, player->hole);
        }
    }
}

/* Fills `table` with those who were dealt in, from the left of the button, and returns their number. */
static int seat_in_order(reader *self, seat **table) {
    int players = 0;
    for (int index = 0; index < self->seat_count; index++) players += self->seats[index].dealt_in;
    const seat *first_blind = self->small_blind ? self->small_blind : self->big_blind;
    if (players == 2 && self->big_blind) self->button = self->big_blind->number - 1;
    else if (self->button < 0 && first_blind) self->button = first_blind->number - 1;
    else if (self->button < 0) self->fault = PD_STARS_NO_BUTTON;
    int count = 0;
    for (int step = 1; step <= LARGEST_SEAT + 1; step++) {
        for (seat *player = self->seats; player < self->seats + self->seat_count; player++) {
            if (!player->dealt_in || player->number != (self->button + step) % (LARGEST_SEAT + 1)) continue;
            player->position = count;
            table[count++] = player;
        }
    }
    if (count < 2) self->fault = PD_STARS_TOO_FEW_PLAYERS;
    return count;
}

static void put_text(pd_stars_hand *hand, const char *text, size_t size) {
    _Static_assert(PD_MAX_PLAYERS * (PD_LONGEST_NAME + 6) + PD_MOST_RUNS * 11 <= PD_MAX_LINE, "the text fits");
    memcpy(hand->text + hand->text_size, text, size);
    hand->text_size += (uint32_t)size;
    hand->text[hand->text_size++] = '\n';
}

static void report(const reader *self, seat *const *table, int players) {
    pd_stars_hand *hand = self->hand;
    pd_stars_posts *posts = &hand->posts;
    for (int position = 0; position < players; position++) {
        const seat *player = table[position];
        posts->ante[position] = player->ante, posts->dead_blind[position] = player->dead_blind;
        posts->blind[position] = player->blind;
        posts->all_in_for_ante |= (uint16_t)((player->ante == player->stack) << position);
        posts->all_in |= (uint16_t)((player->ante + player->blind >= player->stack) << position);
        posts->posted |= (uint16_t)(player->posted << position);
        hand->stack[position] = player->stack, hand->collected[position] = player->collected;
        hand->bet[position] = player->bet, hand->paid[position] = player->ante + player->dead_blind + player->bet;
        hand->mucked |= (uint16_t)(player->mucked << position);
        put_text(hand, player->name.at, size_of(player->name));
    }
    for (int position = 0; position < players; position++)
        put_text(hand, table[position]->hole, strlen(table[position]->hole));
    for (int run = 0; run < PD_MOST_RUNS; run++)
        if (self->boards[run][0]) put_text(hand, self->boards[run], strlen(self->boards[run]));
    for (pd_stated_move *move = hand->moves; move < hand->moves + hand->move_count; move++)
        move->position = (uint8_t)self->seats[move->position].position;
    posts->players = (uint8_t)players;
    posts->small_blind = (int8_t)(self->small_blind ? self->small_blind->position : -1);
    posts->big_blind = (int8_t)(self->big_blind ? self->big_blind->position : -1);
    bool unusual_order = self->straddled || !self->big_blind;
    posts->first_to_act = (int8_t)(unusual_order && hand->move_count ? hand->moves[0].position : -1);
}

pd_stars_fault pd_read_pokerstars(const char *text, size_t size, pd_stars_hand *hand) {
    memset(hand, 0, offsetof(pd_stars_hand, moves));
    hand->rake = -1, hand->text_size = 0;
    reader self = {.hand = hand, .button = -1};
    bool in_summary = false;
    for (pd_cursor rest = {text, text + size}; !at_end(rest);) {
        pd_cursor line = pd_next_line(&rest);
        hand->line++;
        if (in_summary) read_summary_line(&self, line);
        else if (pd_accept_words(&line, "*** summary ***")) in_summary = true;
        else read_line(&self, line);
        if (self.fault) return self.fault;
    }
    hand->line = 0;
    if (!in_summary) return PD_STARS_NO_SUMMARY;
    seat *table[PD_MAX_PLAYERS];
    int players = seat_in_order(&self, table);
    if (!self.fault) report(&self, table, players);
    return self.fault;
}
