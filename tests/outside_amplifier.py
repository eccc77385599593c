"""Another maker's program: it publishes EEG and follows the markers, and knows nothing of Speller.

Usage: outside_amplifier.py NAME CODES.npz. Its EEG is the cued code, 80 ms late, in noise.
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
SRATE, LATENCY = 500, 0.08
codes = np.load(sys.argv[2])["codes"]
outlet = pylsl.StreamOutlet(pylsl.StreamInfo(sys.argv[1], "EEG", 4, SRATE, "float32", ""))
resolver = pylsl.ContinuousResolver("name", "speller-markers", forget_after=1)
rng, start, sent = np.random.default_rng(0), pylsl.local_clock(), 0
markers = cue = None
onset = 0

while True:
    time.sleep(0.02)
    try:
        if markers is None and (found := resolver.results()):
            markers = pylsl.StreamInlet(found[0], recover=False)
        while markers and (marker := markers.pull_sample(0))[0]:
            cue, onset = json.loads(marker[0][0]).get("cue"), marker[1]
    except pylsl.util.LostError:
        markers = cue = None
    times = start + np.arange(sent, int((pylsl.local_clock() - start) * SRATE)) / SRATE
    sent += len(times)
    eeg = rng.normal(0, 4, (len(times), 4))
    if cue is not None:
        frames = np.floor((times - onset - LATENCY) * 60).astype(int)
        light = codes[cue, frames % codes.shape[1]] * (frames >= 0)
        eeg += np.outer(light, [8, 5, 3, 0])
    outlet.push_chunk(eeg, times.tolist())
