"""The home window's menu for looking after profiles."""

from collections.abc import Callable
from pathlib import Path

from PyQt5.QtCore import Qt, QUrl
from PyQt5.QtGui import QDesktopServices
from PyQt5.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from speller.catalogue import _
from speller.errors import RunError
from speller.files import make_private
from speller.outputs.launcher import make_launcher
from speller.profile.archive import export_profile, import_profile
from speller.profile.profiles import Profile


def actions(parent: QWidget, profile: Callable[[], Profile]) -> dict[str, Callable[[], str]]:
    """The menu's entries: each one's caption, and the function that carries it out.

    That returns what to tell, or raises.
    """
    kind = _("Speller profiles") + " (*.speller)"

    def sure(question: str) -> bool:
        roles, box = QMessageBox.ButtonRole, QMessageBox(parent)
        box.setIcon(QMessageBox.Icon.Warning)
        box.setWindowTitle("Speller")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question.format(name=profile().name))
        yes = box.addButton(_("Yes"), roles.YesRole)
        box.setDefaultButton(box.addButton(_("Cancel"), roles.RejectRole))
        box.exec()
        return box.clickedButton() is yes

    def rename() -> str:
        dialog = QInputDialog(parent)
        dialog.setWindowTitle("Speller")
        dialog.setLabelText(_("New name"))
        dialog.setTextValue(profile().name)
        dialog.setOkButtonText(_("Save"))
        dialog.setCancelButtonText(_("Cancel"))
        if not dialog.exec():
            return ""
        renamed = profile().rename(dialog.textValue())
        return _("The profile is now called {name}.").format(name=renamed.name)

    def export() -> str:
        person = profile()
        if not (
            path := QFileDialog.getSaveFileName(parent, _("Export…"), "profile.speller", kind)[0]
        ):
            return ""
        export_profile(person, Path(path))
        return _("{path} holds the profile, with the person's text and words.").format(path=path)

    def bring_in() -> str:
        path = QFileDialog.getOpenFileName(parent, _("Import…"), "", kind)[0]
        return path and _("{name} was added.").format(name=import_profile(Path(path)).name)

    def restore() -> str:
        return profile().restore() if sure(_("Go back to {name}'s last good state?")) else ""

    def delete() -> str:
        if not sure(_("Delete {name}, with all their text and words, for good?")):
            return ""
        documents = profile().documents
        profile().delete()
        told = [_("The profile is deleted.")]
        if documents.is_dir():
            told.append(_("The documents are in {folder}.").format(folder=documents))
        return " ".join(told)

    def show_documents() -> str:
        from speller.profile.store import restore_documents  # It takes a while to load.

        try:
            restore_documents(profile())
            if not (folder := profile().documents).exists():
                make_private(folder)
        except OSError as error:
            raise RunError(str(error)) from None
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder)))
        return _("The documents are in {folder}.").format(folder=folder)

    def put_on_desktop() -> str:
        return _("{name} is on the desktop.").format(name=make_launcher().name)

    return {
        _("Open the folder of documents"): show_documents,
        _("Rename…"): rename,
        _("Export…"): export,
        _("Import…"): bring_in,
        _("Go back to the last good calibration…"): restore,
        _("Delete…"): delete,
        _("Put Speller on the desktop"): put_on_desktop,
    }
