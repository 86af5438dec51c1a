"""Workers on other machines, through Dask."""

from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.workers.pool import Workers

SECONDS_TO_WAIT = 300.0


def open_cluster(
    address: str, *, most: int | None = None, wait: float = SECONDS_TO_WAIT, listener: Listener = ignore
) -> Workers:
    """The workers of the Dask scheduler at `address`, running at `most` that many tasks at once.

    While the cluster has no worker, a job waits for one for `wait` seconds. Close it, or use it in `with`.
    """
    try:
        from pokerdojo.runtime.cluster.caller import ClusterWorkers
    except ModuleNotFoundError as error:
        raise PokerdojoError(
            f"a cluster needs Dask ({error}); install it with: pip install 'pokerdojo[cluster]'"
        ) from None
    return ClusterWorkers(address, most, wait, listener)
