"""The built-in bots, one module for each strategy.

A module's `BOTS` maps names to classes, and is found by the name: `kill-phil` is looked for in `kill_phil`, then in
`kill`. So a bot's process imports no other strategy. A class's constructor arguments are its options, and the first
line of its docstring describes it in `pokerdojo bots`. A module that has `from_file(path, **options)` opens the
files that have its name as their suffix.
"""
