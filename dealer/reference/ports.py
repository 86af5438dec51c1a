"""Where the drop-in dealer listens.

The ACPC's `play_match.pl` and `bm_server` tell the players to connect to the address of this machine's host name.
Debian and Ubuntu map that name to 127.0.1.1, which a socket on 127.0.0.1 does not answer. So each seat listens on that
address too, provided that it is a loopback address.
"""

import select
import socket
import threading
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from ipaddress import ip_address

from pokerdojo.dealer.net.connection import LOOPBACK, Connection, Port
from pokerdojo.runtime.errors import InputError

_SECONDS_FOR_THE_HOST_NAME = 1.0
"""A loopback address comes from /etc/hosts at once. A slower answer comes from the network, and is not waited for."""
_TRIES_FOR_A_FREE_PORT = 10


def loopback_addresses() -> list[str]:
    """127.0.0.1, and the address of the host name if it is another loopback address that can be listened on."""
    found = [LOOPBACK]

    def look_up() -> None:
        with suppress(OSError, UnicodeError, InputError):
            address = socket.gethostbyname(socket.gethostname())
            if address != LOOPBACK and ip_address(address).is_loopback:
                Port(address).close()  # some systems have no loopback address but 127.0.0.1
                found.append(address)

    thread = threading.Thread(target=look_up, daemon=True)
    thread.start()
    thread.join(_SECONDS_FOR_THE_HOST_NAME)
    return found.copy()


class SeatPort:
    """One seat's port, which has the same number at each of `addresses`. Port 0 is any that is free at them all."""

    def __init__(self, addresses: Sequence[str], number: int) -> None:
        for tries_left in reversed(range(1 if number else _TRIES_FOR_A_FREE_PORT)):
            try:
                self._ports = _open_all(addresses, number)
                break
            except InputError:
                if not tries_left:
                    raise
        self.number = self._ports[0].number

    def accept(self, seconds: float | None) -> Connection | None:
        """The first client to connect at any of the addresses, or None if none does within `seconds`."""
        ready, _, _ = select.select(self._ports, [], [], seconds)
        connection: Connection | None = ready[0].accept(seconds) if ready else None
        if connection:
            self.close()
        return connection

    def close(self) -> None:
        for port in self._ports:
            port.close()


def _open_all(addresses: Sequence[str], number: int) -> list[Port]:
    ports: list[Port] = []
    with ExitStack() as on_failure:
        for address in addresses:
            ports.append(on_failure.enter_context(closing(Port(address, ports[0].number if ports else number))))
        on_failure.pop_all()
    return ports
