"""The random generator that each bot is given."""

import random


class HandRandom(random.Random):
    """Starts each hand from a state that depends only on its key and the hand's number.

    Seeding is slow beside a simple bot's decision, so it waits for the hand's first draw.
    """

    def __init__(self, key: int = 0) -> None:
        super().__init__(key)
        self.key = key
        self.hand = 0
        self._seeded_for = -1

    def _catch_up(self) -> None:
        if self._seeded_for != self.hand:
            self._seeded_for = self.hand
            self.seed(self.key << 33 | self.hand + 1)

    def random(self) -> float:
        self._catch_up()
        return super().random()

    def getrandbits(self, k: int, /) -> int:
        self._catch_up()
        return super().getrandbits(k)

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        return self.normalvariate(mu, sigma)  # `gauss` would carry a spare value into the next hand
