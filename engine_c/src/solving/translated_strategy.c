#include "solving/translated_strategy.h"

#include <stdlib.h>

typedef struct {
    const pd_solution *solution;
    const pd_view *view;
    int64_t infoset[PD_MAX_ROUNDS];
    bool use_own_reach;
    pd_decision *decision;
} translator;

/* One translation of the real betting so far. `abstract` is the state at `node`. */
typedef struct {
    int32_t node;
    double weight;
    pd_betting abstract;
} candidate;

static bool same_action(pd_action a, pd_action b) { return a.kind == b.kind && (a.kind != PD_RAISE || a.to == b.to); }

/* Moves on to the real round, by calling if the tree's round is not over. Returns whether the same player is to act. */
static bool catch_up(const pd_betting_tree *tree, candidate *at, const pd_betting *real) {
    const pd_action call = {PD_CALL, 0};
    const pd_tree_node *node;
    while ((node = &tree->nodes[at->node])->round < real->round && node->child_count) {
        if (node->type == PD_TREE_DECISION) pd_apply(&at->abstract, call);
        at->node = pd_tree_child_after(tree, at->node, call, false);
    }
    return node->type == PD_TREE_DECISION && node->round == real->round && node->actor == real->actor;
}

/* A raise joins the span of its size. If the decision has no room for another span, it joins the nearest. */
static void add_action(pd_decision *decision, pd_action action, double weight) {
    if (action.kind == PD_RAISE) {
        pd_raise_span *nearest = NULL;
        for (pd_raise_span *span = decision->spans; span < decision->spans + decision->span_count; span++)
            if (!nearest || abs(span->least - action.to) < abs(nearest->least - action.to)) nearest = span;
        if ((!nearest || nearest->least != action.to) && pd_add_raise(decision, action.to, action.to, weight)) return;
        nearest->weight += weight;
    }
    decision->weight[action.kind] += weight;
}

static void follow(const translator *self, candidate *at, const pd_betting *real);

static void follow_action(const translator *self, const candidate *at, pd_action action, double probability,
                          const pd_betting *real_after) {
    int32_t child = pd_tree_child_after(self->solution->tree, at->node, action, true);
    if (child < 0 || probability == 0) return;
    candidate next = {.node = child, .weight = at->weight * probability};
    pd_copy_betting(&next.abstract, &at->abstract);
    pd_apply(&next.abstract, action);
    follow(self, &next, real_after);
}

static void follow_translations(const translator *self, const candidate *at, const pd_betting *real, pd_action action,
                                const pd_betting *real_after) {
    if (pd_same_chips(&at->abstract, real) && pd_tree_child_after(self->solution->tree, at->node, action, true) >= 0) {
        follow_action(self, at, action, 1, real_after);
        return;
    }
    /* A small bet may become a check or a call. In no-limit Leduc, forbidding that makes a solution more exploitable. */
    pd_translation found = pd_translate(self->solution->bets, &at->abstract, real, action, true);
    follow_action(self, at, found.smaller, found.smaller_probability, real_after);
    follow_action(self, at, found.larger, 1 - found.smaller_probability, real_after);
}

/* `real` has the first moves of the view's betting. Follows the rest, and adds the strategy at the end to the decision.
 */
static void follow(const translator *self, candidate *at, const pd_betting *real) {
    const pd_betting_tree *tree = self->solution->tree;
    const pd_betting *now = self->view->betting;
    bool in_step = catch_up(tree, at, real), ours = real->actor == self->view->position;
    int actions = in_step ? tree->nodes[at->node].child_count : 0;
    double strategy[PD_MAX_SOLVED_ACTIONS];
    if (in_step && ours) pd_read_solution(self->solution, at->node, self->infoset[real->round], strategy);

    if (real->move_count == now->move_count) {
        if (!in_step) self->decision->weight[PD_CALL] += at->weight;
        for (int i = 0; i < actions; i++)
            add_action(self->decision, pd_untranslate(&at->abstract, real, pd_tree_action(tree, at->node, i)),
                       at->weight * strategy[i]);
        return;
    }
    pd_action played = pd_action_of(now->moves[real->move_count]);
    pd_betting after;
    pd_copy_betting(&after, real);
    pd_apply(&after, played);
    if (!ours || !self->use_own_reach) {
        if (in_step) follow_translations(self, at, real, played, &after);
        else follow(self, at, &after);
        return;
    }
    if (!in_step && played.kind == PD_CALL) follow(self, at, &after);
    for (int i = 0; i < actions; i++) {
        pd_action action = pd_tree_action(tree, at->node, i);
        if (same_action(pd_untranslate(&at->abstract, real, action), played))
            follow_action(self, at, action, strategy[i], &after);
    }
}

static void follow_from_root(const translator *self) {
    candidate root = {.node = 0, .weight = 1};
    pd_betting real;
    pd_start_betting(&root.abstract, &self->solution->cards->game);
    pd_start_betting(&real, &self->view->betting->game);
    follow(self, &root, &real);
}

void pd_decide_by_translation(const pd_solution *solution, const pd_view *view, pd_decision *decision) {
    translator self = {.solution = solution, .view = view, .use_own_reach = true, .decision = decision};
    for (int round = 0; round <= view->betting->round; round++)
        self.infoset[round] = pd_infoset(solution->cards, round, pd_view_hole(view), view->cards.board);
    follow_from_root(&self);
    if (decision->weight[PD_FOLD] + decision->weight[PD_CALL] + decision->weight[PD_RAISE] > 0) return;
    /* The strategy would never have played this betting, but `show` may ask. Its own moves are then translated too. */
    self.use_own_reach = false;
    follow_from_root(&self);
}
