"""What de Mesentier Silva et al. (2018) found. Figures are in chips per hand, with a big blind of 20.

The paper prints the lists of complexity 3, 5, 8 and 10. The rest, and the points of Figure 9, are from the first
author's notebooks, which also have `lowestCard <= 11` where Figure 2 prints 10. His `totalPot` is our `betLevel`.
"""

import warnings

from pokerdojo.bots.strategies.fft.notation import parse_heuristic
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic
from pokerdojo.runtime.errors import InputWarning

_SHORT_WORDS = {
    "weak": "lowestCard <= 7 and highestCard <= 11",
    "low": "lowestCard",
    "high": "highestCard",
    "gap": "cardDifference",
    "pair": "hasPair",
    "suited": "isSameSuit",
    ":": "then",
    ";": "else if",
}
_LISTS = {
    "3": ("low <= 11 : call", "raise"),
    "4": ("pair and low >= 6 : raise", "call"),
    "5": ("high <= 10 : call ; bet <= 2 : raise", "call"),
    "6": ("weak : call ; bet <= 2 : raise", "call"),
    "7": ("weak : call ; bet >= 3 and not pair : call", "raise"),
    "8": ("weak : call ; bet <= 2 : raise ; pair : raise", "call"),
    "9": ("weak : call ; bet >= 3 and not pair : call ; bet >= 25 : call", "raise"),
    "10": ("weak : call ; bet <= 2 : raise ; pair : raise ; bet >= 6 : fold", "call"),
    "11": ("pair : raise ; low >= 13 : raise ; high <= 11 : call ; bet >= 6 : raise ; bet <= 2 : raise", "call"),
    "13": (
        "pair : raise ; high <= 11 : call ; bet >= 6 and bet >= 29 and gap <= 9 : call ; bet >= 9 : fold ; "
        "bet >= 3 : call",
        "raise",
    ),
    "14": (
        "bet <= 7 and bet >= 3 : call ; high >= 12 : raise ; pair : raise ; low >= 10 : raise ; suited : call ; "
        "bet >= 17 : raise",
        "call",
    ),
    "15": (
        "pair : raise ; high <= 11 : call ; bet <= 2 : raise ; low <= 6 : call ; bet <= 9 : call ; "
        "high <= 12 : raise ; gap >= 4 : fold",
        "raise",
    ),
    "16": (
        "bet <= 11 and bet >= 3 : call ; high >= 12 : raise ; pair : raise ; low >= 10 : raise ; bet <= 11 : call ; "
        "suited : fold ; bet >= 17 : raise",
        "call",
    ),
    "T5": ("low >= 10 : raise ; bet >= 5 : raise", "call"),
    "T7": ("pair : raise ; high <= 11 : call ; bet <= 2 : raise", "call"),
    "T8": ("pair and low >= 7 : raise ; low >= 10 : raise ; bet >= 10 : fold", "call"),
    "T13": (
        "pair and high >= 8 : raise ; high <= 11 : call ; bet >= 25 and suited : fold ; bet >= 10 : raise ; "
        "bet >= 2 : call",
        "raise",
    ),
}

CHAIN = tuple(name for name in _LISTS if name.isdigit())
"""The best of each complexity, which meet in Figure 7."""
TEST_GROUP = ("T5", "T7", "T8", "8", "10", "11", "T13", "14")
FITNESS = {
    **{"3": -0.2278, "5": 0.5001, "8": 0.7777, "10": 0.7435, "11": 0.6912, "14": 0.7444},
    **{"T5": -0.2656, "T7": 0.6648, "T8": -0.1771, "T13": 0.6583},
}
AGAINST_TEST_GROUP = dict(
    zip(
        CHAIN,
        (-0.562, -0.634, -0.139, 0.093, 0.473, 0.533, 0.336, 0.544, 0.202, 0.095, 0.128, 0.121, 0.114),
        strict=True,
    )
)
CYCLES = (
    {("8", "9"): 0.06025, ("9", "10"): 0.014025, ("10", "8"): 0.02605},
    {("7", "13"): 0.6378, ("13", "14"): 0.111775, ("14", "7"): 0.040775},
)
"""The two cycles that the paper names, with what the first list of each pair wins from the second."""


def published_heuristics(bet: str = "betLevel") -> dict[str, Heuristic]:
    """By complexity, with a T for those that are only in the test group. `bet` is the word for the paper's pot."""
    words = _SHORT_WORDS | {"bet": bet}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # some have dead rules
        return {
            name: parse_heuristic(f"if {' '.join(words.get(word, word) for word in rules.split())} else {default}")
            for name, (rules, default) in _LISTS.items()
        }
