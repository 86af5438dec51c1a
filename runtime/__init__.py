"""What any long job needs, whatever it is about: errors, seeds, workers, safe files and progress."""

from typing import TYPE_CHECKING

from pokerdojo.runtime.errors import InputError, InputWarning, PokerdojoError
from pokerdojo.runtime.lazy import imported_on_use
from pokerdojo.runtime.progress import Event, Notice, Progress

if TYPE_CHECKING:
    from pokerdojo.runtime.cluster import open_cluster
    from pokerdojo.runtime.feed import Feed
else:
    __getattr__ = imported_on_use(__name__, {"cluster": ["open_cluster"], "feed": ["Feed"]})

__all__ = ["Event", "Feed", "InputError", "InputWarning", "Notice", "PokerdojoError", "Progress", "open_cluster"]
