/* The betting rules of every game that an ACPC definition describes. Betting is public: no card appears here. */
#ifndef PD_GAME_RULES_H
#define PD_GAME_RULES_H

#include "cards/cards.h"

/* python: begin */
enum { PD_MAX_PLAYERS = 10, PD_MAX_ROUNDS = 4, PD_ROUND_MOVES = 64, PD_MAX_MOVES = 256 };
enum { PD_FOLD, PD_CALL, PD_RAISE, PD_KINDS };

/* Where casinos and poker sites differ from the ACPC. All zero gives the ACPC's rules. See game/casino.py. */
typedef struct {
    bool enabled; /* a player may fold when checking is free, and has no turn if nobody can answer a bet */
    bool untrimmed_antes, full_big_blind, half_bet_rule, whole_chips;
    int32_t min_bet;
} pd_casino_rules;

/* Each hand copies its game, so players, stacks, blinds and antes may change from one hand to the next. */
typedef struct {
    bool no_limit;
    uint8_t players, rounds, suits, ranks, hole_cards;
    uint8_t first_player[PD_MAX_ROUNDS], max_raises[PD_MAX_ROUNDS], board_cards[PD_MAX_ROUNDS];
    int32_t raise_size[PD_MAX_ROUNDS];
    int32_t stack[PD_MAX_PLAYERS], blind[PD_MAX_PLAYERS], ante[PD_MAX_PLAYERS];
    /* Zero outside a tournament. In one: its number, the level of the blinds from 1, and each position's seat. */
    uint32_t tournament;
    uint8_t level, seat[PD_MAX_PLAYERS];
    pd_casino_rules casino;
} pd_game;

typedef struct {
    int32_t kind;
    int32_t to; /* a no-limit raise's total for the whole hand; otherwise ignored */
} pd_action;

typedef struct {
    uint8_t kind, position, round;
    int32_t spent; /* by that position in the whole hand, after the move */
} pd_move;

/* What the moves of one round come to. The masks have one bit a position. */
typedef struct {
    uint16_t acted, raised, checked; /* `checked` is whoever checked or called before the round's first bet or raise */
    uint8_t raises, last_raiser;     /* `last_raiser` means nothing without a raise */
} pd_round_summary;

typedef struct {
    pd_game game;
    bool finished;
    uint8_t round, actor, raises;     /* raises in this round */
    uint16_t live, with_chips, owing; /* one bit a position: not folded; live and not all-in; yet to answer */
    uint16_t move_count, round_start; /* round_start indexes this round's first move */
    uint16_t mucked;                  /* live positions that gave up their claim at a casino's showdown */
    int32_t bet, big_blind;           /* `big_blind` is the minimum bet under casino rules */
    int64_t least_raise, pot;
    pd_round_summary in_round[PD_MAX_ROUNDS];
    int32_t spent[PD_MAX_PLAYERS];   /* without the ante, which is dead money */
    int32_t ceiling[PD_MAX_PLAYERS]; /* the stack less the ante: the most that `spent` can reach */
    pd_move moves[PD_MAX_MOVES];
} pd_betting;

/* Posts antes, then blinds, each as far as the stack allows. The bet to match is the largest blind posted. */
void pd_start_betting(pd_betting *betting, const pd_game *game);

static inline bool pd_can_fold(const pd_betting *betting);
static inline bool pd_can_raise(const pd_betting *betting);
/* The totals a raise may reach, when pd_can_raise. In limit they are the same. */
int32_t pd_least_raise(const pd_betting *betting);
int32_t pd_most_raise(const pd_betting *betting);
/* The legal total nearest to a raise by this fraction of the pot after calling. */
int32_t pd_pot_raise(const pd_betting *betting, double fraction);
int32_t pd_to_call(const pd_betting *betting, int position);
static inline int64_t pd_pot(const pd_betting *betting);

/* One bit for each kind of action that is legal now. */
unsigned pd_legal_kinds(const pd_betting *betting);
bool pd_is_legal(const pd_betting *betting, pd_action action);
/* What the dealer plays for `action`: the nearest legal size for a raise, a call for anything else illegal. */
pd_action pd_nearest_legal(const pd_betting *betting, pd_action action);
/* The action must be legal. */
void pd_apply(pd_betting *betting, pd_action action);

bool pd_is_showdown(const pd_betting *betting);
int pd_board_size(const pd_game *game, int round);
/* python: end */

static inline bool pd_has(unsigned positions, int position) { return (positions >> position) & 1; }
static inline bool pd_several(unsigned positions) { return (positions & (positions - 1)) != 0; }
static inline pd_action pd_action_of(pd_move move) { return (pd_action){move.kind, move.spent}; }

static inline int64_t pd_pot(const pd_betting *betting) { return betting->pot; }

static inline bool pd_can_fold(const pd_betting *betting) {
    return !betting->finished && (betting->spent[betting->actor] < betting->bet || betting->game.casino.enabled);
}

static inline bool pd_can_raise(const pd_betting *betting) {
    const pd_game *game = &betting->game;
    if (betting->finished || betting->raises >= game->max_raises[betting->round]) return false;
    if (betting->move_count - betting->round_start + game->players > PD_ROUND_MOVES) return false;
    if (!pd_several(betting->with_chips)) return false;
    /* The ACPC lets a limit player "raise" all-in to exactly the bet, and its logs hold such hands. */
    int32_t ceiling = betting->ceiling[betting->actor];
    return game->no_limit ? ceiling > betting->bet : ceiling >= betting->bet;
}

static inline int32_t pd_ante_paid(const pd_betting *betting, int position) {
    return betting->game.stack[position] - betting->ceiling[position];
}

/* The part of the largest bet that nobody matched, and in `position` who made it. */
int32_t pd_uncalled_bet(const pd_betting *betting, int *position);

/* Copies only the moves made so far, which is most of the time a tenth of the struct. */
void pd_copy_betting(pd_betting *to, const pd_betting *from);

#endif
