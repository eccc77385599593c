"""Accuracy of every decoder on every recording, cross-validated at fixed windows.

Usage: benchmark_decoders.py FOLDER [DECODER...]
"""

import sys
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

from speller.analysis.evaluate import Evaluation
from speller.decoding.registry import decoder_names
from speller.errors import InputError
from speller.settings.presets import CUED, load_preset

GROUPS = {
    "cvep-thielen-*": (0.5, 1.05, 2.1),
    "cvep-32keys": (0.5, 1.05, 2.1),
    "ssvep-kalunga-*": (0.5, 1, 2),
    "ssvep-32keys": (0.5, 0.8, 1.14),
}


def row(folder: str, group: str, decoder: str) -> str:
    settings = load_preset(None, [*CUED, f"decoder.name={decoder}"]).settings
    paths = sorted(Path(folder).glob(f"{group}.npz"))
    try:
        shares = [
            np.mean([Evaluation(settings, window).of(path)["accuracy"] for path in paths])
            for window in GROUPS[group]
        ]
    except InputError:
        return "–"
    return " / ".join(f"{100 * share:.0f}" for share in shares)


def main(folder: str, *decoders: str) -> None:
    headings = (f"{group}, {' / '.join(map(str, w))} s" for group, w in GROUPS.items())
    print("| Decoder | " + " | ".join(headings) + " |\n|" + "---|" * (len(GROUPS) + 1))
    with Parallel(-1) as parallel:
        for decoder in decoders or [name for name in decoder_names() if "ridge" not in name]:
            cells = parallel(delayed(row)(folder, group, decoder) for group in GROUPS)
            print(f"| `{decoder}` | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
