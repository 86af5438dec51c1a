/* The play of all hole cards at once. A best response asks for each decision thousands of times, so each is retrieved
   once, and kept in a table that has a row for each betting path and a column for each class of cards. */
#include <stdlib.h>
#include <string.h>

#include "play/holdings.h"
#include "strategies/sartre.h"

enum { MOST_KEPT = 1 << 17, UNKNOWN = UINT16_MAX }; /* past that many paths or classes, the rest are not kept */

typedef struct {
    pd_sartre_play *plays;
    uint32_t length;
} row;

typedef struct {
    pd_key_table paths, classes[PD_MAX_ROUNDS];
    row rows[MOST_KEPT];
} memory;

/* What a class's 64-bit key holds. */
typedef struct {
    uint32_t column;
    pd_sartre_cards cards;
} class_key;

void pd_sartre_forget(pd_sartre *sartre) {
    memory *kept = sartre->memory;
    if (!kept) return;
    for (uint32_t path = 0; path < kept->paths.count; path++) free(kept->rows[path].plays);
    for (int round = 0; round < PD_MAX_ROUNDS; round++) pd_close_keys(&kept->classes[round]);
    pd_close_keys(&kept->paths);
    free(kept);
    sartre->memory = NULL;
}

/* NULL if there is no room, in which case every decision is retrieved anew. */
static memory *memory_of(pd_sartre *sartre) {
    if (sartre->memory) return sartre->memory;
    memory *kept = sartre->memory = calloc(1, sizeof *kept);
    bool opened = kept && pd_open_keys(&kept->paths, MOST_KEPT);
    for (int round = 0; round < PD_MAX_ROUNDS; round++) opened = opened && pd_open_keys(&kept->classes[round], MOST_KEPT);
    if (!opened) pd_sartre_forget(sartre);
    return sartre->memory;
}

static uint32_t number_of(pd_key_table *table, uint64_t key) {
    return table->count < MOST_KEPT ? pd_number_key(table, key) : MOST_KEPT;
}

static bool heeds_categories(const pd_sartre_index *index) {
    bool heeds = index->keys;
    for (int feature = PD_AT_MADE_HAND; feature <= PD_AT_SUITED; feature++) heeds |= index->weight[feature] != 0;
    return heeds;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    memory *kept = memory_of(self);
    const pd_sartre_index *index = &((pd_sartre *)self)->rounds[range->round];
    pd_cardset board = pd_cardset_of(range->board, pd_board_size(range->game, range->round));
    bool by_category = heeds_categories(index);
    for (int i = 0; i < range->count; i++) {
        pd_cardset hole = pd_cardset_of(range->holes[i], 2);
        class_key key = {MOST_KEPT, pd_sartre_cards_of(range->game, hole, board, range->strength[i])};
        if (!by_category) key.cards.category = 0;
        if (index->keys) key.cards.strength = 0;
        memcpy(&keys[i], &key, sizeof key);
        if (kept) key.column = number_of(&kept->classes[range->round], keys[i]);
        memcpy(&keys[i], &key, sizeof key);
    }
}

/* The path's row, with a column for each class met so far if memory allows. */
static row row_for(memory *kept, const pd_sartre_line *line) {
    uint32_t path = kept ? number_of(&kept->paths, line->path) : MOST_KEPT;
    if (path == MOST_KEPT) return (row){NULL, 0};
    row *found = &kept->rows[path];
    uint32_t classes = kept->classes[line->round].count;
    uint32_t length = classes + classes / 4 < MOST_KEPT ? classes + classes / 4 : MOST_KEPT;
    pd_sartre_play *longer = classes > found->length ? realloc(found->plays, length * sizeof *longer) : NULL;
    if (longer) {
        for (uint32_t column = found->length; column < length; column++) longer[column].call_from = UNKNOWN;
        *found = (row){longer, length};
    }
    return *found;
}

static bool decide(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_sartre_line line;
    pd_sartre_read_line(betting, &line);
    row known = row_for(memory_of(self), &line);
    for (size_t i = 0; i < count; i++) {
        class_key key;
        memcpy(&key, &keys[i], sizeof key);
        pd_sartre_play spare = {UNKNOWN, 0}, *play = key.column < known.length ? &known.plays[key.column] : &spare;
        if (play->call_from == UNKNOWN) *play = pd_sartre_work_out(self, betting, &line, key.cards);
        weights[PD_FOLD * count + i] = play->call_from;
        weights[PD_CALL * count + i] = play->raise_from - play->call_from;
        weights[PD_RAISE * count + i] = PD_SARTRE_CERTAIN - play->raise_from;
    }
    return true;
}

const pd_classes pd_sartre_classes = {classify, decide};
