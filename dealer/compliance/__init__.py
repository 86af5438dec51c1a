"""Takes a program through the protocol, a step at a time, and says what to correct."""
