#include "strategies/fft/fft.h"
#include "cards/matchups.h"

static int last_feature(const pd_fft_term *term) {
    int last = 0;
    for (; term->feature != PD_FFT_THEN; term++) {
        for (; term->feature != PD_FFT_THEN; term++) last = term->feature > last ? term->feature : last;
    }
    return last;
}

int pd_fft_length(const pd_fft_term *term, const pd_fft_term **after) {
    int statements = 1;
    for (; term->feature != PD_FFT_THEN; term++, statements++) {
        while (term->feature != PD_FFT_THEN) term++;
    }
    if (after) *after = term + 1;
    return statements;
}

bool pd_fft_is_preflop_only(const pd_fft_term *list) { return last_feature(list) <= PD_FFT_BET_LEVEL; }

int pd_fft_action(const pd_fft_term *term, const pd_fft_situation *situation, int *number) {
    for (*number = 0;; ++*number, term++) {
        bool holds = true;
        for (; term->feature != PD_FFT_THEN; term++) holds &= pd_fft_holds(term, situation);
        if (holds) return term->code;
    }
}

static int first_match(const pd_fft_term *list, const pd_view *view, int *number) {
    int last = last_feature(list);
    *number = -1;
    if (view->betting->round > 0 && last <= PD_FFT_BET_LEVEL) return PD_CALL;

    const uint8_t *hole = view->cards.hole[view->position];
    pd_fft_situation situation;
    pd_fft_read_hole(&situation, pd_hand_class(hole[0], hole[1]));
    pd_fft_read_betting(&situation, view->betting);
    if (last >= PD_FFT_MADE_HAND)
        pd_fft_read_board(&situation, pd_fft_board(&view->betting->game, pd_view_hole(view), pd_view_board(view)));
    return pd_fft_action(list, &situation, number);
}

int pd_fft_statement(const pd_fft_term *list, const pd_view *view) {
    int number;
    first_match(list, view, &number);
    return number;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    int number;
    return pd_choose_kind(decision, view, first_match(self, view, &number));
}

pd_policy pd_fft_policy(pd_fft_term *list) {
    bool classified = pd_fft_length(list, NULL) <= PD_FFT_MAX_CLASSIFIED;
    return (pd_policy){.self = list, .decide = decide, .classes = classified ? &PD_FFT_CLASSES : NULL};
}
