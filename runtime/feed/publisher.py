"""Publishes a run's events from a background thread. The run only stores its latest event, so it never waits."""

import asyncio
import threading
from collections import deque
from secrets import token_hex
from time import strftime, time
from types import TracebackType
from typing import TYPE_CHECKING, Self

from pokerdojo.runtime.feed import messages
from pokerdojo.runtime.feed.broker import Broker
from pokerdojo.runtime.feed.features import BrokerFeatures, find_features
from pokerdojo.runtime.feed.loop import run_loop
from pokerdojo.runtime.feed.messages import FAULTS, PROGRESS, STANDINGS, STATUS, Content
from pokerdojo.runtime.progress import Event, Listener, Notice, Progress, ignore

if TYPE_CHECKING:
    import aiomqtt

_SECONDS_BETWEEN_MESSAGES = 0.5
_FIRST_SECONDS_BETWEEN_TRIES = 0.25
_MOST_SECONDS_BETWEEN_TRIES = 5
_SECONDS_TO_FINISH = 2
_FAULTS_KEPT = 1_000


class Feed:
    """Publishes a run's progress to an MQTT broker, for `pokerdojo watch`.

    Use it as a context manager, and pass it as the run's `listener`. A broker that is slow or down never stops the run.

    Args:
        url: The broker, as `mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT][/PREFIX]`. `?run=NAME` names the run.
        command: What is running, such as `match`. By default the run's name begins with it.
        listener: Called, from another thread, with a `Notice` when the connection is lost or restored, or the
            broker lacks a feature.

    Attributes:
        run: The run's name.
        topic: The prefix of the run's topics, `PREFIX/RUN`.

    Raises:
        InputError: If the URL is malformed, or its TLS files cannot be used.
    """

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
        self._disconnected = False
        self._features = BrokerFeatures()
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
            self._warn("it does not answer")

    async def _keep_publishing(self) -> None:
        import aiomqtt

        last_will = f"{self.topic}/{STATUS}", messages.encode(self._about | {"state": "lost"}, timed=False)
        # Reconnecting with the same identifier closes the old connection at once, so its MQTT will cannot arrive late.
        identifier, pause = f"pokerdojo-{token_hex(6)}", _FIRST_SECONDS_BETWEEN_TRIES
        while True:
            is_last_try = self._state != "running"
            try:
                self._adapt_to(await asyncio.to_thread(find_features, self._broker, identifier, *last_will))
                will = aiomqtt.Will(*last_will, qos=self._features.qos, retain=self._features.retains)
                async with self._broker.client(identifier=identifier, will=will) as client:
                    if self._disconnected:
                        self._listener(Notice(f"the live feed has reached {self._broker} again"))
                    self._disconnected, pause = False, _FIRST_SECONDS_BETWEEN_TRIES
                    await self._publish_until_disconnected(client)
                return
            except Exception as error:  # whatever it is, it must not reach the run
                self._warn(str(error) or type(error).__name__)
            if is_last_try:
                return
            await self._pause(pause)
            pause = min(2 * pause, _MOST_SECONDS_BETWEEN_TRIES)

    def _adapt_to(self, features: BrokerFeatures) -> None:
        if features != self._features and (limits := features.describe_limits()):
            self._listener(Notice(f"warning: the broker at {self._broker} {limits}"))
        self._features = features

    async def _publish_until_disconnected(self, client: "aiomqtt.Client") -> None:
        """Also watch for a disconnection while idle: a restarted broker has lost the retained messages."""
        work = [asyncio.ensure_future(self._publish(client)), asyncio.ensure_future(anext(client.messages))]
        done, waiting = await asyncio.wait(work, return_when=asyncio.FIRST_COMPLETED)
        for task in waiting:
            task.cancel()
        done.pop().result()

    async def _publish(self, client: "aiomqtt.Client") -> None:
        sent: dict[str, Content | None] = {}
        qos, retains = self._features
        while True:
            state = self._state
            while self._faults:
                await client.publish(f"{self.topic}/{FAULTS}", self._faults[0], qos=qos)
                self._faults.popleft()
            latest = {
                PROGRESS: self._progress and messages.of_progress(self._progress, self._fault_count),
                STANDINGS: self._standings and messages.of_standings(self._standings),
                STATUS: self._about | {"state": state},
            }
            for name, content in latest.items():
                # An empty message clears what an earlier run of this name left.
                is_news = name not in sent or content != sent[name]
                # A broker that retains nothing is told everything each time, for the watchers that come late.
                if is_news or (content and not retains):
                    payload = messages.encode(content) if content else b""
                    await client.publish(f"{self.topic}/{name}", payload, qos=qos, retain=retains)
            if state != "running":
                return
            sent = dict(latest)
            await self._pause(_SECONDS_BETWEEN_MESSAGES)

    async def _pause(self, seconds: float) -> None:
        """Sleep for `seconds`, or until the run ends."""
        await asyncio.to_thread(self._ended.wait, seconds)

    def _warn(self, cause: str) -> None:
        if not self._disconnected:
            self._disconnected = True
            self._listener(Notice(f"warning: the live feed cannot reach {self._broker} ({cause}); the run is unharmed"))
