"""Solving one post-flop spot: the public function, its result and its page."""
