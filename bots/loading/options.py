"""Turns a bot's `key=value` options into its constructor's arguments."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from types import NoneType
from typing import Any, Literal, TypeVar, get_args, get_origin

from pokerdojo.runtime.errors import InputError, unknown_name

T = TypeVar("T")

_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


def split_options(text: str) -> dict[str, str]:
    options = {}
    for option in filter(None, text.split(",")):
        key, equals, value = option.partition("=")
        if not equals:
            raise InputError(f"options are written key=value and separated by commas, not {option!r}")
        options[key.strip().replace("-", "_")] = value.strip()
    return options


def construct(factory: Callable[..., T], options: Mapping[str, str], *arguments: object) -> T:
    """Call `factory` with the positional `arguments`, and with the options as keyword arguments."""
    bound = partial(factory, *arguments) if arguments else factory
    return bound(**to_arguments(bound, options))


def option_parameters(factory: Callable[..., object]) -> dict[str, inspect.Parameter]:
    try:
        parameters = inspect.signature(factory, eval_str=True).parameters
    except NameError:  # an annotation that only a type checker can see
        parameters = inspect.signature(factory).parameters
    return {name: p for name, p in parameters.items() if p.kind not in (p.POSITIONAL_ONLY, p.VAR_POSITIONAL)}


def to_arguments(factory: Callable[..., object], options: Mapping[str, str]) -> dict[str, Any]:
    """Each value takes the type of its parameter's annotation or default. `**options` receives text."""
    parameters = option_parameters(factory)
    named = {name: parameter for name, parameter in parameters.items() if parameter.kind is not parameter.VAR_KEYWORD}
    for key in options:
        if key not in named and len(named) == len(parameters):
            raise InputError(unknown_name("option", key, named))
    for name, parameter in named.items():
        if parameter.default is parameter.empty and name not in options:
            raise InputError(f"the option {name} needs a value")
    return {key: _convert(named[key], value) if key in named else value for key, value in options.items()}


def _convert(parameter: inspect.Parameter, text: str) -> object:
    wanted = type(parameter.default) if parameter.annotation is parameter.empty else parameter.annotation
    if NoneType in get_args(wanted):
        wanted = get_args(wanted)[0]
    if get_origin(wanted) is Literal:
        if text not in get_args(wanted):
            raise InputError(unknown_name(parameter.name, text, get_args(wanted)))
        return text
    try:
        if wanted is bool:
            return _TRUTH[text.lower()]
        if wanted is float and math.isnan(float(text)):
            raise ValueError
        return Path(text).expanduser() if wanted is Path else wanted(text) if wanted in (int, float) else text
    except (KeyError, ValueError):
        kind = {bool: "true or false", int: "a whole number", float: "a number"}[wanted]
        raise InputError(f"the option {parameter.name} must be {kind}, not {text!r}") from None
