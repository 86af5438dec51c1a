/* Take the unseen cards as the points of a graph, and the holdings that do not beat ours as its edges. We share in the
 * pot when the opponents hold edges with no point in common, so the job is to count such sets of edges. Most cards play
 * alike, which keeps the count small. */
#include "cards/equity/multiway.h"

#include <stdlib.h>

#include "cards/cardsets.h"
#include "cards/equity/holdings.h"
#include "cards/evaluator.h"
#include "random.h"

enum { KIND_NANOSECONDS = 8, SET_UP_NANOSECONDS = 4000, STEP_NANOSECONDS = 16 };
enum { FIRST_SLOTS = 512, MOST_SLOTS = 1 << 23 };
enum { BEHIND, TIED, AHEAD };

typedef struct {
    int groups, size[PD_MAX_GROUPS];
    uint8_t outcome[PD_MAX_GROUPS][PD_MAX_GROUPS]; /* ours, against a card from each of two groups */
} graph;

static void build_graph(pd_cardset hole, pd_cardset board, pd_cardset unseen, graph *cards) {
    pd_holdings holdings;
    pd_rank_holdings(board, unseen, &holdings);
    uint32_t ours = pd_evaluate(hole | board);
    cards->groups = holdings.groups;
    for (int b = 0, kind = 0; b < holdings.groups; b++) {
        cards->size[b] = holdings.size[b];
        for (int a = 0; a <= b; a++, kind++) {
            uint32_t theirs = holdings.value[kind];
            cards->outcome[a][b] = cards->outcome[b][a] = (uint8_t)((ours >= theirs) + (ours > theirs));
        }
    }
}

/* Two edges: all pairs of them, less those that meet at a card. */
static double count_for_two(const graph *cards) {
    int ends_ahead = 0, ends_tied = 0, meet_ahead = 0, meet_mixed = 0, meet_tied = 0;
    for (int a = 0; a < cards->groups; a++) {
        int ahead = -(cards->outcome[a][a] == AHEAD), tied = -(cards->outcome[a][a] == TIED);
        for (int b = 0; b < cards->groups; b++) {
            ahead += cards->size[b] & -(cards->outcome[a][b] == AHEAD);
            tied += cards->size[b] & -(cards->outcome[a][b] == TIED);
        }
        ends_ahead += cards->size[a] * ahead;
        ends_tied += cards->size[a] * tied;
        meet_ahead += cards->size[a] * ahead * (ahead - 1) / 2;
        meet_mixed += cards->size[a] * ahead * tied;
        meet_tied += cards->size[a] * tied * (tied - 1) / 2;
    }
    int ahead = ends_ahead / 2, tied = ends_tied / 2;
    return (ahead * (ahead - 1) / 2 - meet_ahead) + (ahead * tied - meet_mixed) / 2.0 +
           (tied * (tied - 1) / 2 - meet_tied) / 3.0;
}

static bool has_edges(const graph *cards, int a) {
    for (int b = 0; b < cards->groups; b++)
        if (cards->outcome[a][b] != BEHIND && cards->size[b] > (a == b)) return true;
    return false;
}

static bool play_alike(const graph *cards, int a, int b) {
    if (cards->size[a] > 1 && cards->outcome[a][a] != cards->outcome[a][b]) return false;
    if (cards->size[b] > 1 && cards->outcome[b][b] != cards->outcome[a][b]) return false;
    for (int c = 0; c < cards->groups; c++)
        if (c != a && c != b && cards->size[c] && cards->outcome[a][c] != cards->outcome[b][c]) return false;
    return true;
}

/* Drops the cards that beat us with any partner, and joins groups that differ in nothing that matters to our hand. */
static void simplify(graph *cards) {
    for (int b = 0; b < cards->groups; b++)
        if (!has_edges(cards, b)) cards->size[b] = 0;
    for (int b = 0; b < cards->groups; b++)
        for (int a = 0; a < b && cards->size[b]; a++) {
            if (!cards->size[a] || !play_alike(cards, a, b)) continue;
            cards->outcome[a][a] = cards->outcome[a][b];
            cards->size[a] += cards->size[b];
            cards->size[b] = 0;
        }
}

/* The other groups that `a` has anything but `outcome` with. */
static int exceptions_to(const graph *cards, int a, int outcome) {
    int count = 0;
    for (int b = 0; b < cards->groups; b++) count += b != a && cards->size[b] && cards->outcome[a][b] != outcome;
    return count;
}

/* The graph to search, with wins and losses swapped if `reversed`. Groups with few neighbours come first, since a
 * search must remember what is left of the neighbours of every group that it has passed. */
static void arrange(const graph *cards, bool reversed, graph *arranged) {
    int order[PD_MAX_GROUPS], neighbours[PD_MAX_GROUPS], groups = 0;
    for (int a = 0; a < cards->groups; a++) {
        if (!cards->size[a]) continue;
        neighbours[a] = exceptions_to(cards, a, reversed ? AHEAD : BEHIND);
        int place = groups++;
        for (; place && neighbours[order[place - 1]] > neighbours[a]; place--) order[place] = order[place - 1];
        order[place] = a;
    }
    arranged->groups = groups;
    for (int a = 0; a < groups; a++) {
        arranged->size[a] = cards->size[order[a]];
        for (int b = 0; b < groups; b++) {
            uint8_t outcome = cards->outcome[order[a]][order[b]];
            arranged->outcome[a][b] = reversed ? (uint8_t)(AHEAD - outcome) : outcome;
        }
    }
}

static bool mostly_ahead(const graph *cards) {
    int lead = 0;
    for (int a = 0; a < cards->groups; a++)
        if (cards->size[a]) lead += exceptions_to(cards, a, BEHIND) - exceptions_to(cards, a, AHEAD);
    return lead > 0;
}

/* The sets of `holdings` pairs of cards with none in common. */
static double ways_to_deal(int cards, int holdings) {
    double ways = 1;
    for (int i = 0; i < holdings; i++) ways *= pd_choose(cards - 2 * i, 2) / (i + 1);
    return cards >= 2 * holdings ? ways : 0;
}

typedef struct {
    uint64_t key; /* 0 in an empty slot */
    double count;
} slot;

typedef struct {
    graph *cards; /* its sizes count the cards still free */
    uint64_t place_value[PD_MAX_GROUPS];
    slot *slots;
    size_t room, used;
    double nanoseconds;
} search;

static slot *find_slot(slot *slots, size_t room, uint64_t key) {
    size_t i = pd_scramble(key) & (room - 1);
    while (slots[i].key && slots[i].key != key) i = (i + 1) & (room - 1);
    return &slots[i];
}

static void remember(search *state, uint64_t key, double count) {
    if (2 * ++state->used > state->room) {
        size_t room = 4 * state->room;
        slot *slots = room <= MOST_SLOTS ? calloc(room, sizeof(slot)) : NULL;
        if (!slots) {
            state->nanoseconds = -1;
            return;
        }
        for (size_t i = 0; i < state->room; i++)
            if (state->slots[i].key) *find_slot(slots, room, state->slots[i].key) = state->slots[i];
        free(state->slots);
        state->slots = slots;
        state->room = room;
    }
    *find_slot(state->slots, state->room, key) = (slot){key, count};
}

/* The sets of `wanted` more edges among the free cards, each weighted by our share. `taken` numbers which cards are
 * gone, and there are none free before group `first`. The first free card is either in no edge, or in one. */
static double count_sets(search *state, uint64_t taken, int first, int free_cards, int wanted, int ties) {
    if (!wanted) return 1.0 / (ties + 1);
    if (free_cards < 2 * wanted || (state->nanoseconds -= STEP_NANOSECONDS) < 0) return 0;
    uint64_t key = taken << 8 | (uint64_t)(wanted << 4 | ties);
    const slot *known = find_slot(state->slots, state->room, key);
    if (known->key) return known->count;

    int *size = state->cards->size;
    while (!size[first]) first++;
    size[first]--;
    taken += state->place_value[first];
    double count = count_sets(state, taken, first, free_cards - 1, wanted, ties);
    for (int group = first; group < state->cards->groups; group++) {
        int outcome = state->cards->outcome[first][group];
        if (outcome == BEHIND || !size[group]) continue;
        int partners = size[group]--;
        count += partners * count_sets(state, taken + state->place_value[group], first, free_cards - 2, wanted - 1,
                                       ties + (outcome == TIED));
        size[group]++;
    }
    size[first]++;
    state->nanoseconds -= STEP_NANOSECONDS * 4;
    if (state->nanoseconds >= 0) remember(state, key, count);
    return count;
}

/* A sparse graph is quick to search. So where we beat most holdings, search those that we do not, and include and
 * exclude the deals that hold none of them, one, two and so on. Ties happen to keep their weights. */
static double count_for_many(graph *cards, int opponents, double *nanoseconds) {
    simplify(cards);
    bool reversed = mostly_ahead(cards);
    graph arranged;
    arrange(cards, reversed, &arranged);
    search state = {.cards = &arranged, .slots = calloc(FIRST_SLOTS, sizeof(slot)), .room = FIRST_SLOTS};
    state.nanoseconds = state.slots ? *nanoseconds - SET_UP_NANOSECONDS : -1;
    int free_cards = 0;
    for (int group = 0; group < arranged.groups; free_cards += arranged.size[group++])
        state.place_value[group] = (uint64_t)1 << free_cards;
    double count = reversed ? 0 : count_sets(&state, 0, 0, free_cards, opponents, 0);
    for (int held = 0; reversed && held <= opponents; held++)
        count += (held % 2 ? -1 : 1) * count_sets(&state, 0, 0, free_cards, held, 0) *
                 ways_to_deal(free_cards - 2 * held, opponents - held);
    free(state.slots);
    *nanoseconds = state.nanoseconds;
    return count > 0 ? count : 0; /* rounding must not take a certain loss below 0 */
}

double pd_multiway_share(pd_cardset hole, pd_cardset board, pd_cardset deck, int opponents, double *nanoseconds) {
    pd_cardset unseen = deck & ~(hole | board);
    graph cards;
    build_graph(hole, board, unseen, &cards);
    *nanoseconds -= KIND_NANOSECONDS * pd_kind(0, cards.groups);
    double deals = ways_to_deal(pd_cardset_size(unseen), opponents);
    return (opponents == 2 ? count_for_two(&cards) : count_for_many(&cards, opponents, nanoseconds)) / deals;
}
