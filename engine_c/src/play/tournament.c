#include "play/tournament.h"

#include <stdio.h>
#include <string.h>

#include "game/payoffs.h"
#include "random.h"

static const pd_game HOLDEM = {.no_limit = true, .rounds = 4, .suits = PD_SUITS, .ranks = PD_RANKS, .hole_cards = 2,
                               .max_raises = {255, 255, 255, 255}, .board_cards = {0, 3, 1, 1}};
enum { BOARD = 5 };

static int next_left(const pd_tournament *tournament, int seats, int seat) {
    do seat = seat + 1 == seats ? 0 : seat + 1;
    while (tournament->place[seat]);
    return seat;
}

static void seat_those_left(pd_tournament *tournament, int seats, int button) {
    pd_game game = HOLDEM;
    game.tournament = tournament->game.tournament;
    game.level = tournament->game.level;
    int seat = button;
    do game.seat[game.players++] = (uint8_t)(seat = next_left(tournament, seats, seat));
    while (seat != button);
    game.first_player[0] = game.players == 2 ? 1 : 2;
    tournament->game = game;
}

static void pass_the_button(pd_game *game) {
    uint8_t carried = game->seat[0];
    for (int position = game->players - 1; position >= 0; position--) {
        uint8_t seat = game->seat[position];
        game->seat[position] = carried;
        carried = seat;
    }
}

static void set_stakes(pd_tournament *tournament, const pd_structure *structure) {
    pd_game *game = &tournament->game;
    if (game->level < structure->levels && tournament->hands_played == structure->level[game->level - 1].ends_after)
        game->level++;
    const pd_level *stakes = &structure->level[game->level - 1];
    for (int position = 0; position < game->players; position++) {
        game->stack[position] = tournament->chips[game->seat[position]];
        game->ante[position] = stakes->ante;
    }
    /* Heads-up, the button has the small blind, and acts first before the flop and last after it. */
    bool heads_up = game->players == 2;
    game->blind[heads_up] = stakes->small_blind;
    game->blind[!heads_up] = stakes->big_blind;
}

void pd_begin_tournament(pd_series *series, int button) {
    pd_tournament *tournament = &series->current;
    *tournament = (pd_tournament){.game = {.tournament = series->number, .level = 1}};
    memcpy(tournament->chips, series->structure.stack, sizeof tournament->chips);
    seat_those_left(tournament, series->structure.seats, button);
    set_stakes(tournament, &series->structure);
    series->under_way = true;
}

/* Of those who go out in one hand, whoever began it with more places higher, and equals tie. Returns how many stay. */
static int place_the_busted(pd_tournament *tournament, unsigned busted) {
    const pd_game *game = &tournament->game;
    int left = game->players - __builtin_popcount(busted);
    for (unsigned each = busted; each; each &= each - 1) {
        int position = __builtin_ctz(each), place = left + 1;
        for (int other = 0; other < game->players; other++)
            place += pd_has(busted, other) && game->stack[other] > game->stack[position];
        tournament->place[game->seat[position]] = (uint8_t)place;
    }
    return left;
}

/* Equal stacks go by position, so that every tournament has one winner. */
static void place_the_rest(pd_tournament *tournament) {
    const pd_game *game = &tournament->game;
    for (int position = 0; position < game->players; position++) {
        int32_t chips = tournament->chips[game->seat[position]];
        int place = 1;
        for (int other = 0; other < game->players; other++) {
            int32_t theirs = tournament->chips[game->seat[other]];
            place += theirs > chips || (theirs == chips && other < position);
        }
        if (chips) tournament->place[game->seat[position]] = (uint8_t)place;
    }
    tournament->over = true;
}

static void carry_over(pd_tournament *tournament, const pd_structure *structure, const double *won) {
    pd_game *game = &tournament->game;
    unsigned busted = 0;
    for (int position = 0; position < game->players; position++) {
        int32_t chips = tournament->chips[game->seat[position]] += (int32_t)won[position];
        busted |= (unsigned)(chips == 0) << position;
    }
    int seats = structure->seats, left = busted ? place_the_busted(tournament, busted) : game->players;
    if (++tournament->hands_played == structure->most_hands || left == 1) {
        place_the_rest(tournament);
        return;
    }
    if (!busted) {
        pass_the_button(game);
    } else if (left > 2) {
        seat_those_left(tournament, seats, next_left(tournament, seats, game->seat[game->players - 1]));
    } else { /* the big blind moves on and the button gives way, so that nobody posts it twice running */
        seat_those_left(tournament, seats, next_left(tournament, seats, next_left(tournament, seats, game->seat[1])));
    }
    set_stakes(tournament, structure);
}

static inline uint8_t draw_card(uint8_t *deck, uint32_t left, uint32_t bits) {
    uint32_t index = (uint32_t)((uint64_t)bits * left >> 32);
    uint8_t card = deck[index];
    deck[index] = deck[left - 1];
    return card;
}

/* Cards go to seats, empty ones too, so a seat's cards never depend on how anyone has played. */
static void deal_to_seats(uint64_t key, const pd_tournament *tournament, int seats, pd_deal *deal) {
    const pd_game *game = &tournament->game;
    pd_random random = pd_random_stream(key, (uint64_t)game->tournament << 32 | (tournament->hands_played + 1));
    uint8_t deck[PD_DECK], drawn[BOARD + 2 * PD_MAX_PLAYERS + 1];
    for (int card = 0; card < PD_DECK; card++) deck[card] = (uint8_t)card;
    while (tournament->place[seats - 1]) seats--; /* nobody's cards come after theirs */
    for (uint32_t count = 0; count < BOARD + 2 * (uint32_t)seats; count += 2) {
        uint64_t bits = pd_random_bits(&random);
        drawn[count] = draw_card(deck, PD_DECK - count, (uint32_t)bits);
        drawn[count + 1] = draw_card(deck, PD_DECK - count - 1, (uint32_t)(bits >> 32));
    }
    memset(deal, PD_NO_CARD, sizeof *deal);
    memcpy(deal->board, drawn, BOARD);
    for (int position = 0; position < game->players; position++)
        memcpy(deal->hole[position], drawn + BOARD + 2 * game->seat[position], 2);
}

size_t pd_tournament_log_room(const pd_series *series) {
    size_t room = 3 * PD_MAX_LINE;
    for (int seat = 0; seat < series->structure.seats; seat++) room += strlen(series->names[seat]);
    return room;
}

static char *log_hand(char *at, const pd_series *series, const pd_deal *deal, const double *won) {
    const pd_game *game = &series->betting.game;
    const char *names[PD_MAX_PLAYERS];
    for (int position = 0; position < game->players; position++) names[position] = series->names[game->seat[position]];
    at += pd_write_table_line(at, game);
    *at++ = '\n';
    at += pd_write_log_line(at, series->hand, &series->betting, deal, won, names);
    if (!series->current.over) return at;
    at += sprintf(at, "#pokerdojo finish tournament=%u places", (unsigned)series->number);
    for (int seat = 0; seat < series->structure.seats; seat++)
        at += sprintf(at, "%c%d", seat ? '|' : '=', series->current.place[seat]);
    *at++ = '\n';
    return at;
}

/* Settles the hand in `series->betting`. Returns false if `deal` lacks the cards for that. */
static bool end_hand(pd_series *series, const pd_deal *deal, char *log) {
    pd_tournament *tournament = &series->current;
    double won[PD_MAX_PLAYERS];
    if (!pd_payoffs(&series->betting, deal, won)) return false;
    carry_over(tournament, &series->structure, won);
    if (log) series->log_size = (size_t)(log_hand(log + series->log_size, series, deal, won) - log);
    series->hand++;
    if (tournament->over || (series->only_seat >= 0 && tournament->place[series->only_seat])) {
        series->under_way = false;
        series->number++;
    }
    return true;
}

uint32_t pd_play_tournaments(pd_series *series, uint32_t count, uint8_t *places, char *log, size_t log_capacity) {
    const pd_tournament *tournament = &series->current;
    const pd_game *game = &tournament->game;
    int seats = series->structure.seats;
    size_t room = log ? pd_tournament_log_room(series) : 0;
    uint32_t ended = 0;
    series->log_size = 0;
    while (ended < count && !series->abandoned && log_capacity - series->log_size >= room) {
        if (!series->under_way) {
            pd_random draw = pd_random_stream(series->deal_key, (uint64_t)series->number << 32);
            pd_begin_tournament(series, (int)pd_random_below(&draw, (uint32_t)seats));
        }
        pd_deal deal;
        pd_seat seated[PD_MAX_PLAYERS];
        deal_to_seats(series->deal_key, tournament, seats, &deal);
        for (int position = 0; position < game->players; position++)
            seated[position] = series->seats[game->seat[position]];
        series->abandoned = !pd_play_hand(game, &deal, series->hand, seated, 0, &series->betting);
        if (series->abandoned) break;
        end_hand(series, &deal, log);
        if (!series->under_way) memcpy(places + (size_t)seats * ended++, tournament->place, (size_t)seats);
    }
    return ended;
}

pd_read_fault pd_replay_tournament_hand(pd_series *series, pd_cursor *text, char *log) {
    pd_betting *betting = &series->betting;
    pd_deal deal;
    pd_clear_deal(&deal);
    pd_start_betting(betting, &series->current.game);
    pd_read_fault fault = pd_read_betting(text, betting);
    if (fault) return fault;
    if (!betting->finished || !pd_accept(text, ':')) return PD_NOT_A_STATE;
    if ((fault = pd_read_cards(text, &betting->game, betting->round, &deal))) return fault;
    series->log_size = 0;
    return end_hand(series, &deal, log) ? PD_READ_OK : PD_NOT_A_STATE;
}
