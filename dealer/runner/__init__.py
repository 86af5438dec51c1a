"""The calling process's side of a run: it schedules seatings on workers and adds up their results."""
