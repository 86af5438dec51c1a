#include "cards/cardsets.h"
#include "cards/equity/holdings.h"
#include "cards/potential.h"
#include "cards/strength.h"

typedef struct {
    pd_cardset hole, board, unseen;
    uint32_t value; /* of our hand now */
    int64_t wins, ties_from_behind;
} tally;

/* The holdings that beat us now and will tie with us on the finished board. */
static int ties_from_behind(const tally *hand, pd_cardset runout) {
    pd_holdings holdings;
    pd_rank_holdings(hand->board | runout, hand->unseen ^ runout, &holdings);
    uint32_t ours = pd_evaluate(hand->hole | hand->board | runout);
    pd_cardset tied[PD_MAX_KINDS];
    int ways[PD_MAX_KINDS], count = 0, found = 0;
    for (int b = 0, kind = 0; b < holdings.groups; b++) {
        for (int a = 0; a <= b; a++, kind++) {
            if (holdings.value[kind] != ours || !holdings.ways[kind]) continue;
            pd_cardset first = pd_first_card(holdings.cards[a]);
            tied[count] = hand->board | first | pd_first_card(holdings.cards[b] & ~first);
            ways[count++] = holdings.ways[kind];
        }
    }
    uint32_t now[PD_MAX_KINDS];
    if (count) pd_evaluate_sets(tied, (size_t)count, now);
    for (int i = 0; i < count; i++) found += now[i] > hand->value ? ways[i] : 0;
    return found;
}

/* The holdings of just our two ranks that make no flush on the finished board. */
static int twins(pd_cardset hole, pd_cardset board, pd_cardset unseen) {
    pd_cardset harmless = unseen & ~pd_long_suits(board, 4), drawing = harmless & pd_long_suits(board, 3);
    pd_cardset first = PD_EACH_SUIT << __builtin_ctzll(hole) % 16, second = PD_EACH_SUIT << (63 - __builtin_clzll(hole)) % 16;
    int firsts = pd_cardset_size(harmless & first);
    if (first == second) return firsts * (firsts - 1) / 2;
    return firsts * pd_cardset_size(harmless & second) - (drawing & first && drawing & second);
}

static void add_runout(tally *hand, pd_cardset runout, int alike) {
    pd_cardset board = hand->board | runout;
    pd_standing end = pd_standing_of(hand->hole, board, PD_FULL_DECK);
    hand->wins += alike * end.ahead;
    if (!end.tied) return;
    /* Unless we make a flush, our twins tie both now and then. Most often no other holding ties. */
    if (pd_long_suits(hand->hole | board, 5) || end.tied != twins(hand->hole, board, hand->unseen ^ runout))
        hand->ties_from_behind += alike * ties_from_behind(hand, runout);
}

/* A card's suit matters only if the finished board has three of it, so a third of the runouts stand for them all. */
static void add_every_runout(tally *hand, int cards_to_come) {
    enum { FACES = PD_RANKS * (PD_SUITS + 1) };
    uint8_t alike[FACES][FACES] = {{0}}, *counts[47 * 46 / 2];
    pd_cardset runouts[47 * 46 / 2], cards[PD_DECK];
    int distinct = 0, unseen = pd_split_cardset(hand->unseen, cards);
    for (int i = 0; i < unseen; i++) {
        for (int j = cards_to_come == 1 ? i : i + 1; j < (cards_to_come == 1 ? i + 1 : unseen); j++) {
            pd_cardset runout = cards[i] | cards[j], flush = pd_long_suits(hand->board | runout, 3);
            int faces[2];
            for (int card = 0; card < 2; card++) {
                int bit = __builtin_ctzll(cards[card ? j : i]);
                faces[card] = bit % 16 + PD_RANKS * (flush >> bit & 1 ? 1 + bit / 16 : 0);
            }
            uint8_t *count = faces[0] < faces[1] ? &alike[faces[0]][faces[1]] : &alike[faces[1]][faces[0]];
            if (!(*count)++) counts[distinct] = count, runouts[distinct++] = runout;
        }
    }
    for (int i = 0; i < distinct; i++) add_runout(hand, runouts[i], *counts[i]);
}

double pd_effective_potential(pd_cardset hole, pd_cardset board) {
    if (!board) return pd_preflop_potential(hole);
    int cards_to_come = 5 - pd_cardset_size(board);
    if (!cards_to_come) return pd_hand_strength(hole, board, PD_FULL_DECK);
    tally hand = {hole, board, PD_FULL_DECK & ~(hole | board), pd_evaluate(hole | board), 0, 0};
    add_every_runout(&hand, cards_to_come);
    pd_standing now = pd_standing_of(hole, board, PD_FULL_DECK);
    int behind = now.all - now.ahead - now.tied;
    double runouts_each = pd_choose(pd_cardset_size(hand.unseen) - 2, cards_to_come);
    return ((double)hand.wins + (double)hand.ties_from_behind / 2) / ((now.all + behind / 2.0) * runouts_each);
}
