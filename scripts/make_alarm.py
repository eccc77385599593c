"""Write assets/alarm.wav. It is shipped, so that the alarm sounds even when the disk is full."""

import numpy as np

from speller.outputs.sound import ALARM, as_wave

RATE, SECONDS = 11025, 5

if __name__ == "__main__":
    times = np.arange(SECONDS * RATE) / RATE
    pitch = np.where(times % 0.5 < 0.25, 880, 660)
    swell = np.minimum(1, 20 * np.abs(np.sin(4 * np.pi * times)))
    samples = 28000 * swell * np.sin(2 * np.pi * pitch * times)
    ALARM.write_bytes(as_wave(samples.astype("<i2").tobytes(), RATE))
