"""The dealer's end of a socket: lines in, bytes out, and never a wait without a deadline."""

import select
import socket
import struct
from collections import deque
from contextlib import suppress
from time import monotonic

from pokerdojo.protocol.acpc.messages import LineSplitter, PeerError
from pokerdojo.runtime.errors import InputError

LOOPBACK = "127.0.0.1"
# A Python timeout costs a second system call for every message, so the kernel wakes us this often instead.
TICK = 0.25


class TooSlowError(PeerError):
    """A deadline passed."""


class Port:
    """One seat's port, open for one client. Port 0 is any free one."""

    def __init__(self, address: str = LOOPBACK, number: int = 0) -> None:
        try:
            family, *_, where = socket.getaddrinfo(address, number, type=socket.SOCK_STREAM)[0]
            self._socket = socket.create_server(where, family=family)
        except (OSError, UnicodeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
            raise InputError(f"cannot listen on {address}, port {number}: {cause}") from error
        self.address = address
        self.number: int = self._socket.getsockname()[1]

    def fileno(self) -> int:
        return self._socket.fileno()

    def accept(self, seconds: float | None) -> "Connection | None":
        self._socket.settimeout(seconds)
        try:
            client, _ = self._socket.accept()
        except (TimeoutError, BlockingIOError):
            return None
        self.close()
        return Connection(client)

    def close(self) -> None:
        self._socket.close()


class Connection:
    def __init__(self, client: socket.socket) -> None:
        self._socket = client
        self.splitter = LineSplitter()
        self._lines: deque[bytes] = deque()
        self.bytes_received = 0
        client.settimeout(None)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            client.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", 0, int(TICK * 1e6)))

    def send(self, data: bytes, seconds: float) -> None:
        """Gives up when the client has taken nothing for `seconds`."""
        waited = 0.0
        while data:
            try:
                data, waited = data[self._socket.send(data) :], 0.0
            except BlockingIOError:
                waited += TICK
                if waited >= seconds:
                    raise TooSlowError("stopped reading its messages") from None
            except OSError:
                raise PeerError("closed the connection") from None

    def read_line(self, deadline: float) -> bytes:
        """The next line, without its end. `deadline` is on the `monotonic` clock."""
        while not self._lines:
            left = deadline - monotonic()
            if left < TICK and (left < 0 or not self._readable_within(left)):
                raise TooSlowError("did not answer in time")
            try:
                chunk = self._socket.recv(8192)
            except BlockingIOError:
                continue
            except OSError:
                chunk = b""
            if not chunk and not self.splitter.partial:
                raise PeerError("closed the connection")
            self.take_in(chunk or b"\n")
        return self._lines.popleft()

    def take_in(self, chunk: bytes) -> None:
        self.bytes_received += len(chunk)
        self._lines.extend(self.splitter.feed(chunk))

    def idle_socket(self) -> int | None:
        """The socket's number, if everything received from it has been read."""
        return None if self._lines or self.splitter.partial else self._socket.fileno()

    @property
    def unfinished_line(self) -> bytes:
        return self.splitter.partial

    def _readable_within(self, seconds: float) -> bool:
        watcher = select.poll()
        watcher.register(self._socket, select.POLLIN)
        return bool(watcher.poll(seconds * 1000))

    def close(self) -> None:
        # Closing on unread input would reset the connection, and could cost the client its last state.
        with suppress(OSError):
            self._socket.recv(1 << 20, socket.MSG_DONTWAIT)
        self._socket.close()
