"""Headsets that BrainFlow drives."""

import importlib.resources
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from speller.acquisition import lsl
from speller.catalogue import N_, _
from speller.errors import InputError, RunError
from speller.signals import Block, Source


@dataclass(frozen=True)
class Board:
    title: str
    brainflow: str
    needs_port: bool = False
    labelled: bool = True
    """Whether the electrodes' places are fixed. OpenBCI's are wherever they were plugged in."""


BOARDS = {
    "cyton": Board("OpenBCI Cyton", "CYTON_BOARD", True, False),
    "cyton-daisy": Board(N_("OpenBCI Cyton with Daisy"), "CYTON_DAISY_BOARD", True, False),
    "ganglion": Board("OpenBCI Ganglion", "GANGLION_NATIVE_BOARD", labelled=False),
    "muse-2": Board("Muse 2", "MUSE_2_BOARD"),
    "muse-s": Board("Muse S", "MUSE_S_BOARD"),
    "unicorn": Board("Unicorn Hybrid Black", "UNICORN_BOARD"),
    "synthetic": Board(N_("BrainFlow's test signal"), "SYNTHETIC_BOARD"),
}
_SILENCE = 5.0


def _library() -> ModuleType:
    try:
        from brainflow import board_shim
    except ImportError:
        raise InputError(
            _('Headsets need BrainFlow. Install it with `pip install ".[brainflow]"`.')
        ) from None
    # Before Python 3.12 its own look-up fails, and falls back on pkg_resources, which is gone.
    board_shim.files = lambda _: importlib.resources.files("brainflow")
    board_shim.BoardShim.disable_board_logger()
    module: ModuleType = board_shim
    return module


def _dongle() -> str:
    from serial.tools.list_ports import comports

    ports = [str(port.device) for port in comports() if port.vid == 0x0403]
    if len(ports) != 1:
        raise RunError(
            _(
                "{ports} USB dongles were found. Plug in the headset's, or name it with --port."
            ).format(ports=len(ports))
        )
    return ports[0]


@contextmanager
def opened(name: str, port: str = "") -> Iterator[tuple[Source, Iterator[Block]]]:
    """A running board, and its blocks in LSL time. `port` is a serial port or an address."""
    if name not in BOARDS:
        raise InputError(
            _("The board is {name!r}. Use one of {boards}.").format(
                name=name, boards=", ".join(BOARDS)
            )
        )
    board, flow = BOARDS[name], _library()
    number, parameters = flow.BoardIds[board.brainflow], flow.BrainFlowInputParams()
    if board.needs_port:
        parameters.serial_port = port or _dongle()
    elif port:
        setattr(parameters, "mac_address" if ":" in port else "serial_number", port)
    about, shim = flow.BoardShim.get_board_descr(number), flow.BoardShim(number, parameters)
    rows = about["eeg_channels"]
    numbers = map(str, range(1, len(rows) + 1))
    labels = tuple(about["eeg_names"].split(",") if board.labelled else numbers)

    def blocks() -> Iterator[Block]:
        heard = time.monotonic()
        while time.monotonic() - heard < _SILENCE:
            time.sleep(0.01)
            data = shim.get_board_data()
            heard = time.monotonic() if data.size else heard
            # BrainFlow stamps with the wall clock.
            stamps = data[about["timestamp_channel"]] + lsl.now() - time.time()
            yield Block(stamps, np.ascontiguousarray(data[rows].T))
        raise RunError(
            _("{title} has stopped sending. Check its battery and its switch.").format(
                title=board.title
            )
        )

    try:
        shim.prepare_session()
        shim.start_stream()
        yield Source(board.title, labels, about["sampling_rate"]), blocks()
    except flow.BrainFlowError as error:
        raise RunError(
            _(
                "{title} does not answer ({error}). Switch it on, bring it close, and close other "
                "programs that use it."
            ).format(title=board.title, error=str(error).split(":")[0])
        ) from None
    finally:
        with suppress(flow.BrainFlowError):
            shim.release_session()
