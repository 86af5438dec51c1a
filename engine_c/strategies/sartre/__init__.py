"""SARTRE's features, its cases, and their retrieval."""
