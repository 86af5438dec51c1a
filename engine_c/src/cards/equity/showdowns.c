/* Plays out showdowns in batches: between known hands, and between one known hand and random ones. */
#include "cards/equity.h"
#include "cards/equity/deals.h"
#include "cards/evaluator.h"

enum { BATCH = 256, MAX_HANDS = PD_MAX_OPPONENTS + 1, POT = 2520 /* splits evenly among one to ten winners */ };

typedef struct {
    int players, count;
    pd_cardset hands[MAX_HANDS][BATCH];
} showdowns;

/* Adds what each of the first `paid` players wins to `won`. */
static void pay_winners(const showdowns *batch, int paid, uint64_t *won) {
    uint32_t values[MAX_HANDS][BATCH];
    int32_t best[BATCH] = {0}, winners[BATCH] = {0}, share[BATCH];
    for (int player = 0; player < batch->players; player++) {
        pd_evaluate_sets(batch->hands[player], (size_t)batch->count, values[player]);
        for (int i = 0; i < batch->count; i++) {
            int32_t value = (int32_t)values[player][i];
            winners[i] = (value > best[i] ? 0 : winners[i]) + (value >= best[i]);
            best[i] = value > best[i] ? value : best[i];
        }
    }
    /* The quotient is whole, so floats divide exactly, and unlike integers they do it in vectors. */
    for (int i = 0; i < batch->count; i++) share[i] = (int32_t)((float)POT / (float)winners[i]);
    for (int player = 0; player < paid; player++) {
        int32_t sum = 0;
        for (int i = 0; i < batch->count; i++) sum += share[i] & -((int32_t)values[player][i] == best[i]);
        won[player] += (uint64_t)sum;
    }
}

double pd_equity_sampled(const pd_spot *spot, int samples, uint64_t seed) {
    pd_pack pack;
    pd_open_pack(&pack, spot->deck & ~(spot->hole | spot->board), seed);
    int hole_size = pd_cardset_size(spot->hole);
    uint64_t won = 0;
    showdowns batch;
    batch.players = spot->opponents + 1;
    for (int left = samples; left > 0; left -= batch.count) {
        batch.count = left < BATCH ? left : BATCH;
        for (int i = 0; i < batch.count; i++) {
            pack.dealt = 0;
            pd_cardset board = spot->board | pd_draw_from_pack(&pack, spot->cards_to_come);
            batch.hands[0][i] = board | spot->hole;
            for (int player = 1; player < batch.players; player++)
                batch.hands[player][i] = board | pd_draw_from_pack(&pack, hole_size);
        }
        pay_winners(&batch, 1, &won);
    }
    return (double)won / ((double)POT * samples);
}

static int sample_runouts(pd_pack *pack, int cards_to_come, int left, pd_cardset runouts[BATCH]) {
    int count = left < BATCH ? left : BATCH;
    for (int i = 0; i < count; i++) {
        pack->dealt = 0;
        runouts[i] = pd_draw_from_pack(pack, cards_to_come);
    }
    return count;
}

void pd_showdown_shares(const pd_cardset *holes, int players, pd_cardset board, int cards_to_come, pd_cardset deck,
                        int samples, uint64_t seed, double *shares) {
    pd_cardset unseen = deck & ~board;
    for (int player = 0; player < players; player++) unseen &= ~holes[player];
    pd_pack pack;
    pd_open_pack(&pack, unseen, seed);
    pd_cardset next = pd_first_subset(unseen, cards_to_come), runouts[BATCH];
    uint64_t won[MAX_HANDS] = {0};
    int played = 0;
    showdowns batch;
    batch.players = players;
    for (bool more = true; samples ? played < samples : more; played += batch.count) {
        batch.count = samples ? sample_runouts(&pack, cards_to_come, samples - played, runouts)
                              : pd_take_subsets(unseen, &next, &more, runouts, BATCH);
        for (int player = 0; player < players; player++) {
            pd_cardset known = holes[player] | board;
            for (int i = 0; i < batch.count; i++) batch.hands[player][i] = known | runouts[i];
        }
        pay_winners(&batch, players, won);
    }
    for (int player = 0; player < players; player++) shares[player] = (double)won[player] / ((double)POT * played);
}
