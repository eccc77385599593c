"""The live rig, with a real window and a real stream, when those fail."""

import itertools
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from speller.acquisition import lsl
from speller.rig import live, notices
from speller.rig.events import Alarm, Losses, Notice
from speller.rig.live import LiveRig
from speller.rig.options import LiveOptions
from speller.rig.rig import Interrupted, Stopped
from speller.selection.system import build_system
from speller.sessions.engine import Engine
from speller.sessions.job import Job
from speller.settings.presets import load_preset
from speller.simulation.outlet import ParticipantOutlet
from speller.simulation.people import PEOPLE, simulate
from tests.support import stages, until

pytestmark = [pytest.mark.live, pytest.mark.skipif(sys.platform != "linux", reason="needs X11")]


def test_it_rides_out_dropped_frames_a_dead_window_and_a_lost_stream(screen, monkeypatch):
    def listen(event):
        events.append(event)
        if isinstance(event, Alarm):
            rig.press("close")

    def read_for(seconds):
        rig.flicker(scene, system.codebook, 0)
        end, frames = lsl.now() + seconds, []
        while lsl.now() < end:
            frames += rig.read()[1].frames.tolist()
        return frames

    monkeypatch.setattr(live, "MUTE_FOR", 1)
    events, system = [], build_system(load_preset(None, ["outputs.speech=false"]))
    scene = replace(system.keyboard.scene(), text="Kept")
    rig = LiveRig(LiveOptions(system.settings, "Rig test", consented=True), (640, 360), listen)
    with (
        closing(rig),
        closing(ParticipantOutlet(simulate(PEOPLE["weak"], name="Rig test"))) as headset,
    ):
        rig.open()

        # The screen saver would start after 2 s without a key.
        subprocess.run(["xset", "s", "2"], check=True)
        read_for(3)
        from Xlib import display

        with closing(display.Display()) as x11:
            assert x11.screen().root.screensaver_query_info().state == 0
        subprocess.run(["xset", "s", "off"], check=True)

        [stage] = stages()
        rig.flicker(scene, system.codebook, 0)
        frames = rig.read()[1].frames.tolist()
        stage.suspend()
        rig.wait(0.3)
        stage.resume()
        rig.wait(1.2)
        frames += rig.read()[1].frames.tolist()
        assert max(b - a for a, b in itertools.pairwise(frames)) > 10
        assert [event for event in events if isinstance(event, Losses)][-1].late > 0.02

        stage.kill()
        with pytest.raises(Interrupted):
            read_for(5)
        assert read_for(0.5)
        assert stages() not in ([], [stage])
        assert any("opened again" in e.text for e in events if isinstance(e, Notice))

        headset.close()
        with pytest.raises(Stopped):
            read_for(10)
    assert "No EEG is arriving" in next(e for e in events if isinstance(e, Alarm)).text


def test_a_slow_screen_and_one_without_vsync_are_named():
    assert "30 frames a second" in notices.screen_problem(30.3, True).message
    assert "vertical sync" in notices.screen_problem(60, False).message
    assert notices.screen_problem(59.94, True) is None


def test_a_failed_engine_stops_the_flicker_and_calls_the_caregiver(screen):
    def run(rig):
        rig.flicker(system.keyboard.scene(), system.codebook, 0)
        raise ZeroDivisionError

    events, system = [], build_system(load_preset(None, ["outputs.speech=false"]))
    person = simulate(PEOPLE["weak"], name="Engine test")
    options = LiveOptions(system.settings, "Engine test", participant=person, consented=True)
    (engine := Engine(Job("Test", options, run, spelling=True), (640, 360), events.append)).start()
    [alarm] = until(lambda: [event for event in events if isinstance(event, Alarm)])
    assert "failed unexpectedly" in alarm.text
    assert not stages()
    engine.press("close")
    engine.join()
