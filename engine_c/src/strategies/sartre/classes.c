/* Decides for a whole range at once. A best response asks for each decision thousands of times, so each is retrieved
 * once and cached, in a table with a row for each betting path and a column for each class of holdings. */
#include <stdlib.h>
#include <string.h>

#include "play/holdings.h"
#include "strategies/sartre/sartre.h"

enum { MAX_CACHED = 1 << 17, UNKNOWN = UINT16_MAX }; /* paths and classes beyond this many are not cached */

typedef struct {
    pd_sartre_cdf *decisions;
    uint32_t length;
} row;

typedef struct {
    pd_key_table paths, classes[PD_MAX_ROUNDS];
    row rows[MAX_CACHED];
} decision_cache;

/* What a class's 64-bit key holds. */
typedef struct {
    uint32_t column;
    pd_sartre_cards cards;
} class_key;

void pd_sartre_free_cache(pd_sartre *sartre) {
    decision_cache *cache = sartre->cache;
    if (!cache) return;
    for (uint32_t path = 0; path < cache->paths.count; path++) free(cache->rows[path].decisions);
    for (int round = 0; round < PD_MAX_ROUNDS; round++) pd_close_keys(&cache->classes[round]);
    pd_close_keys(&cache->paths);
    free(cache);
    sartre->cache = NULL;
}

/* The cache, created on first use. NULL if memory runs out, in which case every decision is retrieved anew. */
static decision_cache *cache_of(pd_sartre *sartre) {
    if (sartre->cache) return sartre->cache;
    decision_cache *cache = sartre->cache = calloc(1, sizeof *cache);
    bool opened = cache && pd_open_keys(&cache->paths, MAX_CACHED);
    for (int round = 0; round < PD_MAX_ROUNDS; round++)
        opened = opened && pd_open_keys(&cache->classes[round], MAX_CACHED);
    if (!opened) pd_sartre_free_cache(sartre);
    return sartre->cache;
}

static uint32_t number_of(pd_key_table *table, uint64_t key) {
    return table->count < MAX_CACHED ? pd_number_key(table, key) : MAX_CACHED;
}

static bool uses_categories(const pd_sartre_index *index) {
    bool uses = index->keys || index->first_raises; /* in no-limit, draws decide which cases are close */
    for (int feature = PD_FEATURE_MADE_HAND; feature <= PD_FEATURE_SUITED; feature++)
        uses |= index->weight[feature] != 0;
    return uses;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    decision_cache *cache = cache_of(self);
    const pd_sartre_index *index = &((pd_sartre *)self)->rounds[range->round];
    pd_cardset board = pd_cardset_of(range->board, pd_board_size(range->game, range->round));
    bool by_category = uses_categories(index);
    for (int i = 0; i < range->count; i++) {
        pd_cardset hole = pd_cardset_of(range->holes[i], 2);
        class_key key = {MAX_CACHED, pd_sartre_cards_of(range->game, hole, board, range->strength[i])};
        if (!by_category) key.cards.category = 0;
        if (index->keys && !index->first_raises) key.cards.strength = 0;
        memcpy(&keys[i], &key, sizeof key);
        if (cache) key.column = number_of(&cache->classes[range->round], keys[i]);
        memcpy(&keys[i], &key, sizeof key);
    }
}

/* The path's row, with a column for each class met so far if memory allows. */
static row row_for(decision_cache *cache, const pd_sartre_betting *history) {
    uint32_t path = cache ? number_of(&cache->paths, history->identity) : MAX_CACHED;
    if (path == MAX_CACHED) return (row){NULL, 0};
    row *found = &cache->rows[path];
    uint32_t classes = cache->classes[history->round].count;
    uint32_t length = classes + classes / 4 < MAX_CACHED ? classes + classes / 4 : MAX_CACHED;
    pd_sartre_cdf *longer = classes > found->length ? realloc(found->decisions, length * sizeof *longer) : NULL;
    if (longer) {
        for (uint32_t column = found->length; column < length; column++) longer[column].call_from = UNKNOWN;
        *found = (row){longer, length};
    }
    return *found;
}

static bool decide(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_sartre_betting history;
    pd_sartre_read_betting(betting, &history);
    row known = row_for(cache_of(self), &history);
    for (size_t i = 0; i < count; i++) {
        class_key key;
        memcpy(&key, &keys[i], sizeof key);
        pd_sartre_cdf uncached = {UNKNOWN, 0},
                      *decision = key.column < known.length ? &known.decisions[key.column] : &uncached;
        if (decision->call_from == UNKNOWN) *decision = pd_sartre_decide(self, betting, &history, key.cards, NULL);
        weights[PD_FOLD * count + i] = decision->call_from;
        weights[PD_CALL * count + i] = decision->raise_from - decision->call_from;
        weights[PD_RAISE * count + i] = PD_SARTRE_CERTAIN - decision->raise_from;
    }
    return true;
}

const pd_classes pd_sartre_classes = {classify, decide};
