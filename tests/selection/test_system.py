import pytest

from speller.errors import InputError
from speller.selection.system import build_system
from speller.sessions.simulate import make_participant, simulate
from speller.settings.presets import load_preset


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides",
    [
        ["stimulus.kind=gold"],
        ["stimulus.length=31", "stimulus.lag=3"],
        ["stimulus.kind=approximation", "decoder.name=fbcca", "stopping.automatic=false"],
        ["stimulus.kind=divisors", "decoder.name=tdca"],
    ],
)
def test_layouts_stimuli_and_decoders_combine(overrides):
    preset = load_preset("cvep-4", overrides)
    assert simulate(preset, ["HI"], make_participant("strong", 0))["completed"] == 1


@pytest.mark.parametrize(
    ("preset", "override", "reason"),
    [
        ("cvep-32", "decoder.name=mec", "mec reads SSVEP"),
        ("cvep-32", "stimulus.kind=divisors", "No 32 divisors"),
        ("ssvep-8", "stimulus.frequencies=[8, 9]", "layout needs 8"),
        ("ssvep-4", "stopping.threshold=[0.5, 0.5]", "each of the 4"),
        ("cvep-4", "stimulus.kind=strobe", "Use one of .*gold"),
    ],
)
def test_a_combination_that_cannot_work_is_refused_with_the_reason(preset, override, reason):
    with pytest.raises(InputError, match=reason):
        build_system(load_preset(preset, [override]))
