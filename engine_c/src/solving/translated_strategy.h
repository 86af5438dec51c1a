/* Plays a solved no-limit strategy in the real game, where an opponent may bet sizes that its tree lacks.
 *
 * Pseudo-harmonic translation maps such a bet at random to one of two actions of the tree (bet_abstraction.h). A policy
 * draws no random numbers and remembers nothing, so this one follows every translation of the betting so far. Each
 * leads to a node n with the weight
 *
 *     w(n) = (the product of the translations' probabilities) * (the strategy's own reach probability along the way)
 *
 * and an action a has the probability sum of w(n) sigma(n, a) / sum of w(n). By Kuhn's theorem, that is the same
 * strategy as drawing each translation once and keeping to it. It is a fixed function of the betting and the cards, so
 * a best response can measure it exactly.
 *
 * A raise of the tree is played as the same fraction of the real pot. The tree's round or hand can end before the real
 * one, when a small bet became a call or a large bet became all-in. The strategy then calls until the two meet again.
 */
#ifndef PD_SOLVING_TRANSLATED_STRATEGY_H
#define PD_SOLVING_TRANSLATED_STRATEGY_H

#include "solving/solution.h"

/* Writes weights into a cleared decision. The view must be of a two-player game with the solution's deck and rounds. */
void pd_decide_by_translation(const pd_solution *solution, const pd_view *view, pd_decision *decision);

#endif
