"""Beginners' heuristics as text: the words of a `.fft` file, reading and writing it, and finding its dead rules."""
