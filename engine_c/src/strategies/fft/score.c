/* Scores 256 lists in one walk of the payoff trees. A set of lists is a bit set with one lane for each list. So a few
 * word operations try a statement for all of them, and lists that agree share the walk down a branch. */
#include <stdlib.h>

#include "strategies/fft/scoring.h"
#include "cards/matchups.h"

enum { WORDS = 4, LANES = 64 * WORDS, ROOTS_AHEAD = 8 };

typedef struct {
    uint64_t word[WORDS];
} lanes;

typedef struct {
    const pd_fft_situation *situations[PD_FFT_GROUPS];
    int sizes[PD_FFT_GROUPS], statements;
    /* By feature group, situation and statement: the lists in which a clause of that group fails. */
    lanes *failing[PD_FFT_GROUPS];
    lanes *folds, *raises; /* by statement */
    lanes all_lists;
    int64_t common, totals[LANES]; /* a list's gain is the sum of the two */
} batch;

static void include(lanes *set, int lane, bool wanted) { set->word[lane / 64] |= (uint64_t)wanted << lane % 64; }

static bool is_empty(const lanes *set) {
    uint64_t any = 0;
    for (int w = 0; w < WORDS; w++) any |= set->word[w];
    return !any;
}

static int max_statements(const pd_fft_term *term, int lists) {
    int most = 0;
    for (; lists > 0; lists--) {
        int count = pd_fft_length(term, &term);
        if (count > most) most = count;
    }
    return most;
}

/* Returns the start of the next list. A list that no statement decides calls. */
static const pd_fft_term *add_list(batch *self, const pd_fft_term *term, int lane) {
    bool preflop_only = pd_fft_is_preflop_only(term), last = false;
    include(&self->all_lists, lane, true);
    for (int statement = 0; !last; statement++, term++) {
        last = term->feature == PD_FFT_THEN;
        for (; term->feature != PD_FFT_THEN; term++) {
            int group = pd_fft_group(term->feature);
            for (int at = 0; at < self->sizes[group]; at++)
                include(&self->failing[group][at * self->statements + statement], lane,
                        !pd_fft_holds(term, &self->situations[group][at]));
        }
        for (int at = 0; preflop_only && at < self->sizes[PD_FFT_BETTING]; at++)
            include(&self->failing[PD_FFT_BETTING][at * self->statements + statement], lane,
                    self->situations[PD_FFT_BETTING][at].value[PD_FFT_ROUND] > 1);
        include(&self->folds[statement], lane, term->code == PD_FOLD);
        include(&self->raises[statement], lane, term->code == PD_RAISE);
    }
    return term;
}

static void split(const batch *self, const pd_fft_node *node, const lanes *here, lanes taking[PD_KINDS]) {
    const lanes *hole = self->failing[PD_FFT_HOLE] + node->hole * self->statements;
    const lanes *betting = self->failing[PD_FFT_BETTING] + node->situation * self->statements;
    const lanes *board = self->failing[PD_FFT_BOARD] + node->board * self->statements;
    lanes undecided = *here, folding = {{0}}, raising = {{0}};
    for (int statement = 0; statement < self->statements && !is_empty(&undecided); statement++) {
        for (int w = 0; w < WORDS; w++) {
            uint64_t firing =
                undecided.word[w] & ~(hole[statement].word[w] | betting[statement].word[w] | board[statement].word[w]);
            folding.word[w] |= firing & self->folds[statement].word[w];
            raising.word[w] |= firing & self->raises[statement].word[w];
            undecided.word[w] ^= firing;
        }
    }
    /* An illegal action leads where the call does, and joining them saves a second walk. */
    bool fold_calls = node->step[PD_FOLD] && node->step[PD_FOLD] == node->step[PD_CALL];
    bool raise_calls = node->step[PD_RAISE] && node->step[PD_RAISE] == node->step[PD_CALL];
    for (int w = 0; w < WORDS; w++) {
        taking[PD_FOLD].word[w] = fold_calls ? 0 : folding.word[w];
        taking[PD_RAISE].word[w] = raise_calls ? 0 : raising.word[w];
        taking[PD_CALL].word[w] = here->word[w] ^ taking[PD_FOLD].word[w] ^ taking[PD_RAISE].word[w];
    }
}

static void add_gain(batch *self, const lanes *set, int64_t gain) {
    for (int w = 0; w < WORDS; w++) {
        for (uint64_t left = set->word[w]; left; left &= left - 1) self->totals[64 * w + __builtin_ctzll(left)] += gain;
    }
}

/* Most lists act as the first one does, so its gain is credited to all, and the others get only their difference from
 * it. Its branch is walked first, which sets `*first_gain`. */
static void walk(batch *self, const pd_fft_node *node, const lanes *here, int64_t gained, int64_t *first_gain) {
    lanes taking[PD_KINDS];
    split(self, node, here, taking);
    int first = taking[PD_CALL].word[0] & 1 ? PD_CALL : taking[PD_RAISE].word[0] & 1 ? PD_RAISE : PD_FOLD;
    for (int turn = 0; turn < PD_KINDS; turn++) {
        int kind = (first + turn) % PD_KINDS;
        if (is_empty(&taking[kind])) continue;
        int64_t gain = gained + node->gain[kind];
        if (node->step[kind]) walk(self, node + node->step[kind], &taking[kind], gain, first_gain);
        else if (taking[kind].word[0] & 1) *first_gain = gain;
        else if (gain != *first_gain) add_gain(self, &taking[kind], gain - *first_gain);
    }
}

bool pd_fft_score(const pd_fft_payoff_trees *payoffs, const pd_fft_public_tree *tree, const pd_fft_term *lists,
                  int count, int64_t *totals) {
    pd_fft_situation holes[PD_HAND_CLASSES], boards[PD_FFT_BOARDS];
    for (int hole = 0; hole < PD_HAND_CLASSES; hole++) pd_fft_read_hole(&holes[hole], hole);
    for (int board = 0; board < PD_FFT_BOARDS; board++) pd_fft_read_board(&boards[board], board);

    for (int done = 0; done < count; done += LANES) {
        int size = count - done < LANES ? count - done : LANES;
        batch self = {
            .situations = {holes, tree->situations, boards},
            .sizes = {PD_HAND_CLASSES, tree->situation_count, PD_FFT_BOARDS},
            .statements = max_statements(lists, size),
        };
        size_t rows = 2 + PD_HAND_CLASSES + (size_t)tree->situation_count + PD_FFT_BOARDS;
        lanes *tables = calloc(rows * (size_t)self.statements, sizeof *tables);
        if (!tables) return false;
        self.folds = tables;
        self.raises = self.folds + self.statements;
        self.failing[PD_FFT_HOLE] = self.raises + self.statements;
        self.failing[PD_FFT_BETTING] = self.failing[PD_FFT_HOLE] + self.sizes[PD_FFT_HOLE] * self.statements;
        self.failing[PD_FFT_BOARD] = self.failing[PD_FFT_BETTING] + self.sizes[PD_FFT_BETTING] * self.statements;

        for (int lane = 0; lane < size; lane++) lists = add_list(&self, lists, lane);
        for (int64_t root = 0; root < payoffs->root_count; root++) {
            if (root + ROOTS_AHEAD < payoffs->root_count)
                __builtin_prefetch(&payoffs->nodes[payoffs->roots[root + ROOTS_AHEAD]]);
            int64_t first_gain = 0;
            walk(&self, &payoffs->nodes[payoffs->roots[root]], &self.all_lists, 0, &first_gain);
            self.common += first_gain;
        }
        for (int lane = 0; lane < size; lane++)
            totals[done + lane] = payoffs->constant_gain + self.common + self.totals[lane];
        free(tables);
    }
    return true;
}
