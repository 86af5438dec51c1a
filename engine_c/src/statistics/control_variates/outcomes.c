#include "statistics/control_variates/outcomes.h"

#include "cards/equity/deals.h"

enum { SAMPLED_OUTCOMES = 24 };

static pd_cardset deck_of(const pd_game *game) {
    return game->ranks * game->suits == PD_DECK ? PD_FULL_DECK : pd_deck(game->ranks, game->suits);
}

pd_layout pd_layout_of(const pd_game *game, const pd_deal *deal, int round) {
    pd_layout cards = {.board = pd_cardset_of(deal->board, pd_board_size(game, round))};
    for (int position = 0; position < game->players; position++)
        cards.holes[position] = pd_cardset_of(deal->hole[position], game->hole_cards);
    return cards;
}

pd_cardset pd_undealt(const pd_game *game, const pd_layout *cards) {
    pd_cardset left = deck_of(game) & ~cards->board;
    for (int position = 0; position < game->players; position++) left &= ~cards->holes[position];
    return left;
}

uint64_t pd_seed_of(const pd_game *game, const pd_layout *cards, uint32_t number) {
    uint64_t seed = pd_random_stream(cards->board, number).state;
    for (int position = 0; position < game->players; position++) seed = pd_scramble(seed + cards->holes[position]);
    return seed;
}

static pd_layout *add_outcome(pd_outcomes *all, const pd_layout *cards, float weight) {
    all->weights[all->count] = weight;
    all->cards[all->count] = *cards;
    return &all->cards[all->count++];
}

/* Adds every way to deal hole cards to `positions`, and then the first board. */
static void add_every_first_round(const pd_game *game, unsigned positions, pd_layout cards, float weight, pd_outcomes *all) {
    pd_cardset left = pd_undealt(game, &cards);
    pd_cardset *dealt = positions ? &cards.holes[__builtin_ctz(positions)] : &cards.board;
    *dealt = pd_first_subset(left, positions ? game->hole_cards : game->board_cards[0]);
    do {
        if (positions) add_every_first_round(game, positions & (positions - 1), cards, weight, all);
        else add_outcome(all, &cards, weight);
    } while (pd_next_subset(left, dealt));
}

void pd_list_first_rounds(const pd_game *game, unsigned positions, const pd_layout *dealt, uint32_t number,
                          pd_outcomes *all) {
    all->count = 0;
    add_outcome(all, dealt, 1);
    int left = game->ranks * game->suits;
    double ways = 1;
    for (unsigned rest = positions; rest; rest &= rest - 1, left -= game->hole_cards)
        ways *= pd_choose(left, game->hole_cards);
    ways *= pd_choose(left, game->board_cards[0]);
    if (ways <= PD_MOST_OUTCOMES) {
        add_every_first_round(game, positions, (pd_layout){0}, (float)(-1 / ways), all);
        return;
    }
    pd_pack pack;
    pd_open_pack(&pack, deck_of(game), pd_seed_of(game, dealt, number) + 1);
    int needed = __builtin_popcount(positions) * game->hole_cards + game->board_cards[0];
    for (int i = 0; i < SAMPLED_OUTCOMES; i++) {
        if (pack.dealt + needed > pack.size) pack.dealt = 0; /* dealing through the pack spreads the sample evenly */
        pd_layout *cards = add_outcome(all, dealt, -1.0f / SAMPLED_OUTCOMES);
        for (unsigned rest = positions; rest; rest &= rest - 1)
            cards->holes[__builtin_ctz(rest)] = pd_draw_from_pack(&pack, game->hole_cards);
        cards->board = pd_draw_from_pack(&pack, game->board_cards[0]);
    }
}

/* Adds every next card. Those of one rank whose suits can make no flush are the same outcome. */
static void add_every_card(const pd_game *game, const pd_layout *before, pd_outcomes *all) {
    pd_cardset left = pd_undealt(game, before), flushing = pd_long_suits(before->board, 4 - game->hole_cards);
    float weight = -1.0f / (float)pd_cardset_size(left);
    for (pd_cardset suited = left & flushing; suited; suited &= suited - 1)
        add_outcome(all, before, weight)->board |= pd_first_card(suited);
    for (int rank = 0; rank < PD_RANKS; rank++) {
        pd_cardset alike = left & ~flushing & PD_EACH_SUIT << rank;
        if (alike) add_outcome(all, before, weight * (float)pd_cardset_size(alike))->board |= pd_first_card(alike);
    }
}

static void add_sampled_boards(const pd_game *game, const pd_layout *before, int size, uint64_t seed, pd_outcomes *all) {
    pd_pack pack;
    pd_open_pack(&pack, pd_undealt(game, before), seed);
    for (int i = 0; i < SAMPLED_OUTCOMES; i++) {
        if (pack.dealt + size > pack.size) pack.dealt = 0;
        add_outcome(all, before, -1.0f / SAMPLED_OUTCOMES)->board |= pd_draw_from_pack(&pack, size);
    }
}

void pd_list_boards(const pd_game *game, const pd_layout *before, const pd_layout *after, uint32_t number,
                    pd_outcomes *all) {
    all->count = 0;
    add_outcome(all, after, 1);
    int size = pd_cardset_size(after->board ^ before->board);
    if (size == 1) add_every_card(game, before, all);
    else add_sampled_boards(game, before, size, pd_seed_of(game, before, number), all);
}
