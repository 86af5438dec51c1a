"""The HTTP client for Slumbot's API: signing in, tokens, and retries that never send an action twice.

The API cannot repeat a reply or report the state of a hand, and an action carries no sequence number. An action that
arrived twice would be played as the bot's next decision. So whether a request is retried depends on how it failed:

    Failure                                      login, new_hand    act
    no connection, so nothing was sent           retried            retried
    status 429, so it was turned away unplayed   retried            retried
    no whole reply, or a status from 500 up      retried            `ActionLostError`
    `error_msg`, or any other status             `RefusedError`     `RefusedError`

Each request has a connection of its own. On a reused one, a server that had closed it while idle would look the same
as one that had lost a reply.
"""

import json
import ssl
from contextlib import closing, suppress
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from ipaddress import ip_address
from time import sleep
from typing import Any, NamedTuple
from urllib.parse import quote, urlsplit

from pokerdojo.bots.client.connection import ConnectionLostError
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice

DEFAULT_URL = "https://slumbot.com/slumbot/api/"
PASSWORD_VARIABLE = "POKERDOJO_SLUMBOT_PASSWORD"
DEFAULT_RETRIES = 8
_FIRST_PAUSE = 0.5
_LONGEST_PAUSE = 60.0
_LONGEST_PAUSE_ON_REQUEST = 600.0
_SECONDS_FOR_A_REPLY = 60.0
_LONGEST_REPLY = 1 << 20
_HEADERS = {"Content-Type": "application/json", "User-Agent": "pokerdojo", "Connection": "close"}


class ActionLostError(PeerError):
    """An action was sent and no usable reply came, so Slumbot may or may not have played it."""


class RefusedError(PeerError):
    """Slumbot understood a request and refused it."""


class _TransientError(Exception):
    """A request failed in a way that may pass. `retry_after` is the pause in seconds that the server asked for."""

    def __init__(self, cause: str, *, maybe_played: bool, retry_after: float = 0) -> None:
        super().__init__(cause)
        self.maybe_played, self.retry_after = maybe_played, retry_after


class Credentials(NamedTuple):
    username: str
    password: str


class SlumbotService:
    """One session with the API. Nothing is sent until a method is called.

    Args:
        url: The address under which `login`, `new_hand` and `act` lie. Without a path, it has the public service's.
        credentials: The account to sign in with, or None to play without one.
        retries: How many times a failed request is tried again, after pauses that double.
        listener: Called with a notice before each pause.

    Raises:
        InputError: The URL is malformed, or would expose the password.
    """

    def __init__(self, url: str, credentials: Credentials | None, retries: int, listener: Listener) -> None:
        # The URL is not quoted in an error, in case the user has put a password in it.
        try:
            parts = urlsplit(url)
            self._host, self._port = (parts.hostname or "").encode("idna").decode(), parts.port
            HTTPConnection(self._host, 1)  # which only checks the name
            is_valid = parts.scheme in ("http", "https") and self._host and not (parts.query or parts.fragment)
        except (ValueError, HTTPException):
            is_valid = False
        if "@" in url:
            raise InputError(f"the URL cannot hold an account; use --username, and set {PASSWORD_VARIABLE}")
        if not is_valid:
            raise InputError(f"the URL must be of the form http[s]://HOST[:PORT][/PATH], as {DEFAULT_URL} is")
        if credentials and parts.scheme == "http" and not _is_loopback(self._host):
            raise InputError("the password would cross the network unencrypted; use an https:// URL")
        self._path = quote((parts.path or urlsplit(DEFAULT_URL).path).rstrip("/"), "/%", errors="replace") + "/"
        self._tls = ssl.create_default_context() if parts.scheme == "https" else None
        self._credentials, self._retries, self._listener = credentials, retries, listener
        self._token: str | None = None
        self.url = f"{parts.scheme}://{parts.netloc}{self._path}"

    def start_session(self) -> None:
        """Forget any earlier session, and sign in if there is an account."""
        self._token = None
        if self._credentials:
            self._request("login", self._credentials._asdict())
            if self._token is None:
                raise PeerError("Slumbot's reply to login has no token")

    def new_hand(self) -> dict[str, Any]:
        """Start a hand, and return Slumbot's reply."""
        return self._request("new_hand", {} if self._token is None else {"token": self._token})

    def act(self, action: str) -> dict[str, Any]:
        """Play `action`, which is in Slumbot's notation, and return Slumbot's reply."""
        return self._request("act", {"token": self._token, "incr": action})

    def back_off(self, cause: str, failures: int, at_least: float = 0) -> None:
        """Pause after `failures` failures in a row, or raise `ConnectionLostError` if the retries are used up."""
        if failures > self._retries:
            tries = f" after {failures} tries" if failures > 1 else ""
            raise ConnectionLostError(f"gave up on {self.url}{tries}: {cause}")
        seconds = max(min(_FIRST_PAUSE * 2.0 ** min(failures - 1, 30), _LONGEST_PAUSE), at_least)
        self._listener(Notice(f"warning: {cause}; going on in {seconds:g} s"))
        sleep(seconds)

    def _request(self, endpoint: str, fields: dict[str, Any]) -> dict[str, Any]:
        failures = 0
        while True:
            try:
                reply = self._post(endpoint, fields)
                break
            except _TransientError as error:
                cause = self._without_secrets(str(error))
                if error.maybe_played and endpoint == "act":
                    raise ActionLostError(cause) from None
                failures += 1
                self.back_off(cause, failures, error.retry_after)
        if isinstance(token := reply.get("token"), str) and token:
            self._token = token
        return reply

    def _post(self, endpoint: str, fields: dict[str, Any]) -> dict[str, Any]:
        with closing(self._connect()) as connection:
            try:
                connection.request("POST", self._path + endpoint, json.dumps(fields).encode(), _HEADERS)
                with connection.getresponse() as response:
                    body = response.read(_LONGEST_REPLY)
            except (OSError, HTTPException) as error:
                raise _TransientError(f"the reply to {endpoint} was lost ({error!s:.200})", maybe_played=True) from None
        status = f"Slumbot answered {endpoint} with status {response.status}"
        if response.status == HTTPStatus.TOO_MANY_REQUESTS or response.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            maybe_played = response.status != HTTPStatus.TOO_MANY_REQUESTS
            raise _TransientError(
                status, maybe_played=maybe_played, retry_after=_pause(response.getheader("Retry-After"))
            )
        reply = _json_object(body)
        if reply and reply.get("error_msg"):
            raise RefusedError(f"Slumbot refused {endpoint}: {self._without_secrets(str(reply['error_msg'])):.200}")
        if response.status != HTTPStatus.OK:
            raise RefusedError(f"{status}, at {self.url}{endpoint}")
        if reply is None:
            raise _TransientError(f"the reply to {endpoint} is not a JSON object", maybe_played=True)
        return reply

    def _connect(self) -> HTTPConnection:
        if self._tls:
            port = self._port or HTTPSConnection.default_port
            connection: HTTPConnection = HTTPSConnection(
                self._host, port, timeout=_SECONDS_FOR_A_REPLY, context=self._tls
            )
        else:
            connection = HTTPConnection(self._host, self._port or HTTPConnection.default_port, _SECONDS_FOR_A_REPLY)
        try:
            connection.connect()
        except OSError as error:
            connection.close()
            if isinstance(error, ssl.SSLCertVerificationError):
                raise PeerError(f"the certificate of {self.url} is not trusted: {error.verify_message}") from None
            raise _TransientError(f"cannot reach Slumbot ({error.strerror or error})", maybe_played=False) from None
        return connection

    def _without_secrets(self, text: str) -> str:
        """A server may quote the request in its error."""
        for secret in filter(None, [self._credentials and self._credentials.password, self._token]):
            text = text.replace(secret, "***").replace(json.dumps(secret)[1:-1], "***")
        return text


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


def _pause(retry_after: str | None) -> float:
    """The seconds that a `Retry-After` header asks for. One that gives a date is left to the usual back-off."""
    with suppress(ValueError):
        return min(int(retry_after or 0), _LONGEST_PAUSE_ON_REQUEST)
    return 0


def _json_object(body: bytes) -> dict[str, Any] | None:
    with suppress(ValueError, RecursionError):
        if isinstance(content := json.loads(body), dict):
            return content
    return None
