import pytest

from tests.support import speller, system


def test_presets_state_their_flicker_and_warn():
    rows = {row["name"]: row for row in speller("presets")["presets"]}
    assert rows["carrier"]["flashes_per_second"] == pytest.approx(60, abs=3)
    assert rows["ssvep-28"]["flashes_per_second"] == pytest.approx(11.5, abs=0.3)
    assert rows["ring"]["area"] < rows["everyday"]["area"] / 4
    assert "15 to 25" in rows["cvep-32"]["warnings"][0]
    assert rows["ssvep-28"]["warnings"] == rows["carrier"]["warnings"] == []
    assert "red" in system("ssvep-28", "display.colour=#ff1010").exposure.warnings[0]
