#include "game/payoffs.h"

#include <string.h>

#include "cards/evaluator.h"

int pd_side_pots(const pd_betting *betting, pd_side_pot *pots) {
    const pd_game *game = &betting->game;
    int32_t common_ante = game->casino.untrimmed_antes ? 0 : INT32_MAX;
    for (int position = 0; position < game->players; position++)
        if (game->ante[position] < common_ante) common_ante = game->ante[position];

    /* An ante that only some pay (the big blind's, say) buys no larger claim: every live player contends for it. */
    int64_t uneven_antes = 0, stake[PD_MAX_PLAYERS];
    for (int position = 0; position < game->players; position++) {
        int32_t paid = pd_ante_paid(betting, position), matched = paid < common_ante ? paid : common_ante;
        uneven_antes += paid - matched;
        stake[position] = (int64_t)betting->spent[position] + matched;
    }
    int count = 0;
    if (uneven_antes) pots[count++] = (pd_side_pot){uneven_antes, betting->live};

    for (int64_t floor = 0;;) {
        int64_t level = INT64_MAX;
        unsigned payers = 0;
        for (int position = 0; position < game->players; position++) {
            if (stake[position] <= floor) continue;
            payers |= 1u << position;
            if (stake[position] < level) level = stake[position];
        }
        if (!payers) return count;
        unsigned contenders = payers & betting->live;
        /* Only in a casino can all who paid into a pot have folded. It then goes with the pot below. */
        if (!contenders) contenders = count ? pots[count - 1].contenders : betting->live;
        pots[count++] = (pd_side_pot){(level - floor) * __builtin_popcount(payers), (uint16_t)contenders};
        floor = level;
    }
}

static bool all_known(const uint8_t *cards, int count) {
    bool known = true;
    for (int i = 0; i < count; i++) known &= cards[i] != PD_NO_CARD;
    return known;
}

/* Whether some pot has several contenders, all of whom mucked. */
static bool has_abandoned_pot(const pd_betting *betting) {
    pd_side_pot pots[PD_MAX_POTS];
    for (int count = pd_side_pots(betting, pots), pot = 0; pot < count; pot++)
        if (pd_several(pots[pot].contenders) && !(pots[pot].contenders & ~betting->mucked)) return true;
    return false;
}

bool pd_rank_hands(const pd_betting *betting, const pd_deal *deal, uint32_t *ranks) {
    const pd_game *game = &betting->game;
    memset(ranks, 0, game->players * sizeof *ranks);
    if (!pd_several(betting->live)) return true;
    unsigned shown = betting->live & ~betting->mucked;
    if (betting->mucked) {
        if (has_abandoned_pot(betting)) return false;
        if (!pd_several(shown)) {
            if (shown) ranks[__builtin_ctz(shown)] = 1;
            return true;
        }
    }
    int board_size = pd_board_size(game, PD_MAX_ROUNDS);
    if (!all_known(deal->board, board_size)) return false;
    pd_cardset board = pd_cardset_of(deal->board, board_size);
    for (unsigned left = shown; left; left &= left - 1) {
        int position = __builtin_ctz(left);
        if (!all_known(deal->hole[position], game->hole_cards)) return false;
        ranks[position] = pd_evaluate(board | pd_cardset_of(deal->hole[position], game->hole_cards));
    }
    return true;
}

unsigned pd_winners(unsigned contenders, const uint32_t *ranks) {
    unsigned winners = 0;
    uint32_t best = 0;
    for (; contenders; contenders &= contenders - 1) {
        int position = __builtin_ctz(contenders);
        uint32_t rank = ranks[position];
        /* Masks, not branches: no predictor can guess who has the better hand. */
        winners = (winners & -(unsigned)(rank <= best)) | (unsigned)(rank >= best) << position;
        best = rank > best ? rank : best;
    }
    return winners;
}

static void settle_in_whole_chips(const pd_betting *betting, const uint32_t *ranks, double *values) {
    for (int position = 0; position < betting->game.players; position++)
        values[position] = -(double)(betting->spent[position] + pd_ante_paid(betting, position));
    if (!pd_several(betting->live)) {
        values[__builtin_ctz(betting->live)] += (double)pd_pot(betting);
        return;
    }
    pd_side_pot pots[PD_MAX_POTS];
    int64_t chips = 0;
    for (int count = pd_side_pots(betting, pots), pot = 0; pot < count; pot++) {
        chips += pots[pot].chips;
        /* What a player left behind in folding starts no new pot, and so makes no odd chip of its own. */
        if (pot + 1 < count && pots[pot + 1].contenders == pots[pot].contenders) continue;
        unsigned winners = pd_winners(pots[pot].contenders, ranks);
        if (betting->game.casino.whole_chips) {
            /* As PokerKit does: pots with the same winners are joined, and the first winner gets every odd chip. */
            if (pot + 1 < count && pd_winners(pots[pot + 1].contenders, ranks) == winners) continue;
            int64_t odd = chips % __builtin_popcount(winners);
            values[__builtin_ctz(winners)] += (double)odd;
            chips -= odd;
        }
        for (int sharing = __builtin_popcount(winners); winners; winners &= winners - 1, sharing--) {
            int64_t share = (chips + sharing - 1) / sharing;
            values[__builtin_ctz(winners)] += (double)share;
            chips -= share;
        }
    }
}

void pd_settle(const pd_betting *betting, const uint32_t *ranks, double *values) {
    if (betting->game.level || betting->game.casino.whole_chips) {
        settle_in_whole_chips(betting, ranks, values);
        return;
    }
    /* Counting in 2520ths, which any number of winners up to ten divides, leaves one rounding at the very end. */
    enum { PARTS = 2520 };
    int64_t won[PD_MAX_PLAYERS] = {0};
    pd_side_pot pots[PD_MAX_POTS];
    int count = 1;
    /* With nobody all-in, the same players contend for every pot. */
    if (betting->live == betting->with_chips) pots[0] = (pd_side_pot){pd_pot(betting), betting->live};
    else count = pd_side_pots(betting, pots);
    for (int pot = 0; pot < count; pot++) {
        unsigned winners = pd_winners(pots[pot].contenders, ranks);
        for (unsigned left = winners; left; left &= left - 1)
            won[__builtin_ctz(left)] += pots[pot].chips * (PARTS / __builtin_popcount(winners));
    }
    for (int position = 0; position < betting->game.players; position++) {
        int64_t paid = (int64_t)betting->spent[position] + pd_ante_paid(betting, position);
        values[position] = (double)(won[position] - paid * PARTS) / PARTS;
    }
}

bool pd_payoffs(const pd_betting *betting, const pd_deal *deal, double *values) {
    uint32_t ranks[PD_MAX_PLAYERS];
    if (!pd_rank_hands(betting, deal, ranks)) return false;
    pd_settle(betting, ranks, values);
    return true;
}
