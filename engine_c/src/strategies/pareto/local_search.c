/* The local search of guided mutation. guided.h has its objective. */
#include <math.h>
#include <stdlib.h>

#include "cards/evaluator/paths.h"
#include "random.h"
#include "strategies/pareto/guided.h"

/* The search works on applied weights: a stored weight w is applied as w / (1 - |w|). MOST_WEIGHT is a stored 0.99. */
static const float MOST_WEIGHT = 99, FIRST_STEP = 0.5f, LEAST_STEP = 0.03f, MOST_STEP = 8, GROWTH = 1.5f, DECAY = 0.8f;
static const double SHARE_REWIRED = 0.4;
/* A mutation is dropped once it trails by a standard error, which is checked after 1/64, 1/16 and 1/4 of the sample. */
enum { FIRST_CHECK_SHIFT = 6 };
/* Sums in single precision cover at most BLOCKS_PER_SUM blocks, which limits their rounding error. */
enum { BLOCKS_PER_SUM = 256, REWIRING_CANDIDATES = 4 };

typedef float lanes __attribute__((vector_size(PD_DECISION_BLOCK * sizeof(float)), aligned(sizeof(float)), may_alias));
typedef int32_t masks __attribute__((vector_size(sizeof(lanes))));
#define POSITIVE_PART(x) ((lanes)((masks)(x) & ((x) > 0)))

typedef struct {
    pd_connection links[PD_CONNECTIONS];
    float steps[PD_CONNECTIONS];
    int inputs;
    size_t blocks, stride; /* in blocks: the decisions, and the length of a row of the sample */
    const lanes *in, *values;
    lanes *sums;           /* [target][blocks]: what the inputs add to each neuron */
    lanes *objective, *trial;  /* [blocks]: each decision's term of the objective, now and after the mutation on trial */
    double penalty;
} search;

/* A network that differs from the search's in one connection. */
typedef struct {
    const lanes *source[2]; /* the old connection and then the new one; NULL if it does not start at an input */
    int target[2];
    float weight[2];
    int hidden_count, hidden[PD_HIDDEN]; /* the hidden neurons that reach an output */
    float hidden_weights[PD_HIDDEN][PD_KINDS];
} mutant;

static mutant mutant_of(const search *search, int changed, pd_connection replacement) {
    mutant made = {0};
    pd_connection ends[2] = {search->links[changed], replacement};
    for (int i = 0; i < 2; i++) {
        made.source[i] = ends[i].source < search->inputs ? search->in + (size_t)ends[i].source * search->stride : NULL;
        made.target[i] = ends[i].target, made.weight[i] = i ? ends[i].weight : -ends[i].weight;
    }
    unsigned used = 0;
    for (int number = 0; number < PD_CONNECTIONS; number++) {
        pd_connection link = number == changed ? replacement : search->links[number];
        if (link.source < search->inputs || link.weight == 0) continue;
        made.hidden_weights[link.source - search->inputs][link.target - PD_HIDDEN] += link.weight;
        used |= 1u << (link.source - search->inputs);
    }
    for (; used; used &= used - 1) made.hidden[made.hidden_count++] = __builtin_ctz(used);
    return made;
}

static inline void sum_at(lanes *sum, const search *search, const mutant *network, int target, size_t block) {
    *sum = search->sums[(size_t)target * search->blocks + block];
    for (int i = 0; i < 2; i++)
        if (network->source[i] && network->target[i] == target) *sum += network->weight[i] * network->source[i][block];
}

/* Writes `trial` for these blocks, and adds the sum of its gains over `objective` and the sum of their squares. An action's
 * probability is proportional to max(0, 1 - d / 8)^8, which is close to exp(-d), where d is its output's shortfall. */
static inline void try_blocks(const search *search, const mutant *network, size_t first, size_t end, double *moments) {
    lanes gains = {0}, squares = {0};
    for (size_t block = first; block < end; block++) {
        lanes out[PD_KINDS], hidden, total = {0}, objective = {0};
        for (int kind = 0; kind < PD_KINDS; kind++) sum_at(&out[kind], search, network, PD_HIDDEN + kind, block);
        for (int i = 0; i < network->hidden_count; i++) {
            sum_at(&hidden, search, network, network->hidden[i], block);
            hidden = POSITIVE_PART(hidden) / (1 + POSITIVE_PART(hidden));
            for (int kind = 0; kind < PD_KINDS; kind++) out[kind] += network->hidden_weights[network->hidden[i]][kind] * hidden;
        }
        lanes most = out[0] + POSITIVE_PART(out[1] - out[0]);
        most += POSITIVE_PART(out[2] - most);
        for (int kind = 0; kind < PD_KINDS; kind++) {
            lanes weight = 1 + (out[kind] - most) * 0.125f;
            weight = (lanes)((masks)weight & (weight > 0.125f)); /* a smaller power is negligible, and may be subnormal */
            weight *= weight, weight *= weight, weight *= weight;
            total += weight, objective += weight * search->values[(size_t)kind * search->stride + block];
        }
        lanes gain = (search->trial[block] = objective / total) - search->objective[block];
        gains += gain, squares += gain * gain;
    }
    for (int lane = 0; lane < PD_DECISION_BLOCK; lane++) moments[0] += gains[lane], moments[1] += squares[lane];
}

/* Both add in one order, so their results are equal. */
__attribute__((flatten)) static void try_portably(const search *search, const mutant *network, size_t first, size_t end,
                                                  double *moments) {
    try_blocks(search, network, first, end, moments);
}

#ifdef PD_X86
__attribute__((flatten, target("avx2")))
#endif
static void try_with_avx2(const search *search, const mutant *network, size_t first, size_t end, double *moments) {
    try_blocks(search, network, first, end, moments);
}

/* Whether the mutant gains at least `cost` over the whole sample. */
static bool is_better(const search *search, const mutant *network, double cost) {
    double moments[2] = {0};
    size_t done = 0;
    for (int shift = FIRST_CHECK_SHIFT; shift >= 0; shift -= 2) {
        for (size_t end = search->blocks >> shift, next; done < end; done = next) {
            next = done + BLOCKS_PER_SUM < end ? done + BLOCKS_PER_SUM : end;
            (pd_best_simd() >= PD_AVX2 ? try_with_avx2 : try_portably)(search, network, done, next, moments);
        }
        if (shift && moments[0] + sqrt(moments[1]) < cost * (double)done / (double)search->blocks) return false;
    }
    return moments[0] >= cost;
}

static void add_link(search *search, pd_connection link, float sign) {
    if (link.source >= search->inputs) return;
    lanes *sums = search->sums + (size_t)link.target * search->blocks;
    const lanes *in = search->in + (size_t)link.source * search->stride;
    for (size_t block = 0; block < search->blocks; block++) sums[block] += sign * link.weight * in[block];
}

static void keep_trial(search *search) {
    lanes *before = search->objective;
    search->objective = search->trial, search->trial = before;
}

static bool try_mutation(search *search, int changed, pd_connection replacement) {
    pd_connection *link = &search->links[changed];
    replacement.weight = fminf(fmaxf(replacement.weight, -MOST_WEIGHT), MOST_WEIGHT);
    mutant network = mutant_of(search, changed, replacement);
    if (!is_better(search, &network, search->penalty * (fabsf(replacement.weight) - fabsf(link->weight)))) return false;
    add_link(search, *link, -1), add_link(search, replacement, 1);
    *link = replacement;
    keep_trial(search);
    return true;
}

/* A step that fails is tried in the other direction too. */
static bool try_step(search *search, int changed, pd_connection from, float step) {
    pd_connection up = from, down = from;
    up.weight += step, down.weight -= step;
    return try_mutation(search, changed, up) || try_mutation(search, changed, down);
}

static void mutate_weight(search *search, pd_random *random) {
    int changed = (int)pd_random_below(random, PD_CONNECTIONS);
    float *size = &search->steps[changed], step = *size * (float)(4 * pd_random_unit(random) - 2);
    *size = try_step(search, changed, search->links[changed], step) ? fminf(*size * GROWTH, MOST_STEP) : fmaxf(*size * DECAY, LEAST_STEP);
}

/* Replaces the weakest of a few connections by a random one. */
static void rewire(search *search, pd_random *random) {
    int changed = (int)pd_random_below(random, PD_CONNECTIONS);
    for (int i = 1; i < REWIRING_CANDIDATES; i++) {
        int other = (int)pd_random_below(random, PD_CONNECTIONS);
        if (fabsf(search->links[other].weight) < fabsf(search->links[changed].weight)) changed = other;
    }
    pd_connection link = {.source = (int32_t)pd_random_below(random, (uint32_t)search->inputs + PD_HIDDEN)};
    bool to_output = link.source >= search->inputs || pd_random_below(random, 4);
    link.target = (int32_t)(to_output ? PD_HIDDEN + pd_random_below(random, PD_KINDS) : pd_random_below(random, PD_HIDDEN));
    if (try_step(search, changed, link, FIRST_STEP * (float)(4 * pd_random_unit(random) - 2))) search->steps[changed] = FIRST_STEP;
}

bool pd_search_connections(pd_connection *connections, int inputs, const pd_decision_sample *sample, int mutations,
                           double penalty, uint64_t seed) {
    size_t blocks = (sample->count + PD_DECISION_BLOCK - 1) / PD_DECISION_BLOCK;
    if (!blocks) return true;
    lanes *memory = calloc((PD_NEURONS + 2) * blocks, sizeof *memory);
    if (!memory) return false;
    search search = {.inputs = inputs, .blocks = blocks, .stride = sample->capacity / PD_DECISION_BLOCK,
                     .in = (const lanes *)sample->inputs, .values = (const lanes *)sample->values,
                     .sums = memory + 2 * blocks, .objective = memory, .trial = memory + blocks, .penalty = penalty};
    for (int number = 0; number < PD_CONNECTIONS; number++) {
        search.links[number] = connections[number], search.steps[number] = FIRST_STEP;
        search.links[number].weight = pd_applied_weight(connections[number].weight);
        add_link(&search, search.links[number], 1);
    }
    /* Trying a mutation that changes nothing fills in the objective of the starting network. */
    mutant unchanged = mutant_of(&search, 0, search.links[0]);
    is_better(&search, &unchanged, -INFINITY);
    keep_trial(&search);

    pd_random random = pd_random_stream(seed, 0);
    for (int tried = 0; tried < mutations; tried++)
        (pd_random_unit(&random) < SHARE_REWIRED ? rewire : mutate_weight)(&search, &random);
    for (int number = 0; number < PD_CONNECTIONS; number++) {
        connections[number] = search.links[number];
        connections[number].weight /= 1 + fabsf(connections[number].weight);
    }
    free(memory);
    return true;
}
