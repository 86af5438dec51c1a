"""The figures of Bonson et al. (2016), and medians of the 25 runs in the author's public repository."""

INPUT_USE = {
    "pot_odds": 82.7,
    "potential": 80.1,
    "passive_aggressive": 73.5,
    "hand_aggression": 72.0,
    "short_aggression": 71.9,
    "strength": 70.9,
    "bluffing": 69.9,
    "round": 68.8,
    "own_aggression": 68.8,
    "chips": 67.4,
    "tight_loose": 65.0,
    "position": 64.5,
    "long_aggression": 64.2,
    "last_action": 63.8,
}
"""Table V, in percent of teams."""

SCORES = {
    ("balanced", "baker-la"): (636.7, 644.8, 642.5, 870.2, 657.2),
    ("balanced", "baker-lp"): (658.9, 664.6, 655.1, 867.5, 685.8),
    ("balanced", "baker-ta"): (646.4, 656.9, 656.9, 714.6, 645.9),
    ("balanced", "baker-tp"): (650.8, 656.9, 656.9, 712.1, 647.3),
    ("balanced", "bayes"): (631.2, 643.0, 643.7, 871.4, None),
    ("natural", "baker-la"): (649.9, 655.1, 655.0, 824.2, 668.7),
    ("natural", "baker-lp"): (671.2, 670.6, 653.4, 822.7, 683.1),
    ("natural", "baker-ta"): (643.0, 647.8, 647.8, 682.9, 647.9),
    ("natural", "baker-tp"): (647.2, 647.8, 649.5, 682.9, 648.0),
    ("natural", "bayes"): (667.0, 688.6, 687.2, 938.4, None),
}
"""Over `HANDS` hands: the best team of each of the three set-ups, the diverse teams' oracle, the Bayesian player."""

HANDS = 1260
