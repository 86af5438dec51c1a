/* Many tables that each wait for a learner's decision. Every environment for reinforcement learning runs on this.
 *
 * The tables draw from one sequence of deals, that of a match with the same seed. A table that needs a hand takes the
 * next one. As in a match, position p of hand n is held by seat (p + n) mod players. In self-play the learner decides
 * for every seat. With opponents it has seat 0, and the other seats act by their policies until its next turn.
 *
 * A hand can end before the learner has a turn. It then waits for one call, so that every hand reports its reward. */
#ifndef PD_RL_TABLES_H
#define PD_RL_TABLES_H

#include "play/table.h"
#include "rl/encoder.h"

/* python: begin */
typedef struct {
    uint64_t legal; /* one bit for each action that the learner may take; 0 once the hand is settled */
    uint32_t hand;
    uint8_t position, seat; /* of the player for whom the learner decides next */
    pd_deal deal;
    pd_betting betting;
} pd_rl_table;

typedef struct {
    const pd_encoder *encoder;
    size_t count;
    pd_rl_table *tables;
    const pd_seat *opponents; /* [table][seat - 1], or NULL for self-play */
    pd_shuffler shuffler;
    uint32_t next_hand;
} pd_rl_tables;

/* Arrays with a row for each table. Rewards are in big blinds, with a column for each seat. */
typedef struct {
    float *observations;
    bool *masks;
    double *rewards;
    bool *dones;
    int64_t *seats, *hands;
} pd_timestep;

/* Each function that returns a bool returns false if an opponent's policy gives up. */

/* Starts the next hand at one table. */
bool pd_rl_deal(pd_rl_tables *all, size_t index);
/* Takes a legal action at one table. If the hand ends, this writes each seat's reward and clears `legal`. */
bool pd_rl_play(pd_rl_tables *all, size_t index, int action, double *rewards);
/* Writes what a seat sees, and its mask, which is all false unless the learner decides for that seat next. */
void pd_rl_observe(const pd_rl_tables *all, size_t index, int seat, float *observation, bool *mask);

/* The first table whose action is illegal, or `count` if there is none. */
size_t pd_rl_find_illegal(const pd_rl_tables *all, const int64_t *actions);
/* Takes a legal action at every table, and deals again where a hand ends. With NULL, it deals at every table. */
bool pd_rl_step(pd_rl_tables *all, const int64_t *actions, const pd_timestep *out);
/* python: end */

#endif
