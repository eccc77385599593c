"""The pages on the way in: what the person can do, and where their tracker or switch is found."""

import queue
import time

from PyQt5.QtCore import QSize, Qt
from PyQt5.QtGui import QCursor, QIcon, QKeyEvent, QMouseEvent
from PyQt5.QtWidgets import QButtonGroup, QComboBox, QGridLayout, QSizePolicy, QToolButton

from speller.acquisition.device_reader import Connected, Device, DeviceReader, FromDevice, is_gaze
from speller.acquisition.streams import Stream, StreamWatcher
from speller.acquisition.switches import Switched
from speller.acquisition.trackers import Gazed
from speller.catalogue import N_, _
from speller.folders import shipped
from speller.gui.session import KEYS, switch_of_click
from speller.gui.wizard.page import Answers, Page
from speller.profile import personal
from speller.rig.devices import SWITCH_KEYS
from speller.settings.schema import KEYS_AND_CLICKS, POINTER
from speller.settings.ways import ONE_LIGHT, TWO_KEYS, Way

ABILITIES = {
    "anywhere": (Way(), N_("Look anywhere\non the screen"), N_("with a headset")),
    "sideways": (Way(TWO_KEYS), N_("Look only\nleft and right"), N_("with a headset")),
    "upright": (Way(TWO_KEYS, axis="vertical"), N_("Look only\nup and down"), N_("with a headset")),
    "light": (Way(ONE_LIGHT), N_("Only look at\na light, or not"), N_("with a headset")),
    "tracker": (Way(kind="tracker"), N_("Use an eye tracker\nor a head mouse"), N_("no flicker")),
    "hybrid": (Way(kind="hybrid"), N_("Use a tracker,\nbut not well"), N_("with a headset too")),
    "switch": (Way(kind="switch"), N_("Press\none switch"), N_("no flicker")),
    "switches": (Way(kind="switch", switches=2), N_("Press\ntwo switches"), N_("no flicker")),
}
"""For each picture: the way in, what the person can do, and what that takes."""
_PICTURE = QSize(120, 72)
_FRESH_SECONDS = 1.5
"""The time for which a point shows that the tracker sees the eyes."""


class Ability(Page):
    """The page that asks what the person can do, with a picture for each answer."""

    name, has_picture = "ability", False
    asks = N_("What can {name} do?")
    explains = N_("Pick the most that they can. If that fails, Speller tries fewer keys.")
    says = N_("Let us find out how you can write best.")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.choices, self._group = dict[str, QToolButton](), QButtonGroup(self)
        self.column.addLayout(grid := QGridLayout())
        for number, (name, (_way, can, needs)) in enumerate(ABILITIES.items()):
            choice = self.choices[name] = QToolButton()
            choice.setText(f"{_(can)}\n({_(needs)})")
            choice.setIcon(QIcon(str(shipped("assets") / "wizard" / f"{name}.svg")))
            choice.setIconSize(_PICTURE)
            choice.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            choice.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            choice.setCheckable(True)
            self._group.addButton(choice)
            grid.addWidget(choice, number // 4, number % 4)
        self.choices[self._known()].setChecked(True)

    def _known(self) -> str:
        """The answer that is nearest to the way in that the person has."""
        answers = self.answers
        own = answers.way or Way.of(personal.preset_for(answers.profile, None, answers.overrides))
        return max(
            ABILITIES,
            key=lambda name: (
                (way := ABILITIES[name][0]).kind == own.kind,
                way.switches == own.switches,
                way.keyboard == own.keyboard,
                way.axis == own.axis,
            ),
        )

    def accept(self) -> None:
        chosen = next(name for name, choice in self.choices.items() if choice.isChecked())
        self.answers.way, self.answers.devices = ABILITIES[chosen][0], {}


class _DevicePage(Page):
    """A page that lists where a device can be found, and listens to the one that is chosen."""

    device: Device
    own = ("", "")
    """The setting and the caption for a device that acts as a mouse or a keyboard."""

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.choice, self._watcher = QComboBox(), StreamWatcher()
        self.choice.addItem(_(self.own[1]), self.own[0])
        if (known := getattr(answers.input, self.device)) != self.own[0]:
            self.choice.addItem(known, known)
            self.choice.setCurrentIndex(1)
        self.column.addWidget(self.choice)
        self._reader: DeviceReader | None = None
        self._heard: queue.SimpleQueue[FromDevice] = queue.SimpleQueue()
        self._problem = ""

    def _suits(self, stream: Stream) -> bool:
        raise NotImplementedError

    def _news(self) -> list[FromDevice]:
        """List new streams, read the chosen one, and return what it has newly sent."""
        for stream in filter(self._suits, self._watcher.streams):
            if self.choice.findData(stream.name) < 0:
                self.choice.addItem(stream.name, stream.name)
        wanted = self.choice.currentData() if self.choice.currentIndex() else None
        if wanted != (self._reader and self._reader.wanted):
            self._close_reader()
            if wanted:
                self._reader = DeviceReader(self.device, wanted, self._heard.put)
                self._reader.start()
        news = [self._heard.get() for _item in range(self._heard.qsize())]
        for state in (item for item in news if isinstance(item, Connected)):
            self._problem = state.problem
        return news

    def _close_reader(self) -> None:
        if self._reader:
            self._reader.close()
        self._reader, self._problem = None, ""

    def accept(self) -> None:
        self.answers.devices[f"input.{self.device}"] = self.choice.currentData()

    def leave(self) -> None:
        self._watcher.close()
        self._close_reader()


class Tracker(_DevicePage):
    """The page that finds the tracker, and shows whether it sees the eyes."""

    name, device, own = "tracker", "tracker", (POINTER, N_("It moves the pointer"))
    asks = N_("Is the tracker running?")
    explains = N_(
        "Start it, and calibrate it in its own program. If it moves the pointer, switch its own "
        "clicking off. One that sends an LSL stream shows in this list."
    )
    says = N_("Please look at the screen.")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._pointer, self._seen = QCursor.pos(), -_FRESH_SECONDS

    def _suits(self, stream: Stream) -> bool:
        return is_gaze(stream)

    def ready(self) -> bool:
        before, self._pointer = self._pointer, QCursor.pos()
        points = [item for item in self._news() if isinstance(item, Gazed) and len(item.places)]
        is_pointer = not self.choice.currentIndex()
        if points or (is_pointer and before != self._pointer):
            self._seen = time.monotonic()
        sees = time.monotonic() - self._seen < _FRESH_SECONDS
        if is_pointer:  # The caregiver may have had to stop the tracker, to use the mouse.
            self.tell("" if sees else _("The pointer is still."), _("The pointer moves."))
        else:
            trouble = self._problem or _("The tracker does not see the eyes yet.")
            self.tell("" if sees else trouble, _("The tracker sees the eyes."))
        return sees or is_pointer


class Switch(_DevicePage):
    """The page that waits for a press of each switch."""

    name, device, own = "switch", "switch", (KEYS_AND_CLICKS, N_("It sends a key or a click"))
    asks = N_("Does the switch work?")
    explains = N_(
        "Plug it in, and let {name} press it. It may send the space bar, 1 or a click, and a "
        "second one Enter, 2 or a right click. One that sends an LSL stream shows in this list."
    )
    says = N_("Please press your switch.")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._needed, self._pressed = answers.input.switches, set[int]()
        self.choice.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # It would take the space bar.
        self.choice.currentIndexChanged.connect(lambda index: self._pressed.clear())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def _suits(self, stream: Stream) -> bool:
        is_other = stream.is_eeg or is_gaze(stream) or stream.name.startswith("speller-")
        return stream.channels <= 2 and not is_other

    def _press(self, key: str) -> None:
        if key in SWITCH_KEYS and not self.choice.currentIndex():
            self._pressed.add(min(self._needed, SWITCH_KEYS[key]))

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        self._press(KEYS.get(event.key(), "") if event else "")

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self._press(switch_of_click(event) if event else "")

    def ready(self) -> bool:
        presses = (item.number for item in self._news() if isinstance(item, Switched))
        self._pressed |= {min(self._needed, number) for number in presses}
        waiting = _("No press has come yet.")
        if self._pressed:
            waiting = _("One switch works. Now the other.")
        works = len(self._pressed) == self._needed
        self.tell("" if works else self._problem or waiting, _("That works."))
        return works


class Ready(Page):
    """The last page before a tracker or a switch is tried."""

    name = "look"
    asks = N_("Is {name} ready?")
    explains = N_(
        "Nothing will flicker. A green frame shows one key after another, for {name} to choose. "
        "That takes about a minute. If the keys are too small, larger ones are tried.\n\n"
        "Esc pauses at any time."
    )
    says = N_("Choose the key in the green frame.")
    forward = N_("Start")
