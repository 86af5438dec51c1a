/* The networks' inputs, all from 0 to 1. The paper gives their numbers and five examples; the list is designed here.
 * Stored networks refer to inputs by number, so a change to these lists needs a new revision of the bot's file. */
#ifndef PD_STRATEGIES_PARETO_INPUTS_H
#define PD_STRATEGIES_PARETO_INPUTS_H

#include "strategies/pareto/network.h"

#define TABLE_INPUTS(X)                                                                            \
    X(bets_to_call, "the price of a call in bets of this round, squashed")                         \
    X(can_check, "there is nothing to call")                                                       \
    X(facing_one_bet, "a call costs one bet or less")                                              \
    X(facing_more_bets, "a call costs more than one bet")                                          \
    X(pot_odds, "the price of a call as a share of the pot after it")                              \
    X(pot_size, "the pot in tens of big blinds, squashed")                                         \
    X(raises, "the bets and raises of this round, squashed")                                       \
    X(unraised, "nobody has bet or raised in this round")                                          \
    X(reraised, "this round has had two or more bets and raises")                                  \
    X(capped, "a raise is not allowed")                                                            \
    X(invested, "our chips in the pot in fours of big blinds, squashed")                           \
    X(opponents, "the opponents who have not folded, out of nine")                                 \
    X(heads_up, "one opponent is left")                                                            \
    X(multiway, "three or more opponents are left")                                                \
    X(yet_to_act, "the opponents who would still act after a call, out of nine")                   \
    X(closes_action, "a check or call ends the round")                                             \
    X(already_in, "the opponents who have acted and matched the bet, out of nine")                 \
    X(lateness, "the share of the opponents left who act before us after the flop")                \
    X(acts_first, "we act before them all after the flop")                                         \
    X(acts_last, "we act after them all after the flop")                                           \
    X(we_raised, "we have bet or raised in this round")                                            \
    X(raiser_behind, "this round's last raiser acts after us after the flop")                      \
    X(short_stack, "how far our chips behind fall short of 24 big blinds, as a share of that")     \
    X(opponent_all_in, "an opponent is all-in")                                                    \
    X(rival_looseness, "the share of hands that the rival chooses to pay for")                     \
    X(rival_preflop_raising, "the share of hands that the rival raises before the flop")           \
    X(rival_aggression, "the rival's bets and raises as a share of those and its calls")           \
    X(rival_folding, "how often the rival folds to a bet after the flop")                          \
    X(field_looseness, "the mean looseness of the opponents left")                                 \
    X(field_preflop_raising, "their mean pre-flop raising")                                        \
    X(field_aggression, "their mean aggression")                                                   \
    X(field_folding, "their mean folding")                                                         \
    X(our_looseness, "our looseness, as the table has seen it")                                    \
    X(our_aggression, "our aggression, as the table has seen it")

#define PREFLOP_TABLE_INPUTS(X)                                                                    \
    X(small_blind, "we posted a blind, and not the largest")                                       \
    X(big_blind, "we posted the largest blind")                                                    \
    X(button, "we are last to act after the flop, whoever stays")                                  \
    X(first_in, "everyone before us has folded")

#define PREFLOP_CARD_INPUTS(X)                                                                     \
    X(holds_ace, "a hole card is an ace")                                                          \
    X(holds_king, "a hole card is a king")                                                         \
    X(holds_queen, "a hole card is a queen")                                                       \
    X(holds_jack, "a hole card is a jack")                                                         \
    X(holds_ten, "a hole card is a ten")                                                           \
    X(pair, "a pocket pair")                                                                       \
    X(aces_or_kings, "AA or KK")                                                                   \
    X(big_pair, "JJ or better")                                                                    \
    X(medium_pair, "77 to TT")                                                                     \
    X(small_pair, "22 to 66")                                                                      \
    X(suited, "one suit")                                                                          \
    X(offsuit, "two suits and two ranks")                                                          \
    X(connected, "neighbouring ranks")                                                             \
    X(one_gap, "one rank lies between them")                                                       \
    X(two_gaps, "two ranks lie between them")                                                      \
    X(unconnected, "two ranks that no straight holds both of")                                     \
    X(suited_connector, "one suit and neighbouring ranks")                                         \
    X(suited_ace, "one suit, ace high")                                                            \
    X(suited_king, "one suit, king high")                                                          \
    X(big_ace, "AK or AQ")                                                                         \
    X(weak_ace, "A2 to A9, offsuit")                                                               \
    X(broadway, "two ranks, both ten or higher")                                                   \
    X(low_cards, "two ranks, both nine or lower")                                                  \
    X(high_rank, "the higher rank, from deuce to ace")                                             \
    X(low_rank, "the lower rank, from deuce to ace")                                               \
    X(pair_rank, "a pocket pair's rank in thirteenths, or 0")                                      \
    X(straights, "the straights that use both cards, out of four")                                 \
    X(points, "Chen's points for the hand, from -1 to 20")                                         \
    X(playable, "seven points or more")                                                            \
    X(premium, "ten points or more")                                                               \
    X(starting_strength, "the share of other holdings that ours is ahead of, ties counting half")

#define POSTFLOP_TABLE_INPUTS(X)                                                                   \
    X(we_raised_preflop, "ours was the last raise before the flop")                                \
    X(we_led, "ours was the last bet or raise of the round before")                                \
    X(nobody_led, "the round before had no bet or raise")                                          \
    X(leader_checked, "an opponent led the round before, and has checked in this one")             \
    X(leader_to_act, "an opponent led the round before, and is yet to act in this one")            \
    X(leader_bets_again, "an opponent led the round before, and is this one's last raiser")        \
    X(preflop_raises, "the raises before the flop, squashed")                                      \
    X(earlier_raises, "the bets and raises of earlier rounds since the flop, squashed")            \
    X(we_checked, "we have checked in this round")                                                 \
    X(check_raised, "this round's last raiser checked first")                                      \
    X(late_bet, "the round's only bet came from the last to act")                                  \
    X(field_strength, "strength to the power of the number of opponents left")                     \
    X(odds_to_draw, "we have outs, and the chance of one on the next card covers the pot odds")

#define POSTFLOP_CARD_INPUTS(X)                                                                    \
    X(flop, "this is the flop")                                                                    \
    X(turn, "this is the turn")                                                                    \
    X(river, "this is the river")                                                                  \
    X(nothing, "our cards add at most a kicker to the board")                                      \
    X(underpair, "a pocket pair below the whole board")                                            \
    X(bottom_pair, "our best pair is with the board's lowest rank")                                \
    X(middle_pair, "our best pair lies between the board's highest and lowest ranks")              \
    X(top_pair, "our best pair is with the board's highest rank")                                  \
    X(overpair, "a pocket pair above the whole board")                                             \
    X(two_pair, "two pair, with a hole card in each")                                              \
    X(set, "three of a kind, with a pocket pair")                                                  \
    X(trips, "three of a kind, with one hole card")                                                \
    X(straight, "a straight that needs a hole card")                                               \
    X(flush, "a flush that needs a hole card")                                                     \
    X(full_house, "a full house that needs a hole card")                                           \
    X(quads_or_better, "four of a kind or a straight flush that needs a hole card")                \
    X(top_pair_or_better, "top pair, an overpair, or any of the seven above")                      \
    X(two_pair_or_better, "any of those seven")                                                    \
    X(category, "our best five cards, from high card to straight flush")                           \
    X(uses_both, "the made hand needs both hole cards")                                            \
    X(pocket_pair, "the hole cards are a pair")                                                    \
    X(kicker, "our highest unpaired hole card's rank in thirteenths, or 0")                        \
    X(top_kicker, "a pair, and the best kicker that it can have")                                  \
    X(better_kickers, "the unseen ranks above our kicker, squashed")                               \
    X(overcards, "our hole cards above the whole board, out of two")                               \
    X(ace_in_hand, "a hole card is an ace")                                                        \
    X(ranks_over_pair, "the board's ranks above our best pair, squashed")                          \
    X(strength, "the share of other holdings that ours is ahead of, ties counting half")           \
    X(strength_against_four, "strength to the fourth power")                                       \
    X(near_nuts, "a strength of 0.97 or more")                                                     \
    X(nuts, "no holding is ahead of ours")                                                         \
    X(better_straights, "the straights that the board allows above any of ours, squashed")         \
    X(better_flushes, "if the board allows a flush, its unseen cards above any of ours, squashed") \
    X(nut_straight, "a straight, and the board allows no higher one")                              \
    X(nut_flush, "a flush, with the best card of the suit that is not on the board")               \
    X(flush_draw, "four of a suit, with a card to come")                                           \
    X(nut_flush_draw, "a draw to the best flush")                                                  \
    X(backdoor_flush_draw, "on the flop, both hole cards and one of the board's are of a suit")    \
    X(open_ended, "two or more ranks would give us a straight, with a card to come")               \
    X(gutshot, "one rank would give us a straight, with a card to come")                           \
    X(two_card_draw, "a flush or straight draw that uses both hole cards")                         \
    X(double_draw, "a flush draw and a straight draw")                                             \
    X(pair_and_draw, "a pair, and a flush or straight draw")                                       \
    X(outs, "the usual count of cards that complete our draws, out of 15")                         \
    X(missed_draw, "on the river, nothing but four cards of a flush or an open-ended straight")    \
    X(board_paired, "the board repeats a rank")                                                    \
    X(board_two_pair, "the board is two pair")                                                     \
    X(board_trips, "the board has three or more of a rank")                                        \
    X(board_rainbow, "no two of the board's cards share a suit")                                   \
    X(board_two_suited, "the board's longest suit has two cards")                                  \
    X(flush_possible, "the board has three or more of a suit")                                     \
    X(board_four_flush, "the board has four or more of a suit")                                    \
    X(straight_possible, "the board has three or more ranks of a straight")                        \
    X(board_four_straight, "the board has four or more ranks of a straight")                       \
    X(board_ace, "the board has an ace")                                                           \
    X(board_high_rank, "the board's highest rank, from deuce to ace")                              \
    X(board_broadway, "the board's cards that are ten or higher, out of five")                     \
    X(new_overcard, "this turn or river is above the rest of the board")                           \
    X(new_board_pair, "this turn or river pairs the board")                                        \
    X(new_flush_card, "this turn or river is at least the board's third of its suit")              \
    X(new_straight_card, "this turn or river allows a straight that was not possible before")      \
    X(new_card_hit, "this turn or river has the rank of a hole card")

#define AS_NUMBER(name, meaning) IN_##name,
enum { TABLE_INPUTS(AS_NUMBER) SHARED_INPUTS };
enum { BEFORE_PREFLOP = SHARED_INPUTS - 1, PREFLOP_TABLE_INPUTS(AS_NUMBER) PREFLOP_CARD_INPUTS(AS_NUMBER) PREFLOP_END };
enum {
    BEFORE_POSTFLOP = SHARED_INPUTS - 1,
    POSTFLOP_TABLE_INPUTS(AS_NUMBER) POSTFLOP_CARD_INPUTS(AS_NUMBER) POSTFLOP_END
};
enum { FIRST_PREFLOP_CARD_INPUT = IN_holds_ace, FIRST_POSTFLOP_CARD_INPUT = IN_flop };
enum { MAX_OUTS = 15 };

_Static_assert((int)PREFLOP_END == (int)PD_PREFLOP_INPUTS, "the paper's pre-flop network has 69 inputs");
_Static_assert((int)POSTFLOP_END == (int)PD_POSTFLOP_INPUTS, "the paper's post-flop network has 109 inputs");

/* The paper's x / (1 + |x|), for the numbers that it is used on, which are never negative. */
static inline float pd_squash(float x) { return x / (1 + x); }

static inline int count_of(uint64_t bits) { return __builtin_popcountll(bits); }

#endif
