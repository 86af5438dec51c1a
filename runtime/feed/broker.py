"""Where the broker is, and how to sign in to it."""

import logging
import os
import re
import ssl
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl, unquote, urlsplit

from pokerdojo.runtime.errors import InputError, unknown_name

if TYPE_CHECKING:
    import aiomqtt

PASSWORD_VARIABLE = "POKERDOJO_MQTT_PASSWORD"
_PORTS = {"mqtt": 1883, "mqtts": 8883}
_SETTINGS = ("run", "ca", "cert", "key")
_FORM = "mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT][/PREFIX], with any of @ : / ? # % in a password percent-encoded"
_LEVEL = r"[\w.-]{1,100}"
_SECONDS_TO_KEEP_ALIVE = 15
SECONDS_FOR_AN_ANSWER = 10


@dataclass(frozen=True)
class Broker:
    """A broker's address and credentials. Neither its `str` nor its `repr` shows the password."""

    host: str
    port: int
    prefix: str
    run: str | None
    username: str | None
    password: str | None = field(repr=False)
    tls: ssl.SSLContext | None = field(repr=False)

    @staticmethod
    def at(url: str) -> "Broker":
        """Parse a broker's URL. Errors never quote the URL, since any part of a malformed one could be the password."""
        try:
            parts = urlsplit(url if "://" in url else f"mqtt://{url}")
            port = parts.port or _PORTS[parts.scheme]
            (parts.hostname or "").encode("idna")
            valid = parts.scheme in _PORTS and not parts.fragment and "@" not in parts.path + parts.query
        except (ValueError, KeyError):
            valid = False
        if not valid or not parts.hostname:
            raise InputError(f"a broker's URL is {_FORM}")
        settings = dict(parse_qsl(parts.query, keep_blank_values=True))
        for name in settings.keys() - _SETTINGS:
            raise InputError(unknown_name("setting in the broker's URL", name, _SETTINGS))
        prefix, run = unquote(parts.path).strip("/") or "pokerdojo", settings.get("run")
        if not re.fullmatch(f"{_LEVEL}(/{_LEVEL})*", prefix) or not (run is None or re.fullmatch(_LEVEL, run)):
            raise InputError("the prefix and the run's name in a broker's URL take letters, digits, . _ and -")
        password = unquote(parts.password) if parts.password else os.environ.get(PASSWORD_VARIABLE)
        username = unquote(parts.username) if parts.username else None
        return Broker(parts.hostname, port, prefix, run, username, password, _tls(parts.scheme, settings))

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{host}:{self.port}"

    def client(self, **options: Any) -> "aiomqtt.Client":
        import aiomqtt

        return aiomqtt.Client(
            self.host,
            self.port,
            username=self.username,
            password=self.password if self.username else None,
            tls_context=self.tls,
            keepalive=_SECONDS_TO_KEEP_ALIVE,
            timeout=SECONDS_FOR_AN_ANSWER,
            logger=logging.Logger("mqtt", logging.CRITICAL),  # a failure gets one message of our own
            **options,
        )


def _tls(scheme: str, settings: dict[str, str]) -> ssl.SSLContext | None:
    files = {name: os.path.expanduser(path) for name, path in settings.items() if name != "run"}  # noqa: PTH111
    if scheme == "mqtt":
        if files:
            raise InputError(f"{', '.join(files)} in a broker's URL needs mqtts://")
        return None
    if "key" in files and "cert" not in files:
        raise InputError("key in a broker's URL needs cert too")
    try:
        context = ssl.create_default_context(cafile=files.get("ca"))
        # Python 3.13 demands extensions that certificates made by Mosquitto's manual lack, such as the authority's key
        # usage. The chain, the dates and the broker's name are verified all the same.
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        if "cert" in files:
            context.load_cert_chain(files["cert"], files.get("key"))
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot use {' and '.join(files.values())} for TLS: {cause}") from None
    return context
