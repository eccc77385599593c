"""Electrode names: where they lie, and which are worth decoding."""

import math
import re
from collections.abc import Sequence

MANY = 32
"""A cap with more channels than this is a large one."""

_ROWS = {
    "N": 5, "FP": 4, "AF": 3, "F": 2, "FC": 1, "FT": 1, "C": 0, "T": 0,
    "CP": -1, "TP": -1, "P": -2, "PO": -3, "POO": -3.5, "O": -4, "I": -5,
}  # fmt: skip


_OLD_NAMES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_NOT_EEG = re.compile(
    r"count|time|stamp|sample|packa?[gk]e|index|seq|trig|trg|stim|marker|event|status|annot|acc|"
    r"gyr|^mag|quat|imu|batt|valid|aux|analog|digital|photo|diode|e[ckom]g|ppg|gsr|eda|resp|temp|"
    r"imped|quality|^cq|interp|^[xyz]$",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"(ch(an(nel)?)?|e[ex]g)?[ _-]*\d+|.* #\d+", re.IGNORECASE)


def standard_name(label: str) -> str:
    """An electrode's 10-10 name: Oz for `EEG OZ-Ref`, and P7 for T5. Any other label stays."""
    bare = re.sub(r"^EEG[ _:-]*|[ _:-]+(REF|LE|AVG?|CAR|[AM][12])$|\.+$", "", label.strip().upper())
    if position(bare := _OLD_NAMES.get(bare, bare)) is None:
        return label.strip()
    return bare.replace("FP", "Fp").replace("Z", "z")


def standard_names(labels: Sequence[str]) -> tuple[str, ...]:
    """Standard names that all differ. A channel without a label gets its number."""
    names = [standard_name(label) or str(number) for number, label in enumerate(labels, 1)]
    return tuple(f"{n} #{i + 1}" if names.count(n) > 1 else n for i, n in enumerate(names))


def is_eeg(name: str) -> bool:
    """Whether a channel may be EEG, judged by its name: it is no counter, trigger or such."""
    return position(name) is not None or not _NOT_EEG.search(name)


def matched(wanted: Sequence[str], present: Sequence[str]) -> dict[int, int]:
    """Map the index of each wanted channel to its index among those present.

    Channels are matched by name, or by place if names are lacking on either side.
    """
    ours, theirs = standard_names(wanted), standard_names(present)
    found = {n: theirs.index(name) for n, name in enumerate(ours) if name in theirs}
    in_place = len(ours) == len(theirs) and all(n == place for n, place in found.items())
    named = _named_places(ours) & _named_places(theirs)
    if in_place and all(ours[n] == theirs[n] for n in named):
        return {n: n for n in range(len(ours))}
    return found


def _named_places(names: Sequence[str]) -> set[int]:
    """The indices of the channels that are named after an electrode.

    Beside names such as Oz, M1 is an electrode's too. Among Ch1 and Ch2, none is.
    """
    if not any(map(position, names)):
        return set()
    return {n for n, name in enumerate(names) if not _NUMBERED.fullmatch(name)}


def position(name: str) -> tuple[float, float] | None:
    """About where a 10-10 electrode lies from above: right and front positive, 1 at the rim."""
    match = re.fullmatch(r"([A-Z]+?)(Z|\d{1,2})", name.upper())
    if not match or match[1] not in _ROWS:
        return None
    row, number = _ROWS[match[1]], 0 if match[2] == "Z" else int(match[2])
    steps = (number + 1) // 2
    if abs(row) >= 4:
        outward = min(steps, 1) * (1.25 if steps > 1 else 1) * abs(row) / 4
        row = math.copysign(4, row) if steps else row
    else:
        outward = steps / 4
    # Each row bends from the midline to its place on the circle through Fpz, T7 and Oz.
    angle = row * math.pi / 10
    side = -1 if number % 2 else 1
    x = side * outward * 0.8 * math.cos(angle)
    if outward > 1:
        return x, outward * 0.8 * math.sin(angle)
    return x, row / 5 + outward**2 * (0.8 * math.sin(angle) - row / 5)


def worth_decoding(channels: Sequence[str]) -> list[int]:
    """The indices of the channels to decode.

    They are all of a small cap, and the back of a large one, whose other channels only overfit.
    """
    places = [position(name) for name in channels]
    back = [index for index, place in enumerate(places) if place and place[1] < -0.1]
    return back if len(channels) > MANY and len(back) >= 8 else list(range(len(channels)))
