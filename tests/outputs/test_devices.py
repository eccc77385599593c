"""Commands, as a loopback receiver and a pseudo-terminal see them."""

import json
import os
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from speller.acquisition import lsl
from speller.gui.robot import Robot
from speller.outputs.devices import BOOT_SECONDS, DeviceLink
from speller.rig.events import Act
from speller.rig.outputs import Outputs
from speller.settings.presets import load_preset
from speller.settings.schema import OutputSettings
from tests.support import SMALL, speller, until


@pytest.fixture
def receiver():
    with socket.socket(type=socket.SOCK_DGRAM) as listening:
        listening.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**21)
        listening.bind(("127.0.0.1", 0))
        listening.settimeout(10)
        yield listening


def address(receiver):
    return f"127.0.0.1:{receiver.getsockname()[1]}"


def command(receiver):
    return json.loads(receiver.recv(100))["command"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_command_repeats_while_eeg_arrives_and_then_becomes_stop(receiver):
    ours, theirs = os.openpty()
    notices, settings = [], OutputSettings(udp=address(receiver), serial=os.ttyname(theirs))
    with (
        closing(DeviceLink(settings, True, notices.append)) as link,
        os.fdopen(ours, "rb", 0) as port,
    ):
        link.alive()
        link.hold("left")
        until(lambda: link.alive() or command(receiver) == "left")
        assert [link.alive() or command(receiver) for _ in range(3)] == ["left"] * 3
        until(lambda: command(receiver) == "stop")
        until(lambda: port.readline() == b'{"command": "left"}\n')
        until(lambda: port.readline() == b'{"command": "stop"}\n')
        os.close(theirs)
        port.close()  # Unplugged.
        until(lambda: notices)
        assert [command(receiver) for _ in range(8)] == ["stop"] * 8
    assert len(notices) == 1


@pytest.mark.live
def test_keys_send_a_datagram_and_push_a_marker(receiver):
    overrides = [
        "layout={pages: {main: [[{send: lamp}, {marker: bell}]]}}",
        f"outputs.udp={address(receiver)}",
    ]
    with closing(Outputs(load_preset(None, overrides).settings, pytest.fail)) as outputs:
        inlet = lsl.library().StreamInlet(
            lsl.library().resolve_byprop("name", "speller-actions", timeout=20)[0]
        )
        inlet.open_stream(10)
        outputs.dispatch(Act("send", "lamp"))
        outputs.dispatch(Act("marker", "bell"))
        assert (command(receiver), inlet.pull_sample(10)[0]) == ("lamp", ['{"marker": "bell"}'])


@pytest.mark.live
def test_the_demo_drives_a_course_that_ends_in_stop(screen, receiver):
    heard = []
    with ThreadPoolExecutor(1) as pool:
        demo = pool.submit(
            speller,
            "demo",
            "--preset",
            "drive",
            "--set",
            f"outputs.udp={address(receiver)}",
            "--unattended",
            *SMALL,
        )
        receiver.settimeout(1)
        while True:
            try:
                heard.append(command(receiver))
            except TimeoutError:
                if demo.done():
                    break
    assert demo.result()["selections"] > 4
    assert set(heard) == {"forward", "left", "right", "back", "stop"}
    assert heard[0] == heard[-1] == "stop"


@pytest.mark.live
def test_the_robot_moves_and_stops_when_the_heartbeat_ends(qtbot, receiver):
    qtbot.addWidget(robot := Robot(0))
    for datagram in (b"nonsense", b'{"command": "forward"}'):
        receiver.sendto(datagram, ("127.0.0.1", robot.socket.localPort()))
    qtbot.waitUntil(lambda: robot.place.imag < 0)
    qtbot.waitUntil(lambda: robot.command == "stop")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_first_command_waits_until_the_board_has_started():
    ours, theirs = os.openpty()
    opened = time.monotonic()
    link = DeviceLink(OutputSettings(serial=os.ttyname(theirs)), False, pytest.fail)
    with closing(link), os.fdopen(ours, "rb", 0) as port:
        until(lambda: link._port)  # With no command yet.
        link.send("lamp")
        assert port.readline() == b'{"command": "lamp"}\n'
        assert time.monotonic() - opened >= BOOT_SECONDS
    os.close(theirs)
