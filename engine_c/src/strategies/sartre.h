/* SARTRE (Rubin and Watson 2009): a player that does what was done in the most similar recorded decisions. */
#ifndef PD_STRATEGIES_SARTRE_H
#define PD_STRATEGIES_SARTRE_H

#include "play/policy.h"
#include "game/records.h"

/* python: begin */
/* A category after the flop is a made hand, its grade, a flush draw and a straight draw, each in its own bits.
   With no board it is PD_SARTRE_STARTING_HAND, the two highest ranks, and whether all the cards share a suit. */
enum {
    PD_SARTRE_GRADE_SHIFT = 6,
    PD_SARTRE_MADE_SHIFT = 8,
    PD_SARTRE_FLUSH_SHIFT = 3,
    PD_SARTRE_STARTING_HAND = 0x8000,
    PD_SARTRE_HIGH_SHIFT = 5,
    PD_SARTRE_LOW_SHIFT = 1
};
typedef enum {
    PD_MADE_NO_PAIR,
    PD_MADE_ONE_OVERCARD,
    PD_MADE_OVERCARDS,
    PD_MADE_BOARD_PLAYS,
    PD_MADE_UNDERPAIR,
    PD_MADE_BOTTOM_PAIR,
    PD_MADE_MIDDLE_PAIR,
    PD_MADE_MIDDLE_POCKET_PAIR,
    PD_MADE_TOP_PAIR,
    PD_MADE_OVERPAIR,
    PD_MADE_TWO_PAIR,
    PD_MADE_TWO_PAIR_WITH_TOP,
    PD_MADE_TRIPS,
    PD_MADE_SET,
    PD_MADE_STRAIGHT_USES_ONE,
    PD_MADE_STRAIGHT_USES_BOTH,
    PD_MADE_FLUSH_USES_ONE,
    PD_MADE_FLUSH_USES_BOTH,
    PD_MADE_FULL_HOUSE_USES_ONE,
    PD_MADE_FULL_HOUSE_USES_BOTH,
    PD_MADE_FOUR_OF_A_KIND,
    PD_MADE_STRAIGHT_FLUSH
} pd_sartre_made;

/* All that a case keeps of the cards. `texture` is 6 for each step towards a flush (none, possible, highly possible),
   2 for each towards a straight, and 1 for a paired board. */
typedef struct {
    uint16_t category;
    uint8_t texture, strength;
} pd_sartre_cards;

pd_sartre_cards pd_sartre_read_cards(const pd_game *game, pd_cardset hole, pd_cardset board);

/* The numbers by which graded similarity compares two decisions. Those of the betting come first. */
enum {
    PD_AT_FACING_A_BET,
    PD_AT_RAISES,
    PD_AT_BETS_TO_CALL,
    PD_AT_PLAYERS_BEHIND,
    PD_AT_OPPONENTS,
    PD_AT_POT,
    PD_AT_EARLIER_ROUNDS, /* for each of three, the latest first: its raises, and who made the last of them */
    PD_AT_STRENGTH = 12,
    PD_AT_MADE_HAND,
    PD_AT_GRADE,
    PD_AT_OVERCARDS,
    PD_AT_FLUSH_DRAW,
    PD_AT_STRAIGHT_DRAW,
    PD_AT_HIGH_RANK,
    PD_AT_LOW_RANK,
    PD_AT_SUITED,
    PD_AT_BOARD_FLUSH,
    PD_AT_BOARD_STRAIGHT,
    PD_AT_BOARD_PAIRED,
    PD_SARTRE_FEATURES
};
typedef struct {
    uint8_t at[PD_SARTRE_FEATURES];
} pd_sartre_point;

/* The betting before a decision. `path` is a hash of it. */
typedef struct {
    uint64_t path;
    uint8_t round, at[PD_AT_STRENGTH];
} pd_sartre_line;

void pd_sartre_read_line(const pd_betting *betting, pd_sartre_line *line);
/* Reads `count` paths, each ended by a colon. Returns how many come before the first that leads to no decision. */
size_t pd_sartre_read_paths(const pd_game *game, const char *text, size_t size, size_t count, pd_sartre_line *lines);
/* For each situation, its point for graded retrieval and its key for exact retrieval. `paths` index `lines`. */
void pd_sartre_locate(const pd_sartre_line *lines, const uint32_t *paths, const pd_sartre_cards *cards, size_t count,
                      pd_sartre_point *points, uint64_t *keys);

/* A recorded decision: move number `move` of the record `row`. `outcome` is the big blinds won from then on. */
typedef struct {
    uint64_t path;
    uint32_t row;
    float outcome;
    pd_sartre_cards cards;
    uint8_t move, position, action;
} pd_sartre_decision;

/* Hands that gave no decision of a wanted player, by the reason. */
typedef struct {
    size_t unreplayable, hidden, illegal;
} pd_sartre_skipped;

/* Writes the decisions of the positions in each row's bits of `wanted`, from `*row` on, while a whole hand more would
   fit in `room`. Returns how many, and moves `*row` on. The betting must be legal in `game` too. */
size_t pd_sartre_decisions(const pd_records *records, const pd_game *game, const uint16_t *wanted, size_t *row,
                           pd_sartre_decision *decisions, size_t room, pd_sartre_skipped *skipped);

/* The cases of one situation: how often each action was taken, and the sum of its outcomes. */
typedef struct {
    uint32_t count[PD_KINDS];
    float outcome[PD_KINDS];
} pd_sartre_tally;

/* A box of a k-d tree, holding the situations from `first` to `end`. Its two halves are `child` and the next. */
typedef struct {
    pd_sartre_point least, most;
    uint32_t first, end, child; /* a leaf's child is 0 */
} pd_sartre_box;

enum { PD_SARTRE_UNIT = 1024, PD_SARTRE_MOST_NEIGHBOURS = 256 };

/* The situations of one round. Exact retrieval has `keys`, in rising order; graded retrieval has all the rest.
   Distance is the sum of each feature's difference times its weight, in parts of PD_SARTRE_UNIT. */
typedef struct {
    uint32_t count, neighbours;
    const pd_sartre_tally *tallies;
    const uint64_t *keys;
    const pd_sartre_point *points;
    const pd_sartre_box *boxes;
    int16_t weight[PD_SARTRE_FEATURES];
} pd_sartre_index;

/* Reorders `points`, and `order` with them, and returns the boxes made: fewer than twice `count`, which is not 0. */
uint32_t pd_sartre_build_tree(pd_sartre_point *points, uint32_t *order, uint32_t count, const int16_t *weight,
                              pd_sartre_box *boxes);

/* A retrieved situation. `cases` of its cases count, which is all of them except in the last one found. */
typedef struct {
    uint32_t situation, distance, cases;
} pd_sartre_neighbour;

/* The nearest situations, in order, until they hold `index->neighbours` cases. Returns how many there are; `found`
   needs room for one more than `index->neighbours`. */
int pd_sartre_retrieve(const pd_sartre_index *index, const pd_sartre_point *point, uint64_t key,
                       pd_sartre_neighbour *found);
double pd_sartre_similarity(uint32_t distance);

/* What the retrieved cases say. `similarity` is that of the nearest, and everything is 0 if there is none. */
typedef struct {
    float triple[PD_KINDS], outcome[PD_KINDS], similarity;
} pd_sartre_advice;

void pd_sartre_advise(const pd_sartre_index *index, const pd_sartre_point *points, const uint64_t *keys, size_t count,
                      pd_sartre_advice *advice);

typedef enum { PD_REUSE_PROBABILISTIC, PD_REUSE_MAJORITY, PD_REUSE_BEST_OUTCOME } pd_sartre_reuse;

typedef struct {
    pd_sartre_index rounds[PD_MAX_ROUNDS];
    pd_sartre_reuse reuse;
    void *memory; /* of the decisions that a best response has asked for; NULL until then */
} pd_sartre;

pd_policy pd_sartre_policy(pd_sartre *sartre);
void pd_sartre_forget(pd_sartre *sartre);
/* python: end */

pd_sartre_cards pd_sartre_cards_of(const pd_game *game, pd_cardset hole, pd_cardset board, double hand_strength);
pd_sartre_point pd_sartre_point_of(const pd_sartre_line *line, pd_sartre_cards cards);
uint64_t pd_sartre_key_of(const pd_sartre_line *line, pd_sartre_cards cards);

/* A decision: a draw from 0 to PD_SARTRE_CERTAIN folds below `call_from`, and raises from `raise_from` on. */
enum { PD_SARTRE_CERTAIN = 0x8000 };
typedef struct {
    uint16_t call_from, raise_from;
} pd_sartre_play;

pd_sartre_play pd_sartre_work_out(const pd_sartre *sartre, const pd_betting *betting, const pd_sartre_line *line,
                                  pd_sartre_cards cards);
extern const pd_classes pd_sartre_classes;

#endif
