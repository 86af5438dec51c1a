/* Values each action at a player's decisions, by playing the hand out again with that action. */
#include "game/payoffs.h"
#include "random.h"
#include "strategies/pareto/guided.h"

typedef struct {
    uint8_t kind, legal_kinds;
    int32_t spent;
    pd_decision_sample *sample; /* NULL unless the decision is recorded */
    uint32_t column;
} past_decision;

/* One playing of the hand. The first `forced` decisions are given, and the player makes the rest. */
typedef struct {
    pd_decision_recorder *recorder; /* NULL if this line is only valued */
    const pd_recorded_hand *hand;
    int forced, count;
    past_decision decisions[PD_MAX_MOVES];
} rollout;

static void record_inputs(rollout *line, const pd_view *view, past_decision *decision) {
    pd_decision_sample *sample = &line->recorder->samples[view->betting->round > 0];
    if (sample->count == sample->capacity) return;
    float inputs[PD_POSTFLOP_INPUTS];
    pd_activations activations;
    int count = pd_pareto_explain(line->hand->player, view, inputs, &activations);
    for (int input = 0; input < count; input++) sample->inputs[(size_t)input * sample->capacity + sample->count] = inputs[input];
    decision->sample = sample, decision->column = sample->count++;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    rollout *line = self;
    past_decision *now = &line->decisions[line->count++];
    if (line->count <= line->forced) return pd_choose_kind(decision, view, now->kind);
    const pd_policy *policy = &line->hand->seats[line->hand->seat].policy;
    policy->decide(policy->self, view, decision);
    *now = (past_decision){
        .kind = decision->weight[PD_FOLD] ? PD_FOLD : decision->weight[PD_CALL] ? PD_CALL : PD_RAISE,
        .legal_kinds = (uint8_t)pd_legal_kinds(view->betting),
        .spent = view->betting->spent[view->position] + pd_ante_paid(view->betting, view->position)};
    if (line->recorder) record_inputs(line, view, now);
    return true;
}

static bool play_line(rollout *line, pd_betting *betting, double *won);

/* Writes what the player wins if it takes `kind` at its decision `number`, and then plays on as usual. */
static bool value_of_other_action(const rollout *line, int number, int kind, double *won) {
    const past_decision *at = &line->decisions[number];
    if (kind == PD_FOLD) {
        *won = -at->spent;
        return true;
    }
    const pd_recorded_hand *hand = line->hand;
    pd_random random = pd_random_stream(~hand->seats[hand->seat].key, (uint64_t)hand->hand * PD_KINDS + (uint64_t)kind);
    /* Only the pre-flop decisions of the real hand are explored, so the recursion is at most two deep. */
    bool may_explore = !line->forced && at->sample == &line->recorder->samples[0];
    rollout other;
    other.recorder = may_explore && pd_random_unit(&random) < line->recorder->exploration ? line->recorder : NULL;
    other.hand = hand, other.forced = number + 1;
    for (int earlier = 0; earlier < number; earlier++) other.decisions[earlier].kind = line->decisions[earlier].kind;
    other.decisions[number].kind = (uint8_t)kind;
    pd_betting betting;
    return play_line(&other, &betting, won);
}

/* Plays the hand, and then values every action at each decision that was recorded on the way. */
static bool play_line(rollout *line, pd_betting *betting, double *won) {
    const pd_recorded_hand *hand = line->hand;
    int players = hand->game->players;
    pd_seat seats[PD_MAX_PLAYERS];
    memcpy(seats, hand->seats, (size_t)players * sizeof *seats);
    seats[hand->seat].policy = (pd_policy){.self = line, .decide = decide};
    line->count = 0;
    if (!pd_play_hand(hand->game, hand->deal, hand->hand, seats, hand->rotation, betting)) return false;
    double payoffs[PD_MAX_PLAYERS];
    pd_payoffs(betting, hand->deal, payoffs);
    *won = payoffs[(hand->seat + players - hand->rotation) % players];

    for (int number = line->forced; number < line->count; number++) {
        const past_decision *at = &line->decisions[number];
        if (!at->sample) continue;
        double values[PD_KINDS];
        for (int kind = 0; kind < PD_KINDS; kind++) {
            if (kind == at->kind) values[kind] = *won;
            else if (pd_has(at->legal_kinds, kind) && !value_of_other_action(line, number, kind, &values[kind])) return false;
        }
        for (size_t kind = 0; kind < PD_KINDS; kind++) {
            double value = values[pd_has(at->legal_kinds, (int)kind) ? kind : PD_CALL] - values[PD_CALL];
            at->sample->values[kind * at->sample->capacity + at->column] = (float)(value / (betting->big_blind ? betting->big_blind : 1));
        }
    }
    return true;
}

bool pd_record_hand(pd_decision_recorder *recorder, const pd_recorded_hand *hand, pd_betting *betting) {
    rollout line;
    line.recorder = recorder, line.hand = hand, line.forced = 0;
    double won;
    return play_line(&line, betting, &won);
}
