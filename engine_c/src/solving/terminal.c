#include "solving/terminal.h"

#include "game/payoffs.h"

pd_terminal_payoff pd_terminal_payoff_of(const pd_betting *betting, int position) {
    double winning[PD_MAX_PLAYERS], losing[PD_MAX_PLAYERS];
    uint32_t ranks[PD_MAX_PLAYERS] = {1, 1};
    ranks[position] = 2;
    pd_settle(betting, ranks, winning);
    if (!pd_is_showdown(betting)) return (pd_terminal_payoff){winning[position], 0};
    ranks[!position] = 3;
    pd_settle(betting, ranks, losing);
    return (pd_terminal_payoff){(winning[position] + losing[position]) / 2, (winning[position] - losing[position]) / 2};
}
