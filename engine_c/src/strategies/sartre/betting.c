/* The features of the betting, and the decisions in recorded hands. */
#include "cards/cardsets.h"
#include "random.h"
#include "strategies/sartre/commitment.h"

enum { WE_RAISED, NOBODY_RAISED, ANOTHER_RAISED };
static const uint64_t EMPTY_PATH = 0x9e3779b97f4a7c15u;

static uint64_t extend_path(uint64_t path, int kind) { return pd_scramble(path + (uint64_t)kind + 1); }
static uint8_t clamp_to_byte(int64_t number) { return (uint8_t)(number < 255 ? number : 255); }

/* Sets both hashes of a no-limit decision. On entry, `path` holds the hash of the actions alone. */
static void hash_features(pd_sartre_betting *history) {
    /* Exact retrieval merges this many neighbouring values of each feature. */
    enum { PRICES_ALIKE = 3, DEPTHS_ALIKE = 4 };
    const uint8_t *features = history->features;
    history->identity = history->path;
    for (int feature = 0; feature < PD_FEATURE_STRENGTH; feature++)
        history->identity = pd_scramble(history->identity + features[feature]);
    int price = features[PD_FEATURE_PRICE] / PRICES_ALIKE, depth = features[PD_FEATURE_DEPTH] / DEPTHS_ALIKE;
    history->path = pd_scramble(history->path + (uint64_t)(price << 16 | depth << 8 | features[PD_FEATURE_OPPONENTS]));
}

void pd_sartre_hash_paths(const char *text, size_t size, size_t count, pd_sartre_betting *bettings) {
    const char *end = text + size;
    for (pd_sartre_betting *history = bettings; history < bettings + count; history++, text += text < end) {
        for (history->path = EMPTY_PATH; text < end && *text != ':'; text++)
            if (*text != '/') history->path = extend_path(history->path, *text == 'f' ? PD_FOLD : *text == 'c' ? PD_CALL : PD_RAISE);
        hash_features(history);
    }
}

void pd_sartre_read_betting(const pd_betting *betting, pd_sartre_betting *history) {
    int actor = betting->actor, round = betting->round;
    int64_t bet = betting->game.raise_size[round] > 0 ? betting->game.raise_size[round] : 1;
    *history = (pd_sartre_betting){.path = EMPTY_PATH, .round = (uint8_t)round};
    uint8_t *features = history->features;
    features[PD_FEATURE_FACING_A_BET] = pd_can_fold(betting);
    features[PD_FEATURE_RAISES] = betting->raises;
    features[PD_FEATURE_PRICE] = clamp_to_byte((pd_to_call(betting, actor) + bet - 1) / bet);
    features[PD_FEATURE_PLAYERS_BEHIND] = (uint8_t)pd_cardset_size(betting->live >> (actor + 1));
    features[PD_FEATURE_OPPONENTS] = (uint8_t)(pd_cardset_size(betting->live) - 1);
    features[PD_FEATURE_DEPTH] = clamp_to_byte(pd_pot(betting) / (betting->big_blind > 0 ? betting->big_blind : 1));
    for (int back = 0; back < round; back++) features[PD_FEATURE_EARLIER_ROUNDS + 2 * back + 1] = NOBODY_RAISED;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++) {
        history->path = extend_path(history->path, move->kind);
        if (move->kind != PD_RAISE || move->round == round) continue;
        uint8_t *earlier = &features[PD_FEATURE_EARLIER_ROUNDS + 2 * (round - 1 - move->round)];
        earlier[0]++;
        earlier[1] = move->position == actor ? WE_RAISED : ANOTHER_RAISED;
    }
    history->identity = history->path;
    if (!betting->game.no_limit) return;
    pd_sartre_read_stakes(betting, features);
    hash_features(history);
}

size_t pd_sartre_read_paths(const pd_game *game, const char *text, size_t size, size_t count,
                            pd_sartre_betting *bettings) {
    pd_cursor cursor = {text, text + size};
    pd_betting betting;
    for (size_t path = 0; path < count; path++) {
        pd_start_betting(&betting, game);
        if (pd_read_betting(&cursor, &betting) != PD_READ_OK || betting.finished || !pd_accept(&cursor, ':'))
            return path;
        pd_sartre_read_betting(&betting, &bettings[path]);
    }
    return count;
}

/* Whether `game` allows the same moves by the same players, as it may not where stacks or caps differ. */
static bool is_legal_in(const pd_game *game, const pd_betting *recorded) {
    pd_betting betting;
    pd_start_betting(&betting, game);
    for (const pd_move *move = recorded->moves; move < recorded->moves + recorded->move_count; move++) {
        if (betting.finished || betting.actor != move->position || betting.round != move->round) return false;
        if (!pd_is_legal(&betting, pd_action_of(*move))) return false;
        pd_apply(&betting, pd_action_of(*move));
    }
    return true;
}

/* Each decision is given only its player's hole cards, and the board as far as it had been dealt. */
static size_t decisions_in(const pd_betting *hand, const pd_record *record, uint32_t row, unsigned wanted,
                           pd_sartre_decision *decisions) {
    const pd_game *game = &hand->game;
    double big_blind = hand->big_blind > 0 ? hand->big_blind : 1;
    uint64_t path = EMPTY_PATH;
    size_t count = 0;
    pd_betting before; /* in no-limit, the features depend on the hand's own stacks */
    pd_start_betting(&before, game);
    int32_t spent[PD_MAX_PLAYERS];
    for (int position = 0; position < game->players; position++) spent[position] = game->blind[position];
    for (int number = 0; number < hand->move_count; number++) {
        pd_move move = hand->moves[number];
        if (pd_has(wanted, move.position)) {
            pd_cardset hole = pd_cardset_of(record->deal.hole[move.position], game->hole_cards);
            pd_cardset board = pd_cardset_of(record->deal.board, pd_board_size(game, move.round));
            double won = record->values[move.position] + spent[move.position] + pd_ante_paid(hand, move.position);
            pd_sartre_decision *decision = &decisions[count++];
            *decision = (pd_sartre_decision){
                {.path = path, .identity = path}, row, (float)(won / big_blind), pd_sartre_read_cards(game, hole, board),
                (uint8_t)number, move.position, move.kind, 0};
            if (game->no_limit) pd_sartre_read_betting(&before, &decision->betting);
            if (game->no_limit && move.kind == PD_RAISE) decision->size = pd_sartre_size_of(&before, move.spent);
        }
        if (game->no_limit) pd_apply(&before, pd_action_of(move));
        spent[move.position] = move.spent;
        path = extend_path(path, move.kind);
    }
    return count;
}

/* One bit for each position whose hole cards are known, or none if the board is not. */
static unsigned with_known_cards(const pd_betting *hand, const pd_deal *deal) {
    const pd_game *game = &hand->game;
    unsigned known = 0;
    int board_size = pd_board_size(game, hand->move_count ? hand->moves[hand->move_count - 1].round : 0);
    if (board_size && deal->board[board_size - 1] == PD_NO_CARD) return 0;
    for (int position = 0; position < game->players; position++)
        if (deal->hole[position][0] != PD_NO_CARD) known |= 1u << position;
    return known;
}

size_t pd_sartre_decisions(const pd_records *records, const pd_game *game, const uint16_t *wanted, size_t *row,
                           pd_sartre_decision *decisions, size_t capacity, pd_sartre_skipped *skipped) {
    pd_betting hand;
    pd_deal deal;
    size_t count = 0;
    for (; *row < records->count && count + PD_MAX_MOVES <= capacity; ++*row) {
        if (!wanted[*row]) continue;
        if (!pd_replay_record(records, *row, &hand, &deal)) {
            skipped->unreplayable++;
        } else if (!game->no_limit && !is_legal_in(game, &hand)) {
            skipped->illegal++;
        } else {
            /* A seat's own log shows an opponent's cards only at showdowns, so those hands are a biased sample; the
               caller is told how many were hidden. */
            unsigned seen = wanted[*row] & with_known_cards(&hand, &deal);
            skipped->hidden += seen != wanted[*row];
            count += decisions_in(&hand, &records->rows[*row], (uint32_t)*row, seen, decisions + count);
        }
    }
    return count;
}
