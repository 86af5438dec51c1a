"""What a training method and a study have in common, and how each is found by name."""

from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, Generic, Literal, TypeVar, get_args

import numpy as np

from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.progress import Listener
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.pool import Workers
from pokerdojo.training.core.options import Options

OptionsT = TypeVar("OptionsT", bound=Options)
Role = Literal["trainer", "study"]
_METHODS = Path(__file__).parents[1]


class Job(Generic[OptionsT]):
    """A training method or a study. A subclass's docstring is its command's help, and its type argument its options."""

    name: ClassVar[str]

    def __init__(self, options: OptionsT, seed: int, workers: Workers, listener: Listener) -> None:
        self.options = options
        self.seed = seed
        self.workers = workers
        self.listener = listener

    @classmethod
    def options_class(cls) -> type[Options]:
        bases = (base for ancestor in cls.__mro__ for base in getattr(ancestor, "__orig_bases__", ()))
        kinds = (kind for base in bases for kind in get_args(base) if isinstance(kind, type))
        return next((kind for kind in kinds if issubclass(kind, Options)), Options)

    def seed_for(self, *purpose: str | int) -> int:
        """A 64-bit seed for one purpose. Include the step's number, so that a resume needs no saved generator."""
        return derive_seed(self.seed, *purpose)

    def rng(self, *purpose: str | int) -> np.random.Generator:
        """A random generator seeded by `seed_for(*purpose)`."""
        return np.random.default_rng(self.seed_for(*purpose))


def job_names(role: Role) -> list[str]:
    """The methods whose package has a module or sub-package named `trainer`, or `study`."""
    return sorted({path.parent.name for name in (role, f"{role}.py") for path in _METHODS.glob(f"*/{name}")})


def find_job(role: Role, name: str) -> Any:
    """The `TRAINER` or `STUDY` class of the method called `name`, imported on demand."""
    if name not in job_names(role):
        raise InputError(unknown_name("method" if role == "trainer" else role, name, job_names(role)))
    return getattr(import_module(f"pokerdojo.training.{name}.{role}"), role.upper())
