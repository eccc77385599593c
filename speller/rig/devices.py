"""The live rig's tracker and switches: whether they are there, and what they have given."""

from collections.abc import Callable

import numpy as np

from speller.acquisition import lsl
from speller.acquisition.device_reader import Connected, Device, DeviceReader, FromDevice
from speller.acquisition.switches import Switched
from speller.acquisition.trackers import Gazed
from speller.display.messages import Pointed, Ready
from speller.settings.schema import KEYS_AND_CLICKS, POINTER, InputSettings
from speller.signals import Array, Gestures
from speller.stimulus.scene import Rect, among_keys

CARRIED_SECONDS = 0.15
"""A press this shortly before a choice comes up fell between two, and goes with the second."""
SWITCH_KEYS = {"space": 1, "switch-1": 1, "switch-2": 2}
"""The switch that each of the windows' reports stands for."""


class Devices:
    """Gathers the points and presses of the `way` in, each stamped as the engine takes it.

    A decision thus never rests on a point that came after it, and a replay decides alike. A
    `simulated` participant has no streams, and their tracker is not the pointer.
    """

    def __init__(
        self, way: InputSettings, post: Callable[[FromDevice], None], simulated: bool
    ) -> None:
        self.way, self._post, self._simulated = way, post, simulated
        self.place, self.screen_pixels = Rect(0, 0, 1, 1), (0, 0)
        """The window's place, in fractions of its screen, and that screen's size if it is known."""
        self._readers: dict[Device, DeviceReader] = {}
        self._states: dict[Device, Connected] = {}
        self._waiting: list[Gestures] = []
        self._gathers = False

    def use(self, way: InputSettings) -> None:
        """Go over to a way in, and start to read any stream that it names."""
        self.way = way
        if (device := self.device) and (name := self._stream_name):
            if (reader := self._readers.get(device)) and reader.wanted == name:
                return
            if reader:
                reader.close()
            self._readers[device] = DeviceReader(device, name, self._post)
            self._readers[device].start()

    @property
    def device(self) -> Device | None:
        return "tracker" if self.way.tracks else "switch" if self.way.kind == "switch" else None

    @property
    def _stream_name(self) -> str | None:
        name = self.way.tracker if self.way.tracks else self.way.switch
        own = POINTER if self.way.tracks else KEYS_AND_CLICKS
        return None if name == own or self._simulated else name

    @property
    def state(self) -> Connected | None:
        """How the way's device stands. None if it has none."""
        if (device := self.device) is None:
            return None
        return (
            self._states.get(device, Connected(device, False))
            if self._stream_name
            else Connected(device, True)
        )

    @property
    def flowing(self) -> bool:
        return self.state is not None and self.state.connected

    def switch_of(self, key: str) -> int | None:
        """The switch that a key of the windows stands for, if it is the person's."""
        is_theirs = self.way.kind == "switch" and self.way.switch == KEYS_AND_CLICKS
        return SWITCH_KEYS.get(key) if is_theirs else None

    def take(self, item: FromDevice | Pointed | Gestures, screen: Ready | None) -> None:
        """Take what a reader, the window or a simulated participant has posted."""
        match item:
            case Connected(device):
                self._states[device] = item
            case Switched(number) if self.way.kind == "switch":
                self._keep(Gestures.of_press(0, min(number, self.way.switches)).values)
            case Gazed(places, in_pixels) if self.way.tracks and self._stream_name and screen:
                size = self.screen_pixels if all(self.screen_pixels) else screen.size
                x, y = (places / size if in_pixels else places).T
                place = self.place
                self._keep_points((x - place.x) / place.width, (y - place.y) / place.height)
            case Pointed(_, (x, y)) if self.way.tracks and not (
                self._stream_name or self._simulated
            ):
                self._keep_points(np.array([x]), np.array([y]))
            case Gestures():
                self._keep(item.values)

    def _keep_points(self, x: Array, y: Array) -> None:
        self._keep(Gestures.of_points(x, np.column_stack(among_keys(x, y))).values)

    def _keep(self, values: Array) -> None:
        if len(values) and (self._gathers or values[:, 2].any()):
            self._waiting.append(Gestures(np.full(len(values), lsl.now()), values))

    def start(self) -> None:
        """Begin a stretch in which keys can be chosen."""
        presses = Gestures.join(self._waiting).split(lsl.now() - CARRIED_SECONDS)[1].presses
        self._waiting, self._gathers = [Gestures.of_press(*press) for press in presses], True

    def stop(self) -> None:
        self._gathers = False

    def since(self, onset: float) -> Gestures:
        """All that is new, timed from the onset."""
        new, self._waiting = Gestures.join(self._waiting), []
        return Gestures((new.times - onset).clip(0), new.values)

    def close(self) -> None:
        for reader in self._readers.values():
            reader.close()
