/* Symbiotic bid-based (SBB) teams for heads-up limit hold'em, as in Bonson, McIntyre and Heywood, "On Novelty Driven
 * Evolution in Poker" (2016).
 *
 * A team is 2 to 16 linear genetic programs, each tied to one action. At a decision, every program whose action is
 * legal runs on 14 inputs (each from 0 to 10) and its own 5 registers, which persist through the hand. Its bid is
 * register 0, and the highest bidder's action is played. */
#ifndef PD_STRATEGIES_SBB_SBB_H
#define PD_STRATEGIES_SBB_SBB_H

#include "play/cached_deals.h"

/* python: begin */
enum { PD_SBB_REGISTERS = 5, PD_SBB_INPUTS = 14, PD_SBB_MAX_PROGRAMS = 16, PD_SBB_RECENT_HANDS = 10 };

typedef enum {
    PD_SBB_ADD,
    PD_SBB_SUBTRACT,
    PD_SBB_MULTIPLY,
    PD_SBB_DIVIDE,
    PD_SBB_LOG,
    PD_SBB_EXP,
    PD_SBB_COS,
    PD_SBB_IF_LESS,
    PD_SBB_IF_AT_LEAST,
    PD_SBB_NEGATE_IF_LESS,
    PD_SBB_NEGATE_IF_AT_LEAST
} pd_sbb_operation;

typedef struct {
    uint8_t operation, target; /* the target is a register */
    uint8_t source;            /* a register, or PD_SBB_REGISTERS plus an input */
} pd_sbb_instruction;

typedef struct {
    const pd_sbb_instruction *code;
    int length, action;
} pd_sbb_program;

/* Runs the program once, and returns its bid, which is register 0. Registers that are finite stay so. */
double pd_sbb_run(const pd_sbb_program *program, double *registers, const double *inputs);

/* The program's bid, from zeroed registers, on each of `count` rows of inputs. */
void pd_sbb_bids(const pd_sbb_program *program, const double *inputs, size_t count, double *bids);

typedef struct {
    double sum, count;
} pd_sbb_mean;

typedef struct {
    double latest[PD_SBB_RECENT_HANDS];
    uint64_t count;
} pd_sbb_window;

/* What a seat has seen in earlier hands. It starts zeroed. */
typedef struct {
    pd_sbb_mean score, aggressiveness, looseness, raising, bluffing;
    pd_sbb_window their_recent, our_recent;
} pd_sbb_history;

/* The caller sets `size` and `programs`, and `log` and `log_capacity` if it wants the inputs. The rest starts zeroed.
 */
typedef struct {
    int size;
    pd_sbb_program programs[PD_SBB_MAX_PROGRAMS];
    double *log;
    size_t log_capacity, logged; /* in rows of inputs */
    uint32_t active;         /* a bit for each program that has won a bid */

    pd_sbb_history history;
    bool history_read; /* whether `inputs` is up to date with `history` */
    double inputs[PD_SBB_INPUTS], registers[PD_SBB_MAX_PROGRAMS][PD_SBB_REGISTERS];
    uint64_t last_decision; /* a hash of the decision after which the registers have their current values */
    int winner;       /* of that decision, or -1 if no program had a legal action */
    const pd_card_cache *cache; /* lent by pd_duel; otherwise NULL */
    pd_cardset last_hole, last_board;
    pd_card_values last_values; /* of those cards, for play without a cache */
} pd_sbb_team;

pd_policy pd_sbb_policy(pd_sbb_team *team);
/* Clears the history, for a new opponent. `active` and the log are kept. */
void pd_sbb_forget(pd_sbb_team *team);

/* The most that a player can lose in a hand: 240 in the paper's game. */
double pd_sbb_max_loss(const pd_game *game);

/* Compares the teams' betting lines, which have shape (teams, hands). For each pair of teams, `decisions` gets the
 * total length of their lines' common prefixes, and `whole` the number of identical lines. Both outputs have shape
 * (teams, teams). */
void pd_sbb_compare_lines(const pd_duel_line *lines, size_t teams, size_t hands, int64_t *decisions, int64_t *whole);
/* python: end */

#endif
