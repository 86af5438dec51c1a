#include <string.h>

#include "game/notation.h"

static bool at_field_end(const pd_cursor *text) { return text->at == text->end || *text->at == ':'; }
static bool at_digit(const pd_cursor *text) { return text->at < text->end && *text->at >= '0' && *text->at <= '9'; }
static char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? (char)(letter + 'a' - 'A') : letter; }

bool pd_read_number(pd_cursor *text, uint64_t most, uint64_t *number) {
    if (!at_digit(text)) return false;
    for (*number = 0; at_digit(text); text->at++) {
        uint64_t digit = (uint64_t)(*text->at - '0');
        if (digit > most || *number > (most - digit) / 10) return false;
        *number = *number * 10 + digit;
    }
    return true;
}

static pd_read_fault read_action(pd_cursor *text, const pd_betting *betting, pd_action *action) {
    switch (lower(*text->at++)) {
    case 'f': action->kind = PD_FOLD; return PD_READ_OK;
    case 'c':
    case 'k': action->kind = PD_CALL; return PD_READ_OK;
    case 'r':
    case 'b': action->kind = PD_RAISE; break;
    default: return PD_BAD_ACTION;
    }
    if (!betting->game.no_limit) return at_digit(text) ? PD_SIZE_IN_LIMIT : PD_READ_OK;
    if (!at_digit(text)) return PD_MISSING_SIZE;
    uint64_t total;
    if (!pd_read_number(text, INT32_MAX, &total)) return PD_ILLEGAL_ACTION;
    action->to = (int32_t)total;
    return PD_READ_OK;
}

pd_read_fault pd_read_betting(pd_cursor *text, pd_betting *betting) {
    int slashes = 0;
    while (!at_field_end(text)) {
        if (*text->at == '/') {
            if (++slashes > betting->round) return PD_EARLY_SLASH;
            text->at++;
            continue;
        }
        pd_cursor ahead = *text;
        pd_action action = {PD_CALL, 0};
        pd_read_fault fault = read_action(&ahead, betting, &action);
        if (fault) return fault;
        if (betting->finished) return PD_AFTER_THE_END;
        if (slashes < betting->round) return PD_MISSING_SLASH;
        if (!pd_is_legal(betting, action)) return PD_ILLEGAL_ACTION;
        pd_apply(betting, action);
        *text = ahead;
    }
    return PD_READ_OK;
}

static int rank_named(char name) {
    switch (lower(name)) {
    case 't': return 8;
    case 'j': return 9;
    case 'q': return 10;
    case 'k': return 11;
    case 'a': return 12;
    default: return name >= '2' && name <= '9' ? name - '2' : -1;
    }
}

static int suit_named(char name) {
    char letter = lower(name);
    return letter == 'c' ? 0 : letter == 'd' ? 1 : letter == 'h' ? 2 : letter == 's' ? 3 : -1;
}

/* Cards with no separator between them. No card repeats, so a run is never longer than the deck. */
typedef struct {
    uint8_t cards[PD_DECK];
    int count;
} card_run;

static pd_read_fault read_run(pd_cursor *text, const pd_game *game, pd_cardset *seen, card_run *run) {
    for (run->count = 0; !at_field_end(text) && *text->at != '|' && *text->at != '/'; text->at += 2) {
        if (text->end - text->at < 2) return PD_BAD_CARD;
        int rank = rank_named(text->at[0]), suit = suit_named(text->at[1]);
        if (rank < 0 || suit < 0) return PD_BAD_CARD;
        if (rank < PD_RANKS - game->ranks || suit < PD_SUITS - game->suits) return PD_NOT_IN_DECK;
        uint8_t card = pd_card(rank, suit);
        if (*seen & pd_card_bit(card)) return PD_REPEATED_CARD;
        *seen |= pd_card_bit(card);
        run->cards[run->count++] = card;
    }
    return PD_READ_OK;
}

pd_read_fault pd_read_cards(pd_cursor *text, const pd_game *game, int round, pd_deal *deal) {
    pd_cardset seen = 0;
    pd_read_fault fault;
    card_run run;
    pd_clear_deal(deal);
    for (int position = 0; position < game->players; position++) {
        if (position && !pd_accept(text, '|')) return PD_WRONG_PLAYERS;
        if ((fault = read_run(text, game, &seen, &run))) return fault;
        /* A board dealt before the first round follows the last hole cards with nothing between. */
        bool last = position == game->players - 1;
        int early_board = last ? game->board_cards[0] : 0, hole = run.count - early_board;
        if (hole != 0 && hole != game->hole_cards)
            return last && round > 0 && hole > game->hole_cards ? PD_BOARD_WITHOUT_SLASH : PD_WRONG_HOLE;
        memcpy(deal->hole[position], run.cards, (size_t)hole);
        memcpy(deal->board, run.cards + hole, (size_t)early_board);
    }
    if (pd_accept(text, '|')) return PD_WRONG_PLAYERS;

    int dealt = 1;
    for (; pd_accept(text, '/'); dealt++) {
        if (dealt == game->rounds) return PD_WRONG_BOARD;
        if ((fault = read_run(text, game, &seen, &run))) return fault;
        if (run.count > game->board_cards[dealt] && dealt < round) return PD_BOARD_WITHOUT_SLASH;
        if (run.count != game->board_cards[dealt]) return PD_WRONG_BOARD;
        memcpy(deal->board + pd_board_size(game, dealt - 1), run.cards, (size_t)run.count);
    }
    bool complete = pd_board_size(game, dealt - 1) >= pd_board_size(game, round);
    return complete && at_field_end(text) ? PD_READ_OK : PD_WRONG_BOARD;
}

pd_read_fault pd_read_match_state(pd_cursor *text, const pd_game *game, pd_snapshot *snapshot) {
    for (const char *letter = "MATCHSTATE:"; *letter; letter++)
        if (!pd_accept(text, *letter)) return PD_NOT_A_STATE;
    uint64_t position, hand;
    if (!pd_read_number(text, UINT32_MAX, &position) || !pd_accept(text, ':')) return PD_NOT_A_STATE;
    if (position >= game->players) return PD_BAD_POSITION;
    if (!pd_read_number(text, UINT64_MAX, &hand) || !pd_accept(text, ':')) return PD_NOT_A_STATE;

    pd_deal deal;
    pd_read_fault fault;
    pd_start_betting(&snapshot->betting, game);
    if ((fault = pd_read_betting(text, &snapshot->betting))) return fault;
    if (!pd_accept(text, ':')) return PD_NOT_A_STATE;
    if ((fault = pd_read_cards(text, game, snapshot->betting.round, &deal))) return fault;
    if (text->at != text->end) return PD_NOT_A_STATE;
    if (deal.hole[position][0] == PD_NO_CARD) return PD_OWN_CARDS_HIDDEN;
    pd_look(&snapshot->view, &snapshot->betting, &deal, (uint32_t)hand, (int)position);
    return PD_READ_OK;
}
