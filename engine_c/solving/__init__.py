"""Game solving: betting trees, abstractions, counterfactual regret minimisation (CFR) and best response."""
