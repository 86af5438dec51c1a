"""Workers on other machines, through Dask."""

from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.workers.interface import Workers

SECONDS_TO_WAIT = 300.0


def open_cluster(
    address: str, *, most: int | None = None, wait: float = SECONDS_TO_WAIT, listener: Listener = ignore
) -> Workers:
    """Connect to a Dask cluster, to pass as `workers=` to a match, a league, a trainer or any other long job.

    Args:
        address: The scheduler's address, such as `"tcp://10.0.0.1:8786"`. The port is 8786 unless given.
        most: The most tasks to run at once. By default, one for each thread of the cluster's workers.
        wait: The seconds for which a job waits while the cluster has no worker.
        listener: Called with notices, such as that a worker was lost.

    Returns:
        The cluster's workers. Close them, or use them in a `with` block.

    Raises:
        InputError: No scheduler answers at `address`, or `most` is less than 1.
        PokerdojoError: Dask is not installed.
    """
    try:
        from pokerdojo.runtime.cluster.caller import ClusterWorkers
    except ModuleNotFoundError as error:
        raise PokerdojoError(f"a cluster needs Dask ({error}); install it with: pip install distributed") from None
    return ClusterWorkers(address, most, wait, listener)
