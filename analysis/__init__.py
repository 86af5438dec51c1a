"""Statistics, playing style, exploitability, figures and reports."""
