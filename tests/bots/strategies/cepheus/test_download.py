import json
import threading
from functools import partial
from hashlib import sha256
from http.server import SimpleHTTPRequestHandler
from pathlib import Path
from socketserver import TCPServer

import pytest

from pokerdojo.bots.strategies.cepheus import download
from pokerdojo.cli.commands.fetch import command as fetch
from pokerdojo.runtime.errors import PokerdojoError
from support.cli import refusal, run
from support.servers import free_port


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if "cut" in self.path:
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 100\r\n\r\nvar")
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.delenv("POKERDOJO_CEPHEUS", raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path / "home"


@pytest.fixture
def served(tmp_path):
    """A folder with a space in its name, as the real one has, and its address on loopback."""
    (folder := tmp_path / "site" / "Alberta bot").mkdir(parents=True)
    with TCPServer(("127.0.0.1", 0), partial(Handler, directory=folder.parent)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield folder, f"http://127.0.0.1:{server.server_address[1]}/Alberta bot/"
        server.shutdown()


@pytest.fixture
def made_up(served, monkeypatch):
    """Made-up files, with their digests in place of the real ones."""
    for name in download.SHA256:
        (served[0] / name).write_text(name * 50)
    digests = {name: sha256(name.encode() * 50).hexdigest() for name in download.SHA256}
    monkeypatch.setattr(download, "SHA256", digests)
    return served


def content_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("source", [lambda f, a: a, lambda f, a: a.replace(" ", "%20"), lambda f, a: str(f)])
def test_it_installs_from_an_address_or_a_folder(source, made_up, home, capsys):
    fetch("cepheus", source(*made_up))
    assert content_of(home / "pokerdojo/cepheus") == content_of(made_up[0])
    assert [path.name for path in (home / "pokerdojo").iterdir()] == ["cepheus"]
    assert "University of Alberta" in capsys.readouterr().out
    fetch("cepheus", f"http://127.0.0.1:{free_port()}", as_json=True)
    assert json.loads(capsys.readouterr().out)["source"] is None


def test_a_failed_or_wrong_download_leaves_nothing(made_up, home):
    folder, address = made_up
    (folder / "crrrPreflop.js").write_text("<html>Sign in</html>")
    for source, cause in [
        (address, "crrrPreflop.js is not the published file: its SHA-256"),
        (address + "gone", "answered 404"),
        (address + "cut", "cut short"),
        (f"http://127.0.0.1:{free_port()}", "Connection refused"),
        ("http://127.0.0.1:port", "cannot download"),
        ("ftp://127.0.0.1/table", "starts with https://"),
        (str(folder / "gone"), "there is no folder"),
        ("~no-such-user/table", "cannot look in"),
        ("file://[/table", "cannot look in"),
        (str(folder.parent), "cannot read .*initialPreflop.js"),
    ]:
        with pytest.raises(PokerdojoError, match=cause):
            fetch("cepheus", source)
        assert not home.exists()


def test_the_users_own_table_is_replaced_only_on_request_and_by_a_whole_one(made_up, home, monkeypatch):
    (own := home / "pokerdojo/cepheus").mkdir(parents=True)
    (own / "cPreflop.js").write_text("mine")
    with pytest.raises(PokerdojoError, match="--overwrite"):
        fetch("cepheus", made_up[1])
    with monkeypatch.context() as patch, pytest.raises(PokerdojoError, match="cannot write"):
        patch.setattr(Path, "write_bytes", lambda *_: Path("/dev/full").write_text("no room"))
        fetch("cepheus", made_up[1], overwrite=True)
    assert list(own.parent.iterdir()) == [own]
    assert content_of(own) == {"cPreflop.js": b"mine"}
    fetch("cepheus", made_up[1], overwrite=True)
    assert content_of(own) == content_of(made_up[0])


@pytest.mark.slow
def test_a_match_warns_once_until_the_real_table_is_fetched(outside_data, served, tmp_path):
    for path in (outside_data / "cepheus/published").iterdir():
        (served[0] / path.name).write_bytes(path.read_bytes())
    match = ("match", "cepheus", "cepheus", "--hands", 4, "--no-report")
    assert run(*match, cwd=tmp_path).stderr.count("without Cepheus's table") == 1
    assert "did you mean 'cepheus'" in refusal("fetch", "cephus", "--from", served[1])
    run("fetch", "cepheus", "--from", served[1])
    assert "table" not in run(*match, "--in-process", "--workers", 0, cwd=tmp_path).stderr
