#include "strategies/sbb/sbb.h"

static int decisions_in(pd_duel_line line) { return line ? (63 - __builtin_clzll(line)) / PD_DUEL_LINE_BITS + 1 : 0; }

void pd_sbb_compare_lines(const pd_duel_line *lines, size_t teams, size_t hands, int64_t *decisions, int64_t *whole) {
    for (size_t a = 0; a < teams; a++) {
        const pd_duel_line *ours = lines + a * hands;
        for (size_t b = 0; b <= a; b++) {
            const pd_duel_line *theirs = lines + b * hands;
            int64_t shared = 0, alike = 0;
            for (size_t hand = 0; hand < hands; hand++) {
                pd_duel_line difference = ours[hand] ^ theirs[hand];
                int length = decisions_in(ours[hand]);
                int until = __builtin_ctzll(difference | (pd_duel_line)1 << 63) / PD_DUEL_LINE_BITS;
                shared += difference ? until : length;
                alike += !difference;
            }
            decisions[a * teams + b] = decisions[b * teams + a] = shared;
            whole[a * teams + b] = whole[b * teams + a] = alike;
        }
    }
}
