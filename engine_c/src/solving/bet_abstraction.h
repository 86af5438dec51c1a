/* A bet abstraction: the few bet sizes that a solver, a best responder or a learner may choose from.
 *
 * The abstraction lists its sizes once. Each combination of round, position and number of raises so far offers a
 * subset of that list. The rules engine turns a size into a legal action: the size is rounded to a chip, lifted to the
 * minimum raise and cut to the stack. A size that covers every opponent's stack is all-in. In a limit game every size
 * is the one legal raise.
 *
 * Translation maps a real bet x onto its neighbours A < x < B, all as fractions of the pot. It chooses A with
 * probability (B - x)(1 + A) / ((B - A)(1 + x)). This is the pseudo-harmonic mapping of Ganzfried and Sandholm,
 * "Action Translation in Extensive-Form Games with Large Action Spaces" (2013). */
#ifndef PD_SOLVING_BET_ABSTRACTION_H
#define PD_SOLVING_BET_ABSTRACTION_H

#include "game/rules.h"

/* python: begin */
/* Slot 0 is the fold, slot 1 is the call, and slot 2 + k is size k. Raises past the last level share that level. */
enum { PD_MAX_SIZES = 62, PD_MAX_SLOTS = 64, PD_RAISE_LEVELS = 8, PD_EVERY_SIZE_BIT = 63 };

typedef enum {
    PD_SIZE_MINIMUM,
    PD_SIZE_POT,      /* call, then raise by `amount` times the resulting pot */
    PD_SIZE_MULTIPLE, /* raise to `amount` times this round's bet, or times the big blind if there is no bet */
    PD_SIZE_ALL_IN
} pd_size_unit;

typedef struct {
    int32_t unit;
    double amount;
} pd_bet_size;

typedef struct {
    int32_t size_count;
    pd_bet_size sizes[PD_MAX_SIZES];
    /* Bit k offers sizes[k], and PD_EVERY_SIZE_BIT offers every legal size. */
    uint64_t offered[PD_MAX_ROUNDS][PD_MAX_PLAYERS][PD_RAISE_LEVELS];
} pd_bet_abstraction;

/* Lists the distinct legal actions: the fold, the call, then the raises from the smallest. Writes at most `room` of
 * them and returns how many there are. Only "every legal size" gives more than PD_MAX_SLOTS. */
int32_t pd_abstract_actions(const pd_bet_abstraction *abstraction, const pd_betting *betting, pd_action *actions,
                            int32_t room);

/* Gives the actions fixed numbers. Returns one bit for each available slot, and writes those slots of `actions`, which
 * has 2 + size_count entries. Where sizes coincide, only the last is available, so all-in keeps its own slot.
 * "Every legal size" has no slot. */
uint64_t pd_action_slots(const pd_bet_abstraction *abstraction, const pd_betting *betting, pd_action *actions);

/* The two abstract actions around a real one. They are the same when no choice is needed. */
typedef struct {
    pd_action smaller, larger;
    double smaller_probability;
} pd_translation;

/* Translates `action`, which is legal at `real`, to the actions at `abstract`. That is the state which earlier
 * translations have led to, so its pot may differ. With `may_call`, a call counts as a bet of size zero. Without it, a
 * raise becomes a call only where the abstraction has no raise. An all-in becomes the largest raise. */
pd_translation pd_translate(const pd_bet_abstraction *abstraction, const pd_betting *abstract, const pd_betting *real,
                            pd_action action, bool may_call);

/* pd_translate of a no-limit raise onto any list of one or more actions: perhaps the call, then raises from the smallest. */
pd_translation pd_translate_among(const pd_action *known, int32_t count, const pd_betting *abstract, const pd_betting *real,
                                  pd_action raise);

/* The reverse: the legal action at `real` that stands for `action` at `abstract`. Where the chips differ, a raise keeps
 * its fraction of the pot, and an all-in stays all-in. */
pd_action pd_untranslate(const pd_betting *abstract, const pd_betting *real, pd_action action);

/* Whether every amount means the same in both states, so that an action of the abstraction needs no translating. */
bool pd_same_chips(const pd_betting *abstract, const pd_betting *real);
/* python: end */

/* The probability of mapping `bet` to `smaller` and not to `larger`. All three are fractions of the pot. */
double pd_pseudo_harmonic(double smaller, double larger, double bet);
/* The largest total that any opponent of the actor can match. */
int32_t pd_deepest_opponent(const pd_betting *betting);
/* The legal action for a size, given that a raise is legal. */
pd_action pd_sized_raise(const pd_betting *betting, pd_bet_size size);
/* The size of a call or a raise as a fraction of the pot. Chips that no opponent can match do not count. */
double pd_pot_fraction(const pd_betting *betting, pd_action action);

#endif
