"""What the formats of hand histories share: one model of a hand, and the builder that scores it by the rules."""
