"""Opens each window on the screen as it is scaled, and prints where it lies, in pixels."""

import json
import os
import time

from speller.acquisition import lsl
from speller.gui.app import application


def main():
    from speller.gui.home import HomeWindow
    from speller.gui.overlay import window_for
    from speller.gui.personal import PersonalDialog
    from speller.gui.wizard.page import Answers
    from speller.gui.wizard.window import Wizard
    from speller.profile.profiles import Profile
    from speller.sessions.demo import demo_job

    def show(name, window):
        window.show()
        for _ in range(15):
            app.processEvents()
            time.sleep(0.02)
        box, scale = window.frameGeometry(), window.devicePixelRatioF()
        found[name] = [round(scale * n) for n in (box.x(), box.y(), box.right(), box.bottom())]
        if folder := os.environ.get("SPELLER_PICTURES"):
            window.screen().grabWindow(0).save(f"{folder}/{name}-{scale}.png")
        window.close()
        if engine := getattr(window, "engine", None):
            engine.join()
        window.hide()

    lsl.set_scope("loopback")
    app, found = application(), {}
    show("home", HomeWindow(["language=de"]))
    show("comfort", PersonalDialog(Profile("Kim").create()))
    show("wizard", Wizard(Answers()))
    for name, preset in (("session", None), ("overlay", "overlay-keyboard")):
        show(name, window_for(demo_job(preset, [], True)))
    print(
        json.dumps({"scale": app.primaryScreen().devicePixelRatio(), "windows": found}), flush=True
    )


if __name__ == "__main__":
    main()
