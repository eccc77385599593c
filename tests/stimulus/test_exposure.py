import pytest

from speller.sessions.flashes import shipped_flashes
from tests.support import speller, system, with_listed_fields


@pytest.mark.slow
def test_presets_state_their_flicker_and_warn():
    rows = {row["name"]: row for row in speller("presets")["presets"]}
    assert rows["carrier"]["flashes_per_second"] == pytest.approx(60, abs=3)
    assert rows["ssvep-28"]["flashes_per_second"] == pytest.approx(11.5, abs=0.3)
    assert rows["ring"]["area"] < rows["everyday"]["area"] / 4
    assert "15 to 25" in rows["cvep-32"]["warnings"][0]
    assert rows["ssvep-28"]["warnings"] == rows["carrier"]["warnings"] == []
    assert "red" in system("ssvep-28", "display.colour=#ff1010").exposure.warnings[0]
    gentle = rows["everyday-gentle"]
    assert (gentle["warnings"], gentle["below_wcag"]) == ([], True)
    assert not rows["everyday"]["below_wcag"]


@pytest.mark.live
def test_the_stated_flashes_are_those_of_the_pixels(screen):
    measured = with_listed_fields("flashes", speller("flashes", "--preset", "everyday-gentle"))
    stated = shipped_flashes()["everyday-gentle"].general_area
    assert 0 < measured["flashing_share"] == pytest.approx(stated, abs=0.005)
