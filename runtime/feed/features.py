"""Finds out whether a broker supports retained messages and QoS 1.

MQTT 3.1.1 has no way to ask. A broker that lacks a feature closes the connection of a client whose will needs it,
without an answer. So we connect with a will that needs both, and only if that fails, with wills that need less.
These trials use paho-mqtt itself, because aiomqtt cannot tell such a closed connection from a silent broker.
"""

from time import monotonic
from typing import NamedTuple

from pokerdojo.runtime.feed.broker import SECONDS_FOR_AN_ANSWER, Broker


class BrokerFeatures(NamedTuple):
    """`qos` is the highest quality of service that the broker takes, up to the 1 that the feed uses."""

    qos: int = 1
    retains: bool = True

    def describe_limits(self) -> str:
        """What the broker lacks and what follows from it, or an empty string if it lacks nothing."""
        limits = [] if self.retains else ["does not retain messages, so watch shows a run only while it lasts"]
        if not self.qos:
            limits.append("does not support QoS 1, so the live feed uses QoS 0 and may lose a message")
        return "; it also ".join(limits)


def find_features(broker: Broker, identifier: str, topic: str, payload: bytes) -> BrokerFeatures:
    """Try the broker with short connections. Each ends cleanly, so the will is not published.

    Args:
        broker: The broker and the credentials.
        identifier: The client identifier to connect with.
        topic: The topic of the will.
        payload: The message of the will.

    Returns:
        The features that the broker accepted.

    Raises:
        OSError: The broker cannot be reached, does not answer, or refuses even a will that needs no feature.
    """

    def refusal(qos: int, retain: bool) -> str:
        return _try_connecting(broker, identifier, (topic, payload, qos, retain))

    if not refusal(1, True):
        return BrokerFeatures()
    if cause := refusal(0, False):
        raise ConnectionError(cause)
    return BrokerFeatures(qos=0 if refusal(1, False) else 1, retains=not refusal(0, True))


def _try_connecting(broker: Broker, identifier: str, will: tuple[str, bytes, int, bool]) -> str:
    """Why the broker refused a connection with this will, or an empty string if it accepted it."""
    from paho.mqtt.client import Client
    from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode

    answers: list[str] = []
    client = Client(CallbackAPIVersion.VERSION2, identifier, reconnect_on_failure=False)
    client.on_connect = lambda _client, _data, _flags, code, _: answers.append(str(code) if code.is_failure else "")
    client.will_set(*will)
    if broker.username:
        client.username_pw_set(broker.username, broker.password)
    if broker.tls:
        client.tls_set_context(broker.tls)
    client.connect(broker.host, broker.port, keepalive=SECONDS_FOR_AN_ANSWER)  # which also limits the TLS handshake
    give_up = monotonic() + SECONDS_FOR_AN_ANSWER
    try:
        while not answers:
            if monotonic() > give_up:
                raise TimeoutError("it does not answer")
            if client.loop() != MQTTErrorCode.MQTT_ERR_SUCCESS and not answers:
                return "it closed the connection"
        return answers[0]
    finally:
        client.disconnect()
