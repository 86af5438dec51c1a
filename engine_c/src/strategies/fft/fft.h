/* Fast-and-frugal trees, as in de Mesentier Silva et al., "Generating Beginner Heuristics for Simple Texas Hold'em"
 * (2018). Such a tree is a decision list ("list" below): a sequence of statements `if clause and clause ... then
 * action`, and a default action. The first statement whose clauses all hold decides. A clause compares one feature with
 * a constant. */
#ifndef PD_STRATEGIES_FFT_FFT_H
#define PD_STRATEGIES_FFT_FFT_H

#include "play/policy.h"

/* python: begin */
/* The features, in three groups: the hole cards, the betting and the board. Those up to the bet level are the paper's
 * pre-flop features. A list that uses no others checks and calls after the first round. */
typedef enum {
    PD_FFT_HIGHEST_CARD, PD_FFT_LOWEST_CARD, PD_FFT_CARD_DIFFERENCE, PD_FFT_HAS_PAIR, PD_FFT_IS_SAME_SUIT,
    PD_FFT_TOTAL_POT, PD_FFT_BET_LEVEL, PD_FFT_ROUND, PD_FFT_IN_POSITION, PD_FFT_FACING_BET,
    PD_FFT_MADE_HAND, PD_FFT_HAS_TOP_PAIR, PD_FFT_HAS_FLUSH_DRAW, PD_FFT_HAS_STRAIGHT_DRAW, PD_FFT_HAS_DRAW,
    PD_FFT_OVERCARDS,
    PD_FFT_FEATURES
} pd_fft_feature;

typedef struct {
    double value[PD_FFT_FEATURES];
} pd_fft_situation;

enum { PD_FFT_LESS = 1, PD_FFT_EQUAL = 2, PD_FFT_GREATER = 4, PD_FFT_THEN = -1 };

/* A list is an array of terms: each statement's clauses, then its action. The default has no clauses, and is last. */
typedef struct {
    int32_t feature; /* PD_FFT_THEN for an action */
    int32_t code;    /* for a clause, the bits of the orderings that make it true; for an action, its kind */
    double value;
} pd_fft_term;

/* For games with two hole cards. */
pd_policy pd_fft_policy(pd_fft_term *list);

/* The index of the statement that decides, or -1 if a pre-flop list is asked after the flop. */
int pd_fft_statement(const pd_fft_term *list, const pd_view *view);

/* Each of these fills in one group of features. Hole cards are numbered by pd_hand_class. A `board` is a number below
 * PD_FFT_BOARDS that encodes the made hand, the draws and the overcards. */
enum { PD_FFT_BOARDS = 144 };
void pd_fft_read_hole(pd_fft_situation *situation, int hand_class);
void pd_fft_read_betting(pd_fft_situation *situation, const pd_betting *betting);
void pd_fft_read_board(pd_fft_situation *situation, int board);
int pd_fft_empty_board(int hand_class);
/* python: end */

int pd_fft_board(const pd_game *game, pd_cardset hole, pd_cardset board);

/* The number of statements, with the default. Unless `after` is NULL, it is set to the term that follows the list. */
int pd_fft_length(const pd_fft_term *list, const pd_fft_term **after);
bool pd_fft_is_preflop_only(const pd_fft_term *list);

/* Returns the action of the first statement that holds, and sets `*number` to that statement's index. */
int pd_fft_action(const pd_fft_term *list, const pd_fft_situation *situation, int *number);

extern const pd_classes PD_FFT_CLASSES;
enum { PD_FFT_MAX_CLASSIFIED = 64 }; /* PD_FFT_CLASSES handles lists of up to this many statements, with the default */

enum { PD_FFT_HOLE, PD_FFT_BETTING, PD_FFT_BOARD, PD_FFT_GROUPS };
static inline int pd_fft_group(int feature) { return (feature >= PD_FFT_TOTAL_POT) + (feature >= PD_FFT_MADE_HAND); }

static inline bool pd_fft_holds(const pd_fft_term *clause, const pd_fft_situation *situation) {
    double value = situation->value[clause->feature];
    return clause->code >> ((value >= clause->value) + (value > clause->value)) & 1;
}

#endif
