"""The alarm's sound, and its ways to another room: a web server, UDP and a serial port."""

import base64
import json
import os
import socket
import sys
import tempfile
import threading
import wave
import zipfile
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from speller import InputError
from speller.outputs import pager, siren, sound
from speller.outputs.speech import Voice
from speller.profile.archive import export_profile, import_profile
from speller.profile.personal import keep_settings, preset_for
from speller.profile.profiles import Profile
from speller.rig.caller import alarm_outputs, try_alarm
from speller.rig.events import Acknowledged, Alarm, Unheard, Withdrawn
from speller.rig.outputs import Outputs
from speller.settings.presets import load_preset
from tests.support import calibration, linux, until


@pytest.fixture(autouse=True)
def played(tmp_path, monkeypatch):
    """Speakers that note each file that they play."""
    (log := tmp_path / "played").touch()
    code = f"import sys; print(sys.argv[1], file=open({str(log)!r}, 'a'))"
    monkeypatch.setattr(sound, "players", lambda path: [[sys.executable, "-c", code, str(path)]])
    monkeypatch.setattr(siren, "RETRY_SECONDS", 0.05)
    monkeypatch.setattr(pager, "RETRY_SECONDS", 0.05)
    return lambda: log.read_text().splitlines()


@pytest.fixture
def server():
    """It keeps each request, and answers with its `status`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            text = self.rfile.read(int(self.headers["Content-Length"])).decode()
            own.requests.append((self.path, dict(self.headers), text))
            self.send_response(own.status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as own:
        own.requests, own.status = [], 200
        own.url = f"http://127.0.0.1:{own.server_port}/secret-topic"
        own.texts = lambda: [text for *_, text in own.requests]
        threading.Thread(target=own.serve_forever, args=(0.02,), daemon=True).start()
        yield own
        own.shutdown()


@contextmanager
def outputs(*overrides):
    settings, events = load_preset(None, ["outputs.speech=false", *overrides]).settings, []
    with closing(Outputs(settings, events.append)) as made:
        yield made, events


def test_a_call_reaches_the_web_address_with_nothing_that_the_person_wrote(server, played):
    with outputs(f"outputs.alarm_url={server.url}") as (made, events):
        made.dispatch(Alarm("Zorv, I need suction", call=True))
        until(played)
        for event in (Withdrawn(), Alarm("No EEG from Kim's Cyton"), Acknowledged()):
            made.dispatch(event)
        until(lambda: len(server.requests) == 4)
    assert server.texts() == [
        "A call for help. Please come.",
        "The call for help was withdrawn.",
        "The person may be unable to write. Please come.",
        "Somebody has come.",
    ]
    assert (server.requests[0][0], server.requests[0][1]["Priority"]) == ("/secret-topic", "urgent")
    assert (events, "Zorv" in str(server.requests), "Kim" in str(server.requests)) == ([], 0, 0)


@pytest.mark.parametrize("status", [302, 403, 500])
def test_a_failed_delivery_is_shown_once_without_the_secret_and_tried_again(server, status):
    server.status = status
    with outputs(f"outputs.alarm_url={server.url}") as (made, events):
        made.dispatch(Alarm("Help", call=True))
        until(lambda: len(server.requests) > 2)
        server.status = 200
        until(lambda: len(events) == 2)
    failure = f"The alarm has not reached 127.0.0.1 (HTTP {status})."
    assert events == [Unheard("127.0.0.1", failure), Unheard("127.0.0.1", "")]
    assert {path for path, *_ in server.requests} == {"/secret-topic"}


def test_a_call_that_nobody_answers_is_sent_again_and_a_withdrawal_leaves_a_fault_ringing(
    server, monkeypatch
):
    monkeypatch.setattr(pager, "REPEAT_SECONDS", 0.05)
    with outputs(f"outputs.alarm_url={server.url}") as (made, _):
        for event in (Alarm("No EEG"), Alarm("Help", call=True), Withdrawn()):
            made.dispatch(event)
        until(lambda: len(server.requests) > 4)
    assert set(server.texts()[2:]) == {"The person may be unable to write. Please come."}


def test_a_call_goes_over_udp_and_a_port_where_nothing_listens_is_shown():
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(30)
        with outputs(f"outputs.udp=127.0.0.1:{receiver.getsockname()[1]}") as (made, events):
            made.dispatch(Alarm("Help", call=True))
            made.dispatch(Acknowledged())
            commands = [json.loads(receiver.recv(99))["command"] for _ in range(2)]
            assert (commands, events) == (["help", "alarm-over"], [])
            receiver.close()
            made.dispatch(Alarm("Help", call=True))
            assert "has not reached 127.0.0.1" in until(lambda: events)[0].text


@linux
def test_a_call_goes_through_the_serial_port_and_a_missing_port_is_shown(tmp_path):
    ours, theirs = os.openpty()
    with (
        outputs(f"outputs.serial={os.ttyname(theirs)}") as (made, _),
        os.fdopen(ours, "rb") as port,
    ):
        made.dispatch(Alarm("Help", call=True))
        assert json.loads(port.readline()) == {"command": "help"}
    os.close(theirs)
    with outputs(f"outputs.serial={tmp_path / 'unplugged'}") as (made, events):
        made.dispatch(Alarm("Help", call=True))
        until(lambda: any(isinstance(e, Unheard) and "unplugged" in e.text for e in events))


def test_trying_the_alarm_sounds_it_and_logs_in_and_says_what_failed(server, played):
    url = server.url.replace("//", "//kim:p%40ss@") + "/ü"
    settings = load_preset(None, [f"outputs.alarm_url={url}"]).settings.outputs
    assert "sounded here. A test was sent to 127.0.0.1." in try_alarm(settings)
    [(path, headers, text)] = server.requests
    assert (path, text) == ("/secret-topic/%C3%BC", "This is a test of the alarm.")
    assert base64.b64decode(headers["Authorization"][6:]) == b"kim:p@ss"
    with wave.open(played()[0]) as alarm:
        assert alarm.getnframes() / alarm.getframerate() == 5
    server.status = 404
    assert "has not reached 127.0.0.1 (HTTP 404)" in try_alarm(settings)


@pytest.mark.parametrize(
    "url", ["file:///etc/passwd", "ntfy.sh/x", "http://", "http://a:b/", "http://a b"]
)
def test_what_is_no_web_address_is_refused(url):
    with pytest.raises(InputError, match="Write the address like"):
        load_preset(None, [f"outputs.alarm_url={url}"])


def test_only_the_user_sets_the_address_and_no_export_holds_it(tmp_path):
    setting = "outputs.alarm_url=http://127.0.0.1:9/secret-topic"
    (path := tmp_path / "mine.yaml").write_text(f"extends: everyday\n{setting.replace('=', ': ')}")
    with pytest.raises(InputError, match="for the user alone"):
        load_preset(str(path))
    keep_settings(profile := Profile("Kim"), [setting])
    profile.save(calibration("cvep-32", "calibration.trials=16", setting))
    assert preset_for(profile, None, ()).settings.outputs.alarm_url
    export_profile(profile, file := tmp_path / "kim.speller")
    with zipfile.ZipFile(file) as archive:
        content = b"".join(map(archive.read, archive.namelist())).replace(b"\0", b"")
    assert b"secret-topic" not in content
    assert not preset_for(import_profile(file, "Al"), None, ()).settings.outputs.alarm_url


def test_an_alarm_that_fails_says_so_at_once_each_time_and_is_tried_again(played, monkeypatch):
    working, reports = sound.players, []
    monkeypatch.setattr(sound, "players", lambda path: 1 / 0)
    with closing(siren.Siren(reports.append)) as alarm:
        for count in (1, 2):
            alarm.silence()
            alarm.ring()
            until(lambda count=count: len(reports) == count)
        broken = [sys.executable, "-c", "exit(1)"]
        monkeypatch.setattr(sound, "players", lambda path: [broken, *working(path)])
        until(lambda: len(reports) == 3)
    assert (["cannot sound" in text for text in reports], len(played())) == ([1, 1, 0], 1)


def test_an_alarm_that_is_silenced_just_as_it_starts_can_ring_again(played, monkeypatch):
    def silence_once(path, players=sound.players):
        if not silenced:
            alarm.silence()
            alarm.ring()
            silenced.append(True)
        return players(path)

    silenced = []
    monkeypatch.setattr(sound, "players", silence_once)
    monkeypatch.setattr(siren, "REST_SECONDS", 0.05)
    with closing(alarm := siren.Siren(pytest.fail)):
        alarm.ring()
        until(lambda: len(played()) > 1)


@linux
def test_the_alarm_and_the_voice_sound_where_no_file_can_be_made(tmp_path, monkeypatch):
    """With the real espeak-ng and aplay, which play to ALSA's null device."""
    (config := tmp_path / "asound.conf").write_text("pcm.default { type null }")
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(config))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    monkeypatch.setattr(sound, "players", lambda path: [["aplay", "-q", str(path)]])
    with closing(siren.Siren(pytest.fail)) as alarm, closing(Voice("en", pytest.fail)) as voice:
        assert (alarm.attempt("alarm"), voice.attempt("Help")) == (None, None)
        voice._play(sound.as_wave(bytes(2000), 8000), 30)  # As for one of Piper's voices.


def test_the_end_of_an_alarm_is_tried_again_until_it_arrives(server):
    with outputs(f"outputs.alarm_url={server.url}") as (made, _):
        made.dispatch(Alarm("Help", call=True))
        until(lambda: server.requests)
        server.status = 500
        made.dispatch(Acknowledged())
        until(lambda: server.texts().count("Somebody has come.") > 1)


@pytest.mark.parametrize("between", [[], [pager.WITHDRAWN], [pager.CALL]])
def test_a_call_that_arrives_takes_back_the_failure_of_an_earlier_one(between, monkeypatch):
    def way(message):
        if message is pager.CALL:
            raise OSError("No signal")

    monkeypatch.setattr(pager, "RETRY_SECONDS", 60)
    reports = []
    with closing(pager.Pager("phone", way, reports.append)) as paging:
        for message in (pager.CALL, *between, pager.FAULT):
            paging.send(message)
        until(lambda: "" in reports)
    failure = "The alarm has not reached phone (No signal)."
    assert reports == [failure] * (1 + between.count(pager.CALL)) + [""]


def test_a_vehicle_gets_no_alarm():
    ways = ["outputs.udp=127.0.0.1:9", "outputs.serial=COM3", "outputs.alarm_url=http://127.0.0.1"]
    driving, writing = (alarm_outputs(load_preset(name, ways).settings) for name in ("drive", None))
    assert (driving.udp, driving.serial, driving.alarm_url) == (None, None, writing.alarm_url)
    assert (writing.udp, writing.serial) == ("127.0.0.1:9", "COM3")


def test_an_alarm_that_sounds_takes_back_the_failure_of_an_earlier_one(monkeypatch):
    told, exit_code = [], 1
    monkeypatch.setattr(
        sound, "players", lambda path: [[sys.executable, "-c", f"exit({exit_code})"]]
    )
    with closing(siren.Siren(told.append)) as alarm:
        alarm.ring()
        until(lambda: told)
        alarm.silence()
        exit_code = 0
        alarm.ring()
        until(lambda: not told[-1], 20)
    assert "cannot sound" in told[0]
