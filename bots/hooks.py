"""Tells the optional methods that a bot has written from the defaults that `Bot` declares.

A user's bot may use one of these names for something else, such as an option called `explain`. Such a member is the
bot's own business, and is never called.
"""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

_Method = TypeVar("_Method", bound=Callable[..., Any])
_DEFAULTS: dict[str, list[Callable[..., Any]]] = {}


def default(method: _Method) -> _Method:
    """Marks a method of `Bot` or `NativeBot` as what a bot gets when it does not write its own."""
    _DEFAULTS.setdefault(method.__name__, []).append(method)
    return method


def own_method(bot: object, name: str) -> Callable[..., Any] | None:
    """The bot's own version of an optional method, if it has one that takes the declared arguments."""
    member = inspect.getattr_static(bot, name, None)
    if _is_default(name, member) or isinstance(member, property):
        return None
    method = getattr(bot, name, None)
    if not callable(method):
        return None
    try:
        inspect.signature(method).bind(*range(_DEFAULTS[name][0].__code__.co_argcount - 1))
    except TypeError:
        return None
    except ValueError:  # a compiled function may have no signature
        pass
    own: Callable[..., Any] = method
    return own


def overrides_later(kind: type, name: str, other: str) -> bool:
    """Whether `name` comes from a subclass of the class that `other` comes from."""
    return other not in next(members for members in map(vars, kind.__mro__) if name in members or other in members)


def prefer_mixins(kind: type, names: tuple[str, ...]) -> None:
    """In `class Mine(Bot, Mixin)`, let the mixin's members of these names win over the defaults that come first."""
    for name in names:
        members = [vars(base)[name] for base in kind.__mro__ if name in vars(base)]
        if _is_default(name, members[0]) and (own := [one for one in members if not _is_default(name, one)]):
            setattr(kind, name, own[0])


def _is_default(name: str, member: object) -> bool:
    return any(member is method for method in _DEFAULTS[name])
