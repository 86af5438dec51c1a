#!/usr/bin/env python3
"""A tournament player that uses nothing of pokerdojo: all in with a pair or an ace, and otherwise check or fold.

pokerdojo tournament "exec:python3 tournament_client.py" kill-phil sklansky-basic --tournaments 30
"""

import re
import socket
import sys


def read_table(line):
    """`#pokerdojo table version=1 first=2 stacks=1000|1000|1000 ...`, as lists of numbers."""
    fields = (word.split("=") for word in line.split()[2:])
    return {key: [int(number) for number in value.split("|")] for key, value in fields}


def next_to_act(table, betting):
    """The position to act, or None if the hand is over; and the total that a call must reach."""
    players = range(len(table["stacks"]))
    most = [max(table["stacks"][p] - table["antes"][p], 0) for p in players]
    spent = [min(table["blinds"][p], most[p]) for p in players]
    live = set(players)
    for number, moves in enumerate(betting.split("/")):
        turn = 0 if number else table["first"][0]
        waiting = {p for p in live if spent[p] < most[p]}
        if number and len(waiting) < 2:
            return None, 0
        for kind, size in re.findall(r"([fcr])(\d*)", moves):
            actor = min(waiting, key=lambda p: (p - turn) % len(players))
            if kind == "f":
                live.remove(actor)
            elif kind == "c":
                spent[actor] = min(max(spent), most[actor])
            else:
                spent[actor] = int(size)
                waiting = {p for p in live if spent[p] < most[p]}
            waiting.discard(actor)
            turn = actor + 1
    if len(live) < 2 or not waiting:
        return None, 0
    return min(waiting, key=lambda p: (p - turn) % len(players)), max(spent)


def main(host, port):
    with socket.create_connection((host, int(port))) as dealer:
        dealer.sendall(b"VERSION:2.0.0\r\n")
        for line in map(str.strip, dealer.makefile(encoding="ascii")):
            if line.startswith("#pokerdojo table "):
                table = read_table(line)
            elif line.startswith("MATCHSTATE:"):
                _, position, _, betting, cards = line.split(":")
                me = int(position)
                actor, bet = next_to_act(table, betting)
                if actor == me:
                    hole = cards.split("/")[0].split("|")[me]
                    all_in = table["stacks"][me] - table["antes"][me]
                    push = f"r{all_in}" if all_in > bet else "c"
                    # The dealer turns a free fold, or a raise that nobody could call, into a call.
                    dealer.sendall(f"{line}:{push if hole[0] == hole[2] or 'A' in hole else 'f'}\r\n".encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
