/* The vector paths. Each ranks whole blocks of hands, and leaves whatever is unusual to pd_evaluate. */
#ifndef PD_CARDS_EVALUATOR_PATHS_H
#define PD_CARDS_EVALUATOR_PATHS_H

#include "cards/cardsets.h"
#include "cards/evaluator.h"
#include "cards/strength.h"

#if defined(__x86_64__)
#define PD_X86 1
#endif

/* Up to this many cards, a flush or straight rules out every better kind of hand but the straight flush. */
enum { PD_MAX_VECTOR_HAND = 7 };

typedef struct {
    void (*rank_sets)(const pd_cardset *sets, size_t count, uint32_t *values);
    /* Returns the number of rows ranked: it stops short of a bad card, and of the last few rows. */
    size_t (*rank_rows)(const uint8_t *cards, size_t count, int width, uint32_t *values);
    /* Our standing against two of the `unseen` cards, for a value below a flush on a board of up to five cards. */
    pd_standing (*count_rank_pairs)(uint32_t ours, pd_cardset board, pd_cardset unseen);
} pd_vector_path;

extern const pd_vector_path pd_portable_path, pd_avx2_path, pd_avx512_path;

const pd_vector_path *pd_path_for(pd_simd simd);

#endif
