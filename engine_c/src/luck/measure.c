#include "equity.h"
#include "equity/deals.h"
#include "evaluator.h"
#include "luck.h"
#include "luck/quick_strength.h"
#include "payoffs.h"

enum {
    MOST_OUTCOMES = 64, /* up to this many ways to deal are all counted */
    SAMPLED_OUTCOMES = 24,
    SMALL_POT_RUNOUTS = 64,
    BIG_POT_RUNOUTS = 1024, /* enough to count every turn and river */
    BIG_POT_BLINDS = 32,
};

/* The cards dealt up to some round. */
typedef struct {
    pd_cardset holes[PD_MAX_PLAYERS], board;
} layout;

/* The cards that came, with a weight of 1, and those that could have come, with weights that add up to -1. */
typedef struct {
    layout cards[MOST_OUTCOMES + 1];
    float weights[MOST_OUTCOMES + 1];
    int count;
} outcomes;

/* What is at stake as some cards are dealt. */
typedef struct {
    unsigned live;
    float even_bet, behind; /* what a hand with even odds is expected to pay, and the most that it can */
} stakes;

static pd_cardset deck_of(const pd_game *game) {
    return game->ranks * game->suits == PD_DECK ? PD_FULL_DECK : pd_deck(game->ranks, game->suits);
}

static layout layout_of(const pd_game *game, const pd_deal *deal, int round) {
    layout cards = {.board = pd_cardset_of(deal->board, pd_board_size(game, round))};
    for (int position = 0; position < game->players; position++)
        cards.holes[position] = pd_cardset_of(deal->hole[position], game->hole_cards);
    return cards;
}

static pd_cardset undealt(const pd_game *game, const layout *cards) {
    pd_cardset left = deck_of(game) & ~cards->board;
    for (int position = 0; position < game->players; position++) left &= ~cards->holes[position];
    return left;
}

/* Twins in a duplicate match get the same samples, so that sampling error cancels between them as the cards do. */
static uint64_t seed_of(const pd_game *game, const layout *cards, uint32_t number) {
    uint64_t seed = pd_random_stream(cards->board, number).state;
    for (int position = 0; position < game->players; position++) seed = pd_scramble(seed + cards->holes[position]);
    return seed;
}

/* Tenths, and finer at the top, where the money goes in. */
static int band_of(float strength) {
    int tenth = (int)(strength * 10);
    int above = (strength >= 0.85f) + (strength >= 0.9f) + (strength >= 0.95f) + (strength >= 0.975f) + (strength >= 0.99f);
    return (tenth < 8 ? tenth : 8) + above;
}

/* A guess at what the weaker of two hands will still pay: it goes on betting in proportion to its odds of being best. */
static float implied_chips(const stakes *at, float strength) {
    float chips = at->even_bet * strength / (1.005f - strength);
    return chips < at->behind ? chips : at->behind;
}

/* Adds each outcome's weight, for each live position, to the bands that it puts the position in. */
static void tally(pd_strength_memo *memo, const pd_game *game, const stakes *at, const outcomes *all, pd_round_luck *luck) {
    int positions[PD_MAX_PLAYERS], players = 0;
    for (unsigned live = at->live; live; live &= live - 1) positions[players++] = __builtin_ctz(live);
    pd_cardset hands[(MOST_OUTCOMES + 1) * PD_MAX_PLAYERS];
    uint32_t all_values[(MOST_OUTCOMES + 1) * PD_MAX_PLAYERS];
    hands[0] = 0; /* the compiler cannot see that there is always an outcome */
    for (int outcome = 0; outcome < all->count; outcome++)
        for (int i = 0; i < players; i++)
            hands[outcome * players + i] = all->cards[outcome].board | all->cards[outcome].holes[positions[i]];
    pd_evaluate_sets(hands, (size_t)(all->count * players), all_values);

    pd_texture board = pd_texture_of(memo, game, all->cards[0].board);
    for (int outcome = 0; outcome < all->count; outcome++) {
        const layout *cards = &all->cards[outcome];
        const uint32_t *values = all_values + outcome * players;
        if (cards->board != board.cards) board = pd_texture_of(memo, game, cards->board);
        float strengths[PD_MAX_PLAYERS], weight = all->weights[outcome];
        int bands[PD_MAX_PLAYERS];
        for (int i = 0; i < players; i++) {
            strengths[i] = pd_quick_strength(&board, cards->holes[positions[i]], values[i]);
            bands[i] = band_of(strengths[i]);
        }
        int best = players > 1 && values[1] > values[0], second = players > 1 && !best;
        for (int i = 2; i < players; i++) {
            if (values[i] > values[best]) second = best, best = i;
            else if (values[i] > values[second]) second = i;
        }
        for (int i = 0; i < players; i++) {
            int rival = i == best ? second : best;
            float ahead = weight * (float)((values[i] > values[rival]) + (values[i] >= values[rival])) / 2;
            float behind = weight - ahead;
            pd_round_luck *its = &luck[positions[i]];
            its->implied += (ahead - behind) * implied_chips(at, strengths[i == best ? second : i]);
            its->own[0][bands[i]] += behind;
            its->own[1][bands[i]] += ahead;
            its->rival[0][bands[rival]] += behind;
            its->rival[1][bands[rival]] += ahead;
        }
    }
}

static layout *add_outcome(outcomes *all, const layout *cards, float weight) {
    all->weights[all->count] = weight;
    all->cards[all->count] = *cards;
    return &all->cards[all->count++];
}

/* Adds every way to deal hole cards to `positions`, and then the first board. */
static void add_every_opening(const pd_game *game, unsigned positions, layout cards, float weight, outcomes *all) {
    pd_cardset left = undealt(game, &cards);
    pd_cardset *dealt = positions ? &cards.holes[__builtin_ctz(positions)] : &cards.board;
    *dealt = pd_first_subset(left, positions ? game->hole_cards : game->board_cards[0]);
    do {
        if (positions) add_every_opening(game, positions & (positions - 1), cards, weight, all);
        else add_outcome(all, &cards, weight);
    } while (pd_next_subset(left, dealt));
}

/* Adds all the ways that the hand could have opened for `positions`, or a sample of them. */
static void add_other_openings(const pd_game *game, unsigned positions, uint64_t seed, outcomes *all) {
    int left = game->ranks * game->suits;
    double ways = 1;
    for (unsigned rest = positions; rest; rest &= rest - 1, left -= game->hole_cards)
        ways *= pd_choose(left, game->hole_cards);
    ways *= pd_choose(left, game->board_cards[0]);
    if (ways <= MOST_OUTCOMES) {
        add_every_opening(game, positions, (layout){0}, (float)(-1 / ways), all);
        return;
    }
    pd_pack pack;
    pd_open_pack(&pack, deck_of(game), seed);
    int needed = __builtin_popcount(positions) * game->hole_cards + game->board_cards[0];
    for (int i = 0; i < SAMPLED_OUTCOMES; i++) {
        if (pack.dealt + needed > pack.size) pack.dealt = 0; /* dealing through the pack spreads the sample evenly */
        layout *cards = add_outcome(all, &all->cards[0], -1.0f / SAMPLED_OUTCOMES);
        for (unsigned rest = positions; rest; rest &= rest - 1)
            cards->holes[__builtin_ctz(rest)] = pd_draw_from_pack(&pack, game->hole_cards);
        cards->board = pd_draw_from_pack(&pack, game->board_cards[0]);
    }
}

/* Adds every next card. Those of one rank whose suits can make no flush are the same outcome. */
static void add_every_card(const pd_game *game, const layout *before, outcomes *all) {
    pd_cardset left = undealt(game, before), flushing = pd_long_suits(before->board, 4 - game->hole_cards);
    float weight = -1.0f / (float)pd_cardset_size(left);
    for (pd_cardset suited = left & flushing; suited; suited &= suited - 1)
        add_outcome(all, before, weight)->board |= pd_first_card(suited);
    for (int rank = 0; rank < PD_RANKS; rank++) {
        pd_cardset alike = left & ~flushing & PD_EACH_SUIT << rank;
        if (alike) add_outcome(all, before, weight * (float)pd_cardset_size(alike))->board |= pd_first_card(alike);
    }
}

static void add_sampled_boards(const pd_game *game, const layout *before, int size, uint64_t seed, outcomes *all) {
    pd_pack pack;
    pd_open_pack(&pack, undealt(game, before), seed);
    for (int i = 0; i < SAMPLED_OUTCOMES; i++) {
        if (pack.dealt + size > pack.size) pack.dealt = 0;
        add_outcome(all, before, -1.0f / SAMPLED_OUTCOMES)->board |= pd_draw_from_pack(&pack, size);
    }
}

/* Adds `chips` times each contender's share of a showdown, which is exact if there are at most `runouts` boards. */
static void add_shares(const pd_game *game, const layout *cards, unsigned contenders, double chips, int runouts,
                       uint32_t number, double *won) {
    pd_cardset holes[PD_MAX_PLAYERS], left = undealt(game, cards);
    double shares[PD_MAX_PLAYERS];
    int count = 0, to_come = pd_board_size(game, PD_MAX_ROUNDS) - pd_cardset_size(cards->board);
    for (unsigned rest = contenders; rest; rest &= rest - 1) holes[count++] = cards->holes[__builtin_ctz(rest)];
    int samples = pd_choose(pd_cardset_size(left), to_come) <= runouts ? 0 : runouts;
    pd_showdown_shares(holes, count, cards->board, to_come, left, samples, ~seed_of(game, cards, number), shares);
    for (int i = 0; contenders; contenders &= contenders - 1) won[__builtin_ctz(contenders)] += chips * shares[i++];
}

/* Adds the change, from one board to a longer one, in what each position can expect from the pots as they stand. */
static void add_equity_change(const pd_betting *betting, const layout *before, const layout *after, int runouts,
                              uint32_t number, double *chips) {
    pd_side_pot pots[PD_MAX_POTS];
    for (int count = pd_side_pots(betting, pots), pot = 0; pot < count; pot++) {
        unsigned contenders = pots[pot].contenders;
        if (pot + 1 < count && pots[pot + 1].contenders == contenders) {
            pots[pot + 1].chips += pots[pot].chips;
        } else if (pd_several(contenders)) {
            add_shares(&betting->game, after, contenders, (double)pots[pot].chips, runouts, number, chips);
            add_shares(&betting->game, before, contenders, -(double)pots[pot].chips, runouts, number, chips);
        }
    }
}

static void tally_opening(pd_strength_memo *memo, const pd_game *game, unsigned positions, const layout *dealt,
                          uint32_t number, pd_round_luck *luck) {
    outcomes all;
    all.count = 0;
    add_outcome(&all, dealt, 1);
    add_other_openings(game, positions, seed_of(game, dealt, number) + 1, &all);
    tally(memo, game, &(stakes){.live = positions}, &all, luck);
}

static void measure_opening(pd_strength_memo *memo, const pd_betting *start, const pd_deal *deal, uint32_t number,
                            pd_round_luck *luck) {
    const pd_game *game = &start->game;
    layout dealt = layout_of(game, deal, 0);
    double pot = (double)pd_pot(start), won[PD_MAX_PLAYERS] = {0};
    tally_opening(memo, game, start->live, &dealt, number, luck);
    add_shares(game, &dealt, start->live, pot, SMALL_POT_RUNOUTS, number, won);
    for (int position = 0; position < game->players; position++) {
        luck[position].pot = (float)pot;
        luck[position].equity = (float)(won[position] - pot / game->players);
    }
}

static stakes stakes_of(const pd_betting *betting) {
    const pd_game *game = &betting->game;
    int32_t deepest = 0, next = 0;
    for (unsigned left = betting->with_chips; left; left &= left - 1) {
        int32_t behind = betting->ceiling[__builtin_ctz(left)] - betting->bet;
        if (behind > deepest) next = deepest, deepest = behind;
        else if (behind > next) next = behind;
    }
    float most = game->no_limit ? (float)next : 0;
    for (int round = betting->round; !game->no_limit && round < game->rounds; round++)
        most += (float)game->raise_size[round] * game->max_raises[round];
    /* The more players were dealt in, the less a hand's odds against one random hand are worth. */
    float even_bet = (float)pd_pot(betting) / 2 / (float)(game->players - 1);
    return (stakes){betting->live, even_bet, most < (float)next ? most : (float)next};
}

/* `betting` stands at the start of a round after the first. */
static void measure_board(pd_strength_memo *memo, const pd_betting *betting, const pd_deal *deal, uint32_t number,
                          pd_round_luck *luck) {
    const pd_game *game = &betting->game;
    layout before = layout_of(game, deal, betting->round - 1), after = layout_of(game, deal, betting->round);
    outcomes all;
    all.count = 0;
    add_outcome(&all, &after, 1);
    int size = game->board_cards[betting->round];
    if (size == 1) add_every_card(game, &before, &all);
    else add_sampled_boards(game, &before, size, seed_of(game, &before, number), &all);
    stakes at = stakes_of(betting);
    tally(memo, game, &at, &all, luck);

    int64_t pot = pd_pot(betting);
    int runouts = pot > (int64_t)BIG_POT_BLINDS * betting->big_blind ? BIG_POT_RUNOUTS : SMALL_POT_RUNOUTS;
    double change[PD_MAX_PLAYERS] = {0};
    add_equity_change(betting, &before, &after, runouts, number, change);
    for (unsigned live = betting->live; live; live &= live - 1) {
        luck[__builtin_ctz(live)].pot = (float)pot;
        luck[__builtin_ctz(live)].equity = (float)change[__builtin_ctz(live)];
    }
}

void pd_measure_luck(pd_strength_memo *memo, const pd_betting *betting, const pd_deal *deal, uint32_t number,
                     pd_round_luck *luck) {
    pd_betting replay;
    pd_start_betting(&replay, &betting->game);
    measure_opening(memo, &replay, deal, number, luck);
    for (int move = 0; move < betting->move_count; move++) {
        int round = replay.round;
        pd_apply(&replay, pd_action_of(betting->moves[move]));
        if (!replay.finished && replay.round > round)
            measure_board(memo, &replay, deal, number, luck + replay.round * replay.game.players);
    }
}

void pd_measure_own_luck(pd_strength_memo *memo, const pd_game *game, const pd_deal *deal, uint32_t number, int position,
                         pd_round_luck *luck) {
    layout dealt = {.board = pd_cardset_of(deal->board, game->board_cards[0])};
    dealt.holes[position] = pd_cardset_of(deal->hole[position], game->hole_cards);
    tally_opening(memo, game, 1u << position, &dealt, number, luck);
    luck[position].pot = 1;
}

void pd_add_all_in_luck(const pd_betting *betting, const pd_deal *deal, uint32_t number, double *chips) {
    const pd_game *game = &betting->game;
    int closed = betting->move_count ? betting->moves[betting->move_count - 1].round : 0;
    if (!pd_is_showdown(betting) || closed == betting->round) return;
    layout before = layout_of(game, deal, closed), after = layout_of(game, deal, betting->round);
    add_equity_change(betting, &before, &after, BIG_POT_RUNOUTS, number, chips);
}
