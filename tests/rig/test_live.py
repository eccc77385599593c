"""The live rig, with a real window and a real stream, when those fail."""

import itertools
import os
import subprocess
import sys
import threading
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np
import pytest

from speller.acquisition import lsl
from speller.display import messages
from speller.errors import InputError
from speller.rig import live, notices
from speller.rig.events import Acknowledged, Alarm, Losses, Notice
from speller.rig.inbox import Inbox
from speller.rig.live import LiveRig
from speller.rig.options import LiveOptions
from speller.rig.rig import Interrupted, ScreenChanged, Stopped
from speller.selection.system import build_system
from speller.sessions.engine import Engine
from speller.sessions.job import Job
from speller.settings.presets import load_preset
from speller.simulation.outlet import ParticipantOutlet
from speller.simulation.people import PEOPLE, simulate
from speller.stimulus.codebook import Codebook
from speller.stimulus.scene import Patch, Rect, Scene
from tests.support import ROOT, gone, stages, until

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


@pytest.mark.parametrize(
    ("error", "told"),
    [(ZeroDivisionError(), "failed unexpectedly"), (InputError("Oz is missing"), "Oz is missing")],
)
def test_a_failed_engine_stops_the_flicker_and_calls_the_caregiver(screen, error, told):
    def run(rig):
        rig.flicker(system.keyboard.scene(), system.codebook, 0)
        raise error

    events, system = [], build_system(load_preset(None, ["outputs.speech=false"]))
    person = simulate(PEOPLE["weak"], name="Engine test")
    options = LiveOptions(system.settings, "Engine test", participant=person, consented=True)
    (engine := Engine(Job("Test", options, run, spelling=True), (640, 360), events.append)).start()
    [alarm] = until(lambda: [event for event in events if isinstance(event, Alarm)])
    assert told in alarm.text
    assert not stages()
    engine.press("close")
    engine.join()


@contextmanager
def opened(listen, size=(640, 360)):
    settings = load_preset(None, ["outputs.speech=false"]).settings
    person = simulate(PEOPLE["weak"], name="Window test")
    rig = LiveRig(
        LiveOptions(settings, "Window test", participant=person, consented=True), size, listen
    )
    with closing(rig):
        rig.open()
        yield rig


def test_a_pause_that_outlasts_the_check_in_sounds_the_alarm(screen):
    def listen(event):
        if isinstance(event, Alarm):
            alarms.append(event.text)
            rig.press("space")

    alarms = []
    with opened(listen) as rig:
        settings = rig._options.settings
        sooner = settings.keyboard.model_copy(update={"check_in_after": 0.5})
        rig._options = replace(
            rig._options, settings=settings.model_copy(update={"keyboard": sooner})
        )
        rig.press("escape")
        rig.wait(0.2)
    assert ["has been paused" in text for text in alarms] == [True]


def test_a_frozen_window_holds_up_nothing_and_is_replaced_or_the_alarm_sounds(screen, monkeypatch):
    def listen(event):
        events.append(event)
        if isinstance(event, Notice) and "opened again" in event.text and stuck:
            threading.Thread(target=lambda: until(stages)[0].suspend()).start()
        if isinstance(event, Alarm):
            rig.press("close")

    def freeze():
        rig.flicker(scene, system.codebook, 0)
        rig.read()
        [stage] = stages()
        stage.suspend()
        for _ in range(50):  # More than its pipe holds.
            rig.feedback(np.zeros(10_000))
        return stage

    events, stuck, system = [], False, build_system(load_preset())
    scene = system.keyboard.scene()
    with opened(listen) as rig:
        frozen = freeze()
        with pytest.raises(Interrupted):
            while True:
                rig.read()
        assert gone([frozen])
        monkeypatch.setattr(live, "_RETURN_SECONDS", 1)
        events[:], stuck = [], True
        freeze()
        with pytest.raises(Stopped):
            while True:
                rig.read()
    assert "has not come back" in next(e for e in events if isinstance(e, Alarm)).text
    assert not stages()


def test_when_the_screens_rate_changes_a_carrier_stops_and_does_not_start_again(
    screen, monkeypatch, tmp_path
):
    """The carrier is a slow one, which software rendering can keep up with."""
    (rate := tmp_path / "rate").write_bytes(bytes(40))
    monkeypatch.setenv(
        "PYTHONPATH", os.pathsep.join([str(ROOT / "tests/display/vsync"), str(ROOT)])
    )
    monkeypatch.setenv("SPELLER_TEST_HZ", str(rate))
    scene, carrier = Scene((Patch(Rect(0, 0, 0.2, 0.2), 0),)), Codebook([[0, 1]], 40, segment=2)
    with opened([].append, (320, 180)) as rig:
        assert rig.refresh_rate == pytest.approx(40, rel=0.01)
        rig.flicker(scene, carrier, 0)
        rig.read()
        os.truncate(rate, 30)
        changed, flips = lsl.now() - rig.onset, []
        with pytest.raises(Interrupted):
            while True:
                flips += rig.read()[1].times.tolist()
        assert sum(time > changed for time in flips) <= 0.25 * 30
        for told in ("from 40 to 30 Hz", "not drawing the flicker in time"):
            with pytest.raises(ScreenChanged, match=told):
                rig.flicker(scene, carrier, 0)
        rig.flicker(scene, Codebook([[0, 1]], 30, segment=2), 0)
        assert until(lambda: len(rig.read()[1]))


def test_a_space_that_speller_types_into_its_own_window_answers_no_alarm():
    events = []
    inbox = Inbox(events.append, LiveOptions(load_preset().settings))
    inbox.expect_own_keys()
    for key in ("space", "seen"):
        inbox.post(messages.Pressed(key))
        inbox.drain(0)
    assert events == [Acknowledged()]
