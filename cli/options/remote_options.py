"""Adds `--cluster` and `--mqtt` to the long-running commands, which need no code of their own for them."""

import inspect
import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import wraps
from typing import Annotated, Any

from typer import Option

from pokerdojo.cli.display.terminal import forwarding_events_to, tell

_ClusterOption = Annotated[
    str | None,
    Option("--cluster", metavar="ADDRESS", help="Work on the Dask cluster with this scheduler, on a trusted network."),
]
_MqttOption = Annotated[
    str | None, Option("--mqtt", metavar="URL", help="Publish progress to this broker, for pokerdojo watch.")
]
_PUBLISH_WITHOUT_WORKERS = ("connect", "slumbot")


def with_remote_options(name: str, command: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command that takes `workers`, adding both options. An open cluster is passed to it as `workers`."""
    parameters = dict(inspect.signature(command).parameters)
    if "workers" not in parameters and name not in _PUBLISH_WITHOUT_WORKERS:
        return command

    @wraps(command)
    def wrapper(*, mqtt: str | None, cluster: str | None = None, **arguments: Any) -> None:
        with ExitStack() as cleanup:
            if mqtt is not None:
                from pokerdojo.runtime.feed import Feed
                from pokerdojo.runtime.feed.broker import PASSWORD_VARIABLE

                feed = Feed(mqtt, name, listener=tell)
                os.environ.pop(PASSWORD_VARIABLE, None)  # bots inherit the environment, and their output is kept
                cleanup.enter_context(forwarding_events_to(cleanup.enter_context(feed)))
            if cluster is not None:
                from pokerdojo.runtime.cluster import open_cluster

                workers = open_cluster(cluster, most=arguments["workers"], listener=tell)
                arguments["workers"] = cleanup.enter_context(workers)
            command(**arguments)

    added = {"cluster": _ClusterOption, "mqtt": _MqttOption} if "workers" in parameters else {"mqtt": _MqttOption}
    for key, annotation in added.items():
        parameters[key] = inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
    vars(wrapper)["__signature__"] = inspect.Signature(list(parameters.values()))
    wrapper.__annotations__ = {key: parameter.annotation for key, parameter in parameters.items()}
    return wrapper
