import subprocess
import sys
import uuid

import numpy as np
import pytest

from speller import m_sequence, shifted
from tests.support import ROOT


class Amplifier:
    """The outside program, which can be switched off and on."""

    def __init__(self, folder):
        self.name, self._codes, self._process = (
            f"Amp {uuid.uuid4().hex[:6]}",
            folder / "c.npz",
            None,
        )
        np.savez(self._codes, codes=shifted(m_sequence(), 32, 2))

    def on(self):
        script = ROOT / "tests" / "outside_amplifier.py"
        self._process = subprocess.Popen([sys.executable, script, self.name, self._codes])

    def off(self):
        self._process.kill()
        self._process.wait()


@pytest.fixture
def amplifier(tmp_path, screen):
    amplifier = Amplifier(tmp_path)
    amplifier.on()
    yield amplifier
    amplifier.off()
