"""What any long job needs, whatever it is about: errors, seeds, workers, safe files and progress."""

from pokerdojo.runtime.errors import InputError, InputWarning, PokerdojoError
from pokerdojo.runtime.progress import Event, Notice, Progress

__all__ = ["Event", "InputError", "InputWarning", "Notice", "PokerdojoError", "Progress"]
