"""The home window's menu for looking after profiles."""

from collections.abc import Callable
from pathlib import Path

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from speller.outputs.launcher import make_launcher
from speller.storage.archive import export_profile, import_profile
from speller.storage.profiles import Profile

_KIND = "Speller profiles (*.speller)"


def actions(parent: QWidget, profile: Callable[[], Profile]) -> dict[str, Callable[[], str]]:
    """Each entry's caption, and what it does. That returns what to tell, or raises."""

    def sure(question: str) -> bool:
        answers = QMessageBox.StandardButton
        box = QMessageBox(QMessageBox.Icon.Warning, "Speller", question, answers.Cancel, parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.addButton(answers.Yes)
        box.setDefaultButton(answers.Cancel)
        return box.exec() == answers.Yes

    def rename() -> str:
        name, given = QInputDialog.getText(parent, "Speller", "New name", text=profile().name)
        return f"The profile is now called {profile().rename(name).name}." if given else ""

    def export() -> str:
        person = profile()
        if path := QFileDialog.getSaveFileName(parent, "Export", "profile.speller", _KIND)[0]:
            export_profile(person, Path(path))
        return path and f"{path} holds the profile, with the person's text and words."

    def bring_in() -> str:
        path = QFileDialog.getOpenFileName(parent, "Import", "", _KIND)[0]
        return path and f"{import_profile(Path(path)).name} was added."

    def restore() -> str:
        return (
            profile().restore() if sure(f"Go back to {profile().name}'s last good state?") else ""
        )

    def delete() -> str:
        if gone := sure(f"Delete {profile().name}, with all their text and words, for good?"):
            profile().delete()
        return "The profile is deleted." * gone

    return {
        "Rename…": rename,
        "Export…": export,
        "Import…": bring_in,
        "Go back to the last good calibration…": restore,
        "Delete…": delete,
        "Put Speller on the desktop": lambda: f"{make_launcher().name} is on the desktop.",
    }
