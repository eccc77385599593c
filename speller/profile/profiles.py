"""A person's profile: a folder with the calibration, what was learnt since, and a notebook."""

import json
import shutil
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path

import numpy as np

from speller.catalogue import _
from speller.decoding.gaze import Habit
from speller.errors import InputError
from speller.files import make_private, read_arrays, replacing, write_arrays, write_text
from speller.folders import documents_folder, folder_name, home
from speller.profile.notebook import Notebook
from speller.profile.preferences import Preferences
from speller.profile.upgrades import upgraded_calibration
from speller.settings.flickers import STYLES, Flicker, FlickerStyle
from speller.signals import Array
from speller.storage.calibration import Calibration, read_calibration, write_calibration

LEARNT_VERSION = 1
MAX_NAME = 100
_OF_OTHER_STYLES = tuple(f"{kind}-{s}.npz" for kind in ("calibration", "learnt") for s in STYLES)
"""What is known of the styles of flicker that the calibration itself was not made on."""
FILES = (
    "name.txt",
    "calibration.npz",
    "previous.npz",
    "learnt.npz",
    "notebook.sqlite",
    *_OF_OTHER_STYLES,
)


class Profile:
    """A folder under the home folder. The name is the person's to choose, and is never a path."""

    def __init__(self, name: str) -> None:
        self.name = unicodedata.normalize("NFC", name.strip())
        if not 0 < len(self.name) <= MAX_NAME or not self.name.isprintable():
            raise InputError(
                _("A profile's name needs 1 to {max_name} printable characters.").format(
                    max_name=MAX_NAME
                )
            )
        self.folder = _folder() / folder_name(self.name)
        paths = [self.folder / file for file in FILES]
        self._name, self._calibration, self._previous, self._learnt = paths[:4]
        self.notebook = Notebook(paths[4])

    @property
    def documents(self) -> Path:
        """Their folder has the name as it was first given, whatever its case is now."""
        return documents_folder(
            self._name.read_text("utf-8", "replace") if self.exists else self.name
        )

    @property
    def exists(self) -> bool:
        return self._name.exists()

    @property
    def calibrated(self) -> bool:
        return self._calibration.exists()

    @property
    def preferences(self) -> Preferences:
        """The person's preferences as they are stored now."""
        return self.notebook.read(Preferences)

    def changing(self) -> AbstractContextManager[Preferences]:
        """The preferences, to be changed within a `with`. All changes are stored, or none."""
        return self.create().notebook.changing(Preferences)

    def has_consented(self) -> bool:
        """Whether the question on safety was answered. Raises if the answer forbids flicker."""
        safety = self.preferences.safety
        if safety and not safety.allows_flicker:
            raise InputError(
                _(
                    "{name} may be sensitive to flicker. Ask a clinician first, and then confirm "
                    "that in the set-up."
                ).format(name=self.name)
            )
        return safety is not None

    def create(self) -> "Profile":
        if not self.exists:
            write_text(self._name, self.name)
        return self._private()

    def _private(self) -> "Profile":
        """Older profiles were open to every user of the computer."""
        with suppress(OSError):  # Whatever then needs the folder says what is wrong with it.
            make_private(self.folder.parent)
            make_private(self.folder)
        return self

    def existing(self) -> "Profile":
        if not self.exists:
            raise InputError(
                _('There is no profile "{name}".{known}').format(name=self.name, known=_known())
            )
        return self._private()

    def calibration(self) -> Calibration:
        if not self.calibrated:
            raise InputError(
                _('"{name}" has no calibration yet. Calibrate first.{known}').format(
                    name=self.name, known=_known()
                )
            )
        return upgraded_calibration(read_calibration(self._calibration))

    def preset_name(self) -> str | None:
        """The preset of the calibration, if there is one that can be read."""
        try:
            about = read_arrays(self._calibration, frozenset({"about"}))["about"]
            return str(json.loads(str(about))["preset"])
        except (LookupError, TypeError, ValueError):
            return None

    def save(self, calibration: Calibration, keeping: Sequence[FlickerStyle] = ()) -> None:
        """The calibration before it is kept, for `restore`, and those of the styles `keeping`."""
        self.create()
        if self.calibrated:
            with self._calibration.open("rb") as old, replacing(self._previous) as copy:
                shutil.copyfileobj(old, copy)
        kept = {self._file("calibration", style).name for style in keeping}
        for name in {self._learnt.name, *_OF_OTHER_STYLES} - kept:
            (self.folder / name).unlink(missing_ok=True)
        write_calibration(self._calibration, calibration)

    def other_styles(self) -> list[FlickerStyle]:
        return [style for style in STYLES if self._file("calibration", style).exists()]

    def calibration_of(self, style: FlickerStyle) -> Calibration:
        """For one of the `other_styles`."""
        return upgraded_calibration(read_calibration(self._file("calibration", style)))

    def save_other(self, calibration: Calibration) -> None:
        """One on another style of flicker. It lasts until the person is calibrated again."""
        write_calibration(self._file("calibration", calibration.style), calibration)

    def _file(self, kind: str, other: FlickerStyle | None) -> Path:
        return self.folder / (f"{kind}-{other}.npz" if other else f"{kind}.npz")

    def learnt(self, rate: float, other: FlickerStyle | None = None) -> dict[str, Array]:
        """What bayes has learnt from selections, if it did so at this rate."""
        if not (path := self._file("learnt", other)).exists():
            return {}
        arrays = read_arrays(path)
        if np.any(arrays.get("version", 0) > LEARNT_VERSION):
            raise InputError(
                _("{learnt} comes from a newer Speller. Update Speller.").format(learnt=path)
            )
        names = {"version", "rate", "products", "samples", "latencies"}
        if set(arrays) != names or not all(np.isfinite(a).all() for a in arrays.values()):
            raise InputError(
                _("{learnt} is damaged. Run `speller profile --restore`.").format(learnt=path)
            )
        return arrays if arrays["rate"] == rate else {}

    def save_learnt(
        self, learnt: Mapping[str, Array], rate: float, other: FlickerStyle | None = None
    ) -> None:
        write_arrays(
            self._file("learnt", other), {**learnt, "version": LEARNT_VERSION, "rate": rate}
        )

    def habits(self) -> dict[str, Habit]:
        """When the person's choices begin, in each situation."""
        noted = self.preferences.habits
        try:
            return {situation: Habit.from_lists(counts) for situation, counts in noted.items()}
        except ValueError:
            return {}  # A few minutes of writing teach them again.

    def save_habits(self, habits: Mapping[str, Habit]) -> None:
        with self.changing() as preferences:
            preferences.habits = {name: habit.as_lists() for name, habit in habits.items()}

    def restore(self) -> str:
        """Go back a step: to the calibration alone, or else to the one before it."""
        if learnt := list(self.folder.glob("learnt*.npz")):
            for path in learnt:
                path.unlink()
            self.save_habits({})
            return _("What was learnt since the calibration is forgotten.")
        if not self._previous.exists():
            raise InputError(
                _('"{name}" has nothing earlier to go back to.').format(name=self.name)
            )
        return self._restore_previous()

    def _restore_previous(self) -> str:
        earlier, told = upgraded_calibration(read_calibration(self._previous)), []
        others = [style for style in self.other_styles() if style != earlier.style]
        with suppress(InputError):  # It may be what is damaged.
            if Flicker.of(self.calibration().preset.settings) < Flicker.of(earlier.preset.settings):
                told.append(
                    _("Its flicker is stronger. Read the page on safety before it is used.")
                )
        self.save(earlier, keeping=others)
        with self.changing() as preferences:
            if preferences.flicker not in (earlier.style, *others):
                preferences.flicker = None
        return " ".join(
            [_("The calibration before is back. Restoring once more undoes this."), *told]
        )

    def rename(self, name: str) -> "Profile":
        renamed = Profile(name)
        if renamed.folder != self.existing().folder and renamed.folder.exists():
            raise InputError(
                _('There is a profile "{name}" already. Choose another name.').format(
                    name=renamed.name
                )
            )
        documents = self.documents
        self.folder.rename(renamed.folder)
        write_text(renamed._name, renamed.name)
        if documents.is_dir() and not renamed.documents.exists():
            shutil.move(documents, renamed.documents)
        return renamed

    def delete(self) -> None:
        """The documents stay, as any other files of the family's would."""
        shutil.rmtree(self.existing().folder)


def _folder() -> Path:
    return home() / "profiles"


def _known() -> str:
    names = ", ".join(profile_names())
    return " " + _("The profiles are {names}.").format(names=names) if names else ""


def profile_names() -> list[str]:
    names = (path.read_text("utf-8", "replace") for path in _folder().glob("*/name.txt"))
    return sorted(filter(None, names), key=str.casefold)
