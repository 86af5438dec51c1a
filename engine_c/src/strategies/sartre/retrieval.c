/* Finds cases: by binary search for an exact match, and in a k-d tree for the most similar. */
#include "strategies/sartre/sartre.h"

enum { LEAF_SIZE = 16 };

static pd_sartre_node bounding_node(const pd_sartre_point *points, uint32_t first, uint32_t end) {
    pd_sartre_point min = points[first], max = points[first];
    for (uint32_t i = first + 1; i < end; i++)
        for (int feature = 0; feature < PD_SARTRE_FEATURES; feature++) {
            uint8_t value = points[i].features[feature];
            min.features[feature] = value < min.features[feature] ? value : min.features[feature];
            max.features[feature] = value > max.features[feature] ? value : max.features[feature];
        }
    return (pd_sartre_node){min, max, first, end, 0};
}

/* The feature in which the node's box is longest, or -1 if all its points are at distance 0 from one another. */
static int longest_side(const pd_sartre_node *node, const int16_t *weight) {
    int longest = -1, max = 0;
    for (int feature = 0; feature < PD_SARTRE_FEATURES; feature++) {
        int length = (node->max.features[feature] - node->min.features[feature]) * weight[feature];
        if (length > max) longest = feature, max = length;
    }
    return longest;
}

/* Puts the points of the lower half first, and returns where the upper half starts. */
static uint32_t partition(const pd_sartre_node *node, int feature, pd_sartre_point *points, uint32_t *order) {
    int middle = (node->min.features[feature] + node->max.features[feature]) / 2;
    uint32_t low = node->first, high = node->end - 1;
    for (;;) {
        while (points[low].features[feature] <= middle) low++;
        while (points[high].features[feature] > middle) high--;
        if (low > high) return low;
        pd_sartre_point point = points[low];
        uint32_t origin = order[low];
        points[low] = points[high], order[low] = order[high];
        points[high] = point, order[high] = origin;
    }
}

/* Each split halves a side of at most 256 values, so the tree has at most eight levels for each feature. */
uint32_t pd_sartre_build_tree(pd_sartre_point *points, uint32_t *order, uint32_t count, const int16_t *weight,
                              pd_sartre_node *nodes) {
    uint32_t made = 1;
    nodes[0] = bounding_node(points, 0, count);
    for (pd_sartre_node *node = nodes; node < nodes + made; node++) {
        int feature = node->end - node->first > LEAF_SIZE ? longest_side(node, weight) : -1;
        if (feature < 0) continue;
        uint32_t middle = partition(node, feature, points, order);
        node->child = made;
        nodes[made++] = bounding_node(points, node->first, middle);
        nodes[made++] = bounding_node(points, middle, node->end);
    }
    return made;
}

typedef struct {
    const pd_sartre_index *index;
    int16_t query[PD_SARTRE_FEATURES]; /* as wide as the weights, so that distances are sums of vector products */
    pd_sartre_neighbour *found;
    int size;
    uint64_t cases;
    uint32_t radius; /* the search radius: the distance of the k-th nearest case so far */
} search;

static uint32_t distance_to_point(const search *search, const pd_sartre_point *point) {
    int32_t sum = 0;
    for (int feature = 0; feature < PD_SARTRE_FEATURES; feature++) {
        int16_t up = (int16_t)(point->features[feature] - search->query[feature]), down = (int16_t)-up;
        sum += (int16_t)(up > down ? up : down) * search->index->weight[feature];
    }
    return (uint32_t)sum;
}

static uint32_t distance_to_node(const search *search, const pd_sartre_node *node) {
    int32_t sum = 0;
    for (int feature = 0; feature < PD_SARTRE_FEATURES; feature++) {
        int16_t up = (int16_t)(node->min.features[feature] - search->query[feature]);
        int16_t down = (int16_t)(search->query[feature] - node->max.features[feature]);
        int16_t gap = up > down ? up : down;
        sum += (int16_t)(gap > 0 ? gap : 0) * search->index->weight[feature];
    }
    return (uint32_t)sum;
}

static void add_neighbour(search *search, uint32_t situation, uint32_t distance) {
    pd_sartre_neighbour *found = search->found;
    pd_sartre_neighbour taken = {situation, distance, pd_sartre_cases_in(&search->index->tallies[situation])};
    int place = search->size++;
    for (; place > 0 && found[place - 1].distance > distance; place--) found[place] = found[place - 1];
    found[place] = taken;
    search->cases += taken.cases;
    uint32_t wanted = search->index->neighbours;
    while (search->cases - found[search->size - 1].cases >= wanted) search->cases -= found[--search->size].cases;
    if (search->cases >= wanted) search->radius = found[search->size - 1].distance;
}

static void visit(search *search, const pd_sartre_node *node) {
    if (!node->child) {
        for (uint32_t situation = node->first; situation < node->end; situation++) {
            uint32_t distance = distance_to_point(search, &search->index->points[situation]);
            if (distance < search->radius) add_neighbour(search, situation, distance);
        }
        return;
    }
    const pd_sartre_node *children = &search->index->nodes[node->child];
    uint32_t distances[2] = {distance_to_node(search, &children[0]), distance_to_node(search, &children[1])};
    int nearer = distances[1] < distances[0];
    if (distances[nearer] < search->radius) visit(search, &children[nearer]);
    if (distances[!nearer] < search->radius) visit(search, &children[!nearer]);
}

static int retrieve_exactly(const pd_sartre_index *index, uint64_t key, pd_sartre_neighbour *found) {
    uint32_t low = 0, high = index->count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (index->keys[middle] < key) low = middle + 1;
        else high = middle;
    }
    if (low == index->count || index->keys[low] != key) return 0;
    *found = (pd_sartre_neighbour){low, 0, pd_sartre_cases_in(&index->tallies[low])};
    return 1;
}

int pd_sartre_retrieve(const pd_sartre_index *index, const pd_sartre_point *point, uint64_t key,
                       pd_sartre_neighbour *found) {
    if (!index->count) return 0;
    if (index->keys) return retrieve_exactly(index, key, found);
    search search = {.index = index, .found = found, .radius = UINT32_MAX};
    for (int feature = 0; feature < PD_SARTRE_FEATURES; feature++) search.query[feature] = point->features[feature];
    visit(&search, index->nodes);
    /* Count only part of the farthest situation. If it is common, it would otherwise outvote nearer, rarer ones. */
    if (search.cases > index->neighbours) found[search.size - 1].cases -= (uint32_t)(search.cases - index->neighbours);
    return search.size;
}

double pd_sartre_similarity(uint32_t distance) {
    double nearness = PD_SARTRE_UNIT / (PD_SARTRE_UNIT + (double)distance);
    return nearness * nearness * nearness * nearness;
}
