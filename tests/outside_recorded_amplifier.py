"""Another maker's program, which answers the markers with real EEG. It knows nothing of Speller.

Usage: outside_recorded_amplifier.py NAME TRIALS.npz cued|glancing. `cued` plays the first two
blocks. `glancing` plays the others: the gaze lingers, and glances at two keys before the cue.
"""

import json
import sys
import time

import numpy as np
import pylsl

pylsl.set_config_content(
    "[ports]\nIPv6=disable\n[lab]\nKnownPeers={127.0.0.1}\n[log]\nlevel=-2\n[multicast]\n"
    "ResolveScope=machine\nListenAddress=127.0.0.1\nMachineAddresses={127.0.0.1}\n"
    "Interfaces={127.0.0.1}\n"
)
KEYS, DELAY, FADE = 8, 0.06, 0.05
file, glancing = dict(np.load(sys.argv[2])), sys.argv[3] == "glancing"
srate, rng = float(file["srate"]), np.random.default_rng(0)
usable = (file["block"] >= np.unique(file["block"])[2]) == glancing


def trial(key):
    return file["eeg"][rng.choice(np.flatnonzero(usable & (file["labels"] == key)))].T


def response(before, cue):
    if not glancing:
        return trial(cue)
    keys = [before, *rng.choice([key for key in range(KEYS) if key != cue], 2, replace=False), cue]
    eeg, cuts = trial(keys[0]), np.cumsum([0.15, *rng.uniform(0.15, 0.55, 2)])
    for key, cut in zip(keys[1:], cuts, strict=True):
        share = np.clip((np.arange(len(eeg))[:, None] / srate - cut) / FADE + 0.5, 0, 1)
        eeg = np.sqrt(1 - share) * eeg + np.sqrt(share) * trial(key)
    return eeg


info = pylsl.StreamInfo(sys.argv[1], "EEG", file["eeg"].shape[1], srate, "float32", "")
info.set_channel_labels(file["channels"].tolist())
outlet = pylsl.StreamOutlet(info)
resolver = pylsl.ContinuousResolver("name", "speller-markers", forget_after=1)
idle = np.concatenate(file["eeg"][usable, :, ::-1], axis=1).T
start, sent, markers, playing, first, last_cue = pylsl.local_clock(), 0, None, idle[:0], 0, 0

while True:
    time.sleep(0.02)
    try:
        if markers is None and (found := resolver.results()):
            markers = pylsl.StreamInlet(found[0], recover=False)
        while markers and (marker := markers.pull_sample(0))[0]:
            playing, first = idle[:0], round((marker[1] - start) * srate)
            if (cue := json.loads(marker[0][0]).get("cue")) is not None:
                playing, last_cue = response(last_cue, cue), cue
    except pylsl.util.LostError:
        markers = None
    numbers = np.arange(sent, max(sent, int((pylsl.local_clock() - DELAY - start) * srate)))
    sent += len(numbers)
    eeg, lit = idle[numbers % len(idle)], (numbers >= first) & (numbers < first + len(playing))
    eeg[lit] = playing[numbers[lit] - first]
    outlet.push_chunk(eeg, (start + numbers / srate).tolist())
