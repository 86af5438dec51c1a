#include <string.h>

#include "random.h"
#include "strategies/sbb/inputs.h"

/* Runs the programs whose action is legal. The highest bid wins, and a tie goes to the first. */
static void take_bids(pd_sbb_team *team, const pd_view *view) {
    const bool legal[PD_KINDS] = {pd_can_fold(view->betting), true, pd_can_raise(view->betting)};
    double highest = 0;
    pd_sbb_read_inputs(team, view);
    team->winner = -1;
    for (int i = 0; i < team->size; i++) {
        if (!legal[team->programs[i].action]) continue;
        double bid = pd_sbb_run(&team->programs[i], team->registers[i], team->inputs);
        if (team->winner < 0 || bid > highest) team->winner = i, highest = bid;
    }
}

/* A hash of all that the viewer knew in `round`, after the first `moves` moves. */
static uint64_t hash_decision(const pd_view *view, int moves, int round) {
    pd_cardset board = pd_cardset_of(view->cards.board, pd_board_size(&view->betting->game, round));
    uint64_t hash = pd_scramble(pd_scramble(pd_view_hole(view)) ^ board);
    if (round > 1) hash ^= pd_scramble(view->cards.board[3] + 1u) ^ pd_scramble(board);
    for (int move = 0; move < moves; move++) hash = hash * 5 + view->betting->moves[move].kind + 1;
    return hash | (uint64_t)1 << 63;
}

static void replay_earlier_decisions(pd_sbb_team *team, const pd_view *view) {
    pd_betting betting;
    pd_view earlier;
    pd_start_betting(&betting, &view->betting->game);
    for (int move = 0; move < view->betting->move_count; move++) {
        if (betting.actor == view->position) {
            pd_look(&earlier, &betting, &view->cards, view->hand, view->position);
            take_bids(team, &earlier);
        }
        pd_apply(&betting, pd_action_of(view->betting->moves[move]));
    }
}

/* Registers persist through a hand. In play, they already hold the values from the seat's previous decision. For any
 * other view, as from `show`, the team first replays that hand's earlier decisions, so the order of queries never
 * matters. */
static void prepare_registers(pd_sbb_team *team, const pd_view *view) {
    const pd_move *moves = view->betting->moves;
    int last = view->betting->move_count - 1;
    while (last >= 0 && moves[last].position != view->position) last--;
    if (last >= 0 && team->last_decision == hash_decision(view, last, moves[last].round)) return;
    memset(team->registers, 0, (size_t)team->size * sizeof *team->registers);
    if (last >= 0) replay_earlier_decisions(team, view);
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_sbb_team *team = self;
    prepare_registers(team, view);
    take_bids(team, view);
    team->last_decision = hash_decision(view, view->betting->move_count, view->betting->round);
    if (team->logged < team->log_capacity)
        memcpy(team->log + PD_SBB_INPUTS * team->logged++, team->inputs, sizeof team->inputs);
    if (team->winner < 0) return pd_choose_kind(decision, view, PD_CALL);
    team->active |= 1u << team->winner;
    return pd_choose_kind(decision, view, team->programs[team->winner].action);
}

static bool observe(void *self, const pd_view *view) {
    pd_sbb_team *team = self;
    if (view->betting->finished) {
        pd_sbb_update_history(team, view);
        team->last_decision = 0;
    }
    return true;
}

static void use_cache(void *self, const pd_card_cache *cache) { ((pd_sbb_team *)self)->cache = cache; }

pd_policy pd_sbb_policy(pd_sbb_team *team) {
    return (pd_policy){
        .self = team, .decide = decide, .observe = observe, .endings_suffice = true, .use_cache = use_cache};
}

void pd_sbb_forget(pd_sbb_team *team) {
    memset(&team->history, 0, sizeof team->history);
    team->history_read = false;
    team->last_decision = 0;
}
