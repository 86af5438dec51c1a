"""Publishes a run's events. The run only leaves them in a slot, so no broker can slow it."""

import asyncio
import threading
from collections import deque
from secrets import token_hex
from time import strftime, time
from types import TracebackType
from typing import TYPE_CHECKING, Self

from pokerdojo.runtime.feed import messages
from pokerdojo.runtime.feed.broker import Broker
from pokerdojo.runtime.feed.loop import run_loop
from pokerdojo.runtime.feed.messages import FAULTS, PROGRESS, STANDINGS, STATUS, Content
from pokerdojo.runtime.progress import Event, Listener, Notice, Progress, ignore

if TYPE_CHECKING:
    import aiomqtt

_SECONDS_BETWEEN_MESSAGES = 0.5
_MOST_SECONDS_BETWEEN_TRIES = 5
_SECONDS_TO_FINISH = 2
_FAULTS_KEPT = 1_000


class Feed:
    """A listener to use in `with`. `listener` hears, from another thread, of trouble with the broker."""

    def __init__(self, url: str, command: str = "run", *, listener: Listener = ignore) -> None:
        self._broker, self._listener = Broker.at(url), listener
        self.run = self._broker.run or f"{command}-{strftime('%H%M%S')}-{token_hex(2)}"
        self.topic = f"{self._broker.prefix}/{self.run}"
        self._about = {"command": command, "started": round(time(), 3)}
        self._progress: Progress | None = None
        self._standings: Progress | None = None
        self._faults: deque[bytes] = deque(maxlen=_FAULTS_KEPT)
        self._fault_count = 0
        self._state = "running"
        self._ended = threading.Event()
        self._cut_off = False
        self._thread = threading.Thread(target=lambda: run_loop(self._keep_publishing()), daemon=True)

    def __call__(self, event: Event) -> None:
        if isinstance(event, Progress):
            self._progress = event
            if event.standings:
                self._standings = event
        elif event.failure:
            self._fault_count += 1
            self._faults.append(messages.encode(messages.of_fault(event.failure)))

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, kind: type[BaseException] | None, error: object, trace: TracebackType | None) -> None:
        self._state = "finished" if kind is None else "interrupted" if issubclass(kind, KeyboardInterrupt) else "failed"
        self._ended.set()
        self._thread.join(_SECONDS_TO_FINISH)
        if self._thread.is_alive():
            self._complain("it does not answer")

    async def _keep_publishing(self) -> None:
        import aiomqtt

        last_words = messages.encode(self._about | {"state": "lost"}, timed=False)
        will = aiomqtt.Will(f"{self.topic}/{STATUS}", last_words, qos=1, retain=True)
        # Coming back under one name ends the earlier connection at once, so that its will cannot arrive later.
        identifier, pause = f"pokerdojo-{token_hex(6)}", 0.25
        while True:
            is_last_try = self._state != "running"
            try:
                async with self._broker.client(identifier=identifier, will=will) as client:
                    if self._cut_off:
                        self._listener(Notice(f"the live feed has reached {self._broker} again"))
                    self._cut_off, pause = False, 0.25
                    await self._publish_until_cut_off(client)
                return
            except Exception as error:  # whatever it is, it must not reach the run
                self._complain(str(error) or type(error).__name__)
            if is_last_try:
                return
            await self._pause(pause)
            pause = min(2 * pause, _MOST_SECONDS_BETWEEN_TRIES)

    async def _publish_until_cut_off(self, client: "aiomqtt.Client") -> None:
        """A restarted broker has forgotten everything, so a quiet run must notice the loss too."""
        work = [asyncio.ensure_future(self._publish(client)), asyncio.ensure_future(anext(client.messages))]
        done, waiting = await asyncio.wait(work, return_when=asyncio.FIRST_COMPLETED)
        for task in waiting:
            task.cancel()
        done.pop().result()

    async def _publish(self, client: "aiomqtt.Client") -> None:
        sent: dict[str, Content | None] = {}
        while True:
            state = self._state
            while self._faults:
                await client.publish(f"{self.topic}/{FAULTS}", self._faults[0], qos=1)
                self._faults.popleft()
            latest = {
                PROGRESS: self._progress and messages.of_progress(self._progress, self._fault_count),
                STANDINGS: self._standings and messages.of_standings(self._standings),
                STATUS: self._about | {"state": state},
            }
            for name, content in latest.items():
                # An empty message clears what an earlier run of this name left.
                if name not in sent or content != sent[name]:
                    payload = messages.encode(content) if content else b""
                    await client.publish(f"{self.topic}/{name}", payload, qos=1, retain=True)
            if state != "running":
                return
            sent = dict(latest)
            await self._pause(_SECONDS_BETWEEN_MESSAGES)

    async def _pause(self, seconds: float) -> None:
        """It is cut short by the end of the run."""
        await asyncio.to_thread(self._ended.wait, seconds)

    def _complain(self, cause: str) -> None:
        if not self._cut_off:
            self._cut_off = True
            self._listener(Notice(f"warning: the live feed cannot reach {self._broker} ({cause}); the run is unharmed"))
