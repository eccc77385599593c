"""The ways in that a person can be given: a keyboard, and the devices that choose its keys."""

from dataclasses import dataclass, replace
from typing import Literal

from speller.catalogue import N_
from speller.settings.flickers import Flicker, keyboard_of
from speller.settings.presets import Preset, load_preset
from speller.settings.schema import Settings

KEYBOARDS = ("everyday", "everyday-8", "everyday-4")
"""The keyboards for daily use, from small keys to large. Each is the name of a preset and of its
layout."""
TWO_KEYS, ONE_LIGHT, YES_NO = "everyday-2", "everyday-1", "yes-no"
EVERY_KEYBOARD = (*KEYBOARDS, TWO_KEYS, ONE_LIGHT, YES_NO)
"""The presets that one calibration serves."""

Kind = Literal["eeg", "tracker", "hybrid", "switch"]
Axis = Literal["horizontal", "vertical"]

_KEYBOARD_NAMES = {
    "everyday": N_("All letters"),
    "everyday-8": N_("Eight large keys"),
    "everyday-4": N_("Four very large keys"),
    YES_NO: N_("Yes and no only"),
}
_AXIS_NAMES = {
    (TWO_KEYS, "horizontal"): N_("Two keys, left and right"),
    (TWO_KEYS, "vertical"): N_("Two keys, up and down"),
    (ONE_LIGHT, "horizontal"): N_("One light, to the right"),
    (ONE_LIGHT, "vertical"): N_("One light, below"),
}
KIND_NAMES: dict[Kind, str] = {
    "eeg": N_("The headset"),
    "tracker": N_("The eye tracker"),
    "hybrid": N_("Headset and tracker together"),
    "switch": N_("The switch"),
}


def with_keyboard(preset: Preset, keyboard: str) -> Preset:
    """The preset with the keys and the name of one of EVERY_KEYBOARD.

    Yes and no are answered with as many keys as the preset had.
    """
    own = load_preset(keyboard)
    keys = (preset if keyboard == YES_NO else own).settings.input.keys
    changes = [f"layout={own.document['layout']}"]
    changes += [f"input.keys={keys or 'null'}"] if keys != preset.settings.input.keys else []
    return Flicker.of(preset.settings).on(replace(preset, name=keyboard).overridden(changes))


@dataclass(frozen=True)
class Way:
    """A keyboard, by the name of its preset, and how its keys are chosen."""

    keyboard: str = KEYBOARDS[0]
    kind: Kind = "eeg"
    axis: Axis = "horizontal"
    switches: int = 1

    @staticmethod
    def of(preset: Preset) -> "Way":
        way, keyboard = preset.settings.input, keyboard_of(preset.name)
        if keyboard == KEYBOARDS[0] and way.keys:
            keyboard = ONE_LIGHT if way.keys == 1 else TWO_KEYS
        return Way(keyboard, way.kind, way.axis, way.switches)

    @property
    def name(self) -> str:
        """What people call its keyboard, in English."""
        return _KEYBOARD_NAMES.get(self.keyboard) or _AXIS_NAMES[self.keyboard, self.axis]

    @property
    def settings(self) -> dict[str, str]:
        """Its settings beside the keyboard, each as `--set` would be given it."""
        return {f"input.{name}": str(getattr(self, name)) for name in ("kind", "axis", "switches")}

    def on(self, preset: Preset) -> Preset:
        """The preset with this way in. A time that was set for another one's choices is dropped."""
        changes = [f"{name}={value}" for name, value in self.settings.items()]
        changed = with_keyboard(preset, self.keyboard).overridden(changes)
        keeps_step = steps_alike(changed.settings, preset.settings)
        return changed if keeps_step else changed.overridden(["input.step=null"])

    def with_kind(self, kind: Kind) -> "Way":
        """This way with other devices. Switches always have the whole keyboard."""
        return replace(
            self, kind=kind, keyboard=KEYBOARDS[0] if kind == "switch" else self.keyboard
        )

    def keyboards(self) -> list["Way"]:
        """The ways with the same devices, from many keys to few, with its own axis first."""
        if self.kind == "switch":
            return [replace(self, keyboard=KEYBOARDS[0])]
        axes: list[Axis] = sorted(("horizontal", "vertical"), key=lambda axis: axis != self.axis)
        narrowed = (replace(self, keyboard=k, axis=a) for k in (TWO_KEYS, ONE_LIGHT) for a in axes)
        return [*(replace(self, keyboard=keyboard) for keyboard in KEYBOARDS), *narrowed]

    def steps_down(self) -> list["Way"]:
        """The ways to try when this one fails, each of which asks less of the gaze."""
        ways = self.keyboards()
        return ways[ways.index(self) + 1 :] if self in ways else []


def steps_alike(one: Settings, other: Settings) -> bool:
    """Whether a time for each choice that suits one of them suits the other."""
    return (one.input.kind == "switch") == (other.input.kind == "switch")
