"""A protocol worked out for one participant, and checked in full."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from speller.calibration.calibrate import cues
from speller.errors import InputError
from speller.keyboard.goals import as_goal, check_all_spellable
from speller.keyboard.keyboard import Keyboard
from speller.selection.system import System, build_system
from speller.settings.presets import Preset
from speller.settings.protocol import TASKS, Protocol, Step
from speller.study.orders import generator, number_in, order_for

MAX_CODE = 60
_COPYING = ("copy", "familiarisation")


@dataclass(frozen=True)
class Planned:
    """One step of a participant's run, with the text to copy if it has one.

    `condition` is empty before and after the conditions.
    """

    condition: str
    step: Step
    goal: str | None = None


def plan(protocol: Protocol, participant: str, order: Sequence[str] = ()) -> list[Planned]:
    """Every step of one participant's run, in order, with a sentence drawn for each copy task."""
    if not 0 < len(participant) <= MAX_CODE or not participant.isprintable():
        raise InputError(f"A participant's code needs 1 to {MAX_CODE} printable characters.")
    rng = generator(protocol, participant)
    if protocol.order == "random":
        rng.permutation(len(protocol.conditions))  # The sentences are drawn after the order.
    unused = [protocol.sentences[n] for n in rng.permutation(len(protocol.sentences))]
    steps = [Planned("", step) for step in protocol.before]
    for name in order or order_for(protocol, participant, number_in(participant)):
        for step in (step for step in protocol.each if name in (step.only or [name])):
            copies = step.do in _COPYING
            if copies and not (step.text or unused):
                raise InputError(f"{protocol.title}: there are more copy tasks than sentences.")
            goal = " ".join((step.text or unused.pop()).split()) if copies else None
            steps.append(Planned(name, step, goal))
    return steps + [Planned("", step) for step in protocol.after]


def check(protocol: Protocol, presets: dict[str, Preset], has_profile: bool) -> None:
    """Refuse whatever could stop any participant's run midway."""
    tried: list[object] = []
    for name, preset in presets.items():
        try:
            _check_condition(protocol, name, system := build_system(preset), has_profile)
            _check_goals(protocol, name, system, tried)
        except InputError as error:
            raise InputError(f"{protocol.title}, condition {name}: {error}") from None


def _check_goals(protocol: Protocol, name: str, system: System, tried: list[object]) -> None:
    """Refuse a text that the condition's keyboard cannot write.

    `tried` holds the keyboards and texts of earlier conditions, which often are the same.
    """
    steps = [
        step for step in protocol.each if step.do in _COPYING and name in (step.only or [name])
    ]
    keyboard, settings = system.keyboard, system.settings
    for suggests in {step.suggestions for step in steps}:
        texts = {step.text for step in steps if step.suggestions == suggests}
        goals = sorted(filter(None, texts))
        if not all(texts):
            goals += protocol.sentences
        if (
            task := (settings.layout, settings.language, settings.keyboard.style, suggests, goals)
        ) not in tried:
            keyboard.suggests = suggests
            check_all_spellable(keyboard, (as_goal(keyboard, goal) for goal in goals))
            tried.append(task)


def _check_condition(protocol: Protocol, name: str, system: System, calibrated: bool) -> None:
    preset, titles = system.preset, set()
    needs = system.needs_calibration
    for step in (step for step in protocol.each if name in (step.only or [name])):
        if step.do == "calibration":
            calibrated = bool(cues(system))
        elif step.do in TASKS and needs and not calibrated:
            raise InputError(
                f"{step.title} comes before any calibration. Add one, or give --profile."
            )
        if step.do in ("copy", "familiarisation", "free") and not preset.settings.layout.spells:
            raise InputError(f"{step.title} needs a keyboard that writes, and this one does not.")
        if step.do in ("trials", "sweeps") and not preset.settings.input.flickers:
            raise InputError(f"{step.title} records EEG, and this condition has no headset.")
        if step.do == "maze" and preset.settings.task != "maze":
            raise InputError(f"{step.title} needs a preset whose task is maze.")
        if step.do == "questionnaire" and step.title in titles:
            raise InputError(f"Two questionnaires are called {step.title}. Give each a name.")
        titles.add(step.title)


def check_screen(protocol: Protocol, presets: dict[str, Preset], refresh_rate: float) -> None:
    """Refuse a screen that cannot show every condition, before any of them has been run."""
    for name, preset in presets.items():
        try:
            build_system(preset, refresh_rate)
        except InputError as error:
            raise InputError(f"{protocol.title}, condition {name}: {error}") from None


def with_plain_goals(steps: Sequence[Planned], presets: dict[str, Preset]) -> list[Planned]:
    """The steps, with each goal as its condition's keyboard can write it."""
    keyboards = {
        name: Keyboard(p.settings.layout, p.settings.language) for name, p in presets.items()
    }
    return [
        replace(step, goal=as_goal(keyboards[step.condition], step.goal)) if step.goal else step
        for step in steps
    ]
