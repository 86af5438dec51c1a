/* SARTRE, the case-based player of Rubin and Watson, "A Memory-Based Approach to Two-Player Texas Hold'em" (2009).
 *
 * A case is one recorded decision: its betting path, the hand's category and strength, the board's texture, the action
 * taken, and the outcome in big blinds. Cases with equal features are merged into a situation. To decide, the player
 * retrieves situations of the current round in one of two ways:
 *
 *   exact   the one with the same path, category and texture, as in the paper;
 *   graded  the nearest ones, until they hold k cases, by d(x, y) = sum_i weight_i * |x_i - y_i|.
 *
 * Each retrieved case votes for its action with weight 1 / (1 + d)^4. The normalised votes are the paper's probability
 * triple (fold, call, raise). A reuse policy then samples from the triple, takes its mode, or takes the action with the
 * best mean outcome.
 *
 * No-limit is designed here. A case also has the price of a call, the stack-to-pot ratio, and its raise's size as a
 * fraction of the pot. The cases that raised vote for their sizes too. commitment.h says which cases count when much of
 * a stack is at stake. */
#ifndef PD_STRATEGIES_SARTRE_SARTRE_H
#define PD_STRATEGIES_SARTRE_SARTRE_H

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

/* The card features of a case. `texture` is 6 * flush + 2 * straight + paired, where flush and straight are 0 (not
 * possible), 1 (possible) or 2 (highly possible). `strength` is a bucket of hand strength, from 0 to 130. */
typedef struct {
    uint16_t category;
    uint8_t texture, strength;
} pd_sartre_cards;

pd_sartre_cards pd_sartre_read_cards(const pd_game *game, pd_cardset hole, pd_cardset board);
double pd_sartre_least_strength(int bucket);

/* The features by which graded similarity compares two decisions. The betting features come first. In no-limit, two of
 * them are logarithmic: PD_FEATURE_PRICE is 6 log2(1 + 2 f), where f is the bet to call as a fraction of the pot before
 * it, and PD_FEATURE_DEPTH is 4 log2(1 + 2 r), where r is the effective stack-to-pot ratio after a call. */
enum { PD_PRICE_STEPS = 6, PD_DEPTH_STEPS = 4 };
enum {
    PD_FEATURE_FACING_A_BET,
    PD_FEATURE_RAISES,
    PD_FEATURE_PRICE, /* in limit, the bets to call */
    PD_FEATURE_PLAYERS_BEHIND,
    PD_FEATURE_OPPONENTS,
    PD_FEATURE_DEPTH, /* in limit, the pot in big blinds */
    /* two for each of three rounds, the latest first: its raises, and who made the last one */
    PD_FEATURE_EARLIER_ROUNDS,
    PD_FEATURE_STRENGTH = 12,
    PD_FEATURE_MADE_HAND,
    PD_FEATURE_GRADE,
    PD_FEATURE_OVERCARDS,
    PD_FEATURE_FLUSH_DRAW,
    PD_FEATURE_STRAIGHT_DRAW,
    PD_FEATURE_HIGH_RANK,
    PD_FEATURE_LOW_RANK,
    PD_FEATURE_SUITED,
    PD_FEATURE_BOARD_FLUSH,
    PD_FEATURE_BOARD_STRAIGHT,
    PD_FEATURE_BOARD_PAIRED,
    PD_SARTRE_FEATURES
};
typedef struct {
    uint8_t features[PD_SARTRE_FEATURES];
} pd_sartre_point;

/* The betting features of a decision. `path` is a hash of what exact retrieval must match: the sequence of actions, and
 * in no-limit the rough price and depth. `identity` is a hash of the sequence and all the features. */
typedef struct {
    uint64_t path, identity;
    uint8_t round, features[PD_FEATURE_STRENGTH];
} pd_sartre_betting;

void pd_sartre_read_betting(const pd_betting *betting, pd_sartre_betting *history);
/* Parses `count` betting paths, each ended by a colon. Returns how many were read: it stops at the first that does not
 * end at a decision. */
size_t pd_sartre_read_paths(const pd_game *game, const char *text, size_t size, size_t count,
                            pd_sartre_betting *bettings);
/* Sets the hashes of no-limit bettings whose features are known, from their sequences of actions without sizes. */
void pd_sartre_hash_paths(const char *text, size_t size, size_t count, pd_sartre_betting *bettings);

/* A no-limit raise's size is the number of the nearest of these fractions of the pot, plus a flag if it was all-in. */
enum { PD_SARTRE_SIZES = 50, PD_SARTRE_ALL_IN = 0x80 };
double pd_sartre_pot_fraction(int size);
/* The value that a logarithmic feature stands for. */
double pd_sartre_ratio(int feature, int steps);

/* For each situation, its point for graded retrieval and its key for exact retrieval. `paths` index `bettings`. */
void pd_sartre_encode(const pd_sartre_betting *bettings, const uint32_t *paths, const pd_sartre_cards *cards,
                      size_t count, pd_sartre_point *points, uint64_t *keys);

/* A recorded decision: move number `move` of the record `row`. `outcome` is the big blinds won from then on.
 * In limit, only the hashes of `betting` are set. */
typedef struct {
    pd_sartre_betting betting;
    uint32_t row;
    float outcome;
    pd_sartre_cards cards;
    uint8_t move, position, action, size;
} pd_sartre_decision;

/* Hands that gave no decision of a wanted player, by the reason. */
typedef struct {
    size_t unreplayable, hidden, illegal;
} pd_sartre_skipped;

/* Extracts decisions from the records, starting at `*row`, for the positions whose bits are set in `wanted[row]`. It
 * stops when another hand might not fit in `capacity`, advances `*row`, and returns the number written. A limit hand
 * whose betting is illegal in `game` is skipped. */
size_t pd_sartre_decisions(const pd_records *records, const pd_game *game, const uint16_t *wanted, size_t *row,
                           pd_sartre_decision *decisions, size_t capacity, pd_sartre_skipped *skipped);

/* The cases of one situation: how often each action was taken, and the sum of its outcomes. */
typedef struct {
    uint32_t count[PD_KINDS];
    float outcome[PD_KINDS];
} pd_sartre_tally;

/* How many of a situation's cases raised by one size. */
typedef struct {
    uint32_t size, count;
} pd_sartre_raises;

/* A node of a k-d tree: the bounding box of the situations in [first, end). Its children are `child` and `child + 1`.
 * */
typedef struct {
    pd_sartre_point min, max;
    uint32_t first, end, child; /* a leaf's child is 0 */
} pd_sartre_node;

enum { PD_SARTRE_UNIT = 1024, PD_SARTRE_MAX_NEIGHBOURS = 256 };

/* The situations of one round. Exact retrieval uses `keys`, which are sorted. Graded retrieval uses `nodes`, `weight`
 * and `neighbours`. Weights and distances are in units of 1 / PD_SARTRE_UNIT. */
typedef struct {
    uint32_t count, neighbours;
    const pd_sartre_tally *tallies;
    const uint64_t *keys;
    const pd_sartre_point *points;
    const pd_sartre_node *nodes;
    const uint32_t *first_raises; /* of each situation in `raises`, and then their number; NULL in limit */
    const pd_sartre_raises *raises;
    int16_t weight[PD_SARTRE_FEATURES];
} pd_sartre_index;

/* Builds the k-d tree, permuting `points` and `order` together. `count` must be positive. Returns the number of nodes,
 * which is less than 2 * count. */
uint32_t pd_sartre_build_tree(pd_sartre_point *points, uint32_t *order, uint32_t count, const int16_t *weight,
                              pd_sartre_node *nodes);

/* A retrieved situation. `cases` is how many of its cases vote: all of them, except perhaps in the farthest one. */
typedef struct {
    uint32_t situation, distance, cases;
} pd_sartre_neighbour;

/* The nearest situations, in order, until they hold `index->neighbours` cases. Returns how many there are; `found`
   needs capacity for one more than `index->neighbours`. */
int pd_sartre_retrieve(const pd_sartre_index *index, const pd_sartre_point *point, uint64_t key,
                       pd_sartre_neighbour *found);
double pd_sartre_similarity(uint32_t distance);

/* The combined solution of the retrieved cases: the probability triple, each action's mean outcome, and the similarity
 * of the nearest case. All are 0 if no case was found. The rest is for no-limit. */
typedef struct {
    float triple[PD_KINDS], outcome[PD_KINDS], similarity;
    uint8_t size; /* the median raise; PD_SARTRE_SIZES stands for all-in */
    bool by_rule; /* much is at stake and no case is close, so the triple comes from the hand's strength alone */
} pd_sartre_solution;

void pd_sartre_combine_cases(const pd_sartre_index *index, const pd_sartre_point *points, const uint64_t *keys,
                             size_t count, pd_sartre_solution *solution);

typedef enum { PD_REUSE_PROBABILISTIC, PD_REUSE_MAJORITY, PD_REUSE_BEST_OUTCOME } pd_sartre_reuse;

typedef struct {
    pd_sartre_index rounds[PD_MAX_ROUNDS];
    pd_sartre_reuse reuse;
    void *cache; /* decisions that a best response has asked for; NULL until it first asks */
} pd_sartre;

pd_policy pd_sartre_policy(pd_sartre *sartre);
void pd_sartre_free_cache(pd_sartre *sartre);
/* python: end */

static inline uint32_t pd_sartre_cases_in(const pd_sartre_tally *tally) {
    return tally->count[PD_FOLD] + tally->count[PD_CALL] + tally->count[PD_RAISE];
}

/* `size_votes` is NULL in limit. Otherwise it receives the weights of the sizes, and then that of all-in. */
pd_sartre_solution pd_sartre_solve(const pd_sartre_index *index, const pd_sartre_point *point, uint64_t key,
                                   double *size_votes);

pd_sartre_cards pd_sartre_cards_of(const pd_game *game, pd_cardset hole, pd_cardset board, double hand_strength);
pd_sartre_point pd_sartre_point_of(const pd_sartre_betting *history, pd_sartre_cards cards);
uint64_t pd_sartre_key_of(const pd_sartre_betting *history, pd_sartre_cards cards);

/* A decision as a cumulative distribution. A uniform draw from [0, PD_SARTRE_CERTAIN) folds below `call_from`, raises
 * from `raise_from` on, and calls in between. */
enum { PD_SARTRE_CERTAIN = 0x8000 };
typedef struct {
    uint16_t call_from, raise_from;
} pd_sartre_cdf;

/* In no-limit, this also adds the sizes of a raise to `raises`, unless that is NULL. */
pd_sartre_cdf pd_sartre_decide(const pd_sartre *sartre, const pd_betting *betting, const pd_sartre_betting *history,
                               pd_sartre_cards cards, pd_decision *raises);
extern const pd_classes pd_sartre_classes;

#endif
