"""Carter and Levine's figures. Each row has their three opponents, in the order of `OPPONENTS`."""

from pokerdojo.bots.strategies.pushfold.thresholds import Knowledge

OPPONENTS = ("sklansky-basic", "sklansky-improved", "kill-phil")
TOURNAMENTS_IN_TABLE_IV = 5_000
TOURNAMENTS_IN_A_GENERATION = 200

TABLE_III: dict[Knowledge, tuple[tuple[int, int], ...]] = {
    "none": ((4, 4), (3, 3), (4, 4)),  # against sklansky-improved, 5 groups tied with 3
    "bet": ((9, 0), (13, 3), (12, 3)),
    "level": ((1, 12), (1, 11), (3, 12)),
    "stack": ((5, 0), (12, 2), (8, 2)),
    "position": ((8, 2), (13, 2), (11, 1)),
}
TABLE_IV: dict[str, tuple[int, ...]] = {
    "none": (1004, 565, 319),
    "bet": (3562, 1095, 595),
    "level": (1997, 746, 574),
    "stack": (1637, 819, 534),
    "position": (1417, 715, 460),
    "all": (4340, 1165, 786),
}
TABLE_V = "< 0.00001"
"""In every cell."""
TABLE_VI = ("< 0.00001", "< 0.05", "< 0.00001")
TABLE_VII: dict[Knowledge, tuple[tuple[float, ...], tuple[float, ...]]] = {
    "bet": ((8.5, 7.6, 8.4), (2.1, 5.9, 5.0)),
    "level": ((4.5, 5.0, 5.0), (6.1, 8.5, 8.4)),
    "stack": ((6.9, 6.8, 8.0), (3.8, 6.8, 5.4)),
    "position": ((6.6, 8.6, 8.0), (4.0, 4.9, 5.4)),
}
"""The mean gene where the factor is true, and where it is false."""
