import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already fill every core
# A shell starts a background job with Ctrl-C ignored, and the tests that send one must not inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")


def _folder_named_by(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to {what}")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def outside_data():
    return _folder_named_by("POKERDOJO_TEST_DATA", "a folder of public logs, games and tables")


@pytest.fixture(scope="session")
def reference():
    return _folder_named_by("POKERDOJO_ACPC", "the folder of a built ACPC server that listens on loopback")
