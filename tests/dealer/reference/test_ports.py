import shlex
import socket
import subprocess
import sys
from contextlib import closing

import pytest

from pokerdojo.dealer.reference.ports import SeatPort, loopback_addresses
from pokerdojo.runtime import InputError
from support.cli import POKERDOJO
from support.dealing import states, with_host_name, write_script

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems do not answer on all of 127.0.0.0/8")
BOTH = ["127.0.0.1", "127.0.1.1"]


@pytest.mark.parametrize(
    ("address", "expected"), [("127.0.1.1", BOTH), ("127.0.0.1", BOTH[:1]), ("192.0.2.7", BOTH[:1]), (None, BOTH[:1])]
)
def test_the_host_names_address_is_used_only_if_it_is_on_loopback(monkeypatch, address, expected):
    def look_up(_):
        if address is None:
            raise socket.gaierror
        return address

    monkeypatch.setattr(socket, "gethostbyname", look_up)
    assert loopback_addresses() == expected


@pytest.mark.parametrize("address", BOTH)
def test_a_seat_takes_one_client_at_either_address(address):
    with closing(SeatPort(BOTH, 0)) as port:
        assert port.accept(0) is None
        with socket.create_connection((address, port.number)):
            port.accept(30).close()
        for each in BOTH:
            with pytest.raises(ConnectionRefusedError):
                socket.create_connection((each, port.number))


def test_a_port_that_is_taken_at_one_address_is_refused():
    with socket.create_server((BOTH[1], 0)) as holder, pytest.raises(InputError, match=r"listen on 127\.0\.1\.1"):
        SeatPort(BOTH, holder.getsockname()[1])


def test_the_acpcs_script_plays_a_match_where_the_host_name_is_as_on_debian(reference, tmp_path):
    on_debian = "import socket; socket.gethostname = lambda: '127.0.1.1'; from pokerdojo.cli import main; main()"
    write_script(tmp_path / "dealer", f'exec {shlex.join([sys.executable, "-c", on_debian])} dealer "$@"')
    game = reference / "holdem.limit.2p.reverse_blinds.game"
    ours = write_script(tmp_path / "ours", f'exec {shlex.join(POKERDOJO)} connect baker-la "$@"')
    theirs = write_script(tmp_path / "theirs", f'exec {reference}/example_player {game} "$@"')
    command = [reference / "play_match.pl", "m", game, "50", "1", "A", ours, "B", theirs, "--start_timeout", "60000"]
    environment = with_host_name("127.0.1.1", tmp_path)
    score = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True).stdout
    assert score.startswith("SCORE:") and len(states(tmp_path / "m.log")) == 50
