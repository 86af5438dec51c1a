"""The calling process's side of a match, a league or a series of tournaments.

`Runner` sets up a run from its `RunConfig`. It hands `Run`s, one for each table, to a `Schedule`. A `Run` is made of
`Seating`s, and a seating of one or more `Part`s. The schedule plays each part on a worker, and passes the worker's
updates back to the run, which logs the hands and adds them up.
"""
