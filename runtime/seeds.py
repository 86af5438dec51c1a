"""Every run has one seed, and all its randomness is derived from that."""

import os
from hashlib import blake2b

from pokerdojo.runtime.errors import InputError

SEED_BITS = 128


def choose_seed(seed: int | None) -> int:
    """The given seed, checked, or else 128 random bits."""
    if seed is None:
        return int.from_bytes(os.urandom(SEED_BITS // 8))
    if not 0 <= seed < 2**SEED_BITS:
        raise InputError(f"a seed must be 0 to 2**{SEED_BITS} - 1, not {seed}")
    return int(seed)


def derive_seed(seed: int, *purpose: str | int) -> int:
    """A 64-bit seed for one purpose. It is a hash, so whoever holds it does not hold `seed`."""
    text = "\0".join(map(str, (seed, *purpose)))
    return int.from_bytes(blake2b(text.encode("utf-8", "surrogatepass"), digest_size=8).digest())
