"""The hands that a report holds: which they are, what happened in each, and the browser that shows them."""
