"""Lists `dealer` in the help. `cli.entry` runs it before typer is loaded."""


def command() -> None:
    """Deal one match, as a drop-in for the ACPC's reference dealer."""
    from pokerdojo.cli.dealer import USAGE

    print(USAGE)
