#include "strategies/bayes.h"

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_bayes *bayes = self;
    const pd_policy *counter = &bayes->counters[bayes->most_probable];
    return counter->decide(counter->self, view, decision);
}

static void update_posterior(pd_bayes *bayes, const pd_view *view) {
    const pd_betting *betting = view->betting;
    int seen[PD_KINDS] = {0}, most_probable = 0;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        seen[move->kind] += move->position != view->position;
    for (int style = 0; style < bayes->styles; style++) {
        for (int kind = 0; kind < PD_KINDS; kind++)
            bayes->log_posterior[style] += seen[kind] * bayes->log_likelihood[bayes->most_probable][style][kind];
        if (bayes->log_posterior[style] > bayes->log_posterior[most_probable]) most_probable = style;
    }
    double maximum = bayes->log_posterior[most_probable];
    for (int style = 0; style < bayes->styles; style++) bayes->log_posterior[style] -= maximum;
    bayes->most_probable = most_probable;
}

static bool observe(void *self, const pd_view *view) {
    pd_bayes *bayes = self;
    if (!view->betting->finished) return true;
    update_posterior(bayes, view);
    for (const pd_policy *counter = bayes->counters; counter < bayes->counters + bayes->styles; counter++)
        if (counter->observe && !counter->observe(counter->self, view)) return false;
    return true;
}

static void use_cache(void *self, const pd_card_cache *cache) {
    const pd_bayes *bayes = self;
    for (const pd_policy *counter = bayes->counters; counter < bayes->counters + bayes->styles; counter++)
        if (counter->use_cache) counter->use_cache(counter->self, cache);
}

pd_policy pd_bayes_policy(pd_bayes *bayes) {
    return (pd_policy){
        .self = bayes, .decide = decide, .observe = observe, .endings_suffice = true, .use_cache = use_cache};
}
