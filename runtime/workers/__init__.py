"""Worker processes, through which long jobs use more than one core."""
