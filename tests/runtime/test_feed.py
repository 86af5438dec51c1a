"""The live feed, against a real mosquitto, and heard by a client that is not ours."""

import json
import os
import re
import signal
import socket
import ssl
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path
from shutil import which

import pytest
from hypothesis import given, settings, strategies as st
from paho.mqtt.client import CallbackAPIVersion, Client
from rich.console import Console

from pokerdojo.cli.display.live_table import draw_runs
from pokerdojo.dealer import play_match
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.feed import Feed
from pokerdojo.runtime.feed.broker import Broker
from pokerdojo.runtime.feed.subscriber import FeedSubscriber
from pokerdojo.runtime.progress import Progress, Score
from support.cli import POKERDOJO, refusal, run, run_json
from support.servers import Mosquitto, free_port, wait_until

pytestmark = pytest.mark.skipif(not which("mosquitto"), reason="mosquitto is not installed")

SEED = 271828182845904523536028747135266249775
QUICKLY = ["--in-process", "--workers", 0, "--seed", SEED]
TELLTALE = """\
from pokerdojo.bots import Bot

class Telltale(Bot):
    def act(self, view):
        if view.hand_number == 3:
            raise ValueError(f"I hold {view}")
        return view.bet_or_call()
"""


@pytest.fixture
def broker(tmp_path):
    started = Mosquitto(tmp_path)
    yield started
    started.stop()


@contextmanager
def eavesdropping(broker):
    """Every message, as a topic and its text."""
    heard, subscribed = [], threading.Event()
    client = Client(CallbackAPIVersion.VERSION2)
    client.on_message = lambda _, __, message: heard.append((message.topic, message.payload.decode()))
    client.on_subscribe = lambda *_: subscribed.set()
    client.connect("127.0.0.1", broker.port)
    client.subscribe("#", 1)
    client.loop_start()
    assert subscribed.wait(30)
    yield heard
    client.disconnect()
    client.loop_stop()


def on(heard, name):
    return [json.loads(text) for topic, text in list(heard) if topic.endswith(f"/{name}") and text]


def states(heard):
    return [status["state"] for status in on(heard, "status")]


def looked_at(url):
    subscriber = FeedSubscriber(url)
    subscriber.follow(lambda: False)
    return subscriber


@pytest.mark.slow
def test_a_league_publishes_its_standings_and_faults_but_no_card_or_seed(broker, tmp_path):
    (tmp_path / "telltale.py").write_text(TELLTALE)
    bots = ["baker-ta", "baker-la", "[red]=telltale.py"]
    with eavesdropping(broker) as heard:
        arguments = ["--hands", 200, "--on-fault", "restart", "--mqtt", f"{broker.url}/lab/one?run=night"]
        result = run_json("league", *bots, *QUICKLY, *arguments, cwd=tmp_path)
        wait_until(lambda: "finished" in states(heard))
    assert {topic for topic, _ in heard} == {
        f"lab/one/night/{n}" for n in ("status", "progress", "standings", "faults")
    }
    assert (on(heard, "progress")[-1]["done"], on(heard, "progress")[-1]["total"]) == (1200, 1200)
    assert {p["name"]: (p["score"], p["ci95"]) for p in on(heard, "standings")[-1]["players"]} == {
        p["name"]: pytest.approx((p["mbb_per_hand"], p["ci95"]), abs=1e-3) for p in result["players"]
    }
    assert [(f["player"], f["hand"], f["kind"], f["then"]) for f in on(heard, "faults")] == [
        ("[red]", 3, "exception", "restart")
    ] * len(result["faults"])
    assert "MATCHSTATE" in result["faults"][0]["cause"]
    assert not re.search(f"[2-9TJQKA][cdhs][2-9TJQKA][cdhs]|{SEED}|{SEED % 2**32}", "".join(text for _, text in heard))

    shown = run("watch", f"{broker.url}/lab/one", "--until-done").stdout  # it comes late, so these were retained
    assert re.search(r"night +finished +█+ 100%", shown) and "[red]" in shown
    assert FeedSubscriber(f"{broker.url}/lab/one").clear_ended() == ["night"]
    assert run_json("watch", "--mqtt", f"{broker.url}/lab/one") == {"runs": []}


@pytest.mark.slow
def test_tournaments_training_and_connect_publish_too(broker, tmp_path):
    feed = ["--mqtt", broker.url]
    run("tournament", "always-call", "always-raise", "--tournaments", 10, *QUICKLY, *feed)
    run("train", "cfr", "--game", "kuhn.limit.2p", "--iterations", 10, "--out", "k.bot", *feed, cwd=tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as dealer:
        arguments = ["connect", "always-call", "127.0.0.1", str(dealer.getsockname()[1]), "--no-log", *feed]
        with subprocess.Popen([*POKERDOJO, *arguments]), dealer.accept()[0] as seat:
            seat.recv(100)
            seat.sendall(b"MATCHSTATE:0:0::AsAd|\r\nMATCHSTATE:0:0:f:AsAd|\r\n")
    runs = {entry["status"]["command"]: entry for entry in looked_at(broker.url).to_json()["runs"]}
    assert {entry["status"]["state"] for entry in runs.values()} == {"finished"}
    assert sum(player["score"] for player in runs["tournament"]["standings"]["players"]) == pytest.approx(100)
    assert runs["train-cfr"]["progress"]["done"] == 10
    assert runs["connect"]["standings"]["players"][0]["score"] == 500
    assert b"mqtt" not in (tmp_path / "k.bot").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize(("ending", "state"), [(signal.SIGKILL, "lost"), (signal.SIGTERM, "interrupted")])
def test_the_feed_tells_how_a_run_ended(broker, ending, state):
    endless = ["match", "baker-ta", "baker-la", "--hands", 10**9, "--no-duplicate", *QUICKLY, "--mqtt", broker.url]
    with eavesdropping(broker) as heard, subprocess.Popen([*POKERDOJO, *map(str, endless)]) as match:
        try:
            wait_until(lambda: on(heard, "standings"))
        finally:
            match.send_signal(ending)
        wait_until(lambda: state in states(heard))


@pytest.mark.slow
def test_a_restarted_broker_is_told_everything_again(broker):
    notices = []
    with Feed(broker.url, listener=notices.append) as feed:
        feed(Progress("Match", 1, 2, "hands", standings=[Score("a", 1, 5.0, float("inf"))]))
        wait_until(lambda: looked_at(broker.url).runs)
        broker.stop()
        wait_until(lambda: notices)
        broker.start()
        with eavesdropping(broker) as heard:
            wait_until(lambda: states(heard) == ["running"])
    assert on(heard, "standings")[0]["players"] == [{"name": "a", "played": 1, "score": 5, "ci95": None}]
    assert ["cannot reach" in notice.message for notice in notices] == [True, False]


@pytest.mark.slow
def test_an_absent_silent_or_frozen_broker_neither_stalls_nor_fails_a_run(broker):
    def play(url, before=lambda: None):
        notices = []
        with Feed(url, listener=notices.append) as feed:
            before()
            result = play_match(["baker-ta", "random"], hands=500, seed=1, in_process=True, workers=0, listener=feed)
        assert len(notices) == 1 and "cannot reach" in notices[0].message
        return result

    def freeze():
        wait_until(lambda: looked_at(broker.url).runs)
        broker.process.send_signal(signal.SIGSTOP)

    assert play(f"mqtt://127.0.0.1:{free_port()}") == play(broker.url, freeze)
    with socket.create_server(("127.0.0.1", 0)) as silent:  # a handshake that never ends must not hold up the exit
        url = f"mqtts://127.0.0.1:{silent.getsockname()[1]}"
        assert "cannot reach" in run("match", "baker-ta", "random", "--hands", 50, *QUICKLY, "--mqtt", url).stderr


@pytest.mark.slow
def test_credentials_and_tls_work_and_the_password_is_written_nowhere(tmp_path):
    def make(*command):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", "key.pem"]
    make("openssl", "req", "-x509", *key, "-out", "ca.pem", "-subj", "/CN=t", "-addext", "subjectAltName=IP:127.0.0.1")
    make("mosquitto_passwd", "-b", "-c", "passwords", "ann", "s3cret/@")
    files = {"password_file": "passwords", "certfile": "ca.pem", "cafile": "ca.pem", "keyfile": "key.pem"}
    config = "".join(f"{setting} {tmp_path / name}\n" for setting, name in files.items())
    (tmp_path / "nosy.py").write_text(f"import os\nprint('sees', os.getenv('POKERDOJO_MQTT_PASSWORD'))\n{TELLTALE}")
    broker = Mosquitto(tmp_path, config + "require_certificate true")
    place = f"127.0.0.1:{broker.port}?ca={tmp_path}/ca.pem&cert={tmp_path}/ca.pem&key={tmp_path}/key.pem"
    try:
        match = [
            "match",
            "baker-ta",
            "nosy.py",
            "--hands",
            3,
            *QUICKLY,
            "--out",
            "run",
            "--mqtt",
            f"mqtts://ann@{place}",
        ]
        done = run(*match, cwd=tmp_path, env=os.environ | {"POKERDOJO_MQTT_PASSWORD": "s3cret/@"})
        assert [run.state for run in looked_at(f"mqtts://ann:s3cret%2F%40@{place}").runs.values()] == ["finished"]
        wrong = refusal("watch", f"mqtts://ann:s3cret@{place}")
        with pytest.raises(PokerdojoError, match="CERTIFICATE_VERIFY_FAILED"):
            looked_at(f"mqtts://127.0.0.1:{broker.port}")
    finally:
        broker.stop()
    assert "Not authorized" in wrong and "sees None" in done.stderr
    written = "".join(path.read_text() for path in (tmp_path / "run").rglob("*.*"))
    assert "s3cret" not in done.stdout + done.stderr + wrong + written


@pytest.mark.parametrize(
    "url",
    ["http://a:s3cret@h", "mqtt://a:s3cret", "mqtt://a:1/s3cret@h", "mqtt://a:s3cret#@h", "mqtt://a:s3cret@h/a/+"],
)
def test_a_malformed_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError) as refused:
        Broker.at(url)
    assert "s3cret" not in str(refused.value)


@given(st.text("mqts:/@?=&%[]#run.1é\0", max_size=25), st.sampled_from(["", "mqtt://", "mqtt://h?"]))
def test_any_url_gives_a_broker_or_our_error(rest, start):
    try:
        assert Broker.at(start + rest).port > 0
    except InputError as error:
        assert str(error)


ANYTHING = st.none() | st.integers() | st.just(10**400) | st.floats() | st.text(max_size=5) | st.lists(st.none())
SOUND = {
    "status": {"command": "match", "started": 1, "state": "running"},
    "progress": {"task": "t", "done": 1, "total": 2, "unit": "hands", "status": "\x1b[2J", "faults": 0},
    "standings": {
        "played_unit": "u",
        "score_unit": "u",
        "players": [{"name": "a", "played": 1, "score": 1, "ci95": 1}],
    },
    "faults": {"player": "a", "hand": 1, "kind": "crash", "then": "stop"},
}


@pytest.mark.slow
@settings(max_examples=60)
@given(st.sampled_from([(kind, name) for kind in SOUND for name in ("format", *SOUND[kind])]), ANYTHING)
def test_watch_draws_whatever_is_published(place, value):
    subscriber, (kind, name), screen = FeedSubscriber("mqtt://unused"), place, Console()
    for topic, content in (*SOUND.items(), (kind, SOUND[kind] | {name: value})):
        subscriber.receive(f"pokerdojo/run/{topic}", json.dumps({"format": 1} | content).encode())
    subscriber.receive("pokerdojo/run/status", b"\xff[")
    with screen.capture() as drawn:
        screen.print(draw_runs(subscriber))
    assert subscriber.unreadable in (1, 2) and "\x1b[2J" not in drawn.get()


@pytest.mark.slow
def test_certificates_made_by_mosquittos_manual_are_accepted_and_still_verified(tmp_path, monkeypatch):
    def openssl(command):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)

    def as_in_python_3_13(**options):
        context = default_context(**options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    for name in ("ca", "other"):
        openssl(f"req -new -x509 -extensions v3_ca {key} -keyout {name}.key -out {name}.crt -subj /CN={name}")
    openssl(f"req -new {key} -keyout server.key -out server.csr -subj /CN=localhost")
    openssl("x509 -req -in server.csr -CA ca.crt -CAkey ca.key -CAcreateserial -out server.crt")
    default_context = ssl.create_default_context
    monkeypatch.setattr(ssl, "create_default_context", as_in_python_3_13)
    files = f"cafile {tmp_path}/ca.crt\ncertfile {tmp_path}/server.crt\nkeyfile {tmp_path}/server.key"
    broker = Mosquitto(tmp_path, f"allow_anonymous true\n{files}")
    try:
        url = f"mqtts://localhost:{broker.port}?ca={tmp_path}/ca.crt"
        with Feed(url):
            wait_until(lambda: looked_at(url).runs)
        for wrong in (url.replace("ca.crt", "other.crt"), url.replace("localhost", "127.0.0.1")):
            with pytest.raises(PokerdojoError, match="CERTIFICATE_VERIFY_FAILED"):
                looked_at(wrong)
    finally:
        broker.stop()


@pytest.mark.slow
def test_a_refused_subscription_is_an_error(tmp_path):
    plugin = next(Path("/usr/lib").glob("*/mosquitto_dynamic_security.so"), None)
    if plugin is None:
        pytest.skip("mosquitto's dynamic security plugin is not installed")
    rules = tmp_path / "rules.json"
    rules.write_text(json.dumps({"defaultACLAccess": {"publishClientSend": True, "subscribe": False}}))
    broker = Mosquitto(tmp_path, f"allow_anonymous true\nplugin {plugin}\nplugin_opt_config_file {rules}")
    try:
        assert "refused the subscription to pokerdojo/+/+" in refusal("watch", broker.url, "--once")
    finally:
        broker.stop()


@pytest.mark.slow
@pytest.mark.parametrize(("qos", "retains"), [(1, False), (0, True), (0, False)])
def test_a_broker_without_retained_messages_or_qos_1_carries_the_feed(tmp_path, qos, retains):
    broker = Mosquitto(tmp_path, f"allow_anonymous true\nmax_qos {qos}\nretain_available {str(retains).lower()}")
    notices = []
    try:
        with eavesdropping(broker) as heard:
            with Feed(f"{broker.url}?run=night", listener=notices.append) as feed:
                feed(Progress("Match", 1, 2, "hands"))
                wait_until(lambda: states(heard))
                late = wait_until(lambda: looked_at(broker.url).runs)  # nothing changes after it subscribes
            wait_until(lambda: "finished" in states(heard))
        assert FeedSubscriber(broker.url).clear_ended() == ["night"] * retains
    finally:
        broker.stop()
    assert late["night"].latest["progress"]["done"] == 1 and "lost" not in states(heard)
    [notice] = notices
    assert ("QoS 1" in notice.message, "does not retain" in notice.message) == (not qos, not retains)
