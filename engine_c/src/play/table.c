#include "play/table.h"

#include <string.h>

#include "game/notation.h"
#include "game/payoffs.h"

static int wrap(int index, int players) { return index >= players ? index - players : index; }

static bool tell(unsigned observers, const pd_seat *seats, int rotation, const pd_betting *betting, const pd_deal *deal,
                 uint32_t hand) {
    int players = betting->game.players;
    for (; observers; observers &= observers - 1) {
        int seat = __builtin_ctz(observers);
        pd_view view;
        pd_look(&view, betting, deal, hand, wrap(seat + players - rotation, players));
        if (!seats[seat].policy.observe(seats[seat].policy.self, &view)) return false;
    }
    return true;
}

bool pd_play_hand(const pd_game *game, const pd_deal *deal, uint32_t hand, const pd_seat *seats, int rotation,
                  pd_betting *betting) {
    int players = game->players;
    unsigned observers = 0, of_every_move = 0;
    for (int seat = 0; seat < players; seat++) {
        if (!seats[seat].policy.observe) continue;
        observers |= 1u << seat;
        of_every_move |= (unsigned)!seats[seat].policy.endings_suffice << seat;
    }

    pd_view view;
    pd_start_betting(betting, game);
    pd_look(&view, betting, deal, hand, betting->actor);
    while (!betting->finished) {
        if (of_every_move && !tell(of_every_move, seats, rotation, betting, deal, hand)) return false;
        const pd_seat *actor = &seats[wrap(betting->actor + rotation, players)];
        int round = betting->round;
        pd_action action;
        if (!pd_act(&actor->policy, &view, actor->key, &action)) return false;
        const volatile pd_action *chosen = &action; /* read as it was stored, a field at a time, or the load stalls */
        pd_apply(betting, (pd_action){chosen->kind, chosen->to});
        if (!betting->finished) pd_pass_view(&view, deal, round);
    }
    return tell(observers, seats, rotation, betting, deal, hand);
}

uint32_t pd_play_hands(pd_table *table, uint32_t count, double *values, char *log, size_t log_capacity) {
    int players = table->game.players;
    size_t longest_line = PD_MAX_LINE;
    for (int seat = 0; log && seat < players; seat++) longest_line += strlen(table->names[seat]);

    uint32_t played = 0;
    table->log_size = 0;
    for (; played < count && !table->abandoned; played++, table->hand++, values += players) {
        if (log && log_capacity - table->log_size < longest_line) break;
        int rotation = table->fixed_seats ? 0 : (int)(table->hand % (uint32_t)players);
        pd_deal deal;
        if (table->secure_deal) pd_deal_secure_hand(table->deal_key, table->hand, &table->game, &deal);
        else pd_deal_hand(&table->shuffler, &table->game, &deal);
        table->abandoned = !pd_play_hand(&table->game, &deal, table->hand, table->seats, rotation, &table->betting);
        if (table->abandoned) break;

        double won[PD_MAX_PLAYERS];
        const char *names[PD_MAX_PLAYERS];
        pd_payoffs(&table->betting, &deal, won);
        for (int position = 0; position < players; position++) {
            int seat = wrap(position + rotation, players);
            values[seat] = won[position];
            names[position] = table->names[seat];
        }
        if (log) table->log_size += pd_write_log_line(log + table->log_size, table->hand, &table->betting, &deal, won, names);
    }
    return played;
}
