"""Subscribes to the feed, and keeps each run's latest messages. Anyone may publish, so every message is validated."""

import asyncio
import json
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from math import isfinite
from secrets import token_hex
from typing import TYPE_CHECKING, Any

from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.feed.broker import Broker
from pokerdojo.runtime.feed.features import BrokerFeatures, find_features
from pokerdojo.runtime.feed.loop import run_loop
from pokerdojo.runtime.feed.messages import FAULTS, FORMAT, PROGRESS, RETAINED, STANDINGS, STATUS, Content

if TYPE_CHECKING:
    import aiomqtt

_NUMBER, _NUMBER_OR_NULL = (int, float), (int, float, type(None))
_PLAYER = {"name": str, "played": int, "score": _NUMBER_OR_NULL, "ci95": _NUMBER_OR_NULL}
_FIELDS: dict[str, dict[str, Any]] = {
    STATUS: {"command": str, "started": _NUMBER, "state": str},
    PROGRESS: {"task": str, "done": _NUMBER, "total": _NUMBER_OR_NULL, "unit": str, "status": str, "faults": int},
    STANDINGS: {"played_unit": str, "score_unit": str, "players": list},
    FAULTS: {"player": str, "hand": int, "kind": str, "then": str},
}
_LONGEST_MESSAGE = 1 << 20
_FAULTS_KEPT = 5
_SECONDS_OF_QUIET = 0.5
"""MQTT does not mark the last retained message, so we assume that all have arrived after a pause this long."""
_SECONDS_FOR_A_REPEAT = 1.5
"""How long to wait for the runs at a broker that retains nothing. Each repeats its messages twice a second."""
_SECONDS_BETWEEN_TRIES = 1
_FIRST_FAILURE_CODE = 0x80
"""A subscription is answered with the QoS that is granted, or with a code from this one up if it is refused."""


@dataclass
class WatchedRun:
    """One run. `latest` has its last message on each of the topics `status`, `progress` and `standings`."""

    latest: dict[str, Content] = field(default_factory=dict)
    faults: deque[Content] = field(default_factory=lambda: deque(maxlen=_FAULTS_KEPT))

    @property
    def state(self) -> str:
        return str(self.latest.get(STATUS, {}).get("state", "running"))


class FeedSubscriber:
    """The runs that publish at one broker.

    Attributes:
        runs: Each run's latest messages, by its name.
        unreadable: How many messages were malformed or of a newer format.
        connection_error: Why the broker cannot be reached, or an empty string while connected.
        features: What the broker supports, once it has been reached.
    """

    def __init__(self, url: str) -> None:
        self.broker = Broker.at(url)
        self.runs: dict[str, WatchedRun] = {}
        self.unreadable = 0
        self.connection_error = ""
        self.features = BrokerFeatures()

    def receive(self, topic: str, payload: bytes) -> None:
        name, kind = topic.split("/")[-2:]
        if kind not in _FIELDS:
            return
        run = self.runs.setdefault(name, WatchedRun())
        if not payload:
            run.latest.pop(kind, None)
        elif (content := _read(kind, payload)) is None:
            self.unreadable += 1
        elif kind == FAULTS:
            run.faults.append(content)
        else:
            run.latest[kind] = content
        if not run.latest and not (payload and run.faults):
            del self.runs[name]

    def to_json(self) -> dict[str, Any]:
        runs = [{"run": name, **{kind: run.latest.get(kind) for kind in RETAINED}} for name, run in self.runs.items()]
        return {"runs": runs}

    def follow(self, on_refresh: Callable[[], bool]) -> None:
        """Call `on_refresh` twice a second, until it returns False. Only the first connection must succeed."""
        run_loop(self._follow(on_refresh))

    def clear_ended(self) -> list[str]:
        """Have the broker forget the runs that are over. Returns their names."""
        self.follow(lambda: False)
        ended = [name for name, run in self.runs.items() if run.state != "running" and self.features.retains]
        run_loop(self._clear(ended))
        return ended

    async def _follow(self, on_refresh: Callable[[], bool]) -> None:
        import aiomqtt

        reached = False
        while True:
            try:
                async with self.broker.client(identifier=f"pokerdojo-{token_hex(6)}") as client:
                    await self._find_features()
                    await self._subscribe(client)
                    reached, self.connection_error = True, ""
                    await self._refresh_while_listening(client, on_refresh)
                return
            except aiomqtt.MqttError as error:
                self.connection_error = f"cannot reach the broker at {self.broker}: {error}"
                if not reached:
                    raise PokerdojoError(self.connection_error) from None
            if not on_refresh():
                return
            await asyncio.sleep(_SECONDS_BETWEEN_TRIES)

    async def _find_features(self) -> None:
        """The trial's will is empty and on a topic that nothing reads. A user who may only read may be refused it."""
        identifier, topic = f"pokerdojo-{token_hex(6)}", f"{self.broker.prefix}/watch/trial"
        with suppress(OSError):
            self.features = await asyncio.to_thread(find_features, self.broker, identifier, topic, b"")

    async def _subscribe(self, client: "aiomqtt.Client") -> None:
        topics = f"{self.broker.prefix}/{self.broker.run or '+'}/+"
        [answer] = await client.subscribe(topics, qos=self.features.qos)
        if (answer if isinstance(answer, int) else answer.value) >= _FIRST_FAILURE_CODE:
            who = "this user" if self.broker.username else "a client without a user name"
            raise PokerdojoError(
                f"the broker at {self.broker} refused the subscription to {topics}; "
                f"check that its access rules let {who} subscribe to those topics"
            )

    async def _refresh_while_listening(self, client: "aiomqtt.Client", on_refresh: Callable[[], bool]) -> None:
        retained = 0

        async def listen() -> None:
            nonlocal retained
            async for message in client.messages:
                retained += message.retain
                self.receive(message.topic.value, message.payload)

        listening = asyncio.ensure_future(listen())
        try:
            if not self.features.retains:
                await asyncio.wait([listening], timeout=_SECONDS_FOR_A_REPEAT)
            while not listening.done():
                before = retained
                await asyncio.wait([listening], timeout=_SECONDS_OF_QUIET)
                if retained == before and not on_refresh():
                    return
            listening.result()
        finally:
            listening.cancel()

    async def _clear(self, names: list[str]) -> None:
        import aiomqtt

        try:
            async with self.broker.client() as client:
                for topic in (f"{self.broker.prefix}/{name}/{kind}" for name in names for kind in RETAINED):
                    await client.publish(topic, b"", qos=self.features.qos, retain=True)
        except aiomqtt.MqttError as error:
            raise PokerdojoError(f"cannot clear runs at {self.broker}: {error}") from None


def _read(kind: str, payload: bytes) -> Content | None:
    try:
        content: Content = json.loads(payload[:_LONGEST_MESSAGE], parse_float=_finite, parse_constant=_finite)
        valid = _fits(content, _FIELDS[kind] | {"format": int}) and content["format"] <= FORMAT
        players = content["players"] if valid and kind == STANDINGS else []
        return content if valid and all(_fits(player, _PLAYER) for player in players) else None
    except (ValueError, OverflowError, RecursionError):
        return None


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _fits(content: object, fields: dict[str, Any]) -> bool:
    return isinstance(content, dict) and all(
        isinstance(value := content.get(name, ...), kinds) and (not isinstance(value, int) or isfinite(value))
        for name, kinds in fields.items()
    )
