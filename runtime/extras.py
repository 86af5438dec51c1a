"""The error for an optional dependency that is not installed."""

from pokerdojo.runtime.errors import PokerdojoError


class MissingExtraError(PokerdojoError, ImportError):
    """A feature needs a package from one of pokerdojo's extras."""


def missing_extra(feature: str, package: str, extra: str, error: ImportError) -> MissingExtraError:
    """An error that says which package `feature` needs, and how to install the extra that has it."""
    command = f"pip install -e '.[{extra}]'"
    return MissingExtraError(f"{feature} needs {package} ({error}); in your clone of pokerdojo, run: {command}")
