/* Counts, for each two holdings, the boards that one wins less those that it loses, without dealing 2.6 million boards.
 *
 *     margin(a, b) = rank_margin(a, b) + sum over suits of flush_correction(a, b, suit)
 *
 * The rank margin ignores flushes, so it depends on ranks alone: 91 pairs of ranks against 6,175 boards of ranks, each
 * weighted by the ways to give it suits. A five-card board allows a flush in at most one suit. The correction for that
 * suit depends only on each card's rank and on whether it is of the suit, and is zero unless a holding makes a flush. */
#include "cards/matchups.h"

#include <stdlib.h>
#include <string.h>

#include "cards/cardsets.h"
#include "cards/evaluator.h"

/* A card's type is its rank, plus PD_RANKS if it is of the flush suit. Pairs of ranks are numbered first. */
enum {
    BOARD = 5,
    FLUSH = 5,
    CARD_TYPES = 2 * PD_RANKS,
    RANK_PAIRS = PD_RANKS * (PD_RANKS + 1) / 2,
    TYPE_PAIRS = CARD_TYPES * (CARD_TYPES + 1) / 2,
    ALL_RANKS = (1 << PD_RANKS) - 1,
};

typedef struct {
    uint8_t rank[TYPE_PAIRS][2], rank_pair[TYPE_PAIRS];
    uint16_t in_suit[TYPE_PAIRS];           /* a bit for each rank held in the flush suit */
    uint8_t off_suit[PD_RANKS][TYPE_PAIRS]; /* how many other cards of each rank are held */
    int32_t rank_margin[RANK_PAIRS][RANK_PAIRS];
    /* The correction is (flush_rows[a][b] - flush_rows[b][a]) / 2, so that only holdings with a flush need a row. */
    int32_t flush_rows[TYPE_PAIRS][TYPE_PAIRS], unweighted_rows[TYPE_PAIRS][TYPE_PAIRS];
} margin_tables;

static int pair_of(int a, int b) { return a < b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b; }
static int32_t compare(int32_t a, int32_t b) { return (a > b) - (a < b); }

static void describe_pairs(margin_tables *tables) {
    for (int high = 0; high < CARD_TYPES; high++)
        for (int low = 0; low <= high; low++) {
            int pair = pair_of(high, low), types[2] = {high, low};
            tables->rank_pair[pair] = (uint8_t)pair_of(high % PD_RANKS, low % PD_RANKS);
            for (int i = 0; i < 2; i++) {
                int rank = tables->rank[pair][i] = (uint8_t)(types[i] % PD_RANKS);
                if (types[i] < PD_RANKS) tables->off_suit[rank][pair]++;
                else tables->in_suit[pair] |= (uint16_t)(1 << rank);
            }
        }
}

/* Steps through the lists of ranks that never rise, starting from all zeros. */
static bool next_ranks(int *ranks, int count) {
    for (int i = count - 1; i >= 0; i--) {
        if (ranks[i] == (i ? ranks[i - 1] : PD_RANKS - 1)) continue;
        ranks[i]++;
        for (i++; i < count; i++) ranks[i] = 0;
        return true;
    }
    return false;
}

/* For holding `a` against each of the first `pairs`: the ways to deal these ranks from `suits` suits, less their cards. */
static void count_ways(const margin_tables *tables, const int *ranks, int count, int suits, int a, int pairs,
                       int32_t *ways) {
    for (int b = 0; b < pairs; b++) ways[b] = 1;
    int32_t orderings = 1;
    for (int i = 0, repeats = 0; i < count; i++) {
        repeats = i && ranks[i] == ranks[i - 1] ? repeats + 1 : 0;
        orderings *= repeats + 1;
        const uint8_t *held = tables->off_suit[ranks[i]];
        int left = suits - repeats - held[a];
        for (int b = 0; b < pairs; b++) ways[b] *= left > held[b] ? left - held[b] : 0;
    }
    if (orderings > 1)
        for (int b = 0; b < pairs; b++) ways[b] = (int32_t)((float)ways[b] / (float)orderings); /* exact */
}

static pd_cardset with_rank(pd_cardset cards, int rank) { return cards | pd_first_card(PD_EACH_SUIT << rank & ~cards); }

/* The value of each pair of ranks if flushes did not count. The board has no three of a suit, so none is made. */
static void rank_without_flushes(const margin_tables *tables, const int *ranks, int count, unsigned more_ranks,
                                 uint32_t values[RANK_PAIRS]) {
    int copies[PD_RANKS], dealt = 0;
    for (int rank = 0; rank < PD_RANKS; rank++) copies[rank] = more_ranks >> rank & 1;
    for (int i = 0; i < count; i++) copies[ranks[i]]++;
    pd_cardset board = 0, hands[RANK_PAIRS];
    for (int rank = 0; rank < PD_RANKS; rank++)
        while (copies[rank]--) board |= pd_card_bit(pd_card(rank, dealt++ % PD_SUITS));
    for (int pair = 0; pair < RANK_PAIRS; pair++)
        hands[pair] = with_rank(with_rank(board, tables->rank[pair][0]), tables->rank[pair][1]);
    pd_evaluate_sets(hands, RANK_PAIRS, values);
}

static void count_rank_margins(margin_tables *tables) {
    int ranks[BOARD] = {0};
    do {
        uint32_t values[RANK_PAIRS];
        int32_t ways[RANK_PAIRS];
        rank_without_flushes(tables, ranks, BOARD, 0, values);
        for (int a = 0; a < RANK_PAIRS; a++) {
            count_ways(tables, ranks, BOARD, PD_SUITS, a, RANK_PAIRS, ways);
            for (int b = 0; b < RANK_PAIRS; b++)
                tables->rank_margin[a][b] += ways[b] * compare((int32_t)values[a], (int32_t)values[b]);
        }
    } while (next_ranks(ranks, BOARD));
}

/* One board: the ranks `suited` in the flush suit, and `ranks` in other suits. */
static void correct_for_board(margin_tables *tables, unsigned suited, const int *ranks, int count) {
    uint32_t by_ranks[RANK_PAIRS];
    rank_without_flushes(tables, ranks, count, suited, by_ranks);
    /* Two flushes meet in both of their rows, and any other pair in only one, which therefore counts twice. */
    int32_t plain[TYPE_PAIRS], value[TYPE_PAIRS], multiple[TYPE_PAIRS];
    for (int a = 0; a < TYPE_PAIRS; a++) {
        pd_cardset in_suit = suited | tables->in_suit[a];
        int32_t flush = pd_cardset_size(in_suit) >= FLUSH ? (int32_t)pd_evaluate(in_suit) : 0;
        plain[a] = (int32_t)by_ranks[tables->rank_pair[a]];
        value[a] = flush > plain[a] ? flush : plain[a];
        multiple[a] = suited & tables->in_suit[a] ? 0 : flush ? 1 : 2;
    }
    for (int a = 0; a < TYPE_PAIRS; a++) {
        if (multiple[a] != 1) continue;
        for (int b = 0; b < TYPE_PAIRS; b++)
            tables->unweighted_rows[a][b] += multiple[b] * (compare(value[a], value[b]) - compare(plain[a], plain[b]));
    }
}

static void count_flush_corrections(margin_tables *tables, int off_suit_cards) {
    int ranks[BOARD] = {0};
    do {
        memset(tables->unweighted_rows, 0, sizeof tables->unweighted_rows);
        pd_cardset suited = pd_first_subset(ALL_RANKS, BOARD - off_suit_cards);
        do correct_for_board(tables, (unsigned)suited, ranks, off_suit_cards);
        while (pd_next_subset(ALL_RANKS, &suited));
        for (int a = 0; a < TYPE_PAIRS; a++) {
            int32_t ways[TYPE_PAIRS];
            count_ways(tables, ranks, off_suit_cards, PD_SUITS - 1, a, TYPE_PAIRS, ways);
            for (int b = 0; b < TYPE_PAIRS; b++) tables->flush_rows[a][b] += ways[b] * tables->unweighted_rows[a][b];
        }
    } while (next_ranks(ranks, off_suit_cards));
}

static int type_of(int card, int flush_suit) { return pd_rank_of(card) + PD_RANKS * (pd_suit_of(card) == flush_suit); }

static void write_margins(const margin_tables *tables, int32_t *margins) {
    uint16_t pairs[PD_HOLDINGS][PD_SUITS];
    for (int high = 1; high < PD_DECK; high++)
        for (int low = 0; low < high; low++)
            for (int suit = 0; suit < PD_SUITS; suit++)
                pairs[pd_holding_index(high, low)][suit] = (uint16_t)pair_of(type_of(high, suit), type_of(low, suit));
    for (int a = 0; a < PD_HOLDINGS; a++)
        for (int b = 0; b < PD_HOLDINGS; b++) {
            int32_t margin = tables->rank_margin[tables->rank_pair[pairs[a][0]]][tables->rank_pair[pairs[b][0]]];
            for (int suit = 0; suit < PD_SUITS; suit++) {
                int ours = pairs[a][suit], theirs = pairs[b][suit];
                margin += (tables->flush_rows[ours][theirs] - tables->flush_rows[theirs][ours]) / 2;
            }
            margins[a * PD_HOLDINGS + b] = margin;
        }
}

bool pd_count_preflop_margins(int32_t *margins) {
    margin_tables *tables = calloc(1, sizeof *tables);
    if (!tables) return false;
    describe_pairs(tables);
    count_rank_margins(tables);
    for (int off_suit_cards = 0; off_suit_cards <= 2; off_suit_cards++) count_flush_corrections(tables, off_suit_cards);
    write_margins(tables, margins);
    free(tables);
    return true;
}
