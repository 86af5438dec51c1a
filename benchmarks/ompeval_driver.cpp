// Times OMPEval for benchmarks/evaluator.py. Usage: driver HANDS VALUES
// HANDS holds rows of seven bytes, each rank * 4 + suit. VALUES receives a uint16 for each row.
// Prints the CPU seconds of one pass, made after another has warmed the caches.
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <vector>

#include "omp/HandEvaluator.h"

static void __attribute__((noinline))
rank_hands(const omp::HandEvaluator &evaluator, const uint8_t *cards, size_t count, uint16_t *__restrict values) {
    for (size_t row = 0; row < count; row++, cards += 7) {
        omp::Hand hand = omp::Hand::empty();
        for (int i = 0; i < 7; i++) hand += omp::Hand(cards[i]);
        values[row] = evaluator.evaluate(hand);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    std::ifstream input(argv[1], std::ios::binary | std::ios::ate);
    std::vector<uint8_t> cards(input.tellg());
    input.seekg(0).read(reinterpret_cast<char *>(cards.data()), cards.size());
    std::vector<uint16_t> values(cards.size() / 7);

    omp::HandEvaluator evaluator;
    rank_hands(evaluator, cards.data(), values.size(), values.data());
    std::clock_t start = std::clock();
    rank_hands(evaluator, cards.data(), values.size(), values.data());
    std::printf("%.9f\n", double(std::clock() - start) / CLOCKS_PER_SEC);

    std::ofstream(argv[2], std::ios::binary).write(reinterpret_cast<char *>(values.data()), 2 * values.size());
}
