/* Exact equity against random hands: the mean share over every way to finish the board. */
#include "cards/equity.h"
#include "cards/equity/deals.h"
#include "cards/equity/multiway.h"
#include "cards/strength.h"
#include "cards/suit_isomorphism.h"

enum { TWO_CARD_NANOSECONDS = 350, HOLDING_NANOSECONDS = 6, MOST_PROBES = 16, BOARDS_PER_PROBE = 8, OVERRUN = 3 };

static double share_against_single_cards(pd_standing standing, int opponents) {
    double wins = 0;
    for (int ties = 0; ties <= opponents; ties++)
        wins += pd_choose(standing.tied, ties) * pd_choose(standing.ahead, opponents - ties) / (ties + 1);
    return wins / pd_choose(standing.all, opponents);
}

/* Takes the estimated time from `*nanoseconds`, and leaves it below zero if the share was not found. */
static double share_on(const pd_spot *spot, pd_cardset runout, double *nanoseconds) {
    pd_cardset board = spot->board | runout;
    int hole_size = pd_cardset_size(spot->hole);
    if (spot->opponents > 1 && hole_size == 2)
        return pd_multiway_share(spot->hole, board, spot->deck, spot->opponents, nanoseconds);
    pd_standing standing = pd_standing_of(spot->hole, board, spot->deck);
    *nanoseconds -= hole_size == 2 ? TWO_CARD_NANOSECONDS : HOLDING_NANOSECONDS * standing.all;
    if (spot->opponents > 1) return share_against_single_cards(standing, spot->opponents);
    return (2 * standing.ahead + standing.tied) / (2.0 * standing.all);
}

/* Whether a few boards, drawn the same way each time, take no more than `nanoseconds` each. */
static bool probes_fit(const pd_spot *spot, pd_cardset unseen, int probes, double nanoseconds) {
    pd_pack pack;
    pd_open_pack(&pack, unseen, 0);
    nanoseconds *= probes;
    for (int i = 0; i < probes && nanoseconds >= 0; i++) {
        pack.dealt = 0;
        share_on(spot, pd_draw_from_pack(&pack, spot->cards_to_come), &nanoseconds);
    }
    return nanoseconds >= 0;
}

double pd_equity_exact(const pd_spot *spot, double seconds) {
    if (spot->opponents > 1 && pd_cardset_size(spot->hole) > 2) return -1; /* edges of three cards are not counted */
    pd_cardset unseen = spot->deck & ~(spot->hole | spot->board);
    pd_suit_symmetry symmetry = pd_symmetry_fixing(pd_symmetry_fixing(pd_deck_symmetry(spot->deck), spot->hole), spot->board);
    double runouts = pd_choose(pd_cardset_size(unseen), spot->cards_to_come), boards = runouts / symmetry.permutations;
    double nanoseconds = seconds * 1e9;
    int probes = boards < MOST_PROBES * BOARDS_PER_PROBE ? (int)(boards / BOARDS_PER_PROBE) : MOST_PROBES;
    if (probes) {
        if (!probes_fit(spot, unseen, probes, nanoseconds / boards)) return -1;
        nanoseconds *= OVERRUN; /* the probes may have been easy ones, and work begun is worth finishing */
    }

    double sum = 0;
    pd_cardset runout = pd_first_subset(unseen, spot->cards_to_come);
    do {
        int isomorphic = pd_isomorphic_deals(&symmetry, runout);
        if (isomorphic) sum += isomorphic * share_on(spot, runout, &nanoseconds);
        if (nanoseconds < 0) return -1;
    } while (pd_next_subset(unseen, &runout));
    return sum < runouts ? sum / runouts : 1; /* rounding must not lift a certain win above 1 */
}
