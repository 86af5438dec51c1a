"""A drop-in replacement for the ACPC's reference dealer."""
