"""What a calibration has found, in the caregiver's words."""

from speller.catalogue import N_, _
from speller.sessions.job import Result
from speller.settings.flickers import FULL, Flicker

_SUITS = {
    "everyday-8": N_("The keyboard with eight large keys suits best."),
    "everyday-4": N_("The keyboard with four large keys suits best."),
    "everyday-2": N_("The keyboard with two keys suits best."),
    "everyday-1": N_("The keyboard with one light suits best."),
}
_STYLES = {
    "carrier": N_("Flicker too fast to see"),
    "textured": N_("Gentle spots"),
    "plain": N_("Soft flashing"),
}


def flicker_of(result: Result) -> Flicker:
    """The flicker that a calibration's result, or one of its tries, names."""
    return Flicker(result["style"], result["contrast"])


def expectation(best: Result, names_keyboard: bool) -> str:
    """What to tell of the speed and errors to expect, and if asked, of the best keyboard."""
    speed, accuracy = best["expected_characters_per_minute"], best["accuracy"]
    suits = _SUITS.get(best["preset"]) if names_keyboard else None
    if best["style"] is None:  # There is no headset.
        return " ".join((_("Every framed key was chosen."), _(suits) if suits else "")).strip()
    if speed is None:
        recognised = _("{right:.0f} keys in 100 were recognised.")
        return "" if accuracy is None else recognised.format(right=100 * accuracy)
    expected = _(
        "Expect about {speed:.0f} letters a minute. Of 100 keys, about {wrong:.0f} will be wrong."
    ).format(speed=speed, wrong=max(1, 100 * (1 - best["expected_accuracy"])))
    return f"{expected} {_(suits)}" if suits else expected


def trade(tried: dict[Flicker, float | None], best: Result | None, careful: bool) -> str:
    """Each flicker that was tried with its speed, and why no stronger one is in use."""
    kept = best and flicker_of(best)
    softened = bool(kept and kept not in tried)
    if kept and softened:
        kept = min((f for f in tried if f.style == kept.style and kept < f), default=kept)
    lines = [_line(flicker, speed, flicker == kept) for flicker, speed in sorted(tried.items())]
    if careful and FULL not in tried:
        told = [_("Because of the answer on safety, no stronger flicker was tried.")]
    elif kept and kept != FULL:
        told = [_("Stronger flicker can be faster, but tires the eyes more.")]
    elif kept and len(tried) > 1:
        told = [_("The gentler ones were too slow.")]
    else:
        told = []
    if softened:
        told.append(_("It was made softer on request, so writing may be slower than that."))
    if best:
        told.insert(0, _comfort(best["comfortable"]).format(name=best["profile"][:30]))
    return "\n".join(lines) + "\n\n" + " ".join(told)


def _line(flicker: Flicker, speed: float | None, kept: bool) -> str:
    strong = flicker.style == "plain" and flicker.contrast > 0.5
    name = _("Strong flashing") if strong else _(_STYLES[flicker.style])
    if speed is None:
        return "•  " + _("{flicker}: no clear response").format(flicker=name)
    line = _("{flicker}: {speed:.0f} letters a minute").format(flicker=name, speed=speed)
    return "✓  " + _("{line} (chosen)").format(line=line) if kept else f"•  {line}"


def _comfort(answer: bool | None) -> str:
    if answer is None:
        return _("{name} did not say whether it is comfortable. Please ask.")
    if answer:
        return _("{name} says that it is comfortable.")
    return _("{name} says that it is not comfortable. Keep sessions short, and dim the screen.")
