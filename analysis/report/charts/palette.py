"""The colours that a chart has both on a page and as an SVG file. The style sheets add those of the dark mode."""

SERIES = ("#2b7bd0", "#e2761b", "#1d9e77", "#cf4f8e", "#8b6ad8", "#b59a12", "#1fa6bd", "#d9453a", "#7f8b94", "#9c6b45")
"""For lines and bars, in turn."""
ACTIONS = ("#f08f78", "#7fcdb0", "#8fb9ec", "#f3dc8b", "#c9a7e0", "#f5b8d2", "#b9c47a")
"""For the actions of a chart of starting hands, from the most aggressive. The most passive has `PASSIVE`."""
PASSIVE = "#cdd4de"
ABOVE, BELOW = "#2b7bd0", "#de4e34"
"""For a heat map's values on each side of its centre."""
