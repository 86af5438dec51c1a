/* Combines the retrieved cases into one solution. */
#include "strategies/sartre/commitment.h"

typedef struct {
    double votes[PD_KINDS], outcomes[PD_KINDS];
} vote_totals;

/* Drops the neighbours that are not close cases, and returns how many are left. */
static int keep_close_cases(const pd_sartre_index *index, const pd_sartre_point *point, pd_sartre_neighbour *found, int size) {
    int kept = 0;
    for (int i = 0; i < size; i++)
        if (pd_is_close_case(point, &index->points[found[i].situation])) found[kept++] = found[i];
    return kept;
}

/* A raise that may not vote as a raise still shows that its player went on with the hand, so it votes for the call. */
static void vote_for_sizes(const pd_sartre_index *index, const pd_sartre_point *point, uint32_t situation, double weight,
                           vote_totals *total, double *size_votes) {
    const pd_sartre_tally *tally = &index->tallies[situation];
    for (uint32_t i = index->first_raises[situation]; i < index->first_raises[situation + 1]; i++) {
        int size = pd_size_voted_for(point, &index->points[situation], (int)index->raises[i].size);
        int kind = size < 0 ? PD_CALL : PD_RAISE;
        double votes = weight * index->raises[i].count;
        total->votes[kind] += votes, total->outcomes[kind] += votes * tally->outcome[PD_RAISE] / tally->count[PD_RAISE];
        if (size >= 0) size_votes[size] += votes;
    }
}

static uint8_t median_size(const double *size_votes, double total) {
    uint8_t size = 0;
    for (double below = size_votes[0]; size < PD_SARTRE_SIZES && 2 * below < total; below += size_votes[size]) size++;
    return size;
}

pd_sartre_solution pd_sartre_solve(const pd_sartre_index *index, const pd_sartre_point *point, uint64_t key,
                                   double *size_votes) {
    pd_sartre_neighbour found[PD_SARTRE_MAX_NEIGHBOURS + 1];
    int count = pd_sartre_retrieve(index, point, key, found);
    pd_sartre_solution solution = {.similarity = count ? (float)pd_sartre_similarity(found[0].distance) : 0};
    bool no_limit = size_votes != NULL;
    if (no_limit) memset(size_votes, 0, (PD_SARTRE_SIZES + 1) * sizeof *size_votes);
    if (no_limit && pd_call_commits(point)) {
        count = keep_close_cases(index, point, found, count);
        if (!count) {
            solution.triple[pd_is_strong_enough_to_call(point) ? PD_CALL : PD_FOLD] = 1;
            solution.by_rule = true;
            return solution;
        }
    }
    vote_totals total = {0};
    for (int i = 0; i < count; i++) {
        const pd_sartre_tally *tally = &index->tallies[found[i].situation];
        double weight = pd_sartre_similarity(found[i].distance) * found[i].cases / pd_sartre_cases_in(tally);
        /* No-limit raises vote size by size, below. */
        for (int kind = 0; kind < (no_limit ? PD_RAISE : PD_KINDS); kind++) {
            total.votes[kind] += weight * tally->count[kind];
            total.outcomes[kind] += weight * tally->outcome[kind];
        }
        if (no_limit) vote_for_sizes(index, point, found[i].situation, weight, &total, size_votes);
    }
    const double *votes = total.votes;
    for (int kind = 0; kind < PD_KINDS; kind++) {
        if (!(votes[kind] > 0)) continue;
        solution.triple[kind] = (float)(votes[kind] / (votes[PD_FOLD] + votes[PD_CALL] + votes[PD_RAISE]));
        solution.outcome[kind] = (float)(total.outcomes[kind] / votes[kind]);
    }
    if (no_limit) solution.size = median_size(size_votes, votes[PD_RAISE]);
    return solution;
}

void pd_sartre_combine_cases(const pd_sartre_index *index, const pd_sartre_point *points, const uint64_t *keys,
                             size_t count, pd_sartre_solution *solution) {
    double size_votes[PD_SARTRE_SIZES + 1];
    for (size_t i = 0; i < count; i++)
        solution[i] = pd_sartre_solve(index, &points[i], keys[i], index->first_raises ? size_votes : NULL);
}
