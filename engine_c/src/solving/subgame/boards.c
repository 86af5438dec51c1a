#include "solving/subgame/boards.h"

#include <string.h>

#include "cards/cardsets.h"

/* Hands without a flush differ only by their 91 pairs of ranks. A board of seven cards allows flushes in two suits,
 * and a hand adds one of 92 sets of ranks to each. */
enum { MOST_TIE_GROUPS = 91 + 2 * 92, BOTH_HANDS = 4, UNSEEN = UINT16_MAX };

typedef struct {
    const pd_subgame_config *config;
    const pd_schedule *schedule;
    int lanes;
    pd_arena *arena;
} board_builder;

typedef struct {
    int32_t count;
    pd_board_hand hands[PD_HOLDINGS];
} hand_list;

static pd_cardset cards_of(pd_board_hand hand) { return pd_card_bit(hand.high) | pd_card_bit(hand.low); }
static int number_of(pd_board_hand hand) { return pd_holding_index(hand.high, hand.low); }

/* Writes the hands and their strengths from the weakest. A radix sort, since a flop has thousands of boards. */
static void sort_by_strength(const hand_list *list, pd_cardset board, pd_board_hand *sorted, uint32_t *strengths) {
    pd_cardset sets[PD_HOLDINGS];
    uint32_t values[PD_HOLDINGS];
    uint16_t orders[2][PD_HOLDINGS];
    if (!list->count) return;
    for (int i = 0; i < list->count; i++) {
        sets[i] = board | cards_of(list->hands[i]);
        orders[0][i] = (uint16_t)i;
    }
    pd_evaluate_sets(sets, (size_t)list->count, values);
    for (int byte = 0; byte < 4; byte++) {
        const uint16_t *from = orders[byte % 2];
        uint16_t *to = orders[1 - byte % 2], starts[UINT8_MAX + 2] = {0};
        for (int i = 0; i < list->count; i++) starts[(uint8_t)(values[i] >> 8 * byte) + 1]++;
        for (int digit = 0; digit < UINT8_MAX; digit++) starts[digit + 1] += starts[digit];
        for (int i = 0; i < list->count; i++) to[starts[(uint8_t)(values[from[i]] >> 8 * byte)]++] = from[i];
    }
    for (int i = 0; i < list->count; i++) {
        sorted[i] = list->hands[orders[0][i]];
        strengths[i] = values[orders[0][i]];
    }
}

static void rank_hands(pd_subgame_board *board, const hand_list lists[2]) {
    uint32_t strengths[2][PD_HOLDINGS + 1];
    for (int player = 0; player < 2; player++) {
        sort_by_strength(&lists[player], board->cards, board->ranges[player].hands, strengths[player]);
        strengths[player][lists[player].count] = UINT32_MAX;
    }
    for (uint16_t ends[2] = {0, 0}; ends[0] < lists[0].count || ends[1] < lists[1].count; board->tie_groups++) {
        uint32_t first = strengths[0][ends[0]], second = strengths[1][ends[1]], weakest = first < second ? first : second;
        for (int player = 0; player < 2; player++) {
            while (strengths[player][ends[player]] == weakest) ends[player]++;
            board->ranges[player].tie_ends[board->tie_groups] = ends[player];
        }
    }
}

static void link_to_opponent(pd_board_range *own, const pd_board_range *opponent, int lanes) {
    uint16_t place[PD_HOLDINGS];
    for (int i = 0; i < own->count; i++) place[number_of(own->hands[i])] = (uint16_t)(opponent->vectors * lanes);
    for (int i = 0; i < opponent->count; i++) place[number_of(opponent->hands[i])] = (uint16_t)i;
    for (int i = 0; i < own->count; i++) own->hands[i].as_opponent = place[number_of(own->hands[i])];
}

static void link_isomorphic_hands(pd_subgame_board *board) {
    pd_holding_classes classes;
    pd_find_holding_classes(&board->symmetry, PD_FULL_DECK, &classes);
    for (int player = 0; player < 2; player++) {
        uint16_t first_place[PD_HOLDINGS];
        memset(first_place, UINT8_MAX, sizeof first_place);
        for (int i = 0; i < board->ranges[player].count; i++) {
            pd_board_hand *hand = &board->ranges[player].hands[i];
            uint16_t *first = &first_place[classes.first[number_of(*hand)]];
            if (*first == UNSEEN) *first = (uint16_t)i;
            hand->class_first = *first;
        }
    }
}

static void fill_board(const board_builder *builder, pd_subgame_board *board, int round, const hand_list lists[2]) {
    bool last = round + 1 == builder->schedule->round_count;
    for (int player = 0; player < 2; player++) {
        pd_board_range *range = &board->ranges[player];
        range->count = lists[player].count;
        range->vectors = (range->count + builder->lanes - 1) / builder->lanes;
        uint64_t actions = (uint64_t)builder->schedule->rounds[round].action_count[player];
        uint64_t table_bytes = actions * range->vectors * builder->lanes * sizeof(float);
        range->hands = pd_arena_take(builder->arena, range->count * sizeof(pd_board_hand));
        range->tie_ends = pd_arena_take(builder->arena, last ? MOST_TIE_GROUPS * sizeof(uint16_t) : 0);
        range->regrets = pd_arena_take(builder->arena, table_bytes);
        range->average = pd_arena_take(builder->arena, table_bytes);
        if (range->hands && !last) memcpy(range->hands, lists[player].hands, range->count * sizeof(pd_board_hand));
    }
    if (!builder->arena->base) return;
    if (last) rank_hands(board, lists);
    link_to_opponent(&board->ranges[0], &board->ranges[1], builder->lanes);
    link_to_opponent(&board->ranges[1], &board->ranges[0], builder->lanes);
    if (board->symmetry.permutations > 1) link_isomorphic_hands(board);
}

static void remove_card(const hand_list *from, int card, hand_list *to) {
    to->count = 0;
    for (int i = 0; i < from->count; i++) {
        to->hands[to->count] = from->hands[i];
        to->hands[to->count].on_parent = (uint16_t)i;
        to->count += from->hands[i].high != card && from->hands[i].low != card;
    }
}

static void build_board(const board_builder *builder, pd_subgame_board *board, int round, const hand_list lists[2]) {
    fill_board(builder, board, round, lists);
    if (round + 1 == builder->schedule->round_count) return;
    pd_cardset unseen = builder->config->deck & ~board->cards;
    board->children = pd_arena_take(builder->arena, pd_cardset_size(unseen) * sizeof(pd_subgame_board));
    for (int card = 0; card < PD_DECK; card++) {
        pd_cardset dealt = pd_card_bit(card);
        int class_size = unseen & dealt ? pd_isomorphic_deals(&board->symmetry, dealt) : 0;
        if (!class_size) continue;
        hand_list remaining[2];
        for (int player = 0; player < 2; player++) remove_card(&lists[player], card, &remaining[player]);
        pd_subgame_board child = {.cards = board->cards | dealt, .symmetry = pd_symmetry_fixing(board->symmetry, dealt),
                                  .probability = (float)class_size / (float)(pd_cardset_size(unseen) - BOTH_HANDS)};
        build_board(builder, &child, round + 1, remaining);
        if (board->children) board->children[board->child_count] = child;
        board->child_count++;
    }
}

void pd_build_boards(const pd_subgame_config *config, const pd_schedule *schedule, int lanes, pd_arena *arena,
                     pd_subgame_board *root) {
    hand_list lists[2] = {0};
    /* In this order, neighbours seldom share a card, so their additions to the sums by card need not wait in turn. */
    for (int player = 0; player < 2; player++)
        for (uint8_t gap = 1; gap < PD_DECK; gap++)
            for (uint8_t low = 0, high = gap; high < PD_DECK; low++, high++)
                if (config->in_range[player][pd_holding_index(high, low)])
                    lists[player].hands[lists[player].count++] = (pd_board_hand){.high = high, .low = low};
    pd_suit_symmetry of_ranges = pd_symmetry_fixing(pd_deck_symmetry(config->deck), config->suit_labels);
    *root = (pd_subgame_board){.cards = config->board, .symmetry = pd_symmetry_fixing(of_ranges, config->board)};
    build_board(&(board_builder){config, schedule, lanes, arena}, root, 0, lists);
}

pd_board_match pd_find_board(const pd_subgame_board *root, const uint8_t *dealt, int dealt_count) {
    pd_suit_permutation permutations[PD_SUIT_PERMUTATIONS];
    int permutation_count = pd_list_suit_permutations(&root->symmetry, permutations);
    /* Some permutation makes every dealt card canonical in its turn. */
    for (int tried = 0; tried < permutation_count; tried++) {
        pd_board_match match = {.board = root};
        for (int i = 0; i < dealt_count && match.board; i++) {
            const pd_subgame_board *parent = match.board;
            pd_cardset wanted = parent->cards | pd_card_bit(pd_permute_card(permutations[tried], dealt[i]));
            match.board = NULL;
            for (int child = 0; child < parent->child_count; child++)
                if (parent->children[child].cards == wanted) match.board = &parent->children[child];
        }
        for (uint8_t suit = 0; suit < PD_SUITS; suit++) match.to_real.to[permutations[tried].to[suit]] = suit;
        if (match.board) return match;
    }
    return (pd_board_match){0};
}

void pd_export_row(pd_board_match match, int player, const float *row, float *by_holding) {
    const pd_board_range *range = &match.board->ranges[player];
    for (int i = 0; i < range->count; i++) {
        pd_board_hand hand = range->hands[i];
        int number = pd_holding_index(pd_permute_card(match.to_real, hand.high), pd_permute_card(match.to_real, hand.low));
        by_holding[number] = row[i];
    }
}
