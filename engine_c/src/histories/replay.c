#include "histories/replay.h"

#include <string.h>

static const pd_action FOLD = {PD_FOLD, 0}, CALL = {PD_CALL, 0};

typedef struct {
    pd_history *history;
    pd_betting *betting;
    int32_t round_base;     /* the bet to match when this round began; 0 before the flop, where blinds count as bets */
    unsigned early_folds;   /* positions that folded out of turn, and whose turn has not come */
    int64_t excess;         /* of a raise that nobody had the chips to answer, and that is played as a call */
    bool learnt_stack;      /* an unknown stack was filled in, so the replay must start again */
} replay;

static void play(replay *self, pd_action action) {
    int round = self->betting->round;
    pd_apply(self->betting, action);
    if (self->betting->round != round) self->round_base = self->betting->bet;
}

/* A player whose stack is unknown was all-in for `total`. False if the stack is known. */
static bool learn_stack(replay *self, int position, int64_t total) {
    int64_t stack = total + pd_ante_paid(self->betting, position);
    if (self->history->stack[position] != INT32_MAX || stack <= 0 || stack >= INT32_MAX) return false;
    self->history->stack[position] = (int32_t)stack;
    return self->learnt_stack = true;
}

/* Plays the checks that a history leaves out, until it is `position`'s turn in `round` or someone faces a bet. */
static void play_omitted(replay *self, int round, int position, bool checks) {
    pd_betting *betting = self->betting;
    while (!betting->finished && betting->round <= round && (betting->round < round || betting->actor != position)) {
        if (pd_has(self->early_folds, betting->actor) && pd_can_fold(betting)) play(self, FOLD);
        else if (checks && !pd_to_call(betting, betting->actor)) play(self, CALL);
        else return;
    }
}

/* Casinos allow a raise only if another player can call more, and if the raiser has not acted or faces a full raise.
   A raise is at least the minimum bet and the round's largest raise, even after a smaller all-in. */
static bool casino_allows_raise(const replay *self, int64_t total) {
    const pd_betting *betting = self->betting;
    int actor = betting->actor;
    int32_t bet = self->round_base, largest = 0;
    bool answerable = false;
    for (int position = 0; position < betting->game.players; position++) {
        int32_t blind = betting->game.blind[position], ceiling = betting->ceiling[position];
        int32_t posted = blind < ceiling ? blind : ceiling;
        if (!betting->round && posted > bet) bet = posted;
        answerable |= position != actor && pd_has(betting->live, position) && ceiling > betting->bet;
    }
    for (int move = betting->round_start; move < betting->move_count; move++) {
        if (betting->moves[move].kind != PD_RAISE) continue;
        if (betting->moves[move].spent - bet > largest) largest = betting->moves[move].spent - bet;
        bet = betting->moves[move].spent;
    }
    int64_t size = total - betting->bet;
    bool fixed_size = !betting->game.no_limit || total == betting->ceiling[actor];
    bool full = fixed_size || (size >= largest && size >= betting->big_blind);
    return answerable && size > 0 && full && pd_to_call(betting, actor) >= largest;
}

static pd_history_fault play_raise(replay *self, int64_t total) {
    pd_betting *betting = self->betting;
    int actor = betting->actor;
    int32_t ceiling = betting->ceiling[actor];
    if (!pd_can_raise(betting)) {
        /* Some sites write "raises" for an all-in that is only a call, or that only all-in players could answer. */
        bool covers = total >= betting->bet && total <= ceiling && !pd_several(betting->with_chips);
        if (self->history->strict || !(covers || (total == ceiling && total <= betting->bet)))
            return PD_HISTORY_ILLEGAL;
        if (covers) self->excess = total - betting->bet;
        play(self, CALL);
        return PD_HISTORY_OK;
    }
    int32_t least = pd_least_raise(betting), most = pd_most_raise(betting);
    if (total < least || total > most) {
        if (total > betting->bet && total < least) learn_stack(self, actor, total);
        self->history->least = least - self->round_base;
        self->history->most = most - self->round_base;
        return PD_HISTORY_WRONG_SIZE;
    }
    if (self->history->strict && !casino_allows_raise(self, total)) return PD_HISTORY_NOT_REOPENED;
    play(self, (pd_action){PD_RAISE, (int32_t)total});
    return PD_HISTORY_OK;
}

static pd_history_fault play_stated(replay *self, pd_stated_move move) {
    pd_betting *betting = self->betting;
    if (move.position >= betting->game.players || move.round >= PD_MAX_ROUNDS) return PD_HISTORY_OUT_OF_TURN;
    bool folds = move.kind == PD_FOLD, can_act = pd_has(betting->with_chips, move.position);
    if (folds && !can_act && pd_has(betting->live, move.position)) {
        /* PokerStars folds the hand of a player who sits out, even if the blind has put that player all-in. */
        self->history->mucked |= (uint16_t)(1u << move.position);
        return PD_HISTORY_OK;
    }
    play_omitted(self, move.round, -1, false);
    if (move.round > betting->round) play_omitted(self, move.round - 1, -1, true);
    if (!folds) play_omitted(self, move.round, move.position, can_act);
    if (betting->finished) {
        /* Some sites let the last player with chips check, or give up the hand, when the others are all-in. */
        if (folds) self->history->mucked |= (uint16_t)(1u << move.position);
        return move.kind != PD_RAISE && pd_has(betting->live, move.position) ? PD_HISTORY_OK : PD_HISTORY_OUT_OF_TURN;
    }
    if (betting->round != move.round || betting->actor != move.position) {
        /* A player who leaves the table folds at once, before those who are ahead in the order have acted. */
        if (folds && can_act && betting->round == move.round && !pd_has(self->early_folds, move.position)) {
            self->early_folds |= 1u << move.position;
            return PD_HISTORY_OK;
        }
        if (betting->round <= move.round && can_act) learn_stack(self, betting->actor, betting->spent[betting->actor]);
        return PD_HISTORY_OUT_OF_TURN;
    }
    if (move.kind == PD_RAISE) return play_raise(self, self->round_base + move.to / self->history->per_chip);
    if (folds && !pd_can_fold(betting)) return PD_HISTORY_ILLEGAL;
    play(self, folds ? FOLD : CALL);
    return PD_HISTORY_OK;
}

static pd_history_fault play_all(replay *self, const pd_stated_move *moves, size_t count) {
    pd_betting *betting = self->betting;
    for (self->history->refused = 0; self->history->refused < count; self->history->refused++) {
        pd_history_fault fault = play_stated(self, moves[self->history->refused]);
        if (fault) return fault;
    }
    play_omitted(self, PD_MAX_ROUNDS, -1, self->history->checks_to_end);
    if (betting->finished) return PD_HISTORY_OK;
    if (self->history->checks_to_end) learn_stack(self, betting->actor, betting->spent[betting->actor]);
    return PD_HISTORY_UNFINISHED;
}

static void count_chips(const replay *self) {
    pd_history *history = self->history;
    for (int position = 0; position < self->betting->game.players; position++)
        history->paid[position] = (int64_t)self->betting->spent[position] + pd_ante_paid(self->betting, position);
    int position;
    int32_t uncalled = pd_uncalled_bet(self->betting, &position);
    if (self->excess) position = self->betting->moves[self->betting->move_count - 1].position;
    history->paid[position] -= uncalled;
    history->uncalled = uncalled + self->excess;
    history->uncalled_position = (uint8_t)position;
}

pd_history_fault pd_replay_history(pd_history *history, const pd_game *game, const pd_stated_move *moves,
                                   size_t count) {
    pd_game table = *game;
    for (;;) { /* each repetition knows one more stack */
        replay self = {.history = history, .betting = &history->betting};
        memcpy(table.stack, history->stack, game->players * sizeof *table.stack);
        pd_start_betting(self.betting, &table);
        pd_history_fault fault = play_all(&self, moves, count);
        if (self.learnt_stack) continue;
        history->betting.mucked = history->mucked;
        count_chips(&self);
        return fault;
    }
}

void pd_set_stated_move(pd_stated_move *move, int round, int position, int kind, int64_t to) {
    memset(move, 0, sizeof *move);
    move->round = (uint8_t)round, move->position = (uint8_t)position, move->kind = (uint8_t)kind, move->to = to;
}
