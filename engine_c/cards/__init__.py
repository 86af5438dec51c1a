"""Cards and what they are worth: hand ranking, strength, equity and potential."""
