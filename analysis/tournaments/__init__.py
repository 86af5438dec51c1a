"""The results of sit-and-go tournaments: from places or from logs, as figures or as a page."""
