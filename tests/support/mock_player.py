"""An ACPC client that calls, and has one fault on request: mock_player.py FAULT[@HAND] GAME HOST PORT."""

import os
import socket
import sys
import time


def command(fault="none", game="holdem.limit.2p.reverse_blinds"):
    return [sys.executable, __file__, fault, str(game)]


def spec(fault="none", game="holdem.limit.2p.reverse_blinds"):
    import shlex

    return f"mock=exec:{shlex.join(command(fault, game))}"


def misbehave(fault, connection):
    if fault == "crash":
        sys.exit("the mock's last words")
    if fault == "stall":
        time.sleep(60)
    while fault in ("flood", "endless-line"):
        connection.sendall(b"nonsense\r\n" * 500 if fault == "flood" else b"x" * 65536)


def choose(fault, view):
    if fault == "raises-too-little" and view.can_raise:
        return "r1" if view.game.no_limit else "r"
    if fault == "raises-all-ins" and 0 in view.stacks:
        return f"r{2 * view.bet}"
    if fault == "slow" and view.hand_number == 1 and view.round == 0:
        time.sleep(0.25)
    return {"babbles": "zzz", "always-folds": "f"}.get(fault, "c")


def main():
    from pokerdojo.protocol import View, load_game

    wish, game, host, port = sys.argv[1:]
    fault, _, hand = wish.partition("@")
    if fault == "never-connects":
        time.sleep(60)
    if fault == "dies-at-once":
        sys.exit("cannot find my tables")
    if fault == "tells":
        print(sys.argv, dict(os.environ), sys.stdin.read(), flush=True)
    game, connection = load_game(game), socket.create_connection((host, int(port)))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(b"HELLO\r\n" if fault == "bad-version" else b"VERSION:2.0.0\r\n")
    lines = iter(lambda: connection.recv(4096), b"") if fault == "trusts-packets" else connection.makefile("rb")
    for text in lines:
        for line in text.decode().splitlines():
            if line[0] in "#;" and fault != "chokes-on-comments":
                continue
            view = View(game, line)
            if view.my_turn or (fault == "talks-out-of-turn" and not view.finished):
                if view.hand_number == int(hand or 0):
                    misbehave(fault, connection)
                echo = "" if fault == "no-echo" else line + ":"
                ending = "\n" if fault == "bare-line-feed" else "\r\n"
                connection.sendall(f"{echo}{choose(fault, view)}{ending}".encode())
    if fault == "lingers":
        time.sleep(60)


if __name__ == "__main__":
    main()
