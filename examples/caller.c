/* The least that a program needs to play heads-up limit hold'em at an ACPC dealer. It always checks or calls.

       cc -o caller examples/caller.c
       pokerdojo check exec:./caller */
#define _POSIX_C_SOURCE 200809L
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static int connect_to(const char *host, const char *port) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *places;
    if (getaddrinfo(host, port, &hints, &places)) return -1;
    int connection = -1, yes = 1;
    for (struct addrinfo *place = places; place && connection < 0; place = place->ai_next) {
        connection = socket(place->ai_family, SOCK_STREAM, 0);
        if (connect(connection, place->ai_addr, place->ai_addrlen)) close(connection), connection = -1;
    }
    freeaddrinfo(places);
    setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    return connection;
}

/* `state` is MATCHSTATE:position:hand:betting:cards. Position 1 opens the first round, and position 0 the others. */
static bool is_my_turn(const char *state) {
    int position, start = 0;
    if (sscanf(state, "MATCHSTATE:%d:%*u:%n", &position, &start) != 1 || !start) return false;
    int actor = 1, actions = 0;
    char last = 0;
    for (const char *letter = state + start; *letter && *letter != ':'; last = *letter++) {
        actor = *letter == '/' ? 0 : 1 - actor;
        actions = *letter == '/' ? 0 : actions + 1;
    }
    bool finished = last == 'f' || (last == 'c' && actions > 1);
    return !finished && actor == position;
}

int main(int count, char **arguments) {
    int connection = count == 3 ? connect_to(arguments[1], arguments[2]) : -1;
    if (connection < 0) {
        fputs("usage: caller HOST PORT, where a dealer is waiting\n", stderr);
        return 1;
    }
    FILE *from_dealer = fdopen(connection, "r");
    dprintf(connection, "VERSION:2.0.0\r\n");
    for (char line[4096]; fgets(line, sizeof line, from_dealer);) {
        line[strcspn(line, "\r\n")] = '\0';
        if (is_my_turn(line)) dprintf(connection, "%s:c\r\n", line);
    }
    return 0;
}
