"""Playing hands: the policy interface, the table loop and the tournament loop."""
