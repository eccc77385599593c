"""What the live rig has to tell people."""

from dataclasses import replace

from speller.stimulus.scene import Scene

FLICKER = Scene(
    title="The keys are about to flicker",
    message="Flickering light can cause seizures in people with photosensitive epilepsy, even if "
    "they have never had one. If anyone who can see this screen may be affected, ask a clinician "
    "first.\nEsc stops the flicker at any time.",
)
NO_VSYNC = Scene(
    title="This screen's timing is not exact",
    message="The screen does not wait for its refresh (no vsync), so spelling may be slow or "
    "wrong. Switch on vertical sync in the graphics settings, and use no remote desktop.",
)
SLOW = Scene(
    title="This screen is too slow",
    message="It shows {:.0f} frames a second. Set it to 60 Hz or more, switch off any battery "
    "saver, and use a cable that carries that rate.",
)
PAUSED = "Nothing is lost. Esc ends the session."
NO_EEG = 'No EEG is arriving from "{name}". Check that the headset is switched on.'
RESUMES = " Speller goes on by itself."
NO_WINDOW = (
    "The keyboard's window failed ({cause}). It needs a screen with OpenGL: install the graphics "
    "driver, and on Linux libgl1, libglu1-mesa and libgl1-mesa-dri."
)


def screen_problem(refresh_rate: float, vsync: bool) -> Scene | None:
    if not vsync:
        return NO_VSYNC
    return replace(SLOW, message=SLOW.message.format(refresh_rate)) if refresh_rate < 48 else None


_GO_ON = "Press the space bar to go on."
_GERMAN = {
    FLICKER.title: "Gleich flimmern die Tasten",
    FLICKER.message: "Flimmerndes Licht kann bei Menschen mit fotosensibler Epilepsie Anfälle "
    "auslösen, auch wenn sie noch nie einen hatten. Wenn jemand betroffen sein könnte, der diesen "
    "Bildschirm sieht, bitte zuerst ärztlichen Rat einholen.\nEsc stoppt das Flimmern jederzeit.",
    PAUSED: "Nichts geht verloren. Esc beendet die Sitzung.",
    RESUMES: " Es geht von selbst weiter.",
    _GO_ON: "Weiter mit der Leertaste.",
    "No EEG is arriving from": "Es kommt kein EEG von",
    "Check that the headset is switched on.": "Ist das Headset eingeschaltet?",
    "Looking for the headset": "Das Headset wird gesucht",
    "Waiting for EEG": "Warten auf das EEG",
    "The signal is unusable": "Das Signal ist unbrauchbar",
    "Time for a rest": "Zeit für eine Pause",
    "keys are done.": "Tasten sind geschafft.",
    "Paused": "Pause",
    "Thank you": "Danke",
    "One moment.": "Einen Moment.",
}


def asking(scene: Scene) -> Scene:
    return replace(scene, message=f"{scene.message}\n\n{_GO_ON}".strip())


def translated(scene: Scene, language: str) -> Scene:
    """The scene, with what the participant reads most in their language."""
    title, message = scene.title, scene.message
    if language == "de" and title in _GERMAN:
        title = _GERMAN[title]
        for english, german in _GERMAN.items():
            message = message.replace(english, german)
    return replace(scene, title=title, message=message)
