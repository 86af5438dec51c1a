"""Win rates, confidence intervals, stopping rules, verdicts and rankings."""
