/* The boards of a subgame, as a tree with one level for each round. A board has the hands of both ranges that it does
 * not block, and the regrets and average strategy of its round. Of the cards that suit isomorphism makes equivalent,
 * only the canonical one is dealt. */
#ifndef PD_SOLVING_SUBGAME_BOARDS_H
#define PD_SOLVING_SUBGAME_BOARDS_H

#include "cards/suit_isomorphism.h"
#include "solving/subgame/schedule.h"
#include "solving/subgame/subgame.h"

/* Hands out aligned parts of one allocation. With a NULL `base` it only counts the bytes. */
typedef struct {
    char *base;
    uint64_t used;
} pd_arena;

enum { PD_CACHE_LINE = 64 };

static inline void *pd_arena_take(pd_arena *arena, uint64_t bytes) {
    void *part = arena->base ? arena->base + arena->used : NULL;
    arena->used += (bytes + PD_CACHE_LINE - 1) / PD_CACHE_LINE * PD_CACHE_LINE;
    return part;
}

/* The last three members are places in lists of hands. */
typedef struct {
    uint8_t high, low;
    uint16_t on_parent;   /* this hand on the board before the last card */
    uint16_t as_opponent; /* these cards in the opponent's list, or the place after its padded end */
    uint16_t class_first; /* the first hand that is isomorphic to this one */
} pd_board_hand;

typedef struct {
    int32_t count, vectors; /* `vectors` is the length of a row */
    pd_board_hand *hands;   /* in the last round, from the weakest */
    uint16_t *tie_ends;     /* in the last round, where each group of equally strong hands ends */
    /* For each decision, then for each vector of hands, one vector for each action. */
    float *regrets, *average;
} pd_board_range;

typedef struct pd_subgame_board {
    pd_cardset cards;
    pd_suit_symmetry symmetry;
    float probability; /* that the last card was of this class, given both players' hands */
    int32_t tie_groups, child_count;
    pd_board_range ranges[2];
    struct pd_subgame_board *children;
} pd_subgame_board;

/* Builds the root board and all below it. If the arena only counts, then only the root's counts are valid. */
void pd_build_boards(const pd_subgame_config *config, const pd_schedule *schedule, int lanes, pd_arena *arena,
                     pd_subgame_board *root);

/* A board that stands for a real one, and the permutation that turns its suits into the real ones. */
typedef struct {
    const pd_subgame_board *board;
    pd_suit_permutation to_real;
} pd_board_match;

/* The dealt cards must be distinct, in the deck, and off the root's board. */
pd_board_match pd_find_board(const pd_subgame_board *root, const uint8_t *dealt, int dealt_count);

/* Copies a row over a player's hands on the matched board into an array over the real holdings. */
void pd_export_row(pd_board_match match, int player, const float *row, float *by_holding);

#endif
