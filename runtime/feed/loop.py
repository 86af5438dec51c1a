"""An event loop that cannot hold up the end of the program."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")


class _DaemonExecutor(ThreadPoolExecutor):
    """aiomqtt connects in an executor. Python waits at exit for the usual one, which a silent broker can stall."""

    def submit(self, function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        future = Future[T]()

        def work() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(function(*arguments, **keywords))
                except Exception as error:
                    future.set_exception(error)

        threading.Thread(target=work, daemon=True).start()
        return future


def run_loop(main: Coroutine[Any, Any, T]) -> T:
    with asyncio.Runner() as runner:
        runner.get_loop().set_default_executor(_DaemonExecutor())
        # Tasks left over from a closed socket raise errors. The caller reports the disconnection once instead.
        runner.get_loop().set_exception_handler(lambda *_: None)
        return runner.run(main)
