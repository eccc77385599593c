import sys

import pytest

from speller.acquisition.boards import BOARDS, _library, connection
from speller.errors import InputError

UUID = "0A1B2C3D-4E5F-6071-8293-A4B5C6D7E8F9"


@pytest.mark.parametrize(
    ("board", "port", "kind", "parameter"),
    [
        ("ganglion", "COM4", "GANGLION_BOARD", "serial_port"),
        ("ganglion", "/dev/cu.usbmodem11", "GANGLION_BOARD", "serial_port"),
        ("ganglion", UUID, "GANGLION_NATIVE_BOARD", "mac_address"),
        ("muse-2", "00:55:DA:B0:12:34", "MUSE_2_BOARD", "mac_address"),
        ("muse-s-athena", "MuseS-1234", "MUSE_S_ATHENA_BOARD", "serial_number"),
        ("cyton", "COM3", "CYTON_BOARD", "serial_port"),
    ],
)
def test_a_port_an_address_and_a_serial_number_are_told_apart(board, port, kind, parameter):
    assert connection(board, port) == (kind, {parameter: port})


def test_brainflow_knows_every_board_and_its_counter():
    flow = _library()
    for board in BOARDS.values():
        for kind in filter(None, (board.bluetooth, board.dongle)):
            about = flow.BoardShim.get_board_descr(flow.BoardIds[kind])
            assert "package_num_channel" in about
            assert len(about["eeg_channels"]) == (board.pins or len(about["eeg_names"].split(",")))


def test_a_mac_is_told_that_it_has_no_unicorn(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(InputError, match="does not work with a Mac"):
        connection("unicorn")
