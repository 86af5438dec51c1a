"""A stand-in for Slumbot's API on loopback. It keeps the betting by round, and does not use our engine."""

import json
import random
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

from phevaluator import evaluate_cards

STACK, BIG_BLIND = 20_000, 100
DECK = [rank + suit for rank in "23456789TJQKA" for suit in "cdhs"]
BOARD_SIZES = (0, 3, 4, 5)


class MockHand:
    def __init__(self, client, rng):
        self.client, self.rng, cards = client, rng, rng.sample(DECK, 9)
        self.holes, self.board = [cards[:2], cards[2:4]], cards[4:]
        self.text, self.round, self.actor, self.actions = "", 0, 1, 0
        self.bets, self.earlier, self.last_raise = [BIG_BLIND, BIG_BLIND // 2], 0, BIG_BLIND
        self.winnings = None

    def sizes(self):
        most = STACK - self.earlier
        return range(min(max(self.bets) + self.last_raise, most), most + 1) if max(self.bets) < most else range(0)

    def play(self, action):
        bet, actor = max(self.bets), self.actor
        is_raise = action[0] == "b" and int(action[1:]) in self.sizes()
        if self.winnings is not None or not (is_raise or action in (("c", "f") if self.bets[actor] < bet else ("k",))):
            raise ValueError(f"Illegal action {action} after {self.text}")
        self.text, self.actor, self.actions = self.text + action, 1 - actor, self.actions + 1
        if action == "f":
            self.winnings = (self.earlier + self.bets[actor]) * (-1 if actor == self.client else 1)
        elif is_raise:
            self.bets[actor] = int(action[1:])
            self.last_raise = max(self.bets[actor] - bet, BIG_BLIND)
        else:
            self.bets[actor] = bet
            if self.actions > 1:
                self.end_round()

    def end_round(self):
        self.earlier += self.bets[0]
        self.bets, self.last_raise, self.actor, self.actions = [0, 0], BIG_BLIND, 0, 0
        if self.round < 3 and self.earlier < STACK:
            self.text, self.round = self.text + "/", self.round + 1
            return
        self.text += "/" * self.rng.choice([0, min(1, 3 - self.round), 3 - self.round])
        self.round = 3
        ours, theirs = (evaluate_cards(*self.holes[seat], *self.board) for seat in (self.client, 1 - self.client))
        self.winnings = self.earlier * ((ours < theirs) - (ours > theirs))

    def reply(self):
        while self.winnings is None and self.actor != self.client:
            passive = ["c"] * 4 + ["f"] if self.bets[self.actor] < max(self.bets) else ["k"] * 4
            sizes = self.sizes()
            raises = [sizes[0], self.rng.choice(sizes[:500]), sizes[-1]][: self.rng.choice([2, 2, 3])] if sizes else []
            self.play(self.rng.choice(passive + [f"b{size}" for size in raises]))
        reply = {"action": self.text, "client_pos": self.client, "hole_cards": self.holes[self.client]}
        reply["board"] = self.board[: BOARD_SIZES[self.round]]
        if self.winnings is not None:
            reply |= {"winnings": self.winnings, "bot_hole_cards": self.holes[1 - self.client]}
        return reply


class MockSlumbot:
    """`failures` maps an endpoint and its count, from 1, to a status, `drop`, `garble` or a function of the reply.

    A request that is answered with 429 is not played. With any other failure it is played first.
    """

    def __init__(self, failures=None, *, password=None, insists_on_finishing=False):
        self.failures, self.password, self.insists_on_finishing = failures or {}, password, insists_on_finishing
        self.requests, self.hands, self.token, self.rng = [], [], None, random.Random(1)

    def sent(self, endpoint):
        return [fields for name, fields in self.requests if name == endpoint]

    def answer(self, endpoint, fields):
        if endpoint == "login":
            if fields["password"] != self.password:
                raise ValueError(f"Wrong password in {json.dumps(fields)}")
            return self.new_token()
        if "token" in fields and fields["token"] != self.token:
            raise ValueError("Unknown token")
        if endpoint == "act":
            self.hands[-1].play(fields["incr"])
            return self.hands[-1].reply()
        if self.insists_on_finishing and "token" in fields and self.hands[-1].winnings is None:
            raise ValueError("A hand is in progress")
        self.hands.append(MockHand(len(self.hands) % 2, self.rng))
        is_due_a_token = "token" not in fields or len(self.hands) % 50 == 0
        return self.hands[-1].reply() | (self.new_token() if is_due_a_token else {})

    def new_token(self):
        self.token = f"token-{len(self.requests)}"
        return {"token": self.token}

    def respond(self, endpoint, fields):
        """The status and the body, or None to close the connection."""
        self.requests.append((endpoint, fields))
        failure = self.failures.get((endpoint, len(self.sent(endpoint))))
        if failure == 429:
            return 429, "slow down"
        try:
            reply = self.answer(endpoint, fields)
        except ValueError as error:
            reply = {"error_msg": str(error)}
        if isinstance(failure, int):
            return failure, "<html>failed</html>"
        body = json.dumps(failure(reply) if callable(failure) else reply)
        return None if failure == "drop" else (200, body[:-9] if failure == "garble" else body)


@contextmanager
def serving(mock):
    """The URL at which `mock.respond` answers."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            fields = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            folder, _, endpoint = self.path.rpartition("/")
            is_found = folder == "/slumbot/api" and self.headers["Content-Type"] == "application/json"
            if response := mock.respond(endpoint, fields) if is_found else (404, ""):
                self.send_response(response[0])
                if response[0] == 429:
                    self.send_header("Retry-After", "3")
                self.end_headers()
                self.wfile.write(response[1].encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/slumbot/api/"
        finally:
            server.shutdown()
