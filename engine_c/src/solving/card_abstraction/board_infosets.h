/* The information set of every two-card holding on a board, by pd_holding_index, with a cache for flops.
 *
 * A flop's buckets need every turn and river, which takes about 20 ms. So each flop is worked out once, up to suit
 * isomorphism. Several threads may use one cache at a time. */
#ifndef PD_SOLVING_CARD_ABSTRACTION_BOARD_INFOSETS_H
#define PD_SOLVING_CARD_ABSTRACTION_BOARD_INFOSETS_H

#include "cards/matchups.h"
#include "solving/card_abstraction/abstraction.h"

/* python: begin */
typedef struct pd_flop_cache pd_flop_cache;

/* Returns NULL if memory ran out. A cache serves one abstraction. */
pd_flop_cache *pd_open_flop_cache(void);
void pd_close_flop_cache(pd_flop_cache *cache);
/* python: end */

/* The entry of a holding that is not in the deck, or shares a card with the board, is 0. */
void pd_board_infosets(const pd_card_abstraction *abstraction, pd_flop_cache *cache, int round, const uint8_t *board,
                       uint32_t infosets[PD_HOLDINGS]);

/* pd_infoset for any game, taken from the cache if the board is a flop that it holds. */
uint32_t pd_cached_infoset(const pd_card_abstraction *abstraction, const pd_flop_cache *cache, int round,
                           const uint8_t *hole, const uint8_t *board);

#endif
